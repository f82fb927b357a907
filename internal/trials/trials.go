// Package trials runs numbered random executions on several workers. What a
// trial shows depends on its seed, strategy and number alone.
package trials

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// A worker reports back after about this much [Work].
const blockWork = 2_000_000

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

	// Block begins a block of the trials, and several blocks run at once. Visit is
	// shown each trial of this one, in order. Then end, unless it is nil, is told
	// which were run, even after an error. No two ends run at once.
	Block func() (visit Visit, end func(done Span) error)
}

// Visit reads one trial. It must not keep x.
type Visit func(trial int64, x *model.Execution, f properties.Facts)

// Run does the tasks on at most so many workers, or on all cores for 0. It takes
// a block of each in turn, so that an interrupted run has something of each.
// Progress, unless it is nil, is told the share that is done, by one goroutine at a time.
func Run(ctx context.Context, workers int, tasks []Task, progress func(done float64)) error {
	d := &dealer{progress: progress}
	var largest int64
	for _, t := range tasks {
		if size, cfg := t.Todo.Size(), t.Protocol.Config(); size > 0 {
			t.Todo = t.Todo.Union(nil) // a copy
			d.tasks = append(d.tasks, &task{t, max(1, min(blockWork/Work(cfg), size/16)), float64(Work(cfg))})
			d.total, largest = d.total+float64(size)*float64(Work(cfg)), max(largest, Bytes(cfg))
		}
	}
	workers, err := Afford(cmp.Or(workers, runtime.GOMAXPROCS(0)), largest)
	if err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	for range workers {
		group.Go(func() error { return d.work(ctx) })
	}
	return group.Wait()
}

// task has in Todo what is left to do.
type task struct {
	Task
	block int64   // trials
	work  float64 // in each
}

// dealer deals out blocks of trials, and gathers what they showed.
type dealer struct {
	mu          sync.Mutex
	tasks       []*task
	turn        int
	done, total float64
	progress    func(float64)
}

func (d *dealer) work(ctx context.Context) error {
	var w worker
	for t, block := d.take(); t != nil; t, block = d.take() {
		if err := ctx.Err(); err != nil {
			return err
		}
		visit, end := t.Block()
		done, err := w.run(ctx, t, block, visit)
		if err = cmp.Or(d.gather(t, done, end), err); err != nil {
			return err
		}
		if Bytes(t.Protocol.Config()) > largeBytes {
			runtime.GC() // or garbage would pile up until it doubled the memory
		}
	}
	return nil
}

// take returns a task and a block of its trials, or nil.
func (d *dealer) take() (*task, Span) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for range d.tasks {
		t := d.tasks[d.turn]
		if d.turn = (d.turn + 1) % len(d.tasks); len(t.Todo) == 0 {
			continue
		}
		rest := &t.Todo[0]
		block := Span{rest[0], min(rest[0]+t.block, rest[1])}
		if rest[0] = block[1]; rest.Size() == 0 {
			t.Todo = t.Todo[1:]
		}
		return t, block
	}
	return nil, Span{}
}

func (d *dealer) gather(t *task, done Span, end func(Span) error) (err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if end != nil {
		err = end(done)
	}
	if d.done += float64(done.Size()) * t.work; d.progress != nil {
		d.progress(d.done / d.total)
	}
	return err
}

// worker holds the memory that one goroutine reuses.
type worker struct {
	protocol *model.Protocol
	x        *model.Execution
	judge    properties.Judge
}

// run returns the trials that it finished, even with an error.
func (w *worker) run(ctx context.Context, t *task, block Span, visit Visit) (done Span, err error) {
	done = Span{block[0], block[0]}
	defer panics.Recover(&err)
	if w.protocol != t.Protocol {
		w.protocol, w.x = t.Protocol, model.NewExecution(t.Protocol)
	}
	for choices := Choices(t.Seed, t.Strategy, 0); done[1] < block[1]; done[1]++ {
		choices.Trial = uint64(done[1])
		if err := cmp.Or(ctx.Err(), w.x.Run(ctx, t.Strategy, choices)); err != nil {
			return done, fmt.Errorf("trial %d: %w", done[1], err)
		}
		visit(done[1], w.x, w.judge.Facts(w.x))
	}
	return done, nil
}
