package internal_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// layers are the folders of the module, from the ground up. docs/development.md says what each holds.
var layers = [][]string{
	{
		"internal/chance", "internal/files", "internal/lists", "internal/panics", "internal/parallel",
		"internal/stats", "internal/words",
	},
	{
		"model", "strategy", "internal/choices", "internal/coalition", "internal/options", "internal/parse",
		"internal/resize", "internal/subgraph", "internal/wire",
	},
	{"properties", "counterexamples", "internal/hunt", "internal/testutil"},
	{
		"internal/bestcheat", "internal/ceiling", "internal/measure", "internal/odds", "internal/premises",
		"internal/trials", "internal/verdict", "internal/witness",
	},
	{"enumerate", "sample", "search", "fuzz"},
	{
		"internal/claims", "internal/conform", "internal/graphfile", "internal/plan", "internal/request",
		"internal/results", "internal/sweep",
	},
	{"internal/export", "internal/render", "internal/story", "report"},
	{"cmd", "examples", "internal/mutants"},
}

func layerOf(pkg string) int {
	return slices.IndexFunc(layers, func(folders []string) bool {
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
		require.GreaterOrEqual(t, layerOf(pkg), 0, "%s is in no layer", pkg)
		for _, path := range paths[1:] {
			if imported, ours := strings.CutPrefix(path, module); ours {
				assert.LessOrEqual(t, layerOf(imported), layerOf(pkg), "%s imports %s, which is above it", pkg, imported)
				checked++
			}
		}
	}
	assert.Greater(t, checked, 50)
}
