package render

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/story"
)

func TestTheTutorialQuotesRealOutput(t *testing.T) {
	told := func(name string) string {
		return must(story.Replay(t.Context(), must(counterexamples.Known(name)))).Text(document.Style{}.Heading)
	}
	brief := document.Style{Brief: true}
	checks := Check(six()).Text(brief) + Check(sixSealed()).Text(brief)

	sections := strings.Split(strings.ReplaceAll(string(must(os.ReadFile("../../docs/tutorial.md"))), "\r", ""), "\n## ")[1:]
	outputs := []string{told("honest"), told("spoil"), told("spoil-sealed"), checks}
	require.Len(t, sections, len(outputs))
	for i, section := range sections {
		blocks := regexp.MustCompile("(?s)```text\n(.*?)```").FindAllStringSubmatch(section, -1)
		require.NotEmpty(t, blocks)
		for _, block := range blocks {
			for line := range strings.Lines(block[1]) {
				assert.Contains(t, flowed(outputs[i]), flowed(line))
			}
		}
	}
}
