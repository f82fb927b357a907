package model

// cheats is the coalition's side of the fast path.
type cheats struct {
	*Coalition
	x *fast

	members    []member   // by label
	operations []override // of this round
	sent       []Residue  // by member and round
	made       map[Certificate]certID
	ignored    map[pull]bool // in Find-Min
	shown      []bool        // by label: the votes that it received have reached a member
	declarations
}

type pull struct {
	round Round
	asker Agent
}

type member struct {
	position  int32 // among the active agents
	intention Intention
	first     answer     // to an honest agent, if it was asked
	further   []answerID // that differ from the first
	strays    Round      // where an answer or a push may differ from the list that it drew: 0, one round or everyRound
	insists   certID
}

const everyRound Round = -1

func (m *member) stray(round Round) {
	if m.strays == 0 {
		m.strays = round
	} else if round != 0 && round != m.strays {
		m.strays = everyRound
	}
}

// strayed notes a list that a member holds or says.
func (c *cheats) strayed(member Agent, in Intention) {
	if m := &c.members[member]; in.ballots == &c.x.drawn[member] && c.x.isIntention(in) {
		m.stray(in.round)
	} else {
		m.strays = everyRound
	}
}

// override is an operation, in the terms of the tables.
type override struct {
	position    int32
	peer        Agent
	value       Residue
	certificate certID
}

func (x *fast) newCoalitionState(c *Coalition) coalitionState {
	x.reserve = &cheats{
		Coalition: c, x: x,
		members:      make([]member, x.firstHonest()),
		sent:         make([]Residue, x.cfg.Coalition*x.cfg.Q),
		shown:        make([]bool, x.cfg.N+1),
		made:         map[Certificate]certID{},
		ignored:      map[pull]bool{},
		declarations: newDeclarations(x.cfg.N),
	}
	return x.reserve
}

func (c *cheats) begin() {
	for i, u := range c.x.Members() {
		c.members[u] = member{position: int32(i), intention: c.x.intention(u), further: c.members[u].further[:0]}
	}
	c.operations = c.operations[:0]
	clear(c.made)
	clear(c.ignored)
	clear(c.shown)
	c.forget()
}

func (c *cheats) endRound() { c.operations = c.operations[:0] }

func (c *cheats) intention(member Agent) Intention { return c.members[member].intention }

func (c *cheats) wasAsked(member Agent) bool { return c.asked[member] }

func (c *cheats) listOf(u Agent) (in Intention, known bool) {
	if known = c.exposed[u]; known {
		_, in = c.x.answer(answerID(u))
	}
	return in, known
}

func (c *cheats) answerTo(member Agent) (Certificate, bool) {
	id := c.x.answers[c.members[member].position]
	return c.x.certificates[id], id != 0
}

func (c *cheats) intend(member Agent, in Intention) {
	c.members[member].intention = in
	c.strayed(member, in)
	c.watch(member, true)
}

func (c *cheats) hold(member Agent, cert Certificate, insists bool) {
	id, m := c.intern(cert), &c.members[member]
	c.x.settled = c.x.settled && c.x.held[member] == id
	if c.x.held[member], m.insists = id, 0; insists {
		m.insists = id
	}
}

func (c *cheats) operate(member Agent, op operation) {
	m := &c.members[member]
	o := override{position: m.position, peer: op.peer, value: op.value}
	if c.phase == Voting {
		m.stray(c.round)
	} else if c.phase == Coherence && op.peer != nobody {
		o.certificate = c.intern(op.certificate)
	}
	c.operations = append(c.operations, o)
}

// intern gives copies of one certificate one ID, so that a run can settle.
func (c *cheats) intern(cert Certificate) certID {
	x := c.x
	if x.Color(cert.Owner) != 0 && x.certificates[cert.Owner] == cert {
		return certID(cert.Owner)
	}
	id, ok := c.made[cert]
	if !ok {
		id = certID(len(x.certificates))
		x.certificates, c.made[cert] = append(x.certificates, cert), id
	}
	return id
}

func (c *cheats) redirect(peers []Agent) {
	for _, op := range c.operations {
		peers[op.position] = op.peer
	}
}

func (c *cheats) castVotes(peers []Agent, values []Residue) {
	members := c.x.Members()
	for i, u := range members {
		if in := &c.members[u].intention; in.round == c.round || in.ballots != &c.x.drawn[u] {
			peers[i], values[i] = in.target(c.round), in.vote(c.round)
		}
	}
	for _, op := range c.operations {
		peers[op.position], values[op.position] = op.peer, op.value
	}
	copy(c.sent[(int(c.round)-1)*len(members):], values[:len(members)])
}

func (c *cheats) sentBy(member Agent, round Round) Residue {
	return c.sent[(int(round)-1)*c.x.cfg.Coalition+int(c.members[member].position)]
}

func (c *cheats) answerFindMin(peers []Agent, answers []certID) {
	x := c.x
	for i := x.cfg.Coalition; i < len(peers); i++ {
		member, asker := peers[i], x.active[i]
		if !x.IsMember(member) {
			continue
		}
		if cert, ok := c.offer(member, asker); ok {
			answers[i] = c.intern(cert)
		} else {
			answers[i], c.ignored[pull{c.round, asker}] = 0, true
		}
	}
}

func (c *cheats) keepInsisting() {
	for _, u := range c.x.Members() {
		if id := c.members[u].insists; id != 0 {
			c.x.held[u] = id
		}
	}
}

func (c *cheats) push(peers []Agent, pushed []certID) {
	for _, op := range c.operations {
		peers[op.position], pushed[op.position] = op.peer, op.certificate
	}
}
