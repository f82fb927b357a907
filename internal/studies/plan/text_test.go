package plan

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

func TestBoundsArePrintedOutwards(t *testing.T) {
	for want, b := range map[string]Bounds{
		"0":                               {},
		"0.033642":                        {0.03364198363, 0.03364198364},
		"above 0.999999":                  {0.9999999999, 1},
		"at most 1e-300":                  {0, tiny},
		"at most 1.3e-31":                 {0, 1.21e-31},
		"between 9.105e-07 and 9.221e-07": {9.1059e-7, 9.2201e-7},
		"between 0.799 and 1":             {0.7999, 0.9999},
	} {
		assert.Equal(t, want, b.String())
	}
}

func TestManualShowsTheRealText(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/plan.md")
	require.NoError(t, err)

	cfg := model.Default(10_000)
	cfg.Faulty = 2000
	assert.Contains(t, string(manual), solve(t, cfg, 1e-6).Text())
	assert.Contains(t, string(manual), solve(t, model.Default(100), 1e-9).Text())
}

func TestTextOfACoalition(t *testing.T) {
	cfg := model.Default(128)
	cfg.Coalition = 24
	text := solve(t, cfg, 0).Text()
	assert.Contains(t, text, "above a fair share of 0.1875")
	assert.NotContains(t, text, "-verify strict")

	cfg.Verify = model.Paper
	assert.Contains(t, solve(t, cfg, 0).Text(), "-verify strict")
}
