package enumerate_test

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

func check(t testing.TB, job properties.Job) *properties.Result {
	t.Helper()
	r, err := enumerate.Check(t.Context(), job)
	require.NoError(t, err)
	require.True(t, r.Complete)
	return r
}

func unreduced(t testing.TB, job properties.Job) *properties.Result {
	t.Helper()
	r, err := enumerate.Unreduced(t.Context(), job)
	require.NoError(t, err)
	require.Equal(t, "unreduced", r.Coverage.Engine)
	return r
}

func parse(t testing.TB, list string, cfg model.Config) []model.Strategy {
	t.Helper()
	strategies, err := strategy.Parse(list, cfg)
	require.NoError(t, err)
	return strategies
}

func colors(counts ...int) []model.Group {
	return reference.Instance{N: 2, Colors: counts}.Config().Colors
}

// rates lists every probability that all engines give.
func rates(r *properties.Result) map[string]properties.Probability {
	all := outcomeRates(r)
	if r.Local != nil {
		all["misled"], all["disagreement"] = r.Local.Misled, r.Local.Disagreement
	}
	return all
}

func outcomeRates(r *properties.Result) map[string]properties.Probability {
	all := map[string]properties.Probability{"good": *r.Good}
	add := func(run string, o properties.Outcomes, wins map[string]properties.Probability) {
		all[run+" consensus"], all[run+" failure"], all[run+" split"] = o.Consensus, o.Failure, o.Split
		for color, p := range wins {
			all[run+" wins "+color] = p
		}
	}
	add("cooperative", *r.Outcomes, r.Wins)
	for _, a := range r.Attacks {
		add(a.Strategy, a.Outcomes, a.Wins)
		all[a.Strategy+" accepted"] = a.ForgeryAccepted
	}
	return all
}

func fractions(r *properties.Result) map[string]string { return asFractions(rates(r)) }

func outcomeFractions(r *properties.Result) map[string]string { return asFractions(outcomeRates(r)) }

func asFractions(rates map[string]properties.Probability) map[string]string {
	all := map[string]string{}
	for name, p := range rates {
		all[name] = p.Exact.String()
	}
	return all
}

func TestReferenceValues(t *testing.T) {
	values := reference.Load(t)
	require.NotEmpty(t, values.Cooperative)
	for _, want := range values.Cooperative {
		r, first := check(t, properties.Job{Config: want.Config()}), "1"
		if want.Colors != nil {
			first = "c1"
		}
		assert.Equal(t, "reduced", r.Coverage.Engine)
		assert.Equal(t, want.Good.Exact, r.Good.Exact.String())
		assert.Equal(t, want.Consensus.Exact, r.Outcomes.Consensus.Exact.String())
		assert.Equal(t, want.Failure.Exact, r.Outcomes.Failure.Exact.String())
		assert.Equal(t, want.Split.Exact, r.Outcomes.Split.Exact.String())
		assert.Equal(t, want.Split.Value, r.Outcomes.Split.Value)
		assert.Equal(t, want.FirstColorWins.Exact, r.Wins[first].Exact.String())
	}
	require.NotEmpty(t, values.DropAll)
	for _, want := range values.DropAll {
		cfg := want.Config()
		cfg.Coalition = 1
		r := check(t, properties.Job{Config: cfg, Strategies: parse(t, "drop-all", cfg)})
		assert.Equal(t, want.ForgerWins.Exact, r.Attacks[0].Wins["1"].Exact.String())
	}
}

// both returns the reduced engine's result and, if the instance is tiny, the unreduced one's.
func both(t *testing.T, job properties.Job) []*properties.Result {
	t.Helper()
	results := []*properties.Result{check(t, job)}
	require.Equal(t, "reduced", results[0].Coverage.Engine)
	if job.Config.N <= 3 {
		results = append(results, unreduced(t, job))
	}
	return results
}

func TestReferenceValuesOfSpoil(t *testing.T) {
	values := reference.Load(t).Spoil
	require.NotEmpty(t, values)
	for _, want := range values {
		cfg := want.Config()
		cfg.Coalition = 1
		job := properties.Job{Config: cfg, Strategies: parse(t, "spoil", cfg)}
		results := []*properties.Result{check(t, job)}
		if cfg.Q == 1 || *whole {
			results = both(t, job)
		}
		for _, r := range results {
			assert.Equal(t, want.SpoilerWins.Exact, r.Attacks[0].Wins["1"].Exact.String())
		}
	}
}

func TestReferenceValuesOfTheTieBreak(t *testing.T) {
	values := reference.Load(t).TieBreak
	require.NotEmpty(t, values)
	byLabel := model.Rules{Adopt: func(held, offered *model.Certificate) bool {
		return cmp.Or(cmp.Compare(offered.K, held.K), cmp.Compare(offered.Owner, held.Owner)) < 0
	}}
	for _, want := range values {
		option := want.Config()
		option.TieBreak = true
		results := both(t, properties.Job{Config: option})
		results = append(results, check(t, properties.Job{Config: want.Config(), Rules: byLabel}))
		for _, r := range results {
			assert.Equal(t, want.Consensus.Exact, r.Outcomes.Consensus.Exact.String())
			assert.Equal(t, want.Failure.Exact, r.Outcomes.Failure.Exact.String())
			assert.Equal(t, want.Split.Exact, r.Outcomes.Split.Exact.String())
			assert.Equal(t, want.FirstWins.Exact, r.Wins["1"].Exact.String())
			assert.Equal(t, want.LastWins.Exact, r.Wins[fmt.Sprint(want.N)].Exact.String())
			assert.Equal(t, properties.Proved, r.Property(properties.Fairness).Verdict)
		}
	}
}

func TestTheBestCheat(t *testing.T) {
	cfg := model.Default(6)
	r := check(t, properties.Job{Config: cfg})
	assert.Equal(t, properties.Passed, r.Verdict())
	assert.Equal(t, properties.Exposed, r.BestCheat.Verdict)
	assert.Equal(t, reference.Load(t).Spoil[2].SpoilerWins.Exact, r.BestCheat.Wins.Exact.String())
	assert.InDelta(t, 0.9799, *r.BestCheat.Ceiling, 1e-4)

	cfg.Sealed = true
	sealed := check(t, properties.Job{Config: cfg})
	assert.Equal(t, properties.Safe, sealed.BestCheat.Verdict)
	assert.Equal(t, fractions(r), fractions(sealed), "no single forger reads a list")

	cfg.Sealed, cfg.Coalition = false, 2
	pair := check(t, properties.Job{Config: cfg, Strategies: []model.Strategy{}}).BestCheat
	assert.Equal(t, properties.Exposed, pair.Verdict)
	assert.Nil(t, pair.Wins.Exact, "two members are sampled")
}

func TestFractionsAddUp(t *testing.T) {
	cfg := model.Config{N: 9, Q: 3, M: 7, Faulty: 2, Coalition: 3, Colors: colors(2, 4, 1), Verify: model.Paper}
	r := check(t, properties.Job{Config: cfg})
	for _, a := range append(r.Attacks, properties.Attack{Outcomes: *r.Outcomes, Wins: r.Wins}) {
		total := new(big.Rat).Add(a.Outcomes.Failure.Exact, a.Outcomes.Split.Exact)
		for _, p := range a.Wins {
			total.Add(total, p.Exact)
		}
		assert.Equal(t, "1/1", total.String())
	}
}

func TestStateCounts(t *testing.T) {
	for n, want := range map[int]int64{6: 160, 8: 1164, 9: 3140} {
		assert.Equal(t, want, check(t, properties.Job{Config: reference.Instance{N: n}.Config()}).Coverage.States)
	}
}

// The planner knows nothing of ranks, so it is an independent witness for larger n.
func TestSlowThePlannerAgrees(t *testing.T) {
	slow.Skip(t)
	for _, in := range []reference.Instance{
		{N: 9},
		{N: 10, Q: 2, M: 5},
		{N: 50, Q: 30, Faulty: 45},
		{N: 3, Q: 60, M: 1 << 50},
	} {
		r := check(t, properties.Job{Config: in.Config()})
		answer, err := plan.Solve(t.Context(), plan.Request{Config: in.Config()})
		require.NoError(t, err)
		exact := r.Outcomes.Failure.Value + r.Outcomes.Split.Value
		assert.InEpsilon(t, exact, answer.NoConsensus.Low, 1e-7)
		assert.InEpsilon(t, exact, answer.NoConsensus.High, 1e-7)
	}
}

func TestSlowWorkersChangeNothing(t *testing.T) {
	slow.Skip(t)
	for _, cfg := range []model.Config{model.Default(4), {N: 2, Q: 2, M: 1, Coalition: 1, TieBreak: true}} {
		job, list := properties.Job{Config: cfg, Out: t.TempDir()}, "drop-all,spoil"
		if cfg.N == 2 {
			list, job.Out = "drop-all,impersonate", ""
		}
		job.Strategies, job.Workers = parse(t, list, cfg), 1
		one := check(t, job)
		job.Workers = 5
		five := check(t, job)
		five.Timing = one.Timing
		assert.Equal(t, one, five)
	}
}

func TestWhatIsTooLargeIsRefused(t *testing.T) {
	six := model.Default(6)
	lossy := six
	lossy.Loss = 0.1
	ring := six
	ring.Graph = &model.Graph{Name: "ring"}
	sealed := six
	sealed.Sealed = true
	pair := six
	pair.Coalition = 2
	neverAdopts := model.Rules{Adopt: func(_, _ *model.Certificate) bool { return false }}
	for cause, job := range map[string]properties.Job{
		"does not model -loss":              {Config: lossy},
		"does not model -graph":             {Config: ring},
		"does not model spoil with -sealed": {Config: sealed, Strategies: parse(t, "spoil", sealed)},
		"spoil unless a lone member":        {Config: pair, Strategies: parse(t, "spoil", pair)},
		"spoil is not a single forger":      {Config: pair, Strategies: []model.Strategy{strategy.New("spoil", nil)}},
		"do not cover a changed Adopt":      {Config: model.Default(17), Rules: neverAdopts},
		"check plan -n 10001":               {Config: model.Default(10_001)},
		"2,000,000 agents":                  {Config: model.Default(2_000_000)},
		"abort is not a single forger":      {Config: six, Strategies: parse(t, "abort", six)},
	} {
		_, err := enumerate.Check(t.Context(), job)
		assert.ErrorContains(t, err, cause)
		assert.ErrorContains(t, err, "sample instead")
	}
	largest := model.Default(10_000)
	largest.Q = 10_000
	assert.NoError(t, enumerate.Validate(properties.Job{Config: largest}))
}

func TestAnInterruptedCheckProvesNothing(t *testing.T) {
	type checkFunc func(context.Context, properties.Job) (*properties.Result, error)
	cfg := model.Config{N: 2, Q: 2, M: 3, Coalition: 1, Verify: model.Strict}
	for _, engine := range []checkFunc{enumerate.Check, enumerate.Unreduced} {
		ctx, cancel := context.WithCancel(t.Context())
		r, err := engine(ctx, properties.Job{Config: cfg, Progress: func(float64) { cancel() }})
		require.NoError(t, err)
		assert.False(t, r.Complete)
		for _, p := range r.Properties {
			assert.Equal(t, properties.Unknown, p.Verdict)
		}
	}
}

// Each strategy's own draws are enumerated too.
func TestARandomisedStrategy(t *testing.T) {
	cfg := model.Config{N: 2, Q: 1, M: 3, Coalition: 1}
	plain := parse(t, "follow,drop-all", cfg)
	mixed := strategy.New("mixed", func(c *model.Coalition) model.Moves { return plain[min(1, c.Draw(3))].Start(c) })
	attacks := check(t, properties.Job{Config: cfg, Strategies: append(plain, mixed)}).Attacks
	want := new(big.Rat).Mul(attacks[1].CoalitionWins.Exact, big.NewRat(2, 1))
	want.Add(want, attacks[0].CoalitionWins.Exact).Mul(want, big.NewRat(1, 3))
	assert.Equal(t, want.String(), attacks[2].CoalitionWins.Exact.String())
	assert.Zero(t, attacks[0].Gain.Value, "following gains exactly nothing")
}

func BenchmarkExhaustive(b *testing.B) {
	for _, n := range []int{3, 6, 9, 12, 1000, 10_000} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				// A process remembers what it has examined, so each election gets new names.
				cfg := model.Default(n)
				for range n {
					cfg.Colors = append(cfg.Colors, model.Group{Name: rand.Text(), Count: 1})
				}
				check(b, properties.Job{Config: cfg, Out: b.TempDir()})
			}
		})
	}
}
