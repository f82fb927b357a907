package model

// networkCoalition is what the definition keeps of the members. They are agents
// like any other, whose messages and holdings the strategy replaces.
//
// The agents' memory is used again in the next execution, so a strategy is
// only ever handed copies.
type networkCoalition struct {
	n *network

	// By label.
	members    []networkMember
	lists      []Intention // what the members have pulled
	pulled     []bool      // lists has its answer, or it was pulled and cannot answer
	voteCopies []*voteSet  // of the votes that it received
}

type networkMember struct {
	intention Intention
	asked     bool         // by an honest agent, in Commitment
	operation *operation   // of this round
	answer    *Certificate // to this round's pull in Find-Min
	insists   *Certificate
}

func (n *network) newCoalitionState(*Coalition) coalitionState {
	labels := n.cfg.N + 1
	n.members = &networkCoalition{
		n:          n,
		members:    make([]networkMember, n.firstHonest()),
		lists:      make([]Intention, labels),
		pulled:     make([]bool, labels),
		voteCopies: make([]*voteSet, labels),
	}
	return n.members
}

func (c *networkCoalition) begin() {
	clear(c.lists)
	clear(c.pulled)
	clear(c.voteCopies)
	for _, u := range c.n.Members() {
		c.members[u] = networkMember{intention: NewIntention(c.n.agents[u].H.list)}
	}
}

// deviate puts what the members really send in place of what the protocol has them send.
func (c *networkCoalition) deviate(messages []Message) []Message {
	return keepMessages(messages, func(m *Message) bool {
		switch {
		case !c.n.IsMember(m.From):
			return true
		case m.Kind == Answer:
			return c.reply(m)
		}
		return c.redirect(m)
	})
}

// redirect applies a member's operation to a pull or a push, and reports whether it is sent.
// In a variant with several messages a round, the operation applies to each.
func (c *networkCoalition) redirect(m *Message) bool {
	member := &c.members[m.From]
	if m.Kind == Pull {
		member.answer = nil
	}
	if op := member.operation; op != nil {
		m.To = op.peer
		switch op.kind {
		case DoVote:
			m.Vote = op.value
		case DoPush:
			m.Certificate = op.certificate
		}
	}
	return c.n.Linked(m.From, m.To)
}

// reply has the strategy fill in a member's answer, and reports whether it is sent.
func (c *networkCoalition) reply(m *Message) bool {
	if c.n.IsMember(m.To) {
		return true // members do not cheat each other
	}
	if m.Phase != Commitment {
		offered, answers := c.n.coalition.offer(m.From, m.To)
		m.Certificate = offered
		return answers
	}
	said := c.n.coalition.say(m.From, m.To)
	if c.n.isIntention(said) {
		m.Intention = NewIntention(said.Ballots())
	} else {
		m.Intention = Intention{}
	}
	c.members[m.From].asked = true
	return true
}

// learn pools what the members' pulls bring.
func (c *networkCoalition) learn(messages []Message) {
	for i := range messages {
		m := &messages[i]
		switch {
		case m.Kind == Pull && c.n.IsMember(m.From):
			if m.Phase == Commitment && !c.n.acts(m.To) {
				c.pulled[m.To] = true
			}
		case m.Kind == Answer && c.n.IsMember(m.To) && !m.Lost:
			c.learnAnswer(m)
		}
	}
}

func (c *networkCoalition) learnAnswer(m *Message) {
	if m.Phase != Commitment {
		c.members[m.To].answer = new(m.Certificate)
	} else if !c.pulled[m.From] {
		c.pulled[m.From] = true
		c.lists[m.From] = NewIntention(m.Intention.list)
	}
}

func (c *networkCoalition) endRound() {
	for _, u := range c.n.Members() {
		member := &c.members[u]
		member.operation = nil
		if member.insists != nil {
			c.n.agents[u].min = *member.insists
		}
	}
}

func (c *networkCoalition) intention(member Agent) Intention { return c.members[member].intention }

func (c *networkCoalition) wasAsked(member Agent) bool { return c.members[member].asked }

func (c *networkCoalition) listOf(u Agent) (Intention, bool) { return c.lists[u], c.pulled[u] }

func (c *networkCoalition) answerTo(member Agent) (Certificate, bool) {
	if cert := c.members[member].answer; cert != nil {
		return *cert, true
	}
	return Certificate{}, false
}

func (c *networkCoalition) show(cert Certificate) Certificate {
	votes := cert.votes
	inAgentsMemory := votes != nil && c.n.isLabel(votes.receiver) && votes == &c.n.agents[votes.receiver].W
	if !inAgentsMemory {
		return cert
	}
	if c.voteCopies[votes.receiver] == nil {
		c.voteCopies[votes.receiver] = cert.WithVotes(votes.list).votes
	}
	cert.votes = c.voteCopies[votes.receiver]
	return cert
}

func (c *networkCoalition) intend(member Agent, in Intention) {
	c.members[member].intention = in
	c.n.agents[member].H = &ballots{list: in.Ballots()}
}

func (c *networkCoalition) hold(member Agent, cert Certificate, insists bool) {
	c.n.agents[member].min = cert
	if insists {
		c.members[member].insists = &cert
	} else {
		c.members[member].insists = nil
	}
}

func (c *networkCoalition) operate(member Agent, op operation) { c.members[member].operation = &op }
