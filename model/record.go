package model

import "fmt"

// record is what the network carried in a run of the definition. Package
// properties reads this, and not what the agents made of it, so that a fault in
// an agent cannot hide itself.
type record struct {
	n int
	// contacts is by phase, and then by round and sender.
	contacts [Coherence + 1][]contact
	votes    voteChains // those that arrived, by receiver

	// By label, what happened in Commitment.
	audited     []bool      // an honest agent that stays up has its answer, or knows that it gave none
	firstAnswer []Intention // that answer
	exposed     []bool      // a member pulled it
}

// contact is the peer of an agent in a round, in four bytes. It is negated until
// a push to that peer, or an answer from it, has arrived.
type contact Agent

func (c contact) peer() Agent   { return Agent(max(c, -c)) }
func (c contact) arrived() bool { return c > 0 }

func newRecord(p *Protocol) record {
	n := p.cfg.N
	r := record{
		n:           n,
		audited:     make([]bool, n+1),
		firstAnswer: make([]Intention, n+1),
		exposed:     make([]bool, n+1),
	}
	for phase := Commitment; phase <= Coherence; phase++ {
		r.contacts[phase] = make([]contact, int(p.roundsIn(phase))*n)
	}
	return r
}

func (r *record) clear() {
	for _, contacts := range r.contacts {
		clear(contacts)
	}
	clear(r.audited)
	clear(r.firstAnswer)
	clear(r.exposed)
	votingRounds := len(r.contacts[Voting]) / r.n
	r.votes.reset(r.n, r.n, votingRounds)
}

func (r *record) contact(phase Phase, round Round, u Agent) *contact {
	return &r.contacts[phase][(int(round)-1)*r.n+int(u)-1]
}

// note puts a message on record, lost or not.
func (n *network) note(m *Message) {
	if m.Kind == Answer {
		n.noteAnswer(m)
		return
	}
	c := n.record.contact(m.Phase, m.Round, m.From)
	if c.peer() == nobody {
		*c = contact(-m.To)
	}
	// The properties rest on every contact in three of the phases, and on none in Find-Min.
	if c.peer() != m.To && m.Phase != FindMin {
		n.err = fmt.Errorf("agent %d contacts two peers in a round of %v, and only one can be on record: "+
			"give the phase more rounds instead, or extend model/record.go", m.From, m.Phase)
	}
	if m.Kind == Pull {
		n.notePull(m)
	} else {
		n.notePush(m, c)
	}
}

func (n *network) notePull(m *Message) {
	if m.Phase != Commitment {
		return
	}
	if n.IsMember(m.From) {
		n.record.exposed[m.To] = true
	} else if !n.acts(m.To) && n.staysUp(m.From) {
		n.record.audited[m.To] = true
	}
}

func (n *network) notePush(m *Message, c *contact) {
	isFirstToArrive := !m.Lost && c.peer() == m.To && !c.arrived()
	if !isFirstToArrive {
		return
	}
	*c = contact(m.To)
	if m.Phase == Voting {
		n.record.votes.add(m.To, int(m.From)-1, m.Round)
	}
}

func (n *network) noteAnswer(m *Message) {
	if m.Lost {
		return
	}
	r := &n.record
	c := r.contact(m.Phase, m.Round, m.To)
	if c.peer() == m.From && !m.isSilence() {
		*c = contact(m.From)
	}
	if m.Phase == Commitment && !r.audited[m.From] && n.staysUp(m.To) {
		r.audited[m.From] = true
		r.firstAnswer[m.From] = m.Intention
	}
}

// The rest is how an [Execution] reads the definition.

func (n *network) ownOf(u Agent) Certificate   { return n.agents[u].own }
func (n *network) heldBy(u Agent) Certificate  { return n.agents[u].min }
func (n *network) decisionOf(u Agent) Decision { return n.agents[u].decision }
func (n *network) voted(u Agent) bool          { return n.record.votes.has(u) }
func (n *network) audited(u Agent) bool        { return n.record.audited[u] }
func (n *network) exposed(u Agent) bool        { return n.record.exposed[u] }

func (n *network) contact(phase Phase, round Round, u Agent) (Agent, bool) {
	c := n.record.contact(phase, round, u)
	return c.peer(), c.arrived()
}

func (n *network) voters(u Agent, yield func(Agent, Round) bool) {
	for place, round := range n.record.votes.of(u) {
		if !yield(Agent(place+1), round) {
			return
		}
	}
}

func (n *network) surviving(yield func(Certificate) bool) {
	seen := map[Certificate]bool{}
	var last Certificate // most agents hold the same one, and this saves looking it up
	for _, u := range n.Honest() {
		held := n.agents[u].min
		isRepeat := len(seen) > 0 && (held == last || seen[held])
		if isRepeat || !n.staysUp(u) {
			continue
		}
		if !yield(held) {
			return
		}
		seen[held] = true
		last = held
	}
}

func (n *network) declared(label Agent) []Vote {
	return n.declaredVotes.find(n.cfg, n.active, label, func(u Agent) Intention {
		if n.record.audited[u] {
			return n.record.firstAnswer[u]
		}
		return Intention{ballots: n.agents[u].H}
	})
}
