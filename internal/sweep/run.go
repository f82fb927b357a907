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

// study is a sweep in the making.
type study struct {
	Options
	cells  []cell
	result *Result
	start  time.Time
	pace   trials.Pace
}

// newStudy lays out a valid grid, with no cell started.
func newStudy(g Grid, cells []cell, shard parse.Shard) *study {
	if g.Exhaustive {
		g.Trials, g.Seed = 0, 0
	}
	s := &study{cells: cells, start: time.Now()}
	s.result = &Result{Format: g.format(), Mode: g.Mode(), Grid: g, Shard: shardName(shard), Rows: []Row{}}
	for i, c := range s.cells {
		if !g.Exhaustive || owner(i, shard) == shard.Index {
			s.result.Rows = append(s.result.Rows, c.blank(i))
		}
	}
	return s
}

// Run checks each cell of a grid in turn. If ctx ends, the result is incomplete
// and can be resumed; the error is then nil.
func Run(ctx context.Context, g Grid, o Options) (*Result, error) {
	if err := cmp.Or(g.Validate(), validShard(o.Shard)); err != nil {
		return nil, err
	}
	return newStudy(g, g.cells(), o.Shard).run(ctx, o)
}

// Resume is Run for what is left of a valid result, in that result's shard.
func Resume(ctx context.Context, earlier *Result, o Options) (*Result, error) {
	o.Shard = earlier.Part()
	s := earlier.layout()
	s.result.Rows = slices.Clone(earlier.Rows)
	return s.run(ctx, o)
}

func (s *study) run(ctx context.Context, o Options) (*Result, error) {
	s.Options = o
	if err := (properties.Job{Config: model.Default(2), Workers: o.Workers}).Validate(); err != nil {
		return nil, err
	}
	work, left := make([]float64, len(s.result.Rows)), 0.0
	for i, row := range s.result.Rows {
		work[i] = s.work(row)
		left += work[i]
	}
	total := left
	for i := range s.result.Rows {
		row := &s.result.Rows[i]
		if row.Status != Unfinished || ctx.Err() != nil {
			continue
		}
		progress := func(done float64) {
			if s.Progress != nil && total > 0 {
				s.Progress(1 - (left-done*work[i])/total)
			}
		}
		if err := s.check(ctx, row, progress); err != nil {
			return nil, fmt.Errorf("cell %d: %w", row.Index, err)
		}
		if err := s.checkpoint(); err != nil {
			return nil, err
		}
		left -= work[i]
	}
	return s.finish(), nil
}

// work is a rough measure of what a row has left to do, for the progress bar alone.
func (s *study) work(row Row) float64 {
	g := s.result.Grid
	// Past this size no exact cell is possible, and asking takes time.
	if row.Status != Unfinished || g.Exhaustive && row.N-row.Faulty > 32 {
		return 0
	}
	job, possible := s.admit(&row)
	if !possible {
		return 0
	}
	runs := float64(1 + len(job.Strategies))
	switch {
	case g.Exhaustive:
		return math.Pow(3, float64(job.Config.Active())) * float64(row.Q)
	case g.Trials == 0:
		return runs // the default number of trials evens the cells out
	}
	return runs * float64(trials.Work(job.Config))
}

// admit returns a cell's job. If a single check would refuse that, it says why in the row.
func (s *study) admit(row *Row) (job properties.Job, possible bool) {
	job, err := s.cells[row.Index].Job()
	job.Workers, job.Out = s.Workers, s.Out
	if err == nil && s.result.Grid.Exhaustive {
		err = enumerate.Validate(job)
	}
	if err != nil {
		row.Status, row.Note = Impossible, err.Error()
	}
	return job, err == nil
}

// check brings a row as far as it can.
func (s *study) check(ctx context.Context, row *Row, progress func(float64)) error {
	job, possible := s.admit(row)
	if !possible {
		return nil
	}
	job.Progress = progress
	result, err := s.cover(ctx, job, row)
	switch {
	case errors.Is(err, trials.ErrMemory):
		row.Note = err.Error() // it stays unfinished, for a larger machine to resume
	case err != nil:
		return err
	default:
		*row = newRow(row.Cell, result)
	}
	return nil
}

func (s *study) cover(ctx context.Context, job properties.Job, row *Row) (result *properties.Result, err error) {
	g := s.result.Grid
	if g.Exhaustive {
		return enumerate.Check(ctx, job)
	}
	o := sample.Options{Trials: g.Trials, Seed: g.Seed, Shard: s.Shard.Index, Shards: s.Shard.Count}
	if row.Sampling != nil {
		if o.Resume, err = restore(job, row.Sampling); err != nil {
			return nil, err
		}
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

func (s *study) checkpoint() error {
	if s.Checkpoint == nil {
		return nil
	}
	return s.pace.Do(func() error { return s.Checkpoint(s.finish()) })
}

func (s *study) finish() *Result {
	s.result.Complete = s.result.Count(Unfinished) == 0
	s.result.Timing.Seconds = time.Since(s.start).Seconds()
	return s.result
}
