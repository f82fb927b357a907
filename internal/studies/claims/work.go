package claims

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
)

// task is numbered executions, whose results add up in any order.
type task struct {
	executions int64
	votes      int64 // the work in each
	do         func(ctx context.Context, from, to int64) error
}

// A block is about this many votes: a tenth of a second.
const blockVotes = 5_000_000

func (e *evidence) tasks() (tasks []task) {
	for _, m := range e.costs {
		// Measuring costs makes an execution several times slower.
		tasks = append(tasks, task{costExecutions, 5 * int64(m.cfg.N*m.cfg.Q), m.measure})
	}
	for _, r := range slices.Concat(e.cooperative, e.coalition, e.growing) {
		tasks = append(tasks, task{r.trials, int64(r.cfg.N * r.cfg.Q), r.sample})
	}
	return tasks
}

// work takes a block of each task in turn, so that an interrupted study has
// something of each. It returns the share that was done.
func (o Options) work(ctx context.Context, tasks []task) (float64, error) {
	var mu sync.Mutex
	var done, total float64
	for _, t := range tasks {
		total += float64(t.executions) * float64(t.votes)
	}
	finish := func(votes int64) {
		mu.Lock()
		defer mu.Unlock()
		if done += float64(votes); o.Progress != nil {
			o.Progress(done / total)
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	cores := runtime.GOMAXPROCS(0)
	group.SetLimit(min(cmp.Or(o.Workers, cores), cores))
	var stopped error
	for turn, more := int64(0), true; more && stopped == nil; turn++ {
		more, stopped = false, ctx.Err()
		for _, t := range tasks {
			block := max(1, blockVotes/t.votes)
			from, to := turn*block, min((turn+1)*block, t.executions)
			if from >= to {
				continue
			}
			more = more || to < t.executions
			group.Go(func() error {
				err := t.do(ctx, from, to)
				if err == nil {
					finish((to - from) * t.votes)
				}
				return err
			})
		}
	}
	err := cmp.Or(group.Wait(), stopped)
	return done / total, err
}
