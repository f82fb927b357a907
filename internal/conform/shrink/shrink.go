// Package shrink makes an election on which a node goes wrong as small as it can.
//
// Start at [Election]. Each smaller election is played by the model afresh, so it needs
// only to be one that can happen, and not to resemble the first. rewrite.go makes them.
package shrink

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// Election hands shows ever smaller elections, and goes on from each for which that is true.
// It stops when no single step helps, or when ctx ends.
func Election(ctx context.Context, start *election.Record, shows func(*election.Record) bool) {
	s := shrinker{ctx: ctx, best: start, shows: shows}
	for {
		before := s.best
		for _, p := range parts {
			InRuns(func() int { return p.count(s.best.Election) }, func(from, to int) {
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

// InRuns tries to drop runs of items, the longest first and from the end. The count may fall as it goes.
func InRuns(count func() int, drop func(from, to int)) {
	for length := count(); length > 0; length /= 2 {
		for end := count(); end >= length; end = min(end-length, count()) {
			drop(end-length, end)
		}
	}
}

type shrinker struct {
	ctx   context.Context
	best  *election.Record
	shows func(*election.Record) bool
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
	if s.ctx.Err() != nil {
		return false
	}
	record, err := e.Play(s.ctx)
	isSmaller := err == nil && slices.Compare(sizeOf(record), sizeOf(s.best)) < 0
	if !isSmaller || !s.shows(record) {
		return false
	}
	s.best = record
	return true
}

// sizeOf lists what is to be made small, the weightiest first.
func sizeOf(r *election.Record) []uint64 {
	votes := 0
	for _, c := range certificates(r.Election) {
		votes += len(c.Votes)
	}
	return []uint64{uint64(r.Config.N), uint64(r.Config.Q), uint64(len(r.Steps)), uint64(votes), uint64(r.Config.M)}
}

// part is something of which an election has a number.
type part struct {
	count func(election.Election) int
	// without returns some ways to do without a run of them.
	without func(e election.Election, from, to int) []election.Election
}

var parts = []part{
	{func(e election.Election) int { return len(arrivals(e)) }, withoutArrivals},
	{func(e election.Election) int { return e.Config.Q }, withoutRounds},
	{func(e election.Election) int { return e.Config.N }, withoutAgents},
	{func(e election.Election) int { return len(ownContacts(e)) }, withoutOwnMessages},
	{func(e election.Election) int { return len(voteKeys(e)) }, withoutVotes},
}

// arrivals points at each message from another agent.
func arrivals(e election.Election) []*lines.Receive {
	var all []*lines.Receive
	for _, r := range e.AllRounds() {
		for i := range r.Arrivals {
			all = append(all, &r.Arrivals[i])
		}
	}
	return all
}

func certificates(e election.Election) []*lines.Certificate {
	var all []*lines.Certificate
	for _, a := range arrivals(e) {
		if a.Message.Certificate != nil {
			all = append(all, a.Message.Certificate)
		}
	}
	return all
}

func withoutArrivals(e election.Election, from, to int) []election.Election {
	e = e.Clone()
	for _, a := range arrivals(e)[from:to] {
		a.From = dropped
	}
	removeDropped(e)
	return []election.Election{e}
}

// dropped is the sender of a message that is to be removed.
const dropped model.Agent = 0

func removeDropped(e election.Election) {
	for _, r := range e.AllRounds() {
		r.Arrivals = slices.DeleteFunc(r.Arrivals, func(a lines.Receive) bool { return a.From == dropped })
	}
}

// ownContacts points at each peer and recipient that is the agent itself.
func ownContacts(e election.Election) []*model.Agent {
	var all []*model.Agent
	for _, r := range e.AllRounds() {
		all = append(all, &r.Peer)
	}
	for i := range e.Ballots {
		all = append(all, &e.Ballots[i].To)
	}
	return slices.DeleteFunc(all, func(u *model.Agent) bool { return *u != e.Agent })
}

func withoutOwnMessages(e election.Election, from, to int) []election.Election {
	e = e.Clone()
	for _, contact := range ownContacts(e)[from:to] {
		*contact = next(e, e.Agent)
	}
	return []election.Election{e}
}

// next returns another label.
func next(e election.Election, u model.Agent) model.Agent { return u%model.Agent(e.Config.N) + 1 }

// voteKey names a vote, whatever its value.
type voteKey struct {
	voter model.Agent
	round model.Round
}

func keyOf(v lines.Vote) voteKey { return voteKey{v.Voter, v.Round} }

func voteKeys(e election.Election) []voteKey {
	var keys []voteKey
	for _, c := range certificates(e) {
		for _, v := range c.Votes {
			if !slices.Contains(keys, keyOf(v)) {
				keys = append(keys, keyOf(v))
			}
		}
	}
	return keys
}

// withoutVotes takes some out of every certificate. The lists may still declare them, or may not.
func withoutVotes(e election.Election, from, to int) []election.Election {
	gone := voteKeys(e)[from:to]
	w := newRewrite(e)
	w.keeps = func(v lines.Vote) bool { return !slices.Contains(gone, keyOf(v)) }
	stillDeclared := w.apply()
	undeclared := stillDeclared.Clone()
	for _, a := range arrivals(undeclared) {
		for i := range a.Message.List {
			if slices.Contains(gone, voteKey{a.From, model.Round(i + 1)}) {
				a.Message.List[i].To = next(e, a.Message.List[i].To)
			}
		}
	}
	return []election.Election{undeclared, stillDeclared}
}
