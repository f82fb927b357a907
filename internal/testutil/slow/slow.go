// Package slow keeps go test ./... quick. CI runs the tests whose names start with TestSlow in a step of their own.
package slow

import (
	"os"
	"strings"
	"testing"
)

// Skip skips a slow test, unless FAIRGOSSIP_SLOW is set.
func Skip(t *testing.T) {
	t.Helper()
	if !strings.HasPrefix(t.Name(), "TestSlow") {
		t.Fatal("start the name with TestSlow, or CI would never run it")
	}
	if os.Getenv("FAIRGOSSIP_SLOW") == "" {
		t.Skip("it is slow: set FAIRGOSSIP_SLOW=1 to run it")
	}
}
