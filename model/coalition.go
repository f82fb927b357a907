package model

// Coalition is what the members know and can do in one execution. They pool
// their knowledge, but each has one operation a round, sends under its own
// label, and sees only what is sent to a member. A call that breaks these
// rules does nothing, and ends the run with an error.
type Coalition struct {
	// Protocol is the coalition's own copy of what all agents know.
	*Protocol
	player
}

// Intention returns the list that a member holds.
func (c *Coalition) Intention(member Agent) Intention {
	if !c.checkMember(member) {
		return Intention{}
	}
	return c.state.intention(member)
}

// Asked reports whether an honest agent has pulled a member in Commitment.
func (c *Coalition) Asked(member Agent) bool {
	return c.checkMember(member) && c.state.wasAsked(member)
}

// Declared returns the intention of u if u is a member, or if a member has
// pulled u in Commitment and the answer was not lost. That of a faulty agent is
// silence. Under [Config.Sealed] every value of an honest agent's reads 0.
func (c *Coalition) Declared(u Agent) (in Intention, known bool) {
	switch {
	case c.x.IsMember(u):
		return c.state.intention(u), true
	case !c.x.isLabel(u):
		return Intention{}, false
	}
	in, known = c.state.listOf(u)
	if known && c.x.cfg.Sealed {
		return c.seal(u, in), true
	}
	return in, known
}

// Own returns the certificate that the protocol gives a member when Voting ends.
func (c *Coalition) Own(member Agent) Certificate {
	if !c.checkMember(member) || !c.checkCertified() {
		return Certificate{}
	}
	return c.state.show(c.x.Own(member))
}

// Held returns the certificate that a member holds, once Voting has ended.
func (c *Coalition) Held(member Agent) Certificate {
	if !c.checkMember(member) || !c.checkCertified() {
		return Certificate{}
	}
	return c.state.show(c.x.Held(member))
}

// Answer returns what a member's pull brought, after a round of Find-Min.
func (c *Coalition) Answer(member Agent) (cert Certificate, answered bool) {
	if !c.checkMember(member) {
		return Certificate{}, false
	}
	if c.phase != FindMin || c.turn != afterRound {
		c.breach("there is no answer to read: call Answer after a round of Find-Min")
		return Certificate{}, false
	}
	cert, answered = c.state.answerTo(member)
	return c.state.show(cert), answered
}

// Draw returns a uniform number below bound.
func (c *Coalition) Draw(bound uint64) uint64 {
	if bound == 0 {
		c.breach("no number is below 0: draw with a bound of at least 1")
		return 0
	}
	c.draws++
	return c.x.source.choose(Address{Round: c.draws, Slot: CoinSlot}, bound)
}

// Intend replaces a member's list during Commitment. From then on it answers
// with the new list, and it votes by the list that it ends with. On a graph, a
// ballot for an agent that it cannot contact is not sent.
func (c *Coalition) Intend(member Agent, in Intention) {
	if !c.checkMayAct(member) {
		return
	}
	switch {
	case c.phase != Commitment:
		c.breach("member %d changes its list after Commitment: use Vote to push something else", member)
	case !c.x.isIntention(in):
		c.breach("member %d intends a malformed list: give %d ballots, each with a label and a residue in range",
			member, c.x.cfg.Q)
	default:
		c.state.intend(member, in)
		c.report(Action{Kind: DoIntend, Member: member, Intention: in})
	}
}

// Pull makes a member pull peer in this round of Commitment or Find-Min.
func (c *Coalition) Pull(member, peer Agent) {
	c.operate(member, operation{kind: DoPull, peer: peer})
}

// Vote makes a member push b in this round of Voting, whatever it declared.
func (c *Coalition) Vote(member Agent, b Ballot) {
	if b.Value >= c.x.cfg.M {
		c.breach("member %d votes %d: use a residue below %d", member, b.Value, c.x.cfg.M)
		return
	}
	c.operate(member, operation{kind: DoVote, peer: b.To, value: b.Value})
}

// Push makes a member push cert to peer in this round of Coherence.
func (c *Coalition) Push(member, peer Agent, cert Certificate) {
	cert.guard()
	c.operate(member, operation{kind: DoPush, peer: peer, certificate: cert})
}

// Idle makes a member neither push nor pull in this round. It still answers.
func (c *Coalition) Idle(member Agent) {
	c.operate(member, operation{kind: DoIdle, peer: nobody})
}

// Hold makes a member hold cert, once Voting has ended. It then follows the
// protocol: it offers and pushes cert until it adopts another.
func (c *Coalition) Hold(member Agent, cert Certificate) { c.hold(member, cert, DoHold) }

// Insist is like Hold, but the member adopts nothing from then on.
func (c *Coalition) Insist(member Agent, cert Certificate) { c.hold(member, cert, DoInsist) }

func (c *Coalition) hold(member Agent, cert Certificate, kind ActionKind) {
	if !c.checkMayAct(member) || !c.checkCertified() {
		return
	}
	cert.guard()
	c.state.hold(member, cert, kind == DoInsist)
	c.report(Action{Kind: kind, Member: member, Certificate: cert})
}

// operation replaces what the protocol has a member do in a round.
type operation struct {
	kind        ActionKind // DoPull, DoVote, DoPush or DoIdle
	peer        Agent
	value       Residue
	certificate Certificate
}

func (op *operation) fits(phase Phase) bool {
	switch op.kind {
	case DoPull:
		return phase == Commitment || phase == FindMin
	case DoVote:
		return phase == Voting
	case DoPush:
		return phase == Coherence
	}
	return true
}

// operate gives a member its one operation of the round.
func (c *Coalition) operate(member Agent, op operation) {
	if !c.checkMayAct(member) {
		return
	}
	hasPeer := op.kind != DoIdle
	switch {
	case c.turn != beforeRound:
		c.breach("member %d tries to %s when the round is over: do it in Before", member, op.kind)
	case !op.fits(c.phase):
		c.breach("member %d tries to %s, which no agent heeds in this phase: "+
			"pull in Commitment and Find-Min, vote in Voting, push in Coherence", member, op.kind)
	case hasPeer && !c.x.isLabel(op.peer):
		c.breach("member %d addresses agent %d: use a label from 1 to %d", member, op.peer, c.x.cfg.N)
	case hasPeer && !c.x.Linked(member, op.peer):
		c.breach("member %d addresses agent %d, which is not its neighbour: use one of its Peers", member, op.peer)
	case c.busy[member]:
		c.breach("member %d has a second operation: give each member at most one a round", member)
	default:
		c.busy[member] = true
		c.state.operate(member, op)
		c.report(Action{Kind: op.kind, Member: member, Peer: op.peer, Value: op.value, Certificate: op.certificate})
	}
}

// Each check below reports whether a call is allowed, and records a breach if it is not.

func (c *Coalition) checkMember(u Agent) bool {
	if !c.x.IsMember(u) {
		c.breach("agent %d is not a member: act as, and look into, members only", u)
		return false
	}
	return true
}

func (c *Coalition) checkMayAct(member Agent) bool {
	if c.turn != beforeRound && c.turn != afterRound {
		c.breach("member %d acts in the middle of a round: act in Start, Before or After", member)
		return false
	}
	return c.checkMember(member)
}

func (c *Coalition) checkCertified() bool {
	votingJustEnded := c.phase == Voting && c.round == c.x.roundsIn(Voting) && c.turn == afterRound
	if c.phase <= Voting && !votingJustEnded {
		c.breach("there are no certificates yet: wait until Voting has ended")
		return false
	}
	return true
}
