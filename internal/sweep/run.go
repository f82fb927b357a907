package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// Options say how to run a sweep. Only the shard changes its figures.
type Options struct {
	Workers int    // 0 means all cores
	Out     string // the folder for traces; with "" none are made
	Shard   parse.Shard

	// Progress, if set, is told the share of the work that is done.
	Progress func(done float64)
	// Checkpoint, if set, is handed a result to resume from: after the first few
	// trials, and then every few seconds. It must not keep it.
	Checkpoint func(*Result) error
}

// runner is a sweep in the making.
type runner struct {
	Options
	requests []request.Request // by cell
	result   *Result
	start    time.Time
	pace     trials.Pace
	traceErr error // the first failure to save a trace

	withoutLocal bool // it goes on from a sweep that was saved without what single agents do
}

// newRunner lays out a valid grid, with no cell started.
func newRunner(g Grid, requests []request.Request, shard parse.Shard) *runner {
	result := &Result{
		Format: g.format(),
		Mode:   g.Mode(),
		Grid:   g.withoutUnusedEffort(),
		Shard:  shard.String(),
		Rows:   []Row{},
	}
	for i, r := range requests {
		// A sampled cell is split among all shards, by its trials. Exact cells
		// are dealt out in turn, which spreads the large ones.
		isOurs := !g.Exhaustive || i%max(shard.Count, 1) == shard.Index
		if isOurs {
			result.Rows = append(result.Rows, unstartedRow(newCell(i, r)))
		}
	}
	return &runner{requests: requests, result: result, start: time.Now()}
}

// Run checks each cell of a grid in turn. If ctx ends, the result is incomplete
// and can be resumed; the error is then nil. Like an engine, it goes on if a
// trace cannot be saved, and returns that error beside the result.
func Run(ctx context.Context, g Grid, o Options) (*Result, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	if err := validateShard(o.Shard); err != nil {
		return nil, err
	}
	return newRunner(g, g.requests(), o.Shard).run(ctx, o)
}

// Resume is Run for what is left of a valid result, in that result's shard.
func Resume(ctx context.Context, earlier *Result, o Options) (*Result, error) {
	o.Shard = earlier.Part()
	s := earlier.restart()
	s.result.Rows = slices.Clone(earlier.Rows)
	s.withoutLocal = earlier.lacksLocal()
	return s.run(ctx, o)
}

func (s *runner) run(ctx context.Context, o Options) (*Result, error) {
	s.Options = o
	// Too many workers is the sweep's fault, and not that of each cell.
	if err := (properties.Job{Config: model.Default(2), Workers: o.Workers}).Validate(); err != nil {
		return nil, err
	}
	work := make([]float64, len(s.result.Rows))
	total := 0.0
	for i, row := range s.result.Rows {
		work[i] = s.workLeft(row)
		total += work[i]
	}
	finished := 0.0
	for i := range s.result.Rows {
		row := &s.result.Rows[i]
		if row.Status != Unfinished || ctx.Err() != nil {
			continue
		}
		progress := func(done float64) {
			if s.Progress != nil && total > 0 {
				s.Progress((finished + done*work[i]) / total)
			}
		}
		if err := s.check(ctx, row, progress); err != nil {
			return nil, fmt.Errorf("cell %d: %w", row.Index, err)
		}
		if err := s.checkpoint(); err != nil {
			return nil, err
		}
		finished += work[i]
	}
	return s.finish(), s.traceErr
}

// workLeft is a rough measure, for the progress bar alone.
func (s *runner) workLeft(row Row) float64 {
	g := s.result.Grid
	if row.Status != Unfinished {
		return 0
	}
	job, err := s.job(row.Cell)
	if err != nil {
		return 0
	}
	runs := float64(1 + len(job.Strategies))
	switch {
	case g.Exhaustive:
		return exhaustiveWork(job.Config)
	case g.Trials == 0:
		return runs // the default number of trials evens the cells out
	}
	return runs * float64(trials.Work(job.Config))
}

// exhaustiveWork grows exponentially as far as there are fractions, and from there with the examination.
func exhaustiveWork(cfg model.Config) float64 {
	const (
		mostForFractions = 16
		growthPerAgent   = 3
		examinedPerAgent = 200 // so that 1,000 agents take as long as 12
	)
	work := float64(examinedPerAgent * cfg.N)
	if cfg.Active() <= mostForFractions {
		work = math.Pow(growthPerAgent, float64(cfg.Active()))
	}
	return work * float64(cfg.Q)
}

// job returns that of a cell, or why a single check would refuse it.
func (s *runner) job(cell Cell) (properties.Job, error) {
	job, err := s.requests[cell.Index].Job()
	if err != nil {
		return job, err
	}
	job.Workers = s.Workers
	job.Out = s.Out
	if s.result.Grid.Exhaustive {
		return job, enumerate.Validate(job)
	}
	return job, nil
}

func (row *Row) markImpossible(reason error) {
	row.Status = Impossible
	row.Note = reason.Error()
}

// check brings a row as far as it can.
func (s *runner) check(ctx context.Context, row *Row, progress func(float64)) error {
	job, refusal := s.job(row.Cell)
	if refusal != nil {
		row.markImpossible(refusal)
		return nil
	}
	job.Progress = progress
	result, err := s.runEngine(ctx, job, row)
	if errors.Is(err, trials.ErrMemory) {
		row.Note = err.Error() // it stays unfinished, for a larger machine to resume
		return nil
	}
	return s.fillIn(row, result, err)
}

// fillIn takes what an engine returned for a row.
func (s *runner) fillIn(row *Row, result *properties.Result, err error) error {
	if result == nil {
		return err
	}
	*row = newRow(row.Cell, result)
	s.traceErr = cmp.Or(s.traceErr, err)
	return nil
}

func (s *runner) runEngine(ctx context.Context, job properties.Job, row *Row) (*properties.Result, error) {
	g := s.result.Grid
	if g.Exhaustive {
		return enumerate.Check(ctx, job)
	}
	o := sample.Options{Trials: g.Trials, Seed: g.Seed, Shard: s.Shard.Index, Shards: s.Shard.Count}
	if row.Sampling != nil {
		earlier, err := restore(job, row.Sampling)
		if err != nil {
			return nil, err
		}
		o.Resume = earlier
	}
	if s.Checkpoint != nil {
		o.Checkpoint = func(partial *properties.Result) error {
			*row = newRow(row.Cell, partial)
			return s.checkpoint()
		}
	}
	return sample.Check(ctx, job, o)
}

// restore makes as much of a cell's result as package sample needs to take its trials in.
func restore(job properties.Job, sampling *properties.Sampling) (*properties.Result, error) {
	r, err := verdict.New(job, properties.Sampled)
	if err != nil {
		return nil, err
	}
	r.Result.Sampling = sampling
	return r.Result, nil
}

func (s *runner) checkpoint() error {
	if s.Checkpoint == nil {
		return nil
	}
	return s.pace.Do(func() error { return s.Checkpoint(s.finish()) })
}

func (s *runner) finish() *Result {
	for i := range s.result.Rows {
		row := &s.result.Rows[i]
		row.mendCommands()
		if s.withoutLocal {
			row.dropLocal()
		}
	}
	s.result.Complete = s.result.Count(Unfinished) == 0
	s.result.Timing.Seconds = time.Since(s.start).Seconds()
	return s.result
}
