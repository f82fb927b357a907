package sample

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/testutil/planted"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

var long = flag.Bool("long", false, "run the statistical tests with ten times the trials, and at n = 1,024")

// tenth returns a number of trials with -long, and otherwise a tenth of it.
func tenth(trials int64) int64 {
	if *long {
		return trials
	}
	return trials / 10
}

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

// matches compares a rate with that of an independent run, within the error of both.
func matches[Row any](t *testing.T, ours properties.Probability, count, trials int64, row Row) {
	t.Helper()
	gap := stats.Difference(stats.ClopperPearson(ours.Count, ours.Trials, 1e-3), stats.ClopperPearson(count, trials, 1e-3))
	assert.True(t, gap.Low <= 0 && 0 <= gap.High, "%+v: we got %v for %d", row, ours.Value, count)
}

func agree(t *testing.T, job properties.Job, trials int64) {
	t.Helper()
	exact, err := enumerate.Check(t.Context(), job)
	require.NoError(t, err)
	sampled := check(t, job, Options{Trials: tenth(trials)})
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
	twoRounds := "impersonate"
	if *long {
		twoRounds = "recolor,impersonate,equivocate,late-commit,spoil"
	}
	agree(t, jobOf(t, reference.Instance{N: 2, Q: 2, M: 2, Coalition: 1, Verify: new(model.Paper)}, twoRounds), 30_000)
	agree(t, jobOf(t, reference.Instance{N: 3, Q: 1, M: 4, Coalition: 1, Faulty: 1}, "all"), 30_000)
}

func TestReferenceRates(t *testing.T) {
	values := reference.Load(t)
	for _, want := range values.NoConsensus {
		r := check(t, jobOf(t, want.Instance, ""), Options{Trials: tenth(int64(min(100_000, 6e7/(want.N*want.Q))))})
		apart := r.Outcomes.Failure
		apart.Count += r.Outcomes.Split.Count
		covers(t, apart, want.Value, fmt.Sprint(want.Instance))
	}
	for _, want := range values.Sampled {
		want.Colors = []int{want.Coalition, want.N - want.Coalition}
		a := check(t, jobOf(t, want.Instance, want.Strategy), Options{Trials: tenth(5000)}).Attacks[0]
		for i, ours := range []properties.Probability{a.CoalitionWins, a.Outcomes.Failure} {
			matches(t, ours, []int64{want.CoalitionWins, want.Failures}[i], want.Trials, want)
		}
	}
}

func TestFairnessPValuesAreUniform(t *testing.T) {
	seeds := float64(tenth(1000))
	var values []float64
	for seed := range uint64(seeds) {
		r := check(t, jobOf(t, reference.Instance{N: 8, Faulty: 1, Colors: []int{3, 1, 1, 2}}, ""), Options{Trials: 250, Seed: seed})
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
	r := check(t, job, Options{Trials: 30_000})
	fairness := r.Property(properties.Fairness)
	assert.InDelta(t, 0.52, r.Wins["c1"].Value, 0.01)
	assert.Equal(t, properties.Violated, fairness.Verdict)
	assert.Less(t, fairness.DetectableBias, 0.02)
	assert.Regexp(t, `colour "c[12]" wins 0\.(5[12]|4[78])\d* of good executions, and its share is 0.5$`, fairness.Detail)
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
		r := check(t, job, Options{Trials: 4000})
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
	n, few, many := 64, 2, 20
	if *long {
		n, few, many = 1024, 16, 256
	}
	paying := func(coalition int, verify model.Checks, strategies string, trials int64) (names []string) {
		in := reference.Instance{N: n, Coalition: coalition, Colors: []int{coalition, n - coalition}, Verify: &verify}
		for _, a := range check(t, jobOf(t, in, strategies), Options{Trials: trials}).Attacks {
			if a.Gain.Pays {
				names = append(names, a.Strategy)
			}
		}
		return names
	}
	assert.Empty(t, paying(1, model.Strict, "all", 200))
	assert.Empty(t, paying(few, model.Strict, "all", 500))
	assert.Equal(t, []string{"late-commit"}, paying(many, model.Strict, "follow,abort,late-commit", 400))
	assert.Equal(t, []string{"drop-all"}, paying(1, model.Paper, "drop-all", 200))
	assert.Equal(t, []string{"impersonate"}, paying(few, model.Paper, "impersonate", 6000))
}

// With few rounds and many members, the members alone often fail. That must not look like a gain.
func TestFollowingDoesNotPay(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 6, Q: 2, Coalition: 4, Colors: []int{4, 2}, Verify: new(model.Paper)}, "follow")
	job.Epsilon = new(0.0)
	for seed := range uint64(tenth(200)) {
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
	gain := check(t, job, Options{Trials: 3000}).Attacks[0].Gain
	require.True(t, gain.Pays)
	job.Chi = *gain.BreakEvenChi
	r = check(t, job, Options{Trials: 3000})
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
