package render

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func TestBoundsAreWrittenOutwards(t *testing.T) {
	for want, p := range map[string]properties.Probability{
		"0%":                        properties.Between(0, 0),
		"3.4%":                      properties.Between(0.03361, 0.03366),
		"between 3.3% and 3.6%":     properties.Between(0.0339, 0.0351),
		"at most 0.013%":            properties.Between(0, 1.21e-4),
		"at least 97%":              properties.Between(0.979, 1),
		"1 in 2.0 × 10^9":           properties.Between(4.999e-10, 5.001e-10),
		"at most 1 in 3.3 × 10^20":  properties.Between(0, 2.99e-21),
		"at most 1 in 9.9 × 10^299": properties.Between(0, 5e-324),
	} {
		assert.Equal(t, want, percentOrRange(p))
	}
}

func TestAResultThatIsOnlyBounded(t *testing.T) {
	widen := func(p properties.Probability) properties.Probability {
		return properties.Between(p.Value*0.9999, p.Value*1.0001)
	}
	r := new(*six())
	r.Rules = []string{"Adopt"}
	r.Outcomes = &properties.Outcomes{
		Consensus: widen(r.Outcomes.Consensus), Failure: widen(r.Outcomes.Failure), Split: properties.Between(0, 1e-11),
	}
	r.Local = &properties.Local{Misled: properties.Between(1e-3, 1e-2), Disagreement: properties.Between(0, 4e-5)}
	r.Wins = map[string]properties.Probability{}
	for colour, wins := range six().Wins {
		r.Wins[colour] = widen(wins)
	}
	assert.Contains(t, flowed(screenOf(r)), "3.4% of elections fail, and at most 0.004% have two leaders")
	assert.Contains(t, html(t, Check(r)), "0.001 to 0.01 (bounded)")
	assert.False(t, favoursLabels(r), "the bounds overlap")
	r.Wins["1"] = properties.Between(0.2, 0.21)
	assert.True(t, favoursLabels(r))
}

func TestAForgerThatConvincesMostAgentsIsNamed(t *testing.T) {
	cfg := model.Default(100)
	cfg.Sealed = true
	r := check(t, properties.Job{Config: cfg}, 50)
	assert.Regexp(t, `Yet alter and invent convince up to \d\d% of honest agents. -alarm repairs that.`, screenOf(r))
	assert.Regexp(t, `(?s)Single agents.*disagreement: two leaders.*convinced.*invent +0\.\d+ \[`, Check(r).Text(document.Style{}))

	r.Mode = properties.Exhaustive
	assert.Contains(t, convincedWarning(r), "(sampled)")

	cfg.Alarm = true
	text := screenOf(check(t, properties.Job{Config: cfg}, 50))
	assert.NotContains(t, text, "Yet")
	assert.Contains(t, text, "No cheat convinces a given honest agent in over 1.01% of elections.")
}

func TestSafeIsNotGreenWhereMostElectionsFail(t *testing.T) {
	cfg := model.Default(8)
	cfg.Sealed, cfg.Q = true, 2
	r := check(t, properties.Job{Config: cfg}, 100)
	assert.Equal(t, properties.Safe, r.BestCheat.Verdict)
	grid := must(sweep.Run(t.Context(), sweep.Grid{N: []int{32}, Q: []int{2}, Trials: 20}, sweep.Options{}))
	assert.True(t, slices.ContainsFunc(grid.Rows, isSafeCell))

	for _, d := range []*document.Document{Check(r), Search(r, Found{}), Sweep(grid)} {
		for _, brief := range []bool{true, false} {
			assert.NotRegexp(t, `\x1b\[32m[^\x1b]*[Ss]afe`, d.Text(document.Style{Color: true, Brief: brief}), d.Kind)
		}
		assert.NotRegexp(t, `class="(summary|badge safe) good"`, html(t, d), d.Kind)
		assert.Contains(t, flowed(d.Text(document.Style{Brief: true})), "few elections succeed", d.Kind)
	}
}

func TestASuggestedPlanCanBeMet(t *testing.T) {
	suggested := func(cfg model.Config) string {
		return planCommand(&properties.Result{Config: cfg, Outcomes: &properties.Outcomes{Failure: counted(9, 10)}}).Line
	}
	cfg := model.Default(6)
	assert.Contains(t, suggested(cfg), "-m 600", "ties alone are more likely than the target")
	assert.NotContains(t, suggested(model.Default(64)), "-m")
	cfg.Loss = 1
	assert.Empty(t, suggested(cfg))
}
