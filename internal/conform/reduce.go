package conform

import (
	"context"
	"errors"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/process"
	"github.com/fairgossip/fairgossip/internal/conform/shrink"
)

// Limits on the search for a smaller case. Each try starts a process, and one that hangs also costs a wait.
const (
	mostTries   = 600
	triesInHang = 30
)

// reducer looks for a smaller case with the same fault.
type reducer struct {
	node  Node
	ctx   context.Context
	stop  func()
	best  *fault
	tries int
}

// reduce returns the smallest form of a fault that it finds before ctx ends.
func (n Node) reduce(ctx context.Context, found *fault) *fault {
	if len(found.played) == 0 {
		return found
	}
	limited, stop := context.WithCancel(ctx)
	defer stop()
	r := reducer{node: n, ctx: limited, stop: stop, best: found}
	hangs := errors.Is(found.err, process.ErrNoReply)
	if hangs {
		r.node.impatient = true
	}
	if !r.dropEarlierElections() {
		found.unsteady = limited.Err() == nil
		return found
	}
	for i := len(r.best.played) - 1; i >= 0; i-- {
		r.shrinkElection(i)
	}
	if !hangs {
		return r.best
	}
	// A node that is only slow may have been cut short, so the small case gets the full wait.
	patient := reducer{node: n, ctx: ctx, stop: stop, best: found}
	patient.shows(r.best.played)
	return patient.best
}

// dropEarlierElections keeps only those that the fault needs. It reports whether that shows again at all.
func (r *reducer) dropEarlierElections() bool {
	all := r.best.played
	if r.shows(all[len(all)-1:]) {
		return true
	}
	if !r.shows(all) {
		return false
	}
	shrink.InRuns(func() int { return len(r.best.played) - 1 }, func(from, to int) {
		r.shows(slices.Delete(slices.Clone(r.best.played), from, to))
	})
	return true
}

func (r *reducer) shrinkElection(i int) {
	shrink.Election(r.ctx, r.best.played[i], func(smaller *election.Record) bool {
		played := slices.Clone(r.best.played)
		played[i] = smaller
		return r.shows(played)
	})
}

// shows reports whether a new process breaks the same rule in the last of some elections, and keeps that if so.
func (r *reducer) shows(records []*election.Record) bool {
	f, err := r.node.play(r.ctx, records, nil)
	r.tries++
	if f != nil && errors.Is(f.err, process.ErrNoReply) {
		r.tries += triesInHang
	}
	if r.tries >= mostTries {
		r.stop()
	}
	isSame := err == nil && f != nil && len(f.played) == len(records) && f.rule() == r.best.rule()
	if isSame {
		r.best = f
	}
	return isSame
}
