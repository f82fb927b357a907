package model

import "slices"

// Each phase, here and in fast_voting.go, plays one round, in which the i-th active agent
// contacts peers[i]. In an idle round only the members have a peer. Tables by label have
// room for nobody, so that the loops need no special case.

func (x *fast) commitment(round Round, peers []Agent) {
	c := x.cheats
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

func (x *fast) findMin(round Round, peers []Agent) {
	c, held, answers := x.cheats, x.held, x.answers[:len(peers)]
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
	for i := 0; i < len(answers); i += batch {
		some := answers[i:min(i+batch, len(answers))]
		if x.cfg.N > fitsCache {
			prefetchCertificates(x.certificates, some)
		}
		x.adoptAnswers(x.active[i:], some)
	}
	if c != nil {
		c.keepInsisting()
	}
	first := held[x.active[0]]
	x.settled = !slices.ContainsFunc(x.active, func(u Agent) bool { return held[u] != first })
}

func (x *fast) adoptAnswers(agents []Agent, answers []certID) {
	adopt, certificates, held := x.rules.Adopt, x.certificates, x.held
	for i, u := range agents[:len(answers)] {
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

func (x *fast) coherence(round Round, peers []Agent) {
	pushed := x.answers[:len(peers)]
	for i := range pushed {
		pushed[i] = x.held[x.active[i]]
	}
	if c := x.cheats; c != nil {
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

func (x *fast) emitPulls(phase Phase, round Round, peers []Agent) {
	for i, peer := range peers {
		if peer != nobody {
			x.emit(Message{Phase: phase, Round: round, Kind: Pull, From: x.active[i], To: peer})
		}
	}
}
