package reference

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

// Local is what single agents do in the cooperative run of an instance.
type Local struct {
	Instance
	Misled, Disagreement Fraction
}

// LoadLocal reads those rows of the file.
func LoadLocal(t testing.TB) []Local {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	data, err := os.ReadFile(filepath.Join(filepath.Dir(here), "..", "..", "..", "testdata", "reference.json"))
	require.NoError(t, err)
	var values struct {
		Rows []Local `json:"local_leader_election"`
	}
	require.NoError(t, json.Unmarshal(data, &values))
	return values.Rows
}
