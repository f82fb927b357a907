// Package sample checks the properties on random executions. One seed gives one
// result, however the trials are spread over workers, shards and restarts.
//
// Start at [Check]. It makes one run of trials with no coalition, and one for each
// strategy. A trial's random choices depend only on the seed, the strategy and the
// trial's number, and a result keeps the counts of its runs. So counts from different
// trials can simply be added, which is how [Merge] and [Options.Resume] work.
//
// The strategies share one chance of a false alarm, 0.001, between them. A result
// from the first release has no run of spoil. Resuming it adds one. So does merging,
// unless that would take more than four times the default number of trials.
package sample

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Options say what to sample.
type Options struct {
	// Trials is the number of executions for the cooperative run and for each
	// strategy. 0 means a few seconds' worth, set by the instance alone.
	Trials int64
	Seed   uint64

	// Shard, from 0, is the part of the trials to run, out of Shards. 0 Shards means all.
	Shard, Shards int

	// Resume is an earlier result of the same job, whose trials are not run again.
	Resume *properties.Result
	// Checkpoint, if set, is handed an incomplete result to resume from: after
	// the first few trials, and then every few seconds.
	Checkpoint func(*properties.Result) error
}

const (
	maxTrials = 10_000_000_000 // beyond it, intervals lose digits
	maxShards = 1_000_000
)

// Validate reports what is wrong with o, and what would be right.
func (o Options) Validate() error {
	if o.Trials < 0 || o.Trials > maxTrials {
		return fmt.Errorf("%d trials is out of range: use 1 to %d", o.Trials, int64(maxTrials))
	}
	validShards := 0 <= o.Shards && o.Shards <= maxShards
	validShard := 0 <= o.Shard && o.Shard < max(1, o.Shards)
	if !validShards || !validShard {
		return fmt.Errorf("shard %d/%d is out of range: use I/N with 0 ≤ I < N ≤ %d", o.Shard, o.Shards, maxShards)
	}
	return nil
}

// Choices returns those of one trial of a strategy's run, or of the cooperative
// run if s is nil. They do not depend on which other strategies are run.
func Choices(seed uint64, s model.Strategy, trial int64) *model.Random {
	return trials.Choices(seed, s, trial)
}

// Check samples a job. If ctx ends, the result covers the trials that were run,
// is marked incomplete, and can be resumed; the error is then nil. Until the trials
// of all shards are in, every verdict that rests on statistics is unknown.
//
// With a coalition it also tries the rest of the catalogue, for the best cheat, unless the ceiling settles that.
//
// If a trace cannot be written, the check goes on, and returns that error together with its result.
func Check(ctx context.Context, job properties.Job, o Options) (*properties.Result, error) {
	s, err := newSampler(job, o)
	if err != nil {
		return nil, err
	}
	if o.Resume != nil {
		if err := s.addResults(o.Resume); err != nil {
			return nil, err
		}
	}
	if _, err := trials.Afford(1, trials.Bytes(job.Config)); err != nil {
		return nil, err
	}
	if err := s.ProbeTraceDir(); err != nil {
		return nil, err
	}
	s.cheat = bestcheat.Prepare(ctx, s.Report)
	s.wantsSpoil = s.cheat.Extra != nil
	if err := s.sample(ctx); err != nil {
		return nil, err
	}
	whyIncomplete, err := s.conclude(ctx)
	if err != nil {
		return nil, err
	}
	return s.Finish(whyIncomplete), s.TraceError()
}
