package sample

import (
	"context"
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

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
	o := Options{Trials: 601, Seed: 9}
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

func merge(t *testing.T, job properties.Job, parts ...*properties.Result) *properties.Result {
	t.Helper()
	r, err := Merge(t.Context(), job, parts...)
	require.NoError(t, err)
	return r
}

func TestOneUnluckyShardRaisesNoAlarm(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 128, Colors: []int{12, 116}}, "")
	shard := check(t, job, Options{Trials: 20_000, Seed: 1, Shards: 10})
	require.Less(t, shard.Property(properties.Fairness).PValue, 0.002)
	assert.True(t, shard.Complete)
	assert.Equal(t, properties.Passed, shard.Property(properties.Agreement).Verdict)
	assert.Equal(t, properties.Unknown, shard.Property(properties.Fairness).Verdict)
	assert.Equal(t, properties.Unknown, merge(t, job, shard).Verdict())
}

func TestNothingIsShownUntilAllTrialsAreIn(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 6, Coalition: 1}, "spoil")
	job.MaxRisk, job.RequireSafe = new(1e-6), true
	job.Rules.Tally = func(owner model.Agent, sum, _ model.Residue) model.Residue { return sum >> (owner / 6) }
	shown := func(r *properties.Result) []bool {
		return []bool{
			r.Property(properties.Fairness).Verdict != properties.Unknown,
			r.Property(properties.Equilibrium).Verdict != properties.Unknown,
			r.Attacks[0].Gain.Pays,
			r.Attacks[0].BeatsShare,
			r.Risks[0].TooHigh,
			r.BestCheat.Verdict != properties.Open,
			r.Verdict() == properties.Violated,
		}
	}
	var first *properties.Result
	whole := check(t, job, Options{Trials: 4000, Checkpoint: func(r *properties.Result) error {
		if first == nil {
			first = r
		}
		return nil
	}})
	assert.NotContains(t, shown(whole), false)
	assert.Equal(t, int64(4000/16), first.Outcomes.Failure.Trials+first.Attacks[0].CoalitionWins.Trials, "the first checkpoint needs no clock")
	shard := check(t, job, Options{Trials: 4000, Shards: 2})
	for _, partial := range []*properties.Result{first, shard, merge(t, job, shard)} {
		assert.NotContains(t, shown(partial), true)
	}
	assert.Equal(t, timeless(t, whole), timeless(t, check(t, job, Options{Trials: 4000, Resume: first})))
}

// beforeSpoil makes a result like those of the first release.
func beforeSpoil(t *testing.T, r *properties.Result) *properties.Result {
	t.Helper()
	var runs []*run
	require.NoError(t, json.Unmarshal(r.Sampling.Counts, &runs))
	require.Equal(t, "spoil", runs[len(runs)-1].Strategy)
	counts, err := json.Marshal(runs[:len(runs)-1])
	require.NoError(t, err)
	r.Sampling.Counts, r.BestCheat = counts, nil
	return r
}

func TestResultsFromBeforeTheBestCheatGetOne(t *testing.T) {
	in := reference.Instance{N: 5, Coalition: 1}
	all, job := jobOf(t, in, "all"), jobOf(t, in, "all")
	job.Strategies = slices.DeleteFunc(job.Strategies, func(s model.Strategy) bool { return s.Name() == "spoil" })
	shard := func(job properties.Job, i int) *properties.Result {
		return check(t, job, Options{Trials: 100, Shard: i, Shards: 2})
	}
	whole := check(t, job, Options{Trials: 100})
	require.Equal(t, properties.Exposed, whole.BestCheat.Verdict)
	want, old := timeless(t, whole), beforeSpoil(t, shard(job, 0))
	assert.Equal(t, want, timeless(t, merge(t, job, old, beforeSpoil(t, shard(job, 1)))))
	assert.Equal(t, want, timeless(t, merge(t, job, old, shard(job, 1))))
	assert.Equal(t, want, timeless(t, merge(t, job, old, shard(all, 1))))
	assert.Equal(t, want, timeless(t, check(t, job, Options{Trials: 100, Resume: beforeSpoil(t, whole)})))
}

func TestSlowAMergeDoesNotRunAClustersWorthOfSpoil(t *testing.T) {
	slow.Skip(t)
	const trials = 1_000_000_000
	job := jobOf(t, reference.Instance{N: 5, Coalition: 1}, "follow")
	part := beforeSpoil(t, check(t, job, Options{Trials: 1}))
	var runs []*run
	require.NoError(t, json.Unmarshal(part.Sampling.Counts, &runs))
	for _, r := range runs {
		r.Done[0][1] = trials
		for _, count := range r.Counts.Scalars() {
			*count *= trials
		}
	}
	part.Sampling.Trials = trials
	part.Sampling.Counts, _ = json.Marshal(runs)
	merged := merge(t, job, part)
	assert.True(t, merged.Complete)
	assert.Equal(t, "spoil", merged.BestCheat.Strategy)
	assert.Equal(t, int64(400_000), merged.BestCheat.Wins.Trials)
}

func TestAnInterruptedResultListsNoMillionZeros(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := Check(ctx, jobOf(t, reference.Instance{N: 10_000, Coalition: 5000}, "all"), Options{})
	require.NoError(t, err)
	assert.False(t, r.Complete)
	assert.Empty(t, r.Attacks[0].Wins)
	assert.Equal(t, properties.BestCheat{Verdict: properties.Open, Share: 0.5, Detail: "The strategies are judged once all trials are in."}, *r.BestCheat)
}
