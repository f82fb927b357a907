package model

import (
	"iter"
	"slices"
)

// Each phase below plays one round, in which the i-th active agent contacts
// peers[i]. In an idle round only the members have a peer.

// nobody is the peer of a member that sits a round out. Tables by label have
// room for it, so that the loops need no special case.
const nobody Agent = 0

func (x *Execution) commitment(round Round, peers []Agent) {
	c := x.coalition
	if c != nil {
		c.redirect(peers)
	}
	if x.thorough {
		x.emitPulls(Commitment, round, peers)
	}
	if c != nil {
		c.answerCommitment(peers)
	}
	if !x.thorough {
		return
	}
	for i, peer := range peers {
		if in := x.answerTo(round, x.active[i], peer); in.Len() > 0 {
			x.emit(Message{Phase: Commitment, Round: round, Kind: Answer, From: peer, To: x.active[i], Intention: in})
		}
	}
}

// inbox is what an agent has received in Voting. The votes are a chain through
// Execution.earlier; their values are drawn again when needed.
type inbox struct {
	sum   Residue
	last  int32 // (round-1)·active + position + 1, or 0 for none
	count int32
}

func (x *Execution) voting(round Round, peers []Agent) {
	m, values := x.cfg.M, x.values[:len(peers)]
	fill(values, &x.source, Address{Phase: Voting, Round: round, Slot: ValueSlot}, x.active, 0, uint64(m))
	if c := x.coalition; c != nil {
		c.castVotes(peers, values)
	}
	first := (int(round)-1)*len(peers) + 1
	inboxes, earlier := x.inboxes, x.earlier[first:][:len(peers)]
	for i, peer := range peers {
		in := &inboxes[peer]
		earlier[i] = in.last
		*in = inbox{add(in.sum, values[i], m), int32(first + i), in.count + 1}
	}
	if x.thorough {
		for i, peer := range peers {
			if peer != nobody {
				x.emit(Message{Phase: Voting, Round: round, Kind: Push, From: x.active[i], To: peer, Vote: values[i]})
			}
		}
	}
	if int(round) == x.cfg.Q {
		x.certify()
	}
}

func (x *Execution) certify() {
	for _, u := range x.active {
		x.certificates[u].K = x.rules.Tally(u, x.inboxes[u].sum, x.cfg.M)
		x.held[u] = certID(u)
		if x.voteSets[u].list != nil {
			x.voteSets[u].list = nil
		}
	}
	x.settled = len(x.active) == 1
}

// Voters yields the voter and round of each vote that was pushed to u, latest first.
func (x *Execution) Voters(u Agent) iter.Seq2[Agent, Round] {
	return func(yield func(Agent, Round) bool) {
		a := uint32(len(x.active))
		for at := x.inboxes[u].last; at != 0; at = x.earlier[at] {
			if i := uint32(at - 1); !yield(x.active[i%a], Round(i/a+1)) {
				return
			}
		}
	}
}

func (x *Execution) appendReceived(votes []Vote, u Agent) []Vote {
	start := len(votes)
	for voter, round := range x.Voters(u) {
		if x.coalition != nil && x.IsMember(voter) {
			votes = append(votes, Vote{voter, round, x.coalition.sentBy(voter, round)})
		} else {
			votes = append(votes, Vote{voter, round, x.drawValue(round, voter)})
		}
	}
	slices.Reverse(votes[start:])
	return votes
}

func (x *Execution) findMin(round Round, peers []Agent) {
	c, held, answers := x.coalition, x.held, x.answers[:len(peers)]
	if c != nil {
		c.redirect(peers)
	}
	if x.thorough {
		x.emitPulls(FindMin, round, peers)
	}
	// All answers come first: a pull returns what the peer held when the round began.
	for i, peer := range peers {
		answers[i] = held[peer]
	}
	if c != nil && c.moves.Offer != nil {
		c.answerFindMin(peers, answers)
	}
	if x.thorough {
		for i, id := range answers {
			if id != 0 {
				x.emit(Message{Phase: FindMin, Round: round, Kind: Answer, From: peers[i], To: x.active[i], Certificate: x.certificates[id]})
			}
		}
	}
	if len(peers) < len(x.active) {
		return
	}
	x.adoptAnswers(answers)
	if c != nil {
		c.keepInsisting()
	}
	first := held[x.active[0]]
	x.settled = !slices.ContainsFunc(x.active, func(u Agent) bool { return held[u] != first })
}

func (x *Execution) adoptAnswers(answers []certID) {
	adopt, certificates, held := x.rules.Adopt, x.certificates, x.held
	for i, u := range x.active[:len(answers)] {
		// Written so that the coin-flip branches compile to conditional moves.
		mine, offered := held[u], answers[i]
		if offered == 0 {
			offered = mine
		}
		if adopt(&certificates[mine], &certificates[offered]) {
			mine = offered
		}
		held[u] = mine
	}
}

func (x *Execution) coherence(round Round, peers []Agent) {
	pushed := x.answers[:len(peers)]
	for i := range pushed {
		pushed[i] = x.held[x.active[i]]
	}
	if c := x.coalition; c != nil {
		c.push(peers, pushed)
	}
	conflict, certificates, held, decisions := x.rules.Conflict, x.certificates, x.held, x.decisions
	for i, peer := range peers {
		// Faulty agents hold nothing. What happens to a member is never read.
		if d := &decisions[peer]; !d.Clashed && held[peer] != 0 {
			d.Clashed = conflict(&certificates[held[peer]], &certificates[pushed[i]])
		}
	}
	if x.thorough {
		for i, peer := range peers {
			if peer != nobody {
				x.emit(Message{Phase: Coherence, Round: round, Kind: Push, From: x.active[i], To: peer, Certificate: certificates[pushed[i]]})
			}
		}
	}
}
