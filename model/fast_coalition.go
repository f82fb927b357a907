package model

// fastCoalition is what the fast path keeps of the members.
type fastCoalition struct {
	*Coalition
	x *fast

	members   []fastMember // by label
	overrides []override   // of this round
	sent      []Residue    // the members' votes, by round and position
	made      map[Certificate]certID
	ignored   map[pullID]bool // in Find-Min
	shown     []bool          // by label: the votes that it received have reached a member
	declarations
}

type pullID struct {
	round Round
	asker Agent
}

type fastMember struct {
	position  int32 // among the active agents
	intention Intention
	first     answer     // to an honest agent, if it was asked
	further   []answerID // that differ from the first
	insists   certID

	// deviation is the round of Voting in which an answer or a push may differ from the
	// list that the member drew. It is 0 if there is none, and everyRound if there are more.
	deviation Round
}

const everyRound Round = -1

// deviateIn takes 0 for no round.
func (m *fastMember) deviateIn(round Round) {
	if m.deviation == 0 {
		m.deviation = round
	} else if round != 0 && round != m.deviation {
		m.deviation = everyRound
	}
}

// noteList notes where a list that a member holds or says differs from the one that it drew.
func (c *fastCoalition) noteList(member Agent, in Intention) {
	m := &c.members[member]
	if c.startsFromDrawn(member, in) && c.x.isIntention(in) {
		m.deviateIn(in.changedRound)
	} else {
		m.deviation = everyRound
	}
}

// startsFromDrawn reports whether in is the list that a member drew, but for at most one ballot.
func (c *fastCoalition) startsFromDrawn(member Agent, in Intention) bool {
	return in.ballots == &c.x.drawn[member]
}

// override is an operation, in the terms of the tables.
type override struct {
	position    int32
	peer        Agent
	value       Residue
	certificate certID
}

func (x *fast) newCoalitionState(c *Coalition) coalitionState {
	x.keptMembers = &fastCoalition{
		Coalition:    c,
		x:            x,
		members:      make([]fastMember, x.firstHonest()),
		sent:         make([]Residue, x.cfg.Coalition*x.cfg.Q),
		shown:        make([]bool, x.cfg.N+1),
		made:         map[Certificate]certID{},
		ignored:      map[pullID]bool{},
		declarations: newDeclarations(x.cfg.N),
	}
	return x.keptMembers
}

func (c *fastCoalition) begin() {
	for i, u := range c.x.Members() {
		m := &c.members[u]
		*m = fastMember{position: int32(i), intention: c.x.intention(u), further: m.further[:0]}
	}
	c.overrides = c.overrides[:0]
	clear(c.made)
	clear(c.ignored)
	clear(c.shown)
	c.resetDeclarations()
}

func (c *fastCoalition) endRound() { c.overrides = c.overrides[:0] }

func (c *fastCoalition) intention(member Agent) Intention { return c.members[member].intention }

func (c *fastCoalition) wasAsked(member Agent) bool { return c.asked[member] }

func (c *fastCoalition) listOf(u Agent) (Intention, bool) {
	if !c.exposed[u] {
		return Intention{}, false
	}
	_, in := c.x.answer(answerID(u))
	return in, true
}

func (c *fastCoalition) answerTo(member Agent) (Certificate, bool) {
	id := c.x.answers[c.members[member].position]
	return c.x.certificates[id], id != 0
}

func (c *fastCoalition) intend(member Agent, in Intention) {
	c.members[member].intention = in
	c.noteList(member, in)
	c.watch(member, true)
}

func (c *fastCoalition) hold(member Agent, cert Certificate, insists bool) {
	id := c.intern(cert)
	if c.x.held[member] != id {
		c.x.held[member] = id
		c.x.settled = false
	}
	if insists {
		c.members[member].insists = id
	} else {
		c.members[member].insists = 0
	}
}

func (c *fastCoalition) operate(member Agent, op operation) {
	m := &c.members[member]
	o := override{position: m.position, peer: op.peer, value: op.value}
	if c.phase == Voting {
		m.deviateIn(c.round)
	} else if op.kind == DoPush {
		o.certificate = c.intern(op.certificate)
	}
	c.overrides = append(c.overrides, o)
}

// intern gives copies of one certificate one ID, so that a run can settle.
func (c *fastCoalition) intern(cert Certificate) certID {
	x := c.x
	if x.Color(cert.Owner) != 0 && x.certificates[cert.Owner] == cert {
		return certID(cert.Owner)
	}
	id, ok := c.made[cert]
	if !ok {
		id = certID(len(x.certificates))
		x.certificates = append(x.certificates, cert)
		c.made[cert] = id
	}
	return id
}

// redirect applies the members' pulls of this round.
func (c *fastCoalition) redirect(peers []Agent) {
	for _, op := range c.overrides {
		peers[op.position] = op.peer
	}
}

// castVotes replaces the members' drawn ballots by those in their lists, and then by their operations.
func (c *fastCoalition) castVotes(peers []Agent, values []Residue) {
	members := c.x.Members()
	for i, u := range members {
		in := &c.members[u].intention
		if in.changedRound == c.round || !c.startsFromDrawn(u, *in) {
			peers[i] = in.target(c.round)
			values[i] = in.vote(c.round)
		}
	}
	for _, op := range c.overrides {
		peers[op.position] = op.peer
		values[op.position] = op.value
	}
	copy(c.sent[(int(c.round)-1)*len(members):], values)
}

func (c *fastCoalition) sentBy(member Agent, round Round) Residue {
	return c.sent[(int(round)-1)*c.x.cfg.Coalition+int(c.members[member].position)]
}

// answerFindMin has the strategy answer the honest agents that pull a member.
func (c *fastCoalition) answerFindMin(peers []Agent, answers []certID) {
	x := c.x
	for i := x.cfg.Coalition; i < len(peers); i++ {
		member, asker := peers[i], x.active[i]
		if !x.IsMember(member) {
			continue
		}
		cert, answered := c.offer(member, asker)
		if answered {
			answers[i] = c.intern(cert)
		} else {
			answers[i] = 0
			c.ignored[pullID{c.round, asker}] = true
		}
	}
}

func (c *fastCoalition) keepInsisting() {
	for _, u := range c.x.Members() {
		if id := c.members[u].insists; id != 0 {
			c.x.held[u] = id
		}
	}
}

// redirectPushes applies the members' pushes of this round of Coherence.
func (c *fastCoalition) redirectPushes(peers []Agent, pushed []certID) {
	for _, op := range c.overrides {
		peers[op.position] = op.peer
		pushed[op.position] = op.certificate
	}
}
