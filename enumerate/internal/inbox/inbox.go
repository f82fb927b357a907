// Package inbox says how Verification receives the certificate of a single forger.
//
// That depends only on an [Inbox]: a few facts about the votes for the forgery's
// label. No formula says what is forged, or which check objects. A [Forger] runs the
// real strategy and the real checks, on one example of an inbox.
package inbox

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Inbox is all that the checks on a single forger depend on, of the votes for the forgery's label.
type Inbox struct {
	Voters     int  // different agents that cast one
	EveryRound bool // the first member casts one in every round, and so has no round left to invent one in
	AddsToZero bool
}

// All lists those that can occur.
func All(cfg model.Config) []Inbox {
	all := []Inbox{{AddsToZero: true}}
	for voters := 1; voters <= cfg.Active(); voters++ {
		for _, everyRound := range []bool{false, true} {
			all = append(all, Inbox{Voters: voters, EveryRound: everyRound, AddsToZero: true})
			if cfg.M > 1 {
				all = append(all, Inbox{Voters: voters, EveryRound: everyRound})
			}
		}
	}
	return all
}

// example returns the choices of one execution in which a label has this inbox.
func (in Inbox) example(p *model.Protocol, label model.Agent) ballots {
	active := p.Active()
	firstMember := active[0]
	choices := ballots{}
	for round := model.Round(1); int(round) <= p.Config().Q; round++ {
		for _, u := range active {
			choices.set(round, u, model.Ballot{To: p.Honest()[0]})
		}
		if in.EveryRound {
			choices.set(round, firstMember, model.Ballot{To: label})
		}
	}

	// The first member is the last to be made a voter, unless it is one already.
	candidates := active
	if !in.EveryRound {
		candidates = slices.Concat(active[1:], active[:1])
	}
	for _, u := range candidates[:in.Voters] {
		choices.set(1, u, model.Ballot{To: label})
	}
	if !in.AddsToZero {
		choices.set(1, candidates[0], model.Ballot{To: label, Value: 1})
	}
	return choices
}

// ballots is the choices of Voting, and 0 for all others. It is a map, as faulty agents can make n very large.
type ballots map[model.Address]uint64

func (b ballots) Choose(at model.Address, _ uint64) uint64 { return b[at] }

func (b ballots) set(round model.Round, voter model.Agent, ballot model.Ballot) {
	at := model.Address{Phase: model.Voting, Round: round, Agent: voter}
	b[at] = uint64(ballot.To - 1)
	at.Slot = model.ValueSlot
	b[at] = uint64(ballot.Value)
}
