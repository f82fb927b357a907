package model

import (
	"context"
	"slices"
)

// answerID names an answer that a ledger can hold. Up to n it is that agent's
// declaration; above n it is a member's further, different answer.
type answerID int32

// claim is a vote that an answer declares.
type claim struct {
	answer answerID
	vote   Vote
}

// ledgers is scratch space for auditing one certificate.
type ledgers struct {
	claims   []claim // for its label
	declared []Vote
	fired    []Checks // by answerID, with the audited bit
	touched  []answerID
}

const audited Checks = 1 << 7

func (x *fast) verification(ctx context.Context) error {
	for _, s := range x.survivors {
		held := &x.certificates[s.id]
		x.ledgers.claims = x.appendClaims(x.ledgers.claims[:0], held.Owner)
		if !x.standardAudit || x.auditInvolved(held) {
			for round := Round(1); int(round) <= x.cfg.Q; round++ {
				x.auditRound(round, s.holders, held)
				if err := x.interrupted(ctx); err != nil {
					return err
				}
			}
		}
		if err := x.interrupted(ctx); err != nil {
			return err
		}
		inspected := x.rules.Inspect(x.Protocol, held)
		for _, u := range s.holders {
			own, d := &x.certificates[u], &x.decisions[u]
			if d.Caught |= inspected; held.Owner == u {
				d.Caught |= x.rules.Recognize(own, held)
			}
			if d.Caught &= x.cfg.Verify; !d.Failed() {
				d.Color, d.Decided = x.rules.Decide(own, held)
			}
		}
	}
	return nil
}

// auditInvolved audits once each answer that the standard rule could object to,
// and reports whether it objects to any.
func (x *fast) auditInvolved(held *Certificate) bool {
	l, c := &x.ledgers, x.cheats
	for _, id := range l.touched {
		l.fired[id] = 0
	}
	l.touched = l.touched[:0]
	answers := x.cfg.N + 1
	if c != nil {
		answers += len(c.further)
	}
	l.fired = extend(l.fired, answers)

	var all Checks
	try := func(id answerID) {
		if l.fired[id] == 0 {
			l.fired[id], l.touched = audited|x.rules.Audit(held, x.entry(1, id)), append(l.touched, id)
			all |= l.fired[id]
		}
	}
	tryVoter := func(voter Agent) {
		if x.isLabel(voter) {
			try(answerID(voter))
		}
		if c != nil && x.IsMember(voter) {
			for _, id := range c.members[voter].further {
				try(id)
			}
		}
	}
	for _, claim := range l.claims {
		try(claim.answer)
	}
	for _, v := range held.list() {
		tryVoter(v.Voter)
	}
	tryVoter(held.Owner)
	return all&x.cfg.Verify != 0
}

// auditRound has each holder check the answer that it got in one round of Commitment.
func (x *fast) auditRound(round Round, holders []Agent, held *Certificate) {
	peers := x.peers[:len(holders)]
	fill(peers, &x.source, Address{Phase: Commitment, Round: round}, holders, 1, uint64(x.cfg.N))
	for i, u := range holders {
		if id := x.answerID(round, u, peers[i]); x.standardAudit {
			x.decisions[u].Caught |= x.ledgers.fired[id]
		} else {
			x.decisions[u].Caught |= x.rules.Audit(held, x.entry(round, id))
		}
	}
}

func (x *fast) entry(round Round, id answerID) Entry {
	l := &x.ledgers
	l.declared = l.declared[:0]
	for _, claim := range l.claims {
		if claim.answer == id {
			l.declared = append(l.declared, claim.vote)
		}
	}
	e := Entry{Round: round, Voter: Agent(id), Declared: l.declared}
	if !x.IsHonest(e.Voter) {
		voter, in := x.answer(id)
		e.Voter, e.Silent = voter, in.Len() == 0
	}
	return e
}

// answerID returns the answer that honest agent u got when it pulled peer.
func (x *fast) answerID(round Round, u, peer Agent) answerID {
	if c := x.cheats; c != nil && len(c.further) > 0 {
		return max(answerID(peer), *c.furtherTo(round, u))
	}
	return answerID(peer)
}

func (x *fast) answer(id answerID) (Agent, Intention) {
	voter, c := Agent(id), x.cheats
	switch {
	case int(id) > x.cfg.N:
		further := c.further[int(id)-x.cfg.N-1]
		return further.member, further.heard
	case x.colors[voter] == 0:
		return voter, Intention{}
	case c != nil && x.IsMember(voter):
		return voter, c.declaration(voter)
	}
	return voter, x.intention(voter)
}

// answerTo returns what u hears in the current round of Commitment from peer.
func (x *fast) answerTo(round Round, u, peer Agent) Intention {
	if x.IsMember(u) && x.IsMember(peer) {
		return x.cheats.members[peer].intention
	}
	_, in := x.answer(x.answerID(round, u, peer))
	return in
}

// appendClaims adds every vote that some answer addresses to a label, by round and then by voter.
func (x *fast) appendClaims(claims []claim, label Agent) []claim {
	if !x.isLabel(label) {
		return claims
	}
	// What an agent pushed is what it declared, except where a member strays.
	c := x.cheats
	for _, v := range x.received(label) {
		if c != nil && x.IsMember(v.Voter) {
			claims = c.appendKept(claims, v)
		} else {
			claims = append(claims, claim{answerID(v.Voter), v})
		}
	}
	if c != nil {
		claims = c.appendStrays(claims, label)
		slices.SortFunc(claims, func(a, b claim) int { return compareVotes(a.vote, b.vote) })
	}
	return claims
}
