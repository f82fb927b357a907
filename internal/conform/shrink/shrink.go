// Package shrink makes an election on which a node goes wrong as small as it can.
//
// Start at [Election]. Each smaller election is played by the model afresh, so it needs
// only to be one that can happen, and not to resemble the first. The other files make them.
package shrink

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// Election hands shows ever smaller elections, and goes on from each for which that is true.
// It stops when no step that it tries helps, or when ctx ends.
func Election(ctx context.Context, start *election.Record, shows func(*election.Record) bool) {
	s := shrinker{ctx: ctx, best: start, shows: shows, tried: map[lines.Hex]bool{}}
	// The large and likely steps come first, since they make each later try cheaper, and there may be few tries.
	s.untilStuck(coarseParts, inHalves)
	s.untilStuck(fineParts, InRuns)
}

func (s *shrinker) untilStuck(parts []part, inRuns func(count func() int, drop func(from, to int))) {
	for {
		before := s.best
		for _, p := range parts {
			inRuns(func() int { return p.count(s.best.Election) }, func(from, to int) {
				s.tryUntilOneShows(p.without(s.best.Election, from, to))
			})
		}
		for _, m := range []model.Residue{10, 100, 1000} {
			s.try(withModulus(s.best.Election, m))
		}
		if s.best == before {
			return
		}
	}
}

// inHalves tries to drop all items, and then either half for as long as that works.
func inHalves(count func() int, drop func(from, to int)) {
	if count() > 0 {
		drop(0, count())
	}
	for all := count(); all > 1; all = count() {
		drop(all/2, all)
		if count() == all {
			drop(0, all/2)
		}
		if count() >= all {
			return
		}
	}
}

// InRuns tries to drop runs of items, the longest first and from the end. The count may fall as it goes.
func InRuns(count func() int, drop func(from, to int)) {
	for length := count(); length > 0; length /= 2 {
		misses := 0 // in a row
		for end := count(); end >= length; {
			before := count()
			drop(end-length, end)
			misses++
			if count() < before {
				misses = 0
			}
			left := min(end-length, count())
			end = left - skipped(left, length, misses)
		}
	}
}

// skipped returns how many of the items that are left to pass over, after some runs in a row could not be dropped.
// A fault that needs many items tends to need a number of them, such as 65 rounds, so the next run would fail too.
func skipped(left, length, misses int) int {
	const (
		few      = 12 // which are all tried
		patience = 2
	)
	if left <= max(few, length) || misses <= patience {
		return 0
	}
	growing := length << (2 * (misses - patience))
	return min(growing, left-length) // the first run is always tried
}

type shrinker struct {
	ctx   context.Context
	best  *election.Record
	shows func(*election.Record) bool
	tried map[lines.Hex]bool // by digest, as many steps lead to the same election
}

func (s *shrinker) tryUntilOneShows(candidates []election.Election) {
	for _, e := range candidates {
		if s.try(e) {
			return
		}
	}
}

// try keeps a candidate if it is smaller, and still shows the fault.
func (s *shrinker) try(e election.Election) bool {
	text, _ := json.Marshal(e) // numbers and strings cannot fail
	digest := lines.Digest(text)
	if s.ctx.Err() != nil || s.tried[digest] {
		return false
	}
	s.tried[digest] = true
	record, err := e.Play(s.ctx)
	isSmaller := err == nil && slices.Compare(sizeOf(record), sizeOf(s.best)) < 0
	if !isSmaller {
		return false
	}
	if s.shows(record) {
		s.best = record
		return true
	}
	// With fewer votes the agent's own k may have fallen, so that it turns down the offer that the fault needs.
	turnsDown := adopts(s.best) && !adopts(record) && record.Own().K < record.Config.M-1
	return turnsDown && s.try(withHighestK(record))
}

func adopts(r *election.Record) bool { return !r.Final().Equal(r.Own()) }

// withHighestK has the agent bring its own k to m - 1, by a vote for itself.
func withHighestK(r *election.Record) election.Election {
	e := r.Clone()
	m := e.Config.M
	i := slices.IndexFunc(e.Ballots, func(b lines.Ballot) bool { return b.To == e.Agent })
	if i < 0 {
		i = 0
		e.Ballots[i].To = e.Agent
		e.Ballots[i].Value = 0
	}
	e.Ballots[i].Value = coalition.Plus(e.Ballots[i].Value, m-1-r.Own().K, m)
	return e
}

// sizeOf lists what is to be made small, the weightiest first.
func sizeOf(r *election.Record) []uint64 {
	votes := 0
	for _, c := range certificates(r.Election) {
		votes += len(c.Votes)
	}
	return []uint64{uint64(r.Config.N), uint64(r.Config.Q), uint64(len(r.Steps)), uint64(votes), uint64(r.Config.M)}
}
