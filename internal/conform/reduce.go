package conform

import (
	"context"
	"errors"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/process"
	"github.com/fairgossip/fairgossip/internal/conform/shrink"
)

// Limits on the search for a smaller case. Each try starts a process. A long one counts as several,
// and so does one that hangs. No limit is a time, or the case would differ from run to run.
const (
	mostTries     = 600
	requestsInTry = 100
	triesInHang   = 30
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
	smallest := r.best
	cutShort := limited.Err() != nil
	if hangs {
		// A node that is only slow may have been stopped too soon, so the small case gets the full wait.
		patient := reducer{node: n, ctx: ctx, stop: stop, best: found}
		patient.shows(smallest.played)
		smallest = patient.best
	}
	smallest.cutShort = cutShort
	return smallest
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
	r.tries += 1 + lengthOf(records)/requestsInTry
	if f != nil && errors.Is(f.err, process.ErrNoReply) {
		r.tries += triesInHang
	}
	if r.tries >= mostTries {
		r.stop()
	}
	failsInLast := err == nil && f != nil && len(f.played) == len(records)
	isSame := failsInLast && (f.rule() == r.best.rule() || f.explains(r.best))
	if isSame {
		r.best = f
	}
	return isSame
}

// lengthOf counts the requests of some elections. One with a long list counts as several.
func lengthOf(records []*election.Record) int {
	const entriesInRequest = 10
	length := 0
	for _, record := range records {
		length += len(record.Steps)
		for _, line := range record.Ledger {
			length += len(line.List) / entriesInRequest
		}
	}
	return length
}
