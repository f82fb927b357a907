package bestcheat

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func report(t *testing.T, in reference.Instance) *verdict.Report {
	t.Helper()
	r, err := verdict.New(properties.Job{Config: in.Config()}, properties.Exhaustive)
	require.NoError(t, err)
	return r
}

func fraction(a, b int64) func() (*big.Rat, error) {
	return func() (*big.Rat, error) { return big.NewRat(a, b), nil }
}

// At n = 6 the share is 6/36, and ε is 1/36.
var six = reference.Instance{N: 6, Coalition: 1}

func TestAnExactCheatIsJudgedExactly(t *testing.T) {
	for wins, want := range map[int64]properties.BestCheat{
		6000: {Verdict: properties.Open},
		6001: {Verdict: properties.Open, Strategy: Spoil},
		7000: {Verdict: properties.Open, Strategy: Spoil},
		7001: {Verdict: properties.Exposed, Strategy: Spoil},
	} {
		r := report(t, six)
		require.NoError(t, DecideExhaustive(t.Context(), r, fraction(wins, 36_000)))
		best := r.Result.BestCheat
		assert.Equal(t, want, properties.BestCheat{Verdict: best.Verdict, Strategy: best.Strategy}, wins)
	}
}

func TestWithoutAFractionSpoilIsSampled(t *testing.T) {
	r := report(t, six)
	require.NoError(t, DecideExhaustive(t.Context(), r, nil))
	wins := r.Result.BestCheat.Wins
	assert.Nil(t, wins.Exact)
	assert.Equal(t, int64(exhaustiveTrials), wins.Trials)
	assert.InDelta(t, 0.9754, wins.Value, 0.004)
}

func TestAStrategyAboveTheCeilingIsAnError(t *testing.T) {
	assert.ErrorContains(t, DecideExhaustive(t.Context(), report(t, six), fraction(99, 100)), "above the ceiling")
	r := report(t, six)
	a := Prepare(t.Context(), r)
	assert.NoError(t, a.Decide(t.Context(), r, &properties.Probability{Value: 1, Count: 100, Trials: 100}), "that can be luck")
	assert.ErrorContains(t, a.Decide(t.Context(), r, &properties.Probability{Value: 1, Count: 2000, Trials: 2000}), "above the ceiling")
}

func TestAViolationTakesTheCeilingAway(t *testing.T) {
	for name, want := range map[properties.Name]properties.Safety{
		properties.Forgery: properties.Open, properties.Agreement: properties.Open, properties.Fairness: properties.Open,
		properties.Equilibrium: properties.Safe, // a member can gain, and stay within its share
	} {
		r := report(t, reference.Instance{N: 6, Coalition: 1, Sealed: true})
		r.SetVerdict(name, properties.Violated, "")
		require.NoError(t, DecideExhaustive(t.Context(), r, nil))
		assert.Equal(t, want, r.Result.BestCheat.Verdict, name)
		assert.Equal(t, want == properties.Safe, r.Result.BestCheat.Ceiling != nil, name)
	}
}

func TestAnEditedModelIsJudgedByWhatWasCounted(t *testing.T) {
	r := report(t, reference.Instance{N: 6, Coalition: 1, Verify: new(model.Paper)})
	r.Result.Attacks = []properties.Attack{{CoalitionWins: properties.Exactly(big.NewRat(9, 10))}}
	require.NoError(t, DecideWithoutCeiling(t.Context(), r))
	assert.Equal(t, properties.Exposed, r.Result.BestCheat.Verdict)
	assert.Equal(t, "There is no ceiling, as the model is not the standard protocol.", r.Result.BestCheat.Detail)
}

func TestFailingElectionsAreBlamedOnlyIfTheyMakeItSafe(t *testing.T) {
	for q, epsilon := range map[int]float64{1: 0.01, 8: 1} {
		cfg := six.Config()
		cfg.Q = q
		r, err := verdict.New(properties.Job{Config: cfg, Epsilon: &epsilon}, properties.Exhaustive)
		require.NoError(t, err)
		require.NoError(t, DecideExhaustive(t.Context(), r, nil))
		assert.Equal(t, properties.Safe, r.Result.BestCheat.Verdict)
		assert.Equal(t, q == 1, strings.Contains(r.Result.BestCheat.Detail, "too few"), q)
	}
}

func TestARemedyIsConfirmedBeforeItIsPromised(t *testing.T) {
	cfg := six.Config()
	cfg.Verify = model.Paper
	promised := remedy{kind: makesSafe, flags: []string{"-sealed"}, changed: cfg}
	assert.Contains(t, promised.confirmed(t.Context()).sentence(), "No remedy is confirmed")
}

func TestTheRemedyIsSafeAndHasNothingToSpare(t *testing.T) {
	for want, in := range map[string]reference.Instance{
		`^-sealed$`:                six,
		`^-verify strict -sealed$`: {N: 6, Coalition: 1, Verify: new(model.Paper)},
		`^-verify strict$`:         {N: 128, Coalition: 1, Verify: new(model.Paper)},
		`^-sealed -q \d+$`:         {N: 128, Coalition: 64},
		`^-sealed -q \d\d$`:        {N: 12, Q: 4, Coalition: 1, Graph: "ring"},
		`^-q \d+$`:                 {N: 128, Coalition: 100, Sealed: true},
	} {
		r := report(t, in)
		flags := strings.TrimSuffix(strings.TrimPrefix(findRemedy(t.Context(), r).sentence(), "Remedy: with "), " it is safe.")
		require.Regexp(t, want, flags)
		cfg := in.Config()
		safe := func() bool {
			bound, err := ceiling.Of(cfg)
			return err == nil && bound.Safe(r.Result.Epsilon)
		}
		cfg.Verify, cfg.Sealed = model.Strict, cfg.Sealed || strings.Contains(flags, "-sealed")
		if q, err := strconv.Atoi(regexp.MustCompile(`\d+$`).FindString(flags)); err == nil {
			cfg.Q = q - 1
			assert.False(t, safe(), flags)
			cfg.Q = q
		}
		assert.True(t, safe(), flags)
	}
}

func TestTheCatalogueHidesNothingThatSpoilShows(t *testing.T) {
	r := report(t, six)
	a := Prepare(t.Context(), r)
	contestWith := func(count int64) *contest {
		return a.newContest(r, &properties.Probability{Value: float64(count) / 1000, Count: count, Trials: 1000})
	}
	require.Greater(t, len(contestWith(0).left), 5)

	// The share plus ε is 7/36. At that rate, 235 or more wins come 0.87 times in 1,000, and 234 or more 1.1 times.
	for count, want := range map[int64]bool{234: false, 235: true} {
		_, exposes := contestWith(count).best()
		assert.Equal(t, want, exposes, count)
	}
}

func TestAHugeInstanceSamplesLittleOrNothing(t *testing.T) {
	bounded := func(coalition int) *verdict.Report {
		r := report(t, reference.Instance{N: 10_000, Q: 10_000, Coalition: coalition})
		r.Result.Good = new(properties.Between(0.9, 1))
		return r
	}
	_, total := effortOf(bounded(1))
	assert.EqualValues(t, 4, total)
	assert.False(t, isTooLargeToSample(bounded(1)))

	best := decide(t, bounded(5000), 0)
	assert.Equal(t, properties.Open, best.Verdict)
	assert.Contains(t, best.Detail, "were not tried, as one execution is too large")
}
