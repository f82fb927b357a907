package render

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/model"
)

func planText(t *testing.T, cfg model.Config, risk float64) string {
	return Plan(must(plan.Solve(t.Context(), plan.Request{Config: cfg, Risk: risk}))).Text(document.Style{})
}

// flowed undoes the wrapping.
func flowed(text string) string { return strings.Join(strings.Fields(text), " ") }

func TestAPlansBoundsArePrintedOutwards(t *testing.T) {
	for want, b := range map[string][2]float64{
		"0":                               {},
		"0.033642":                        {0.03364198363, 0.03364198364},
		"above 0.999999":                  {0.9999999999, 1},
		"at most 1e-300":                  {0, 1e-300},
		"at most 1.3e-31":                 {0, 1.21e-31},
		"between 9.105e-07 and 9.221e-07": {9.1059e-7, 9.2201e-7},
		"between 0.799 and 1":             {0.7999, 0.9999},
	} {
		assert.Equal(t, want, odds.Bounds{Low: b[0], High: b[1]}.String())
	}
}

func TestAPlanSaysWhatStandsInTheWay(t *testing.T) {
	for want, c := range map[string]struct {
		cfg  model.Config
		risk float64
	}{
		"only one is active":                                          {model.Config{N: 5, Faulty: 4, M: 1}, 1e-300},
		"Use -m 100000000000,":                                        {model.Default(100), 1e-9},
		"No m up to the limit of 2^63":                                {model.Default(100), 5e-18},
		"more than the limit of 10000 rounds":                         {model.Config{N: 2000, Faulty: 1998, M: 8e9}, 1e-6},
		"no q up to the limit":                                        {model.Config{N: 2000, Faulty: 1998, M: 10}, 1e-6},
		"Warning: q = 20 is not shown to be safe against 24 cheaters": {model.Config{N: 128, Q: 20, M: 1 << 21, Coalition: 24, Verify: model.Strict}, 0},
		"Not known: the ceiling needs all four checks":                {model.Config{N: 128, Q: 20, M: 1 << 21, Coalition: 24, Verify: model.Paper}, 0},
	} {
		assert.Contains(t, flowed(planText(t, c.cfg, c.risk)), want)
	}
	assert.Contains(t, advice(&plan.Answer{Q: 9, Target: &plan.Target{Met: true, QAtLeast: 6}}), "leave open whether a q from 6 to 8")
}

func TestAPlanOnANetworkSaysWhatWouldHelp(t *testing.T) {
	lossy := model.Default(25)
	lossy.Loss = 0.005
	text := flowed(planText(t, lossy, 0))
	for _, want := range []string{"With -resend 3,", "With -alarm,", "With -sealed", "check -n 25 -loss 0.005"} {
		assert.Contains(t, text, want)
	}
	assert.Contains(t, flowed(planText(t, lossy, 1e-6)), "With -tie-break, ties are no risk.")

	ring := model.Default(12)
	ring.Graph = &model.Graph{Name: "ring"}
	assert.Contains(t, flowed(planText(t, ring, 0.01)), "On this graph, less may do.")
	ring.Faulty, ring.FaultySet = 2, []model.Agent{3, 9}
	assert.Contains(t, flowed(planText(t, ring, 0.01)), "no path without a faulty agent leads from agent 1 to agent 4")
}

func TestAQThatElectsNobodyIsNotCalledSafe(t *testing.T) {
	cfg := model.Default(100)
	cfg.Q = 2
	d := Plan(must(plan.Solve(t.Context(), plan.Request{Config: cfg})))
	screen := flowed(d.Text(document.Style{Brief: true}))
	assert.Contains(t, screen, "q = 2 is too small for a winner to reach everyone")
	assert.NotRegexp(t, `is safe|e-\d+%`, screen)
	assert.Equal(t, document.Doubt, d.Tone)
}

func TestAPlanGivesWhatIsSafe(t *testing.T) {
	cfg := model.Default(1000)
	cfg.Coalition = 10
	text := flowed(planText(t, cfg, 0))
	assert.Contains(t, text, "largest safe coalition 22 safe q for 10 cheaters 21 to 88")
	assert.Contains(t, text, "It is safe against 10 cheaters.")

	cfg = model.Default(128)
	cfg.Coalition = 7
	d := Plan(must(plan.Solve(t.Context(), plan.Request{Config: cfg, Risk: 1e-4})))
	assert.Equal(t, document.Doubt, d.Tone)
	assert.Regexp(t, `^Warning: .* up to 100%, for a share of 5.47%.* With -sealed this q is safe`, d.Summary)
}
