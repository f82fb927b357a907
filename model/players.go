package model

// players is the coalition's side of the definition. Its members are agents
// like any other, whose messages and holdings the strategy replaces.
//
// The agents' memory is used again in the next execution, so a strategy is
// only ever handed copies.
type players struct {
	*Coalition
	n *network

	members []player    // by label
	lists   []Intention // by label: what the members have pulled
	pulled  []bool      // by label: lists has its answer, or it is faulty and was pulled
	copies  []*voteSet  // by label: of the votes that it received
}

type player struct {
	intention Intention
	asked     bool
	operation *operation   // of this round
	answer    *Certificate // to this round's pull in Find-Min
	insists   *Certificate
}

func (n *network) side(c *Coalition) side {
	labels := n.cfg.N + 1
	n.players = &players{
		Coalition: c, n: n, members: make([]player, n.Honest()[0]),
		lists: make([]Intention, labels), pulled: make([]bool, labels), copies: make([]*voteSet, labels),
	}
	return n.players
}

func (p *players) begin() {
	clear(p.lists)
	clear(p.pulled)
	clear(p.copies)
	for _, u := range p.n.Members() {
		p.members[u] = player{intention: NewIntention(p.n.agents[u].H.list)}
	}
}

// deviate puts what the members really send in place of what the protocol has them send.
func (p *players) deviate(messages []Message) []Message {
	sent := messages[:0]
	for i := range messages {
		m := &messages[i]
		switch {
		case !p.n.IsMember(m.From):
		case m.Kind == Answer && !p.reply(m), m.Kind != Answer && !p.redirect(m):
			continue
		}
		sent = append(sent, *m)
	}
	return sent
}

// redirect applies a member's operation, and reports whether anything is sent.
func (p *players) redirect(m *Message) bool {
	p.members[m.From].answer = nil
	if op := p.members[m.From].operation; op != nil {
		m.To, m.Vote, m.Certificate = op.peer, op.value, op.certificate
	}
	return p.n.Linked(m.From, m.To)
}

// reply has the strategy answer an honest agent, and reports whether it does.
func (p *players) reply(m *Message) (answers bool) {
	switch {
	case p.n.IsMember(m.To):
		return true
	case m.Phase == FindMin:
		m.Certificate, answers = p.offer(m.From, m.To)
		return answers
	}
	said := p.say(m.From, m.To)
	if m.Intention = (Intention{}); p.n.isIntention(said) {
		m.Intention = NewIntention(said.Ballots())
	}
	p.members[m.From].asked = true
	return true
}

// learn pools what the members' pulls bring.
func (p *players) learn(messages []Message) {
	for i := range messages {
		switch m := &messages[i]; {
		case m.Kind == Pull && m.Phase == Commitment && p.n.IsMember(m.From) && p.n.IsFaulty(m.To):
			p.pulled[m.To] = true
		case m.Kind != Answer || m.Lost || !p.n.IsMember(m.To):
		case m.Phase == FindMin:
			p.members[m.To].answer = new(m.Certificate)
		case !p.pulled[m.From]:
			p.lists[m.From], p.pulled[m.From] = NewIntention(m.Intention.list), true
		}
	}
}

func (p *players) endRound() {
	for _, u := range p.n.Members() {
		p.members[u].operation = nil
		if cert := p.members[u].insists; cert != nil {
			p.n.agents[u].min = *cert
		}
	}
}

func (p *players) intention(member Agent) Intention { return p.members[member].intention }

func (p *players) wasAsked(member Agent) bool { return p.members[member].asked }

func (p *players) listOf(u Agent) (Intention, bool) { return p.lists[u], p.pulled[u] }

func (p *players) answerTo(member Agent) (Certificate, bool) {
	if cert := p.members[member].answer; cert != nil {
		return *cert, true
	}
	return Certificate{}, false
}

func (p *players) show(cert Certificate) Certificate {
	if s := cert.votes; s != nil && p.n.isLabel(s.receiver) && s == &p.n.agents[s.receiver].W {
		if p.copies[s.receiver] == nil {
			p.copies[s.receiver] = cert.WithVotes(s.list).votes
		}
		cert.votes = p.copies[s.receiver]
	}
	return cert
}

func (p *players) intend(member Agent, in Intention) {
	p.members[member].intention = in
	p.n.agents[member].H = &ballots{list: in.Ballots()}
}

func (p *players) hold(member Agent, cert Certificate, insists bool) {
	p.n.agents[member].min, p.members[member].insists = cert, nil
	if insists {
		p.members[member].insists = &cert
	}
}

func (p *players) operate(member Agent, op operation) { p.members[member].operation = &op }
