// Package mutants tests the checker as it is after an edit to its source. Each
// test gives the go command an overlay of edited files, so no file in the module
// changes. There are three kinds of edit:
//
//   - Faults, listed (faults_test.go) or random (mutants_test.go), must never lead to a false proof.
//   - Variants of the protocol must sample, and save traces that replay (variants_test.go).
//   - The option that docs/extending.md adds must work as that page says (option_test.go).
//
// The listed faults and the variants share one build (switched_test.go). The builds
// are slow, and run only with -mutants. Without it the tests check that every
// edit still fits the source.
package mutants

import (
	"flag"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var mutants = flag.Int("mutants", 0, "build the checker from each listed edit, and from this many random ones")

func skipUnlessAsked(t *testing.T) {
	if *mutants == 0 {
		t.Skip("it builds the checker from edited source: pass -mutants 20")
	}
}

// root is that of the module. Every other path starts there.
const (
	root      = "../../"
	algorithm = "model/algorithm.go"
	delivery  = "model/delivery.go"
)

// editedFiles is the whole text of some files, by path.
type editedFiles map[string]string

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(root, path))
	require.NoError(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// find returns the place of a piece of a file's text, which must be there exactly once.
func find(t *testing.T, path, text, piece string) int {
	t.Helper()
	require.Equal(t, 1, strings.Count(text, piece), "%s must hold %q once: move the edit to where that went", path, piece)
	return strings.Index(text, piece)
}

func (files editedFiles) requireParses(t *testing.T) {
	t.Helper()
	for path, text := range files {
		_, err := parser.ParseFile(token.NewFileSet(), path, text, 0)
		require.NoError(t, err)
	}
}

// runGo runs a verb of the go command on the edited module. Its error has the output.
func runGo(t *testing.T, source editedFiles, verb string, args ...string) error {
	dir := t.TempDir()
	replace := map[string]string{}
	for path, text := range source {
		original, err := filepath.Abs(filepath.Join(root, path))
		require.NoError(t, err)
		replace[original] = filepath.Join(dir, fmt.Sprint(len(replace), ".go"))
		require.NoError(t, os.WriteFile(replace[original], []byte(text), 0o600))
	}
	overlay := filepath.Join(dir, "overlay.json")
	require.NoError(t, os.WriteFile(overlay, toJSON(t, map[string]map[string]string{"Replace": replace}), 0o600))

	command := exec.CommandContext(t.Context(), "go", verb, "-overlay", overlay)
	command.Dir = root
	// These flags and GOGC only save time.
	command.Args = append(command.Args, "-buildvcs=false", "-gcflags=./...=-l -dwarf=false", "-ldflags=-s -w")
	command.Env = append(os.Environ(), "GOGC=400")
	command.Args = append(command.Args, args...)
	out, err := command.CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
}

// build returns the path of a command that is built from edited source.
func build(t *testing.T, source editedFiles, pkg string) (string, error) {
	binary := filepath.Join(t.TempDir(), "edited.exe")
	return binary, runGo(t, source, "build", "-o", binary, pkg)
}
