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

// auditState is scratch space for auditing one certificate.
type auditState struct {
	claims   []claim    // for its label
	declared []Vote     // of one entry
	fired    []Checks   // by answerID: what the standard rule objects to, with the bit alreadyAudited
	audited  []answerID // those for which fired is set
}

// alreadyAudited is no check, so Config.Verify masks it out.
const alreadyAudited Checks = 1 << 7

func (x *fast) verification(ctx context.Context) error {
	for _, s := range x.survivors {
		held := &x.certificates[s.id]
		if err := x.auditLedgers(ctx, s.holders, held); err != nil {
			return err
		}
		x.inspect(s.holders, held)
	}
	return nil
}

// auditLedgers has each holder of a certificate check it against its ledger.
func (x *fast) auditLedgers(ctx context.Context, holders []Agent, held *Certificate) error {
	x.audit.claims = x.appendClaims(x.audit.claims[:0], held.Owner)
	if x.standardAudit {
		fired := x.auditInvolved(held)
		if fired&x.cfg.Verify == 0 {
			return x.interrupted(ctx) // no answer objects, so it does not matter who pulled whom
		}
	}
	for round := Round(1); int(round) <= x.cfg.Q; round++ {
		x.auditRound(round, holders, held)
		if err := x.interrupted(ctx); err != nil {
			return err
		}
	}
	return nil
}

// inspect has each holder of a certificate make the checks that need no ledger.
func (x *fast) inspect(holders []Agent, held *Certificate) {
	inspected := x.rules.Inspect(x.Protocol, held)
	var caught Checks
	for _, u := range holders {
		d := &x.decisions[u]
		d.Caught |= inspected
		if held.Owner == u {
			d.Caught |= x.rules.Recognize(&x.certificates[u], held)
		}
		d.Caught &= x.cfg.Verify
		caught |= d.Caught
	}
	x.anyFailed = x.anyFailed || caught != 0
}

// decide has each honest agent that has not failed support a colour.
func (x *fast) decide() {
	for _, s := range x.survivors {
		held := &x.certificates[s.id]
		for _, u := range s.holders {
			if d := &x.decisions[u]; !d.Failed() {
				d.Color, d.Decided = x.rules.Decide(&x.certificates[u], held)
			}
		}
	}
}

// auditInvolved audits each answer that the standard rule could object to: those
// that declare a vote for the certificate's label, and those of its voters and
// its owner. It returns the checks that any of them fires.
func (x *fast) auditInvolved(held *Certificate) Checks {
	x.forgetAudits()
	var fired Checks
	for _, claim := range x.audit.claims {
		fired |= x.auditOnce(held, claim.answer)
	}
	for _, v := range held.list() {
		fired |= x.auditAnswersOf(held, v.Voter)
	}
	return fired | x.auditAnswersOf(held, held.Owner)
}

func (x *fast) forgetAudits() {
	a := &x.audit
	for _, id := range a.audited {
		a.fired[id] = 0
	}
	a.audited = a.audited[:0]
	answers := x.cfg.N + 1
	if x.members != nil {
		answers += len(x.members.further)
	}
	a.fired = extend(a.fired, answers)
}

func (x *fast) auditAnswersOf(held *Certificate, voter Agent) Checks {
	if !x.isLabel(voter) {
		return 0
	}
	fired := x.auditOnce(held, answerID(voter))
	if c := x.members; c != nil && x.IsMember(voter) {
		for _, id := range c.members[voter].further {
			fired |= x.auditOnce(held, id)
		}
	}
	return fired
}

func (x *fast) auditOnce(held *Certificate, id answerID) Checks {
	const anyRound = 1 // the standard rule does not look at it
	a := &x.audit
	if a.fired[id] == 0 {
		a.fired[id] = alreadyAudited | x.rules.Audit(held, x.entry(anyRound, id))
		a.audited = append(a.audited, id)
	}
	return a.fired[id]
}

// auditRound has each holder check the answer that it got in one round of Commitment.
func (x *fast) auditRound(round Round, holders []Agent, held *Certificate) {
	peers := x.peers[:len(holders)]
	x.drawPeers(peers, Commitment, round, holders)
	for i, u := range holders {
		id := x.answerID(round, u, peers[i])
		if x.standardAudit {
			x.decisions[u].Caught |= x.audit.fired[id]
		} else {
			x.decisions[u].Caught |= x.rules.Audit(held, x.entry(round, id))
		}
	}
}

// entry returns an answer as far as it bears on the certificate that is being audited.
func (x *fast) entry(round Round, id answerID) Entry {
	a := &x.audit
	a.declared = a.declared[:0]
	for _, claim := range a.claims {
		if claim.answer == id {
			a.declared = append(a.declared, claim.vote)
		}
	}
	if x.IsHonest(Agent(id)) {
		return Entry{Round: round, Voter: Agent(id), Declared: a.declared}
	}
	voter, in := x.answer(id)
	return Entry{Round: round, Voter: voter, Silent: in.Len() == 0, Declared: a.declared}
}

// answerID returns the answer that honest agent u got when it pulled peer.
func (x *fast) answerID(round Round, u, peer Agent) answerID {
	if c := x.members; c != nil && len(c.further) > 0 {
		return max(answerID(peer), *c.furtherTo(round, u)) // a further answer is above n, and none is 0
	}
	return answerID(peer)
}

// answer returns who gave an answer, and the list that was heard.
func (x *fast) answer(id answerID) (Agent, Intention) {
	c := x.members
	voter := Agent(id)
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
		return x.members.members[peer].intention
	}
	_, in := x.answer(x.answerID(round, u, peer))
	return in
}

// appendClaims adds every vote that some answer addresses to a label, by round and then by voter.
func (x *fast) appendClaims(claims []claim, label Agent) []claim {
	if !x.isLabel(label) {
		return claims
	}
	// What an agent pushed is what it declared, except where a member deviates.
	c := x.members
	for _, v := range x.received(label) {
		if c != nil && x.IsMember(v.Voter) {
			claims = c.appendKept(claims, v)
		} else {
			claims = append(claims, claim{answerID(v.Voter), v})
		}
	}
	if c != nil {
		claims = c.appendDeviating(claims, label)
		slices.SortFunc(claims, func(a, b claim) int { return compareVotes(a.vote, b.vote) })
	}
	return claims
}
