package sample

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// On a ring a member need read only its neighbours' lists, so late-commit works where spoil does not.
var ring = reference.Instance{N: 12, Q: 24, Coalition: 1, Graph: "ring"}

func TestTheBestCheatTriesTheWholeCatalogue(t *testing.T) {
	for cheat, in := range map[string]reference.Instance{
		"late-commit": ring,
		"drop-all":    {N: 32, Coalition: 1, Verify: new(model.Paper)},
		"impersonate": {N: 8, Coalition: 2, Sealed: true, Verify: new(model.Strict &^ model.Owner)},
	} {
		o := Options{Trials: 200}
		unasked := check(t, jobOf(t, in, "abort"), o)
		require.Equal(t, properties.Exposed, unasked.BestCheat.Verdict, cheat)
		assert.Equal(t, cheat, unasked.BestCheat.Strategy)
		assert.Equal(t, properties.Passed, unasked.Verdict(), "no property hears of %s", cheat)
		assert.Len(t, unasked.Attacks, 1)

		asked := check(t, jobOf(t, in, cheat), o)
		assert.Equal(t, asked.Attacks[0].CoalitionWins, *unasked.BestCheat.Wins, cheat)
	}
}

func TestTheCatalogueFaresTheSameHoweverTheWorkIsSplit(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 32, Coalition: 1, Verify: new(model.Paper)}, "follow")
	whole := check(t, job, Options{Trials: 100})
	require.Equal(t, "drop-all", whole.BestCheat.Strategy)

	job.Workers = 3
	first := check(t, job, Options{Trials: 100, Shard: 0, Shards: 2})
	second := check(t, job, Options{Trials: 100, Shard: 1, Shards: 2})
	assert.Equal(t, properties.Open, first.BestCheat.Verdict)
	assert.Equal(t, timeless(t, whole), timeless(t, merge(t, job, second, first)))

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	interrupted, err := Merge(ended, job, first, second)
	require.NoError(t, err)
	assert.False(t, interrupted.Complete)
	assert.Contains(t, interrupted.BestCheat.Detail, "were not tried")
	assert.Equal(t, timeless(t, whole), timeless(t, check(t, job, Options{Trials: 100, Resume: interrupted})))
}

func TestACheatGetsNoCreditForWhatHonestPlayWins(t *testing.T) {
	for _, strategies := range []string{"", "all"} {
		job := jobOf(t, reference.Instance{N: 6, Coalition: 1, Sealed: true}, strategies)
		job.Config.TieBreak = true
		job.Config.M = 2
		job.Out = t.TempDir()
		best := check(t, job, Options{Trials: 300}).BestCheat
		assert.Equal(t, properties.Exposed, best.Verdict)
		assert.Equal(t, "follow", best.Strategy)
		assert.Contains(t, best.Detail, "the tie-break favours low labels")

		trace, err := counterexamples.Load(best.Trace)
		require.NoError(t, err)
		facts, err := trace.Replay(t.Context(), model.Rules{})
		require.NoError(t, err)
		assert.Equal(t, model.Color(1), facts.Winner)
	}
}

func TestAGainBelowTheShareIsExplained(t *testing.T) {
	fewRounds := reference.Instance{N: 8, Q: 2, Coalition: 3, Colors: []int{3, 5}}
	r := check(t, jobOf(t, fewRounds, "alter"), Options{Trials: 1000})
	assert.Equal(t, properties.Violated, r.Property(properties.Equilibrium).Verdict)
	assert.Equal(t, properties.Safe, r.BestCheat.Verdict)
	assert.Contains(t, r.BestCheat.Detail, "alter gains over honest play, by making fewer elections fail")
}
