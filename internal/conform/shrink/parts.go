package shrink

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// part is something of which an election has a number.
type part struct {
	count func(election.Election) int
	// without returns some ways to do without a run of them.
	without func(e election.Election, from, to int) []election.Election
}

var (
	rounds      = part{func(e election.Election) int { return e.Config.Q }, withoutRounds}
	agents      = part{func(e election.Election) int { return e.Config.N }, withoutAgents}
	ownMessages = part{func(e election.Election) int { return len(ownContacts(e)) }, withoutOwnMessages}
	shownVotes  = part{func(e election.Election) int { return len(voteKeys(e)) }, withoutVotes}

	coarseParts = []part{
		messages(lines.KindPull), messages(lines.KindCertificate, lines.KindAlarm), ownMessages, shownVotes,
		messages(lines.KindList), messages(lines.KindVote), rounds, agents,
	}
	fineParts = []part{
		messages(lines.KindPull, lines.KindList, lines.KindVote, lines.KindCertificate, lines.KindAlarm),
		rounds, agents, ownMessages, shownVotes,
	}
)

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

// messages are those of some kinds that other agents send.
func messages(kinds ...lines.Kind) part {
	among := func(e election.Election) []*lines.Receive {
		return slices.DeleteFunc(arrivals(e), func(a *lines.Receive) bool { return !slices.Contains(kinds, a.Message.Kind) })
	}
	without := func(old election.Election, from, to int) []election.Election {
		e := old.Clone()
		for _, a := range among(e)[from:to] {
			a.From = dropped
		}
		removeDropped(e)
		kept := castVotes(e)
		lost := slices.DeleteFunc(castVotes(old), func(key voteKey) bool { return slices.Contains(kept, key) })
		return []election.Election{e, withOtherSilentPeers(old, undeclared(e, lost))}
	}
	return part{func(e election.Election) int { return len(among(e)) }, without}
}

// withOtherSilentPeers readdresses the pulls that have lost their lists, as the silence of those peers may matter.
func withOtherSilentPeers(old, e election.Election) election.Election {
	e = e.Clone()
	for round, r := range e.In(model.Commitment) {
		if r.Answer() != nil || old.At(model.Commitment, round).Answer() == nil {
			continue
		}
		r.Peer = next(e, r.Peer)
		if r.Peer == e.Agent {
			r.Peer = next(e, r.Peer)
		}
	}
	return e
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

// castVotes are those that other agents send the agent.
func castVotes(e election.Election) []voteKey {
	var keys []voteKey
	for round, r := range e.In(model.Voting) {
		for _, a := range r.Arrivals {
			keys = append(keys, voteKey{a.From, round})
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
	return []election.Election{undeclared(stillDeclared, gone), stillDeclared}
}

// undeclared has the lists address some votes to another label.
func undeclared(e election.Election, votes []voteKey) election.Election {
	e = e.Clone()
	for _, a := range arrivals(e) {
		for i := range a.Message.List {
			if slices.Contains(votes, voteKey{a.From, model.Round(i + 1)}) {
				a.Message.List[i].To = next(e, a.Message.List[i].To)
			}
		}
	}
	return e
}
