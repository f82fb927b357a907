package claims

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/planted"
	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/internal/wire"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

func small(trials int64, only ...string) Options {
	o := Default()
	o.N, o.Trials, o.Only = 64, trials, only
	return o
}

func measure(t *testing.T, o Options) map[string]Row {
	t.Helper()
	r, err := Measure(t.Context(), o)
	require.NoError(t, err)
	require.True(t, r.Complete)
	rows := map[string]Row{}
	for _, row := range r.Rows {
		rows[row.ID] = row
	}
	return rows
}

func TestProtocolP(t *testing.T) {
	rows := measure(t, small(500))
	require.Len(t, rows, len(IDs()))
	underStrict := []string{"claim-3-worded", "claim-4-worded", "memory"}
	underPaper := append([]string{"claim-1", "claim-3", "claim-4", "theorem-7"}, underStrict...)
	want := map[bool]Verdict{true: Contradicted, false: Supported}
	for id, row := range rows {
		assert.Equal(t, want[slices.Contains(underPaper, id)], row.Paper.Verdict, "%s: %s", id, row.Paper.Measurement)
		assert.Equal(t, want[slices.Contains(underStrict, id)], row.Strict.Verdict, "%s: %s", id, row.Strict.Measurement)
		require.NotEmpty(t, row.Strict.Series, id)
		for _, s := range row.Strict.Series {
			for _, p := range s.Points {
				assert.True(t, p.Low <= p.Value && p.Value <= p.High && p.Trials > 0, "%s %s %+v", id, s.Name, p)
			}
		}
	}

	all := rows["theorem-7"].Strict.Series
	growing := func(name string) []Point {
		return all[slices.IndexFunc(all, func(s Series) bool { return s.X == AgainstCoalition && s.Name == name })].Points
	}
	late := growing(lateCommit)
	assert.LessOrEqual(t, late[0].Low, late[0].Bound, "one member gains nothing")
	assert.Greater(t, late[len(late)-1].Low, 0.9, "2n/ln n members nearly always win")

	// With 48 active agents and q = 17, three members can read every honest list.
	spoiling := growing(spoil)
	assert.Equal(t, []int{1, 2, 3}, []int{spoiling[0].X, spoiling[1].X, spoiling[2].X})
	assert.LessOrEqual(t, spoiling[0].Low, spoiling[0].Bound)
	assert.Greater(t, spoiling[2].Low, 0.9)
	assert.Contains(t, rows["theorem-7"].Strict.Measurement, "spoil is first shown to pay at t = 3")
}

// With many rounds one member reads every list of a small instance. Theorem 7 does not speak of that.
func TestSlowSpoilBeyondTheRangeContradictsNothing(t *testing.T) {
	slow.Skip(t)
	for gamma, want := range map[float64]Verdict{7: Supported, 12: Unknown} {
		o := small(125, "theorem-7")
		o.Gamma = gamma
		row := measure(t, o)["theorem-7"]
		assert.Equal(t, want, row.Strict.Verdict, row.Strict.Measurement)
		assert.Contains(t, row.Strict.Measurement, "spoil is not judged")
		assert.Equal(t, Contradicted, row.Paper.Verdict, "the forgers are judged at every size")
	}
}

func bug(t *testing.T, name string) model.Rules {
	t.Helper()
	i := slices.IndexFunc(planted.Bugs, func(c planted.Change) bool { return c.Name == name })
	require.GreaterOrEqual(t, i, 0, name)
	return planted.Bugs[i].Rules
}

// Each row that Protocol P supports under strict is contradicted by some bug.
func TestSlowBugsFlipTheRows(t *testing.T) {
	slow.Skip(t)
	never := func(_, _ *model.Certificate) bool { return false }
	for _, c := range []struct {
		name   string
		rules  model.Rules
		trials int64
		rows   []string
	}{
		{"larger k", bug(t, "adopt the larger k"), 100, []string{"lemma-3"}},
		{"own colour", bug(t, "decide one's own colour"), 100, []string{"theorem-4"}},
		{"biased tally, cooperative", bug(t, "halve agent 1's tally"), 5000, []string{"theorem-4"}},
		{"biased tally", bug(t, "halve agent 1's tally"), 500, []string{"claim-2"}},
		{"no Find-Min or Coherence", model.Rules{Adopt: never, Conflict: never}, 50, []string{"lemma-6"}},
		{"no sum", model.Rules{Inspect: func(*model.Protocol, *model.Certificate) model.Checks { return 0 }}, 50,
			[]string{"claim-1", "claim-3", "claim-4", "theorem-7"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			o := small(c.trials, c.rows...)
			o.Rules = c.rules
			rows := measure(t, o)
			for _, id := range c.rows {
				assert.Equal(t, Contradicted, rows[id].Strict.Verdict, "%s: %s", id, rows[id].Strict.Measurement)
				assert.Empty(t, rows[id].Strict.Command, "no flag gives these rules")
			}
		})
	}
}

func TestABiasAmongHonestAgentsContradictsClaim2(t *testing.T) {
	r := newRun(Default(), Default().instance(32, model.Strict), nil, 0)
	r.legitimate = slices.Repeat([]int64{100}, 24)
	assert.Equal(t, Supported, evenness([]*run{r}, 0.001).Verdict)
	r.legitimate[10], r.legitimate[11] = 160, 40
	assert.Equal(t, Contradicted, evenness([]*run{r}, 0.001).Verdict)
}

func TestNoEvidenceIsNotSupport(t *testing.T) {
	conditional := []string{"claim-1", "claim-2", "claim-3", "claim-3-worded", "claim-4", "claim-4-worded"}
	neverGood := small(100, conditional...)
	neverGood.Gamma = 0.1
	oneTrial := small(1, "lemma-3", "theorem-4", "lemma-6", "claim-2", "claim-3", "claim-4", "theorem-7")
	for _, o := range []Options{neverGood, oneTrial} {
		for id, row := range measure(t, o) {
			assert.Equal(t, Unknown, row.Strict.Verdict, "%s: %s", id, row.Strict.Measurement)
		}
	}
}

func TestGrowthFindsThePower(t *testing.T) {
	for power := 1; power <= 3; power++ {
		for excess, want := range map[float64]Verdict{-1: Supported, 0: Supported, 0.4: Supported, 0.6: Contradicted, 1: Contradicted} {
			var points []Point
			for _, n := range sizes(1024) {
				points = append(points, Point{X: n, Value: 7 * math.Pow(math.Log(float64(n)), float64(power)+excess)})
			}
			assert.Equal(t, want, fitGrowth("bits", power, points).Verdict, "power %d + %v", power, excess)
		}
	}
}

func TestMessageCounts(t *testing.T) {
	verdict := func(count func(n float64) float64) Verdict {
		e := newEvidence(Default(), model.Strict, needCosts)
		for _, m := range e.costs {
			for i := range m.costs {
				m.costs[i] = &properties.Costs{Messages: count(float64(m.cfg.N))}
			}
		}
		return messages(e).Verdict
	}
	assert.Equal(t, Contradicted, verdict(func(n float64) float64 { return n * n / 10 }))
	assert.Equal(t, Unknown, verdict(func(n float64) float64 { return 1e6 * n }))
	assert.Equal(t, Supported, verdict(func(n float64) float64 { return 100 * n }))

	// Without faults there are 6nq messages, and q is 20 from n = 116 to 148.
	o := Default()
	o.Alpha = 0
	assert.Equal(t, 122, o.crossover(1024))
}

// The crossover comes from a formula, which must be the mean of what the model sends.
func TestTheMeanMessageCountIsThatOfTheModel(t *testing.T) {
	const executions = 50
	for _, alpha := range []float64{0, 0.5} {
		o := Default()
		o.Alpha = alpha
		cfg := o.config(40, model.Strict)
		p, err := model.New(cfg, model.Rules{})
		require.NoError(t, err)
		x, sent := model.NewDefinition(p), 0.0
		x.Observer.Message = func(model.Message) { sent++ }
		for trial := range uint64(executions) {
			require.NoError(t, x.Run(t.Context(), nil, &model.Random{Trial: trial}))
		}
		// Each of 2aq pulls meets silence with chance α.
		sigma := math.Sqrt(2 * float64(cfg.Active()*cfg.Q) * alpha * (1 - alpha) / executions)
		assert.InDelta(t, wire.Messages(cfg), sent/executions, 4*sigma, "α = %v", alpha)
	}
}

// A member that withholds a declared vote from itself changes its k, but not its k*.
func TestLegitimateWinnerGoesByDeclaredVotes(t *testing.T) {
	cfg := model.Default(3)
	cfg.Q = 1
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	x := model.NewExecution(p)
	for declared, want := range map[model.Residue]model.Agent{4: 1, 5: 0, 6: 2} {
		withhold := strategy.New("withhold", func(c *model.Coalition) model.Moves {
			c.Intend(1, model.NewIntention([]model.Ballot{{To: 1, Value: declared}}))
			return model.Moves{Before: func(phase model.Phase, _ model.Round) {
				if phase == model.Voting {
					c.Idle(1)
				}
			}}
		})
		require.NoError(t, x.Run(t.Context(), withhold, selfVotes{2: 5, 3: 9}))
		require.Zero(t, x.Own(1).K)
		assert.Equal(t, want, legitimateWinner(x), "declared %d", declared)
	}
}

// selfVotes has every agent address itself, and vote as listed.
type selfVotes map[model.Agent]uint64

func (v selfVotes) Choose(at model.Address, _ uint64) uint64 {
	if at.Slot == model.ValueSlot {
		return v[at.Agent]
	}
	return uint64(at.Agent - 1)
}

func TestRunsAreThoseOfTheSampler(t *testing.T) {
	o := Default()
	cfg := o.instance(32, model.Paper)
	s := strategies("impersonate", cfg)
	r := newRun(o, cfg, s[0], 500)
	_, err := o.gather(t.Context(), nil, []*run{r})
	require.NoError(t, err)
	result, err := sample.Check(t.Context(), properties.Job{Config: cfg, Strategies: s}, sample.Options{Trials: r.trials, Seed: o.Seed})
	require.NoError(t, err)
	assert.Equal(t, result.Attacks[0].Wins["red"].Count, payoff(r).count)
	assert.Equal(t, result.Attacks[0].Events["all"].Count, r.rate(good, always, 0).count)
}

func TestInterruption(t *testing.T) {
	for _, share := range []float64{0, 0.3} {
		ctx, cancel := context.WithCancel(t.Context())
		o := small(100)
		o.Workers, o.Progress = 1, func(done float64) {
			if done >= share {
				cancel()
			}
		}
		r, err := Measure(ctx, o)
		cancel()
		require.NoError(t, err)
		assert.False(t, r.Complete)
		for _, row := range r.Rows {
			assert.NotContains(t, []Verdict{row.Paper.Verdict, row.Strict.Verdict}, Supported, row.ID)
			// Costs come first. Only they, and one exception to Claim 1, need no more trials.
			settled := share > 0 && (row.ID == "memory" || row.ID == "claim-1")
			assert.Equal(t, settled, row.Paper.Verdict == Contradicted, row.ID)
		}
		data, err := json.Marshal(r)
		require.NoError(t, err)
		assert.NotContains(t, string(data), "null")
		assert.Contains(t, string(data), "stopped after")
	}
}

func TestAPanickingRuleIsAnError(t *testing.T) {
	o := small(10, "lemma-3")
	o.Rules.Adopt = func(_, _ *model.Certificate) bool { panic("oops") }
	_, err := Measure(t.Context(), o)
	assert.ErrorContains(t, err, "oops")
}
