package sample

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/base/stats"
	"github.com/fairgossip/fairgossip/internal/evidence/planted"
	"github.com/fairgossip/fairgossip/internal/evidence/reference"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

func check(t *testing.T, job properties.Job, o Options) *properties.Result {
	t.Helper()
	r, err := Check(t.Context(), job, o)
	require.NoError(t, err)
	return r
}

func jobOf(t *testing.T, in reference.Instance, strategies string) properties.Job {
	t.Helper()
	job := properties.Job{Config: in.Config()}
	if strategies != "" {
		var err error
		job.Strategies, err = strategy.Parse(strategies, job.Config)
		require.NoError(t, err)
	}
	return job
}

// covers allows for the hundreds of comparisons that these tests make.
func covers(t *testing.T, sampled properties.Probability, exact float64, what string) {
	t.Helper()
	i := stats.ClopperPearson(sampled.Count, sampled.Trials, 1e-5)
	assert.True(t, i.Low <= exact && exact <= i.High, "%s: sampled %v, exact %v", what, sampled.Value, exact)
}

func agree(t *testing.T, job properties.Job, trials int64) {
	t.Helper()
	exact, err := enumerate.Check(t.Context(), job)
	require.NoError(t, err)
	sampled := check(t, job, Options{Trials: trials})
	covers(t, *sampled.Good, exact.Good.Value, "good")
	cooperative := func(r *properties.Result) []properties.Attack {
		return append(r.Attacks, properties.Attack{Outcomes: *r.Outcomes, Wins: r.Wins})
	}
	for i, a := range cooperative(sampled) {
		want := cooperative(exact)[i]
		covers(t, a.Outcomes.Failure, want.Outcomes.Failure.Value, a.Strategy+" failure")
		covers(t, a.Outcomes.Split, want.Outcomes.Split.Value, a.Strategy+" split")
		covers(t, a.ForgeryAccepted, want.ForgeryAccepted.Value, a.Strategy+" accepted")
		for color, wins := range a.Wins {
			covers(t, wins, want.Wins[color].Value, a.Strategy+" wins "+color)
		}
		for event, held := range want.Events {
			covers(t, a.Events[event], held.Value, a.Strategy+" "+event)
		}
		assert.True(t, a.Gain.Low <= want.Gain.High && want.Gain.Low <= a.Gain.High, "%s: %+v and %+v", a.Strategy, a.Gain, want.Gain)
	}
}

func TestRatesAgreeWithTheReducedEngine(t *testing.T) {
	for _, in := range []reference.Instance{
		{N: 3, Q: 2, M: 4, Coalition: 1},
		{N: 3, Q: 3, M: 3, Coalition: 2, Verify: new(model.Votes | model.Omissions)},
		{N: 4, Q: 2, M: 5, Coalition: 1, Faulty: 1, Colors: []int{2, 1}},
		{N: 5, Q: 3, M: 9, Coalition: 2, Faulty: 1, Colors: []int{1, 3}, Verify: new(model.Paper)},
		{N: 6, Coalition: 1},
		{N: 7, Q: 4, M: 20, Coalition: 2, Faulty: 2, Verify: new(model.Sum | model.Owner)},
		{N: 8, Q: 5, M: 30, Coalition: 3, Faulty: 1, Colors: []int{4, 2, 1}},
	} {
		t.Run(fmt.Sprint("n=", in.N), func(t *testing.T) { agree(t, jobOf(t, in, ""), 50_000) })
	}
}

func TestRatesAgreeUnderAChangedConflictRule(t *testing.T) {
	for _, bug := range planted.Bugs {
		if bug.Rules.Conflict != nil {
			job := jobOf(t, reference.Instance{N: 6, Q: 2, M: 4, Coalition: 2, Faulty: 1, Colors: []int{3, 2}}, "drop-all")
			job.Rules = bug.Rules
			agree(t, job, 50_000)
		}
	}
}

func TestEveryStrategyAgreesWithTheUnreducedEngine(t *testing.T) {
	agree(t, jobOf(t, reference.Instance{N: 2, Q: 2, M: 2, Coalition: 1, Verify: new(model.Paper)}, "recolor,impersonate,equivocate,late-commit"), 30_000)
	agree(t, jobOf(t, reference.Instance{N: 3, Q: 1, M: 4, Coalition: 1, Faulty: 1}, "all"), 30_000)
}

func TestReferenceRates(t *testing.T) {
	values := reference.Load(t)
	for _, want := range values.NoConsensus {
		r := check(t, jobOf(t, want.Instance, ""), Options{Trials: int64(min(100_000, 6e7/(want.N*want.Q)))})
		apart := r.Outcomes.Failure
		apart.Count += r.Outcomes.Split.Count
		covers(t, apart, want.Value, fmt.Sprint(want.Instance))
	}
	for _, want := range values.Sampled {
		want.Colors = []int{want.Coalition, want.N - want.Coalition}
		a := check(t, jobOf(t, want.Instance, want.Strategy), Options{Trials: 10_000}).Attacks[0]
		for i, ours := range []properties.Probability{a.CoalitionWins, a.Outcomes.Failure} {
			theirs := []int64{want.CoalitionWins, want.Failures}[i]
			gap := stats.Difference(stats.ClopperPearson(ours.Count, ours.Trials, 1e-3), stats.ClopperPearson(theirs, want.Trials, 1e-3))
			assert.True(t, gap.Low <= 0 && 0 <= gap.High, "%+v: we got %v", want, ours.Value)
		}
	}
}

func TestFairnessPValuesAreUniform(t *testing.T) {
	const seeds = 500
	var values []float64
	for seed := range uint64(seeds) {
		r := check(t, jobOf(t, reference.Instance{N: 8, Faulty: 1, Colors: []int{3, 1, 1, 2}}, ""), Options{Trials: 1000, Seed: seed})
		values = append(values, r.Property(properties.Fairness).PValue)
	}
	slices.Sort(values)
	distance := 0.0
	for i, p := range values {
		distance = max(distance, p-float64(i)/seeds, float64(i+1)/seeds-p)
	}
	assert.Less(t, distance, 1.63/math.Sqrt(seeds), "Kolmogorov-Smirnov, at 1%")
}

func TestASmallBiasIsCaught(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 64, Colors: []int{32, 32}}, "")
	// The minimum is all but exponential, so 12/13 of each k makes 13 wins in 25.
	job.Rules.Tally = func(owner model.Agent, sum, _ model.Residue) model.Residue {
		if owner <= 32 {
			return sum * 12 / 13
		}
		return sum
	}
	r := check(t, job, Options{Trials: 100_000})
	fairness := r.Property(properties.Fairness)
	assert.InDelta(t, 0.52, r.Wins["c1"].Value, 0.005)
	assert.Equal(t, properties.Violated, fairness.Verdict)
	assert.Less(t, fairness.DetectableBias, 0.01)
}

func TestFairnessAtTheEdges(t *testing.T) {
	fairness := func(in reference.Instance, trials int64) properties.Verdict {
		return check(t, jobOf(t, in, ""), Options{Trials: trials}).Property(properties.Fairness).Verdict
	}
	assert.Equal(t, properties.Unknown, fairness(reference.Instance{N: 20}, 9))
	assert.Equal(t, properties.Unknown, fairness(reference.Instance{N: 20, M: 3}, 1000))
	assert.Equal(t, properties.Passed, fairness(reference.Instance{N: 20, Colors: []int{20}}, 9))
	assert.Equal(t, properties.Passed, fairness(reference.Instance{N: 200}, 100))
}

func TestNoPlantedBugComesOutClean(t *testing.T) {
	for _, bug := range planted.Bugs {
		job := jobOf(t, reference.Instance{N: 8, Q: 5, M: 40, Coalition: 1}, "alter")
		job.Rules, job.Out = bug.Rules, t.TempDir()
		r := check(t, job, Options{Trials: 10_000})
		assert.NotEqual(t, properties.Passed, r.Verdict(), bug.Name)
		if bug.Violates != "" {
			assert.Equal(t, properties.Violated, r.Property(bug.Violates).Verdict, bug.Name)
		}
	}
}

func TestAViolationShrinksFromThousandsOfAgents(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 3000, Faulty: 500, Coalition: 40, Colors: []int{500, 2000}, Verify: new(model.Paper)}, "drop-all")
	job.Out = t.TempDir()
	trace, err := counterexamples.Load(check(t, job, Options{Trials: 3}).Property(properties.Forgery).Trace)
	require.NoError(t, err)
	want := reference.Instance{N: 2, Q: 2, Coalition: 1, Colors: []int{1, 1}, Verify: new(model.Paper)}.Config()
	assert.Equal(t, want, trace.Config)
	facts, err := trace.Replay(t.Context(), model.Rules{})
	require.NoError(t, err)
	assert.Equal(t, []properties.Name{properties.Forgery}, facts.Violated())
}

func TestWhichCheatsPay(t *testing.T) {
	paying := func(coalition int, verify model.Checks, strategies string, trials int64) (names []string) {
		in := reference.Instance{N: 1024, Coalition: coalition, Colors: []int{coalition, 1024 - coalition}, Verify: &verify}
		for _, a := range check(t, jobOf(t, in, strategies), Options{Trials: trials}).Attacks {
			if a.Gain.Pays {
				names = append(names, a.Strategy)
			}
		}
		return names
	}
	assert.Empty(t, paying(1, model.Strict, "all", 200))
	assert.Empty(t, paying(16, model.Strict, "all", 500))
	assert.Equal(t, []string{"late-commit"}, paying(256, model.Strict, "follow,abort,late-commit", 200))
	assert.Equal(t, []string{"drop-all"}, paying(1, model.Paper, "drop-all", 200))
	assert.Equal(t, []string{"impersonate"}, paying(16, model.Paper, "impersonate", 6000))
}

// With few rounds and many members, the members alone often fail. That must not look like a gain.
func TestFollowingDoesNotPay(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 6, Q: 2, Coalition: 4, Colors: []int{4, 2}}, "follow")
	job.Epsilon = new(0.0)
	for seed := range uint64(200) {
		job.Chi = float64(seed % 2)
		assert.False(t, check(t, job, Options{Trials: 1000, Seed: seed}).Attacks[0].Gain.Pays, "seed %d", seed)
	}
}

func TestGains(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 32, Coalition: 2, Verify: new(model.Paper)}, "drop-all")
	r := check(t, job, Options{Trials: 2000})
	assert.Equal(t, properties.Passed, r.Property(properties.Equilibrium).Verdict, "member 2 loses")
	assert.Equal(t, model.Agent(2), r.Attacks[0].Gain.Member)
	assert.True(t, r.Attacks[0].BeatsShare)

	job = jobOf(t, reference.Instance{N: 32, Coalition: 4, Colors: []int{4, 28}, Verify: new(model.Strict &^ model.Owner)}, "impersonate")
	gain := check(t, job, Options{Trials: 10_000}).Attacks[0].Gain
	require.True(t, gain.Pays)
	job.Chi = *gain.BreakEvenChi
	r = check(t, job, Options{Trials: 10_000})
	assert.InDelta(t, r.Epsilon, r.Attacks[0].Gain.Value, 1e-12)
	assert.False(t, r.Attacks[0].Gain.Pays)
}

func TestCosts(t *testing.T) {
	c := check(t, jobOf(t, reference.Instance{N: 16, Q: 8}, ""), Options{Trials: 50}).Costs
	// Labels and colours take 4 bits, rounds 3 and residues 12; a certificate has 8 votes on average.
	const intention, certificate = 8 * 16, 20 + 8*19
	assert.Equal(t, 32, c.Rounds)
	assert.InDelta(t, 6*16*8, c.Messages, 0)
	assert.InEpsilon(t, 16*8*(4+intention+12+4+2*certificate), c.Bits, 0.1)
	assert.Greater(t, c.LargestMessage, int64(certificate))
	assert.Zero(t, (c.LargestMessage-20)%19)
	assert.InEpsilon(t, 8*(4+intention)+intention+2*certificate, c.Memory, 0.25)
}

// timeless is a result as a file would hold it, without its timing.
func timeless(t *testing.T, r *properties.Result) string {
	t.Helper()
	r.Timing = properties.Timing{}
	data, err := json.Marshal(r)
	require.NoError(t, err)
	return string(data)
}

func TestOneSeedGivesOneResult(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 7, Q: 4, Coalition: 2, Verify: new(model.Paper)}, "drop-all,equivocate")
	job.Out, job.Workers = t.TempDir(), 1
	o := Options{Trials: 3001, Seed: 9}
	want := timeless(t, check(t, job, o))
	job.Workers = 7
	assert.Equal(t, want, timeless(t, check(t, job, o)))

	var shards []*properties.Result
	for _, i := range []int{2, 0, 1, 0} {
		shards = append(shards, check(t, job, Options{Trials: o.Trials, Seed: o.Seed, Shard: i, Shards: 3}))
	}
	merged, err := Merge(t.Context(), job, shards...)
	require.NoError(t, err)
	assert.Equal(t, want, timeless(t, merged))

	o.Resume, err = Merge(t.Context(), job, shards[:2]...)
	require.NoError(t, err)
	assert.Equal(t, "missing or unfinished shards: 1/3", o.Resume.Property(properties.Fairness).Detail)
	assert.Equal(t, want, timeless(t, check(t, job, o)))

	ctx, cancel := context.WithCancel(t.Context())
	interrupted := job
	interrupted.Progress = func(done float64) {
		if done > 0.3 {
			cancel()
		}
	}
	o.Resume, err = Check(ctx, interrupted, Options{Trials: o.Trials, Seed: o.Seed})
	require.NoError(t, err)
	assert.False(t, o.Resume.Complete)
	assert.Equal(t, properties.Unknown, o.Resume.Property(properties.Termination).Verdict)
	assert.Equal(t, properties.Violated, o.Resume.Property(properties.Forgery).Verdict)
	assert.Equal(t, want, timeless(t, check(t, job, o)))

	_, err = Merge(t.Context(), job, shards[0], check(t, job, Options{Trials: o.Trials, Seed: 8}))
	assert.ErrorContains(t, err, "differ in their seed")
	_, err = Merge(t.Context(), job, shards[2], check(t, job, Options{Trials: o.Trials, Seed: 9, Shards: 2}))
	assert.ErrorContains(t, err, "shares some of them")
}

func TestARulesPanicIsAnError(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 3, Q: 1, M: 2, Faulty: 1, Coalition: 1}, "ghost")
	job.Rules.Inspect = func(*model.Protocol, *model.Certificate) model.Checks { return 0 }
	job.Rules.Tally = func(owner model.Agent, sum, _ model.Residue) model.Residue {
		return []model.Residue{0, sum, sum}[owner]
	}
	_, err := Check(t.Context(), job, Options{Trials: 1000})
	assert.ErrorContains(t, err, "a rule panicked")
	_, err = enumerate.Unreduced(t.Context(), job)
	assert.ErrorContains(t, err, "a rule panicked")
}
