package model

import "slices"

// Each phase, here and in fast_voting.go, plays one round, in which the i-th active agent
// contacts peers[i]. In a skipped round only the members have a peer. Tables by label have
// room for nobody, so that the loops need no special case.

func (x *fast) commitment(round Round, peers []Agent) {
	c := x.members
	if c != nil {
		c.redirect(peers)
	}
	if x.listening {
		x.emitPulls(Commitment, round, peers)
	}
	if c != nil {
		c.answerCommitment(peers)
	}
	if x.listening {
		x.emitIntentions(round, peers)
	}
}

func (x *fast) findMin(round Round, peers []Agent) {
	c := x.members
	if c != nil {
		c.redirect(peers)
	}
	if x.listening {
		x.emitPulls(FindMin, round, peers)
	}
	// All answers come first: a pull returns what the peer held when the round began.
	held := x.held
	answers := x.answers[:len(peers)]
	for i, peer := range peers {
		answers[i] = held[peer]
	}
	if c != nil && c.moves.Offer != nil {
		c.answerFindMin(peers, answers)
	}
	if x.listening {
		x.emitCertificates(round, peers, answers)
	}
	if len(peers) < len(x.active) {
		return // the round is skipped: all hold one certificate, so nobody has another to adopt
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
	// Copies stay in registers, where fields would be loaded again after each call of the rule.
	adopt := x.rules.Adopt
	certificates := x.certificates
	held := x.held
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
	if c := x.members; c != nil {
		c.redirectPushes(peers, pushed)
	}
	if x.cfg.Alarm && x.anyFailed {
		x.raiseAlarms(pushed)
	}
	conflict := x.rules.Conflict
	certificates := x.certificates
	held := x.held
	decisions := x.decisions
	for i, peer := range peers {
		// Faulty agents hold nothing. What happens to a member is never read.
		d := &decisions[peer]
		if d.Clashed || held[peer] == 0 {
			continue
		}
		if pushed[i] == alarmID || conflict(&certificates[held[peer]], &certificates[pushed[i]]) {
			d.Clashed = true
			x.anyFailed = true
		}
	}
	if x.listening {
		x.emitPushes(round, peers, pushed)
	}
}

// raiseAlarms has each honest agent that had failed when the round began push an alarm.
func (x *fast) raiseAlarms(pushed []certID) {
	for i := x.cfg.Coalition; i < len(pushed); i++ {
		if x.decisions[x.active[i]].Failed() {
			pushed[i] = alarmID
		}
	}
}

// The rest give a listener the messages that the definition would have sent.

func (x *fast) emitPulls(phase Phase, round Round, peers []Agent) {
	for i, peer := range peers {
		if peer != nobody {
			x.emit(Message{Phase: phase, Round: round, Kind: Pull, From: x.active[i], To: peer})
		}
	}
}

func (x *fast) emitIntentions(round Round, peers []Agent) {
	for i, peer := range peers {
		asker := x.active[i]
		if in := x.answerTo(round, asker, peer); in.Len() > 0 {
			x.emit(Message{Phase: Commitment, Round: round, Kind: Answer, From: peer, To: asker, Intention: in})
		}
	}
}

func (x *fast) emitCertificates(round Round, peers []Agent, answers []certID) {
	for i, id := range answers {
		if id == 0 {
			continue
		}
		cert := x.certificates[id]
		x.emit(Message{Phase: FindMin, Round: round, Kind: Answer, From: peers[i], To: x.active[i], Certificate: cert})
	}
}

func (x *fast) emitPushes(round Round, peers []Agent, pushed []certID) {
	for i, peer := range peers {
		if peer == nobody {
			continue
		}
		push := Message{Phase: Coherence, Round: round, Kind: Push, From: x.active[i], To: peer}
		if pushed[i] == alarmID {
			push.Alarm = true
		} else {
			push.Certificate = x.certificates[pushed[i]]
		}
		x.emit(push)
	}
}
