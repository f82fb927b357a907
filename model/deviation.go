package model

// deviation is the model's side of a [Coalition]: it calls the strategy's moves
// and applies them to each round.
type deviation struct {
	x        *Execution
	strategy Strategy
	moves    Moves
	err      error

	phase Phase
	round Round
	turn  turn
	coins Round

	members    []member    // by label
	operations []operation // of this round
	sent       []Residue   // by member and round
	made       map[Certificate]certID
	shown      []bool // by label: the votes that it received have reached a member
	declarations
}

type member struct {
	position  int32 // among the active agents
	intention Intention
	first     answer     // to an honest agent, if it was asked
	further   []answerID // that differ from the first
	strays    Round      // where an answer or a push may differ from the list that it drew: 0, one round or everyRound
	busy      bool       // it has its operation for this round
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
func (c *Coalition) strayed(member Agent, in Intention) {
	if m := &c.members[member]; in.ballots == &c.x.drawn[member] && c.x.isIntention(in) {
		m.stray(in.round)
	} else {
		m.strays = everyRound
	}
}

// operation replaces what the protocol has a member do in a round.
type operation struct {
	position    int32
	peer        Agent
	value       Residue
	certificate certID
}

func newCoalition(x *Execution) *Coalition {
	return &Coalition{
		Protocol: build(x.cfg, x.rules),
		deviation: deviation{
			x:            x,
			members:      make([]member, x.Honest()[0]),
			sent:         make([]Residue, x.cfg.Coalition*x.cfg.Q),
			shown:        make([]bool, x.cfg.N+1),
			made:         map[Certificate]certID{},
			declarations: newDeclarations(x.cfg.N),
		},
	}
}

func (c *Coalition) start(strategy Strategy) {
	c.strategy, c.err, c.moves = strategy, nil, Moves{}
	c.phase, c.round, c.coins, c.operations = Commitment, 1, 0, c.operations[:0]
	for i, u := range c.x.Members() {
		c.members[u] = member{position: int32(i), intention: c.x.intention(u), further: c.members[u].further[:0]}
	}
	// Whatever the last run did to its copy must not carry over.
	copy(c.active, c.x.active)
	copy(c.faulty, c.x.faulty)
	clear(c.made)
	clear(c.shown)
	c.forget()
	c.turn = beforeRound
	c.moves = strategy.Start(c)
	c.turn = waiting
}

func (c *Coalition) before(phase Phase, round Round) {
	c.phase, c.round = phase, round
	c.call(c.moves.Before, beforeRound)
}

func (c *Coalition) after() {
	for _, op := range c.operations {
		c.members[c.x.active[op.position]].busy = false
	}
	c.operations = c.operations[:0]
	c.call(c.moves.After, afterRound)
}

func (c *Coalition) call(move func(Phase, Round), turn turn) {
	if move != nil {
		c.turn = turn
		move(c.phase, c.round)
		c.turn = waiting
	}
}

func (c *Coalition) record(a Action) {
	if observe := c.x.Observer.Action; observe != nil {
		a.Phase, a.Round, a.After = c.phase, c.round, c.turn == afterRound
		turn := c.turn
		c.turn = waiting // an observer may look at anything
		observe(a)
		c.turn = turn
	}
}

// intern gives copies of one certificate one ID, so that a run can settle.
func (c *Coalition) intern(cert Certificate) certID {
	x := c.x
	cert.unlisted() // to pass a certificate on is to use it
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

func (c *Coalition) redirect(peers []Agent) {
	for _, op := range c.operations {
		peers[op.position] = op.peer
	}
}

func (c *Coalition) castVotes(peers []Agent, values []Residue) {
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

func (c *Coalition) sentBy(member Agent, round Round) Residue {
	return c.sent[(int(round)-1)*c.x.cfg.Coalition+int(c.members[member].position)]
}

func (c *Coalition) answerFindMin(peers []Agent, answers []certID) {
	x := c.x
	for i := x.cfg.Coalition; i < len(peers); i++ {
		member, asker := peers[i], x.active[i]
		if !x.IsMember(member) {
			continue
		}
		c.turn = answering
		cert, ok := c.moves.Offer(member, asker)
		id := c.intern(cert)
		c.turn = waiting
		if !ok {
			answers[i] = 0
			c.record(Action{Kind: DoIgnore, Member: member, Peer: asker})
		} else if id != answers[i] {
			answers[i] = id
			c.record(Action{Kind: DoOffer, Member: member, Peer: asker, Certificate: cert})
		}
	}
}

func (c *Coalition) keepInsisting() {
	for _, u := range c.x.Members() {
		if id := c.members[u].insists; id != 0 {
			c.x.held[u] = id
		}
	}
}

func (c *Coalition) push(peers []Agent, pushed []certID) {
	for _, op := range c.operations {
		peers[op.position], pushed[op.position] = op.peer, op.certificate
	}
}
