// Package trials runs numbered random executions on several workers. What a
// trial shows depends on its seed, strategy and number alone: see [Choices].
//
// Start at [Run], which does some [Task]s in blocks of trials. The package also
// says what an execution costs in time ([Work]), memory ([Bytes], [Afford]) and
// messages ([Costs]), and tests the fast path against the definition ([Compare]).
package trials

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"runtime"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/parallel"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Beside an execution of this size, a garbage collection takes little time.
const largeExecutionBytes = 128 << 20

// Choices returns those of one trial of a strategy's run, or of the cooperative run if s is nil.
func Choices(seed uint64, s model.Strategy, trial int64) *model.Random {
	choices := &model.Random{Seed: seed, Trial: uint64(trial)}
	if s != nil {
		name := fnv.New64a()
		name.Write([]byte(s.Name()))
		choices.Stream = name.Sum64()
	}
	return choices
}

// Task is some trials of one strategy on one instance.
type Task struct {
	Protocol *model.Protocol
	Strategy model.Strategy // nil for the cooperative run
	Seed     uint64
	Todo     Spans

	// Block is called as each block of the trials begins. Several blocks run at once,
	// so each should count on its own, and add to the total when it ends. end may be nil.
	Block func() (visit Visit, end EndBlock)
}

// Visit is shown each trial of a block, in order. It must not keep x.
type Visit func(trial int64, x *model.Execution, f properties.Facts)

// EndBlock is told which trials of a block were run, even after an error. No two calls overlap.
type EndBlock = func(done Span) error

// Run does the tasks on at most so many workers, or on all cores for 0. It takes
// a block of each in turn, so that an interrupted run has something of each.
// Progress, unless it is nil, is told the share that is done, by one goroutine at a time.
func Run(ctx context.Context, workers int, tasks []Task, progress func(done float64)) error {
	q := newQueue(tasks, progress)
	workers, err := Afford(cmp.Or(workers, runtime.GOMAXPROCS(0)), q.bytesPerWorker())
	if err != nil {
		return err
	}
	return parallel.Workers(ctx, workers, func(ctx context.Context, _ int) error {
		var w worker
		return w.drain(ctx, q)
	})
}

// Count runs a task that has no Block, and adds what its trials show to sum.
func Count(ctx context.Context, workers int, task Task, sum *measure.Counts) error {
	task.Block = func() (Visit, EndBlock) {
		block := measure.NewCounts()
		visit := func(_ int64, x *model.Execution, f properties.Facts) {
			measure.Count(block, task.Protocol, x, f)
		}
		end := func(Span) error {
			measure.AddCounts(sum, block)
			return nil
		}
		return visit, end
	}
	return Run(ctx, workers, []Task{task}, nil)
}

// worker holds the memory that one goroutine reuses.
type worker struct {
	protocol  *model.Protocol
	execution *model.Execution
	judge     properties.Judge
}

// drain runs blocks until there are none left.
func (w *worker) drain(ctx context.Context, q *queue) error {
	for {
		task, block := q.next()
		if task == nil {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		visit, end := task.Block()
		done, runErr := w.runBlock(ctx, task, block, visit)
		if err := q.finish(task, done, end); err != nil {
			return err
		}
		if runErr != nil {
			return runErr
		}
		if Bytes(task.Protocol.Config()) > largeExecutionBytes {
			runtime.GC() // or garbage would pile up until it doubled the memory
		}
	}
}

// runBlock returns the trials that it finished, even after an error or a panic.
func (w *worker) runBlock(ctx context.Context, task *queuedTask, block Span, visit Visit) (done Span, err error) {
	defer panics.Recover(&err)
	done = Span{block.Start(), block.Start()}
	if w.protocol != task.Protocol {
		w.protocol = task.Protocol
		w.execution = model.NewExecution(task.Protocol)
	}
	choices := Choices(task.Seed, task.Strategy, 0)
	for trial := block.Start(); trial < block.End(); trial++ {
		if err := ctx.Err(); err != nil {
			return done, err
		}
		choices.Trial = uint64(trial)
		if err := w.execution.Run(ctx, task.Strategy, choices); err != nil {
			return done, fmt.Errorf("trial %d: %w", trial, err)
		}
		visit(trial, w.execution, w.judge.Facts(w.execution))
		done = Span{block.Start(), trial + 1}
	}
	return done, nil
}
