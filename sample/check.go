// Package sample checks the properties on random executions. One seed gives one
// result, however the trials are spread over workers, shards and restarts.
package sample

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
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
	switch {
	case o.Trials < 0 || o.Trials > maxTrials:
		return fmt.Errorf("%d trials is out of range: use 1 to %d", o.Trials, int64(maxTrials))
	case o.Shards < 0 || o.Shards > maxShards || o.Shard < 0 || o.Shard >= max(1, o.Shards):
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
// With a coalition it also samples spoil, for the best cheat, unless the ceiling settles that.
func Check(ctx context.Context, job properties.Job, o Options) (*properties.Result, error) {
	s, err := newStudy(job, o)
	if err != nil {
		return nil, err
	}
	if o.Resume != nil {
		if err := s.absorb(o.Resume); err != nil {
			return nil, err
		}
	}
	if _, err := trials.Afford(1, trials.Bytes(job.Config)); err != nil {
		return nil, err
	}
	if err := s.ProbeOut(); err != nil {
		return nil, err
	}
	s.cheat = bestcheat.Begin(ctx, s.Report)
	s.spoiling = s.cheat.Unasked != nil
	if err := s.sample(ctx); err != nil && ctx.Err() == nil {
		return nil, err
	}
	return s.conclude(ctx)
}

// study is a job, and the trials of it that have been run.
type study struct {
	*verdict.Report
	Options
	runs []*run // one for each of the Runs

	cheat    bestcheat.Inquiry
	unasked  *run // of spoil, for the best cheat alone
	spoiling bool // its trials are wanted
}

func newStudy(job properties.Job, o Options) (*study, error) {
	r, err := verdict.New(job, properties.Sampled)
	if err = cmp.Or(err, o.Validate()); err != nil {
		return nil, err
	}
	if o.Trials == 0 {
		o.Trials = trials.Default(job.Config)
	}
	r.Result.Sampling = &properties.Sampling{Seed: o.Seed, Trials: o.Trials}
	if o.Shards > 0 {
		r.Result.Sampling.Shard = fmt.Sprintf("%d/%d", o.Shard, o.Shards)
	}
	s := &study{Report: r, Options: o, unasked: newRun(nil)}
	s.unasked.Strategy = bestcheat.Spoil
	for _, strategy := range r.Runs() {
		s.runs = append(s.runs, newRun(strategy))
	}
	return s, nil
}

// part returns the trials of shard i of n.
func part(total int64, i, n int) trials.Span {
	shards := int64(max(1, n))
	return trials.Span{total * int64(i) / shards, total * int64(i+1) / shards}
}

func (s *study) wanted() trials.Span { return part(s.Trials, s.Shard, s.Shards) }

// progress returns how many executions are done, of how many.
func (s *study) progress() (done, total int64) {
	for _, r := range s.runs {
		done += r.Counts.Total
	}
	if total = s.wanted().Size() * int64(len(s.runs)); s.spoiling {
		return done + s.unasked.Counts.Total, total + s.wanted().Size()
	}
	return done, total
}

// whole reports whether the runs have the trials of all shards.
func (s *study) whole(runs ...*run) bool {
	return !slices.ContainsFunc(runs, func(r *run) bool { return r.Counts.Total < s.Trials })
}
