package sample

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/internal/engines/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

const (
	blockVotes      = 2_000_000 // a worker reports back after about this many
	workerBytes     = 8 << 30   // all workers together stay below this, unless there is only one
	checkpointEvery = 2 * time.Second
)

// dispatcher deals out blocks of trials, to each run in turn so that an
// interrupted result covers them all, and gathers what they showed.
type dispatcher struct {
	*study
	mu         sync.Mutex
	todo       []spans // by run
	turn       int
	block      int64
	checkpoint time.Time
}

func (s *study) sample(ctx context.Context) error {
	cfg := s.Job.Config
	votes := cfg.N * cfg.Q
	d := &dispatcher{study: s, block: max(1, min(int64(blockVotes/votes), s.wanted().size()/16)), checkpoint: time.Now().Add(checkpointEvery)}
	for _, r := range s.runs {
		d.todo = append(d.todo, r.Done.gaps(s.wanted()))
	}
	group, ctx := errgroup.WithContext(ctx)
	for range min(s.Job.Workers, max(1, workerBytes/(8*votes+150*cfg.N))) {
		group.Go(func() error { return d.work(ctx) })
	}
	return group.Wait()
}

func (d *dispatcher) work(ctx context.Context) error {
	var w *worker
	strategies := d.Runs()
	for i, block := d.take(); i >= 0; i, block = d.take() {
		if w == nil {
			w = newWorker(d.Protocol)
		}
		r, err := w.run(ctx, d.Seed, strategies[i], block)
		if err = cmp.Or(err, d.gather(i, r)); err != nil {
			return err
		}
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.idle = cmp.Or(d.idle, w)
	return nil
}

func (s *study) hire() *worker {
	if s.idle == nil {
		s.idle = newWorker(s.Protocol)
	}
	return s.idle
}

// take returns the index of a run and a block of its trials, or -1.
func (d *dispatcher) take() (int, span) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for range d.todo {
		i := d.turn
		d.turn = (d.turn + 1) % len(d.todo)
		if len(d.todo[i]) == 0 {
			continue
		}
		rest := &d.todo[i][0]
		block := span{rest[0], min(rest[0]+d.block, rest[1])}
		if rest[0] = block[1]; rest.size() == 0 {
			d.todo[i] = d.todo[i][1:]
		}
		return i, block
	}
	return -1, span{}
}

func (d *dispatcher) gather(i int, r *run) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.runs[i].add(r)
	done, total := d.progress()
	d.Job.Progress(float64(done) / float64(total))
	start := time.Now()
	if d.Checkpoint == nil || start.Before(d.checkpoint) {
		return nil
	}
	result, err := d.snapshot()
	if err == nil {
		err = d.Checkpoint(result)
	}
	// A large result is saved less often, so that saving never takes over.
	d.checkpoint = time.Now().Add(max(checkpointEvery, 10*time.Since(start)))
	return err
}

// worker holds the memory that one goroutine reuses.
type worker struct {
	protocol *model.Protocol
	x        *model.Execution
	judge    properties.Judge
}

func newWorker(p *model.Protocol) *worker { return &worker{protocol: p, x: model.NewExecution(p)} }

// run returns the trials that it finished, even with an error.
func (w *worker) run(ctx context.Context, seed uint64, s model.Strategy, block span) (r *run, err error) {
	defer verdict.Survive(&err)
	r, choices := newRun(s), Choices(seed, s, 0)
	unseen := slices.Concat(verdict.Invariants[:], verdict.Risks(s))
	defer func() { r.Done = spans{{block[0], block[0] + r.Counts.Total}} }()
	for trial := block[0]; trial < block[1]; trial++ {
		choices.Trial = uint64(trial)
		if err := cmp.Or(ctx.Err(), w.x.Run(ctx, s, choices)); err != nil {
			return r, fmt.Errorf("trial %d: %w", trial, err)
		}
		facts := w.judge.Facts(w.x)
		verdict.Count(r.Counts, w.protocol, w.x, facts)
		if facts.Consensus() && facts.Accepted == 0 && !facts.MinimumLost && !facts.ColorInvented {
			continue
		}
		unseen = slices.DeleteFunc(unseen, func(name properties.Name) bool {
			if facts.Shows(name) {
				r.First[name] = trial
			}
			return facts.Shows(name)
		})
	}
	return r, nil
}
