package prism

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

var update = flag.Bool("update", false, "rewrite the golden files")

var (
	tiny = model.Config{N: 4, Q: 1, M: 3, Faulty: 1, Verify: model.Strict,
		Colors: []model.Group{{Name: "red", Count: 2}, {Name: "blue", Count: 1}}}

	awkwardNames = model.Config{N: 3, Q: 1, M: 2, Verify: model.Strict, Colors: []model.Group{
		{Name: "a\nendmodule\r\nlabel \"split\" = true;", Count: 1},
		{Name: `\u000a {{.N}} */ %d \`, Count: 1},
		{Name: "\x1b[2J\x00\u2028ré", Count: 1},
	}}
)

// export returns the model and its properties.
func export(t testing.TB, cfg model.Config) (text, props string) {
	t.Helper()
	text, err := Model(cfg)
	require.NoError(t, err)
	return text, Properties(cfg)
}

func TestGolden(t *testing.T) {
	text, props := export(t, tiny)
	for path, got := range map[string]string{"testdata/tiny.prism": text, "testdata/tiny.props": props} {
		if *update {
			require.NoError(t, os.WriteFile(path, []byte(got), 0o600))
		}
		want, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, string(want), got, path)
	}
}

func TestColourNamesStayInComments(t *testing.T) {
	unnamed := awkwardNames
	unnamed.Colors = nil
	plainText, plainProps := export(t, unnamed)
	text, props := export(t, awkwardNames)

	comment := regexp.MustCompile(`//.*`)
	assert.Equal(t, comment.ReplaceAllString(plainText+plainProps, ""), comment.ReplaceAllString(text+props, ""))
	assert.NotRegexp(t, `[^ -~\n]`, text+props)
	assert.Contains(t, props, `// colour "\x1b[2J\x00\u2028r\u00e9"`)
}

func TestRefusals(t *testing.T) {
	for want, cfg := range map[string]model.Config{
		"at most 10 agents":              model.Default(maxN + 1),
		"n = 2000000 is above":           {N: 2_000_000, Q: 1, M: 1},
		"at most 1024":                   {N: 3, Q: 1, M: maxM + 1},
		"m = 92233720368547758":          {N: 3, Q: 1, M: 1 << 63},
		"faulty set":                     {N: 3, Q: 1, M: 2, Faulty: 1, FaultySet: []model.Agent{1}},
		"-tie-break or -loss: run check": {N: 3, Q: 1, M: 2, TieBreak: true, Loss: 0.1},
		"not cover -graph":               {N: 3, Q: 1, M: 2, Graph: &model.Graph{Name: "star"}},
		"n = 0 is out of range":          {},
	} {
		text, err := Model(cfg)
		require.ErrorContains(t, err, want)
		assert.Empty(t, text+Properties(cfg))
	}
}

func TestLargestModelHasABranchForEachVote(t *testing.T) {
	text, _ := export(t, model.Config{N: maxN, Q: 1, M: maxM})
	assert.Equal(t, maxN*maxM, strings.Count(text, "1/(n*m) :"))
}
