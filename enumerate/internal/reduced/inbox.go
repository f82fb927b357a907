package reduced

import (
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/model"
)

// inbox is all that the checks on a single forger depend on, of the votes for the forgery's label.
type inbox struct {
	voters     int  // different agents that cast one
	everyRound bool // the first member casts one in every round, and so has no round left to invent one in
	addsToZero bool
}

// inboxes lists those that can occur.
func (v voting) inboxes() []inbox {
	all := []inbox{{addsToZero: true}}
	for voters := 1; voters <= v.cfg.Active(); voters++ {
		for _, everyRound := range []bool{false, true} {
			all = append(all, inbox{voters: voters, everyRound: everyRound, addsToZero: true})
			if v.cfg.M > 1 {
				all = append(all, inbox{voters: voters, everyRound: everyRound})
			}
		}
	}
	return all
}

// giving is the addressing that gives the forgery's label an inbox. It includes the draw for that label.
func (v voting) giving(in inbox) addressing {
	return func(labels int) *big.Int { return arith.Product(v.inboxAddresses(in, labels), v.inboxDraws(in)) }
}

// inboxAddresses returns the ways to address all votes to some labels, the
// forgery's among them, so that it has the voters of an inbox.
func (v voting) inboxAddresses(in inbox, labels int) *big.Int {
	// The ways for one voter to avoid the label in all q rounds, and not to.
	misses := arith.IntPower(labels-1, v.cfg.Q)
	hits := arith.Difference(arith.IntPower(labels, v.cfg.Q), misses)

	// The ways for so many of the a − 1 agents beside the first member to hit it:
	// C(a − 1, hitting) · hits^hitting · misses^(a − 1 − hitting).
	others := v.cfg.Active() - 1
	othersWays := func(hitting int) *big.Int {
		if hitting < 0 || hitting > others {
			return new(big.Int)
		}
		who := arith.Choose(others, hitting)
		return arith.Product(who, arith.Power(hits, hitting), arith.Power(misses, others-hitting))
	}

	// The first member has one way to hit it in every round, and so hits − 1 to do so in only some.
	if in.everyRound {
		return othersWays(in.voters - 1)
	}
	memberHits := arith.Product(arith.Difference(hits, arith.Int(1)), othersWays(in.voters-1))
	memberMisses := arith.Product(misses, othersWays(in.voters))
	return arith.Sum(memberHits, memberMisses)
}

// inboxDraws returns how many of the m draws for the forgery's label give an inbox its sum.
func (v voting) inboxDraws(in inbox) *big.Int {
	switch {
	case in.voters == 0:
		return v.m // the draw is ignored
	case in.addsToZero:
		return arith.Int(1)
	}
	return v.mAbove
}

// example returns the choices of one execution in which a label has this inbox.
func (in inbox) example(p *model.Protocol, label model.Agent) ballots {
	active := p.Active()
	firstMember := active[0]
	choices := ballots{}
	for round := model.Round(1); int(round) <= p.Config().Q; round++ {
		for _, u := range active {
			choices.set(round, u, model.Ballot{To: p.Honest()[0]})
		}
		if in.everyRound {
			choices.set(round, firstMember, model.Ballot{To: label})
		}
	}

	// The first member is the last to be made a voter, unless it is one already.
	candidates := active
	if !in.everyRound {
		candidates = slices.Concat(active[1:], active[:1])
	}
	for _, u := range candidates[:in.voters] {
		choices.set(1, u, model.Ballot{To: label})
	}
	if !in.addsToZero {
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
