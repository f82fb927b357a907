// Package parallel runs work on several goroutines. A panic comes back as an
// error, and the first error cancels the rest. Start at [For].
package parallel

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/internal/panics"
)

// Workers calls work on count goroutines, numbered from 0, and waits for them all.
func Workers(ctx context.Context, count int, work func(ctx context.Context, worker int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	for worker := range count {
		group.Go(func() (err error) {
			defer panics.Recover(&err)
			return work(ctx, worker)
		})
	}
	return group.Wait()
}

// For calls do once for each item, numbered from 0. Items are started in order,
// each by whichever worker is free. If ctx ends first, For returns its error.
func For(ctx context.Context, workers, items int, do func(ctx context.Context, worker, item int) error) error {
	var started atomic.Int64
	return Workers(ctx, min(max(workers, 1), items), func(ctx context.Context, worker int) error {
		for {
			item := int(started.Add(1)) - 1
			if item >= items {
				return nil
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := do(ctx, worker, item); err != nil {
				return err
			}
		}
	})
}

// Do runs some different jobs side by side.
func Do(ctx context.Context, jobs ...func(context.Context) error) error {
	return Workers(ctx, len(jobs), func(ctx context.Context, job int) error {
		return jobs[job](ctx)
	})
}
