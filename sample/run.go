package sample

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// run is what some trials of one strategy showed. Runs over different trials
// add up, in any order, which is all that workers, shards and restarts need.
type run struct {
	Strategy string          `json:"strategy,omitempty"`
	Done     trials.Spans    `json:"done"`
	Counts   *measure.Counts `json:"counts"`
	// First is the earliest trial that shows each violation and risk.
	First map[properties.Name]int64 `json:"first"`
}

func newRun(s model.Strategy) *run {
	r := &run{Done: trials.Spans{}, Counts: measure.NewCounts(), First: map[properties.Name]int64{}}
	if s != nil {
		r.Strategy = s.Name()
	}
	return r
}

func (r *run) add(other *run) {
	r.Done = r.Done.Union(other.Done)
	measure.AddCounts(r.Counts, other.Counts)
	for name, trial := range other.First {
		if first, ok := r.First[name]; !ok || trial < first {
			r.First[name] = trial
		}
	}
}

// valid checks a run that was read from a file.
func (r *run) valid(p *model.Protocol, total int64) bool {
	if r.Counts == nil {
		return false
	}
	c, end := r.Counts, int64(0)
	ok := c.Total == r.Done.Size() && c.Consensus+c.Failure+c.Split == c.Total
	for _, s := range r.Done {
		ok, end = ok && end <= s[0] && s[0] < s[1] && s[1] <= total, s[1]
	}
	for _, count := range c.Scalars() {
		ok = ok && *count >= 0 && *count <= c.Total
	}
	for _, table := range c.Tables() {
		left := c.Total
		for color, count := range table {
			left -= count
			ok = ok && count >= 0 && left >= 0 && p.Supporters(color) > 0
		}
	}
	for _, trial := range r.First {
		ok = ok && r.Done.Overlap(trials.Spans{{trial, trial + 1}}) == 1
	}
	return ok
}

// sample runs the trials that are wanted and not yet done.
func (s *study) sample(ctx context.Context) error {
	if done, total := s.progress(); done == total {
		return nil
	}
	var pace trials.Pace
	report := func() (err error) {
		if s.Checkpoint != nil {
			err = pace.Do(s.checkpoint)
		}
		done, total := s.progress()
		s.Job.Progress(float64(done) / float64(total))
		return err
	}
	strategies, runs := s.Runs(), s.runs
	if s.spoiling {
		strategies, runs = append(strategies, s.cheat.Unasked), append(slices.Clip(runs), s.unasked)
	}
	var tasks []trials.Task
	for i, strategy := range strategies {
		tasks = append(tasks, s.task(strategy, runs[i], report))
	}
	if err := trials.Compare(ctx, s.Protocol, s.Job.Rules, strategies, s.Seed, s.wanted()); err != nil {
		return err
	}
	return trials.Run(ctx, s.Job.Workers, tasks, nil)
}

// task adds each block of a strategy's trials to sum, and then reports.
func (s *study) task(strategy model.Strategy, sum *run, report func() error) trials.Task {
	t := trials.Task{Protocol: s.Protocol, Strategy: strategy, Seed: s.Seed, Todo: sum.Done.Gaps(s.wanted())}
	t.Block = func() (trials.Visit, func(trials.Span) error) {
		r, unseen := newRun(strategy), slices.Concat(properties.Invariants(), verdict.Risks(strategy))
		visit := func(trial int64, x *model.Execution, f properties.Facts) {
			measure.Count(r.Counts, s.Protocol, x, f)
			if f.Consensus() && f.Accepted == 0 && !f.MinimumLost && !f.ColorInvented {
				return
			}
			unseen = slices.DeleteFunc(unseen, func(name properties.Name) bool {
				if f.Shows(name) {
					r.First[name] = trial
				}
				return f.Shows(name)
			})
		}
		return visit, func(done trials.Span) error {
			r.Done = trials.Spans{done}
			sum.add(r)
			return report()
		}
	}
	return t
}
