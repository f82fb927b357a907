package examples_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	// So that a change to an engine is not hidden by the test cache.
	_ "github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	_ "github.com/fairgossip/fairgossip/report"
	_ "github.com/fairgossip/fairgossip/sample"
)

// TestSlowFromAnotherModule runs a copy of each example where it cannot reach the
// internal packages, and compares what it prints with its output.txt.
func TestSlowFromAnotherModule(t *testing.T) {
	slow.Skip(t)
	if _, err := exec.LookPath("go"); err != nil {
		require.NotEqual(t, "true", os.Getenv("CI"), "the go command is missing")
		t.Skip("the go command is missing")
	}
	root, err := filepath.Abs("..")
	require.NoError(t, err)
	outputs, err := filepath.Glob("*/output.txt")
	require.NoError(t, err)
	require.NotEmpty(t, outputs)
	for _, output := range outputs {
		name := filepath.Dir(output)
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			require.NoError(t, os.CopyFS(dir, os.DirFS(name)))
			goCommand(t, dir, "off", "mod", "init", "example.com/"+name)
			work := filepath.Join(dir, "go.work")
			goCommand(t, dir, work, "work", "init", ".", root)

			want, err := os.ReadFile(filepath.Join(dir, "output.txt"))
			require.NoError(t, err)
			assert.Equal(t, string(bytes.ReplaceAll(want, []byte("\r"), nil)), goCommand(t, dir, work, "run", "."))
		})
	}
}

// goCommand runs offline, and returns the standard output.
func goCommand(t *testing.T, dir, work string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir = dir
	cmd.Stderr = &stderr
	cmd.Env = append(os.Environ(), "GOWORK="+work, "GOPROXY=off", "GOFLAGS=-buildvcs=false")
	out, err := cmd.Output()
	require.NoError(t, err, "go %v: %s", args, &stderr)
	return string(out)
}
