package sample

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// sampler is a job, and the trials of it that have been run.
type sampler struct {
	*verdict.Report
	Options
	runs []*run // one for each of the report's Runs, and then one for its Control, if it has one

	cheat      bestcheat.Analysis
	spoilRun   *run // for the best cheat alone, where the job does not name spoil
	wantsSpoil bool // the result is not complete without spoilRun
}

func newSampler(job properties.Job, o Options) (*sampler, error) {
	report, err := verdict.New(job, properties.Sampled)
	if err != nil {
		return nil, err
	}
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if o.Trials == 0 {
		o.Trials = trials.Default(job.Config)
	}
	report.Result.Sampling = &properties.Sampling{Seed: o.Seed, Trials: o.Trials}
	if o.Shards > 0 {
		report.Result.Sampling.Shard = shardName(o.Shard, o.Shards)
	}
	s := &sampler{Report: report, Options: o, spoilRun: newRun(bestcheat.Spoil)}
	s.runs = append(s.runs, newRun("")) // the cooperative one
	for _, name := range report.Result.Strategies {
		s.runs = append(s.runs, newRun(name))
	}
	if s.Control() != nil {
		s.runs = append(s.runs, newRun(s.Control().Name()))
	}
	return s, nil
}

// judgedRuns returns one for each of the report's Runs.
func (s *sampler) judgedRuns() []*run { return s.runs[:len(s.Runs())] }

func shardName(shard, shards int) string { return fmt.Sprintf("%d/%d", shard, shards) }

// shardSpan returns one shard's part of so many trials.
func shardSpan(total int64, shard, shards int) trials.Span {
	parts := int64(max(1, shards))
	return trials.Span{total * int64(shard) / parts, total * int64(shard+1) / parts}
}

// wantedTrials returns those that each run of this shard should have.
func (s *sampler) wantedTrials() trials.Span { return shardSpan(s.Trials, s.Shard, s.Shards) }

// runsWithSpoil returns the job's runs, and then spoilRun.
func (s *sampler) runsWithSpoil() []*run { return append(slices.Clone(s.runs), s.spoilRun) }

// wantedRuns returns those that a complete result has.
func (s *sampler) wantedRuns() []*run {
	if s.wantsSpoil {
		return s.runsWithSpoil()
	}
	return s.runs
}

// progress returns how many of this shard's executions are done, of how many.
func (s *sampler) progress() (done, total int64) {
	for _, r := range s.wantedRuns() {
		done += r.Counts.Total
		total += s.wantedTrials().Size()
	}
	return done, total
}

// shardDone reports whether this shard has no trials left to run.
func (s *sampler) shardDone() bool {
	done, total := s.progress()
	return done == total
}

// haveAllShards reports whether the runs have every trial of the job.
func (s *sampler) haveAllShards(runs ...*run) bool {
	return !slices.ContainsFunc(runs, func(r *run) bool { return r.Counts.Total < s.Trials })
}

// sample runs the trials that are wanted and not yet done. It is no error if ctx ends first.
func (s *sampler) sample(ctx context.Context) error {
	if s.shardDone() {
		return nil
	}
	strategies := s.Runs()
	if s.Control() != nil {
		strategies = append(strategies, s.Control())
	}
	if s.wantsSpoil {
		strategies = append(strategies, s.cheat.Extra)
	}
	var pace trials.Pace
	var tasks []trials.Task
	for i, r := range s.wantedRuns() {
		tasks = append(tasks, s.task(strategies[i], r, &pace))
	}
	err := trials.Compare(ctx, s.Protocol, s.Job.Rules, strategies, s.Seed, s.wantedTrials())
	if err == nil {
		err = trials.Run(ctx, s.Job.Workers, tasks, nil)
	}
	if ctx.Err() != nil {
		return nil //nolint:nilerr // an interruption is a result
	}
	return err
}

// task runs the trials that sum lacks. It adds each block of them to sum, and then reports.
func (s *sampler) task(strategy model.Strategy, sum *run, pace *trials.Pace) trials.Task {
	task := trials.Task{Protocol: s.Protocol, Strategy: strategy, Seed: s.Seed, Todo: sum.Done.Gaps(s.wantedTrials())}
	watched := slices.Concat(properties.Invariants(), verdict.Witnessed(strategy))
	task.Block = func() (trials.Visit, trials.EndBlock) {
		block := newRun(sum.Strategy)
		visit := func(trial int64, x *model.Execution, f properties.Facts) {
			measure.Count(block.Counts, s.Protocol, x, f)
			uneventful := f.Consensus() && f.Accepted == 0 && !f.MinimumLost && !f.ColorInvented
			if !uneventful {
				block.noteShown(watched, trial, f)
			}
		}
		end := func(done trials.Span) error {
			block.Done = trials.Spans{done}
			sum.add(block)
			return s.reportProgress(pace)
		}
		return visit, end
	}
	return task
}

func (s *sampler) reportProgress(pace *trials.Pace) error {
	if s.Checkpoint != nil {
		if err := pace.Do(s.checkpoint); err != nil {
			return err
		}
	}
	done, total := s.progress()
	s.Job.Progress(float64(done) / float64(total))
	return nil
}

// checkpoint hands over an incomplete result without traces.
func (s *sampler) checkpoint() error {
	draft := *s
	draft.Report = s.Draft()
	if err := draft.setVerdicts(context.Background()); err != nil {
		return err
	}
	return s.Checkpoint(draft.Finish(s.stoppedAfter()))
}

// stoppedAfter is why a result that lacks trials is incomplete.
func (s *sampler) stoppedAfter() string {
	done, total := s.progress()
	return fmt.Sprintf("stopped after %s of %s executions", words.Commas(done), words.Commas(total))
}
