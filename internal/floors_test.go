package internal_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// floors are the top folders of the module, from the ground up. docs/development.md says what each holds.
var floors = [][]string{
	{"internal/base"},
	{"model", "strategy", "internal/protocol"},
	{"properties", "counterexamples", "internal/evidence"},
	{"internal/engines"},
	{"enumerate", "sample", "search", "fuzz"},
	{"internal/studies"},
	{"internal/telling", "report"},
	{"cmd", "examples"},
}

func floorOf(pkg string) int {
	return slices.IndexFunc(floors, func(folders []string) bool {
		return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(pkg+"/", folder+"/") })
	})
}

func TestImportsRunDownwards(t *testing.T) {
	const module = "github.com/fairgossip/fairgossip/"
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{if .GoFiles}}{{.ImportPath}} {{join .Imports " "}}{{end}}`, module+"...").Output()
	require.NoError(t, err)
	checked := 0
	for line := range strings.Lines(strings.TrimSpace(string(out))) {
		paths := strings.Fields(line)
		pkg := strings.TrimPrefix(paths[0], module)
		require.GreaterOrEqual(t, floorOf(pkg), 0, "%s is on no floor", pkg)
		for _, path := range paths[1:] {
			if imported, ours := strings.CutPrefix(path, module); ours {
				assert.LessOrEqual(t, floorOf(imported), floorOf(pkg), "%s imports %s, which is above it", pkg, imported)
				checked++
			}
		}
	}
	assert.Greater(t, checked, 50)
}
