package render

import (
	"context"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/claims"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

func check(t *testing.T, job properties.Job, trials int64) *properties.Result {
	if trials == 0 {
		return must(enumerate.Check(t.Context(), job))
	}
	return must(sample.Check(t.Context(), job, sample.Options{Trials: trials, Seed: 1}))
}

// The exhaustive checks of six agents, open and sealed, take a second each. So tests share them, and change only copies.
var six, sixSealed = exhaustive(false), exhaustive(true)

func exhaustive(sealed bool) func() *properties.Result {
	return sync.OnceValue(func() *properties.Result {
		cfg := model.Default(6)
		cfg.Sealed = sealed
		return must(enumerate.Check(context.Background(), properties.Job{Config: cfg}))
	})
}

// fitted returns the text of a document, once it is seen to fit 80 columns.
func fitted(t *testing.T, d *document.Document) (text, lastLine string) {
	t.Helper()
	text = d.Text(document.Style{})
	for lastLine = range strings.SplitSeq(strings.TrimSpace(text), "\n") {
		assert.LessOrEqual(t, words.Columns(lastLine), 80, lastLine)
		assert.Equal(t, strings.Count(lastLine, "["), strings.Count(lastLine, "]"), "an interval is broken: %s", lastLine)
	}
	return text, lastLine
}

func TestAnExposedInstanceNeverLooksSafe(t *testing.T) {
	r := new(*six())
	r.BestCheat, r.Properties = new(*r.BestCheat), slices.Clone(r.Properties)
	d := Check(r)
	text, last := fitted(t, d)
	assert.Equal(t, "No property is violated, but exposed: spoil wins 97.5% for a share of 16.7%.", last)
	assert.Contains(t, text, "Equilibrium covers only lie-k, drop-all, alter, invent:")
	assert.NotContains(t, text, "passed")
	assert.Regexp(t, `(?s)Cheats tried.*  invent .*\n  spoil +0.9754 `, text)
	assert.Equal(t, []string{"lie-k", "drop-all", "alter", "invent", "spoil"}, cheatsTriedChart(r).Names)
	assert.Regexp(t, `(?s)exposed +Yes: spoil wins with probability 0.9754.*ceiling.* 0.9799.*-sealed`, text)
	assert.NotRegexp(t, `spoil.*\(sampled`, text)
	assert.Contains(t, text, "invent (sampled)")
	assert.Equal(t, slices.Repeat([]string{"\x1b[32mproved"}, 5), green.FindAllString(d.Text(document.Style{Color: true}), -1))
	assert.Contains(t, html(t, d), `<div class="summary bad"><p>Exposed: spoil wins 97.5% for a share of 16.7%.`)
	assert.NotContains(t, html(t, d), `class="summary good"`)

	r.BestCheat.Wins = new(counted(975, 1000))
	text, last = fitted(t, Check(r))
	assert.Contains(t, flowed(text), "0.975 [0.963, 0.984] (sampled)")
	assert.Contains(t, last, "sampled")
	assert.NotContains(t, text, "None sampled")

	r.Properties[0].Verdict = properties.Unknown
	_, last = fitted(t, Check(r))
	assert.Contains(t, last, "Exposed: spoil wins 97.5%")
}

var green = regexp.MustCompile(`\x1b\[32m\w*`)

func TestOnlyASafeInstanceClosesInGreen(t *testing.T) {
	d := Check(sixSealed())
	text, last := fitted(t, d)
	assert.Contains(t, text, "6 agents elect a leader, with sealed lists.")
	assert.Regexp(t, "^No property is violated, and safe", last)
	assert.Equal(t, document.Good, d.Tone)

	cfg := model.Default(16)
	cfg.Q, cfg.Graph = 20, &model.Graph{Name: "hypercube"}
	d = Check(check(t, properties.Job{Config: cfg}, 100))
	text, _ = fitted(t, d)
	assert.Contains(t, text, "look for one: check search -n 16 -q 20 -graph hypercube\n")
	assert.Equal(t, document.Doubt, d.Tone)
}

func TestFrequentFailureIsInTheClosingLine(t *testing.T) {
	cfg := model.Default(64)
	cfg.Q = 7
	d := Check(check(t, properties.Job{Config: cfg}, 2000))
	text, last := fitted(t, d)
	assert.Equal(t, "No property is violated, but 92% of elections fail: see check plan.", last)
	assert.Contains(t, text, "check plan -n 64 -risk 0.01\n")
	assert.Contains(t, html(t, d), `<div class="summary doubt"><p>With no cheat, 90% to 94% of elections fail`)

	cfg = model.Default(16)
	cfg.Loss, cfg.Coalition = 0.01, 0
	text, last = fitted(t, Check(check(t, properties.Job{Config: cfg}, 200)))
	assert.Contains(t, last, "% of elections fail")
	assert.Contains(t, flowed(text), "and no message about its votes is lost")

	cfg = model.Default(64)
	cfg.Q = 5
	text, last = fitted(t, Check(check(t, properties.Job{Config: cfg}, 20)))
	assert.Contains(t, text, "Nothing violated, but unknown")
	assert.Contains(t, last, "100% of elections fail: see check plan.")

	_, last = fitted(t, Sweep(must(sweep.Run(t.Context(), sweep.Grid{N: []int{64}, Q: []int{7}, Trials: 20}, sweep.Options{}))))
	assert.Contains(t, last, "% of elections fail: see check plan.")
}

func TestAShardPointsToTheMerge(t *testing.T) {
	text, _ := fitted(t, Check(must(sample.Check(t.Context(), properties.Job{Config: model.Default(16)}, sample.Options{Trials: 10, Shards: 2}))))
	assert.Contains(t, text, "Shard 0/2 is finished. Verdicts that rest on statistics wait for check merge.")
}

func TestChangedRulesAreNotSentToTheCommand(t *testing.T) {
	r := new(*six())
	r.Rules, r.BestCheat = []string{"Conflict"}, &properties.BestCheat{Verdict: properties.Open}
	r.Outcomes = &properties.Outcomes{Failure: counted(0, 10), Split: counted(2, 10)}
	r.Witnesses = []properties.Witness{{Risk: properties.ForgeryAccepted, Strategy: "drop-all", Trace: "found/accepted-drop-all-babdb738.json"}}
	text, last := fitted(t, Check(r))
	assert.Contains(t, text, r.Witnesses[0].Trace)
	assert.Contains(t, text, "The best cheat is open: try search.Best.")
	assert.Equal(t, "No property is violated, but 20% of elections split.", last)
}

func TestARunThatNeverStartedShowsNoFigures(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	d := Check(must(sample.Check(ctx, properties.Job{Config: model.Default(300)}, sample.Options{Trials: 1000})))
	text, _ := fitted(t, d)
	assert.Contains(t, flowed(text), "Not all of them have been run.")
	assert.NotRegexp(t, "Cheats tried|Risks|check search", text)
	assert.Contains(t, html(t, d), `class="summary doubt"`)
}

func TestASweepSaysWhereTheCoalitionBeatsItsShare(t *testing.T) {
	r := must(sweep.Run(t.Context(), sweep.Grid{N: []int{16}, Coalition: []int{1, 4}, Strategy: []string{"late-commit"}, Trials: 200}, sweep.Options{}))
	d := Sweep(r)
	text, last := fitted(t, d)
	require.Equal(t, properties.Passed, r.Verdict())
	assert.NotRegexp(t, "passed.*exposed", text)
	assert.Regexp(t, `4 +exposed +spoil +0.995 \[.*\] +0.25 +1\n`, text)
	assert.Contains(t, last, "Exposed in 1")
	assert.Equal(t, document.Bad, d.Tone)
	assert.Contains(t, html(t, d), "Share, best cheat and ceiling against t: n = 16")
	assert.Contains(t, CSV(r), ",true,exposed,spoil,0.995,")

	for i := range r.Rows {
		r.Rows[i].BestCheat = nil // as in a file of the first release
	}
	text, _ = fitted(t, Sweep(r))
	assert.Contains(t, flowed(text), "passed, but beats its share")
	assert.Equal(t, "Cells: 2 passed. The coalition beats its share in 1 cell.", Sweep(r).Summary)
}

func TestTheChartSetsTheBestCheatBetweenShareAndCeiling(t *testing.T) {
	c := cheatChart(t.Context(), check(t, properties.Job{Config: model.Default(16)}, 50))
	share, ceiling, spoil := c.Series[0].Points, c.Series[1].Points, c.Series[2].Points
	require.Len(t, spoil, len(share))
	for i, p := range spoil {
		assert.InDelta(t, p.X/16, share[i].Y, 1e-12)
		assert.True(t, share[i].Y <= p.High && p.Low <= ceiling[i].Y, "t = %v", p.X)
	}
	assert.Greater(t, spoil[1].Low, 0.9, "two members can read every list")
}

func TestTheTieBreakHasAPrice(t *testing.T) {
	cfg := model.Default(4)
	cfg.Coalition = 0
	byLabel := model.Rules{Adopt: func(held, offered *model.Certificate) bool {
		return offered.K < held.K || offered.K == held.K && offered.Owner < held.Owner
	}}
	text, _ := fitted(t, Check(check(t, properties.Job{Config: cfg, Rules: byLabel}, 0)))
	assert.Contains(t, text, "The price of the changed rule")
	cfg.TieBreak = true
	r := check(t, properties.Job{Config: cfg}, 0)
	text, _ = fitted(t, Check(r))
	assert.Regexp(t, fmt.Sprintf(`(?s)price of the tie-break.*  1 +%v +\S+ +\+.*  4 +%v +\S+ +-`, r.Wins["1"], r.Wins["4"]), text)
}

func TestASafeCeilingIsNotRoundedPastEpsilon(t *testing.T) {
	assert.Equal(t, "share + 5.6e-07", ceilingText(0.0215+5.51e-7, 0.0215))
	assert.Equal(t, "0.97993", ceilingText(0.979925, 1.0/6))
	met := properties.BestCheat{Ceiling: new(0.929756), Wins: new(properties.Exactly(big.NewRat(929755, 1e6)))}
	assert.Equal(t, "0.92975", cheatWins(met, properties.Exhaustive), "0.9298 would be above the ceiling")
}

func TestSlowWideResultsFitEightyColumns(t *testing.T) {
	slow.Skip(t)
	cfg := model.Default(12)
	cfg.Faulty, cfg.Coalition, cfg.Verify, cfg.Sealed, cfg.TieBreak = 2, 3, model.Sum|model.Votes|model.Owner, true, true
	cfg.Colors = []model.Group{{Name: "赤赤赤赤赤赤赤赤赤赤赤赤", Count: 3}, {Name: "a colour with a long name", Count: 7}}
	r := check(t, properties.Job{Config: cfg, Strategies: must(strategy.Parse("all", cfg)), Chi: 0.5, MaxRisk: new(1e-9)}, 100)
	r.Properties[0].Trace = "counterexamples/found/accepted-late-commit-3b73f175.json"
	request.Annotate(r)
	r.Outcomes.Split = properties.Exactly(big.NewRat(1, 3e18))
	text, _ := fitted(t, Check(r))
	assert.Contains(t, text, "check replay "+r.Properties[0].Trace+"\n")
	assert.Regexp(t, `forgery accepted: \d+ strategies, each`, html(t, Check(r)), "the page folds the risks as the text does")
	fitted(t, Search(r, Found{Steps: []string{strings.Repeat("A long step. ", 20)}}))

	fitted(t, Sweep(must(sweep.Run(t.Context(), sweep.Grid{
		N: []int{8, 1}, Alpha: []float64{0.125}, Gamma: []float64{2.5}, Coalition: []int{1, 2}, Options: sweep.OptionAxes{options.Loss: must(options.Loss.ParseList("0,0.0001")), options.Graph: must(options.Graph.ParseList("hypercube,complete"))},
		Verify: []model.Checks{cfg.Verify}, Strategy: []string{"impersonate"}, Trials: 30,
	}, sweep.Options{}))))
	o := claims.Default()
	o.N, o.Trials, o.Only = 64, 5, []string{"claim-1", "rounds"}
	fitted(t, Claims(must(claims.Measure(t.Context(), o))))
	fitted(t, Plan(must(plan.Solve(t.Context(), plan.Request{Config: cfg, Risk: 1e-3}))))
}
