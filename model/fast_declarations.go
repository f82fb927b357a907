package model

// declarations is what Commitment leaves behind when there is a coalition: who
// was pulled, and what the members answered.
type declarations struct {
	asked    []bool // by label: pulled by an honest agent
	exposed  []bool // by label: pulled by a member
	watched  []bool // by label: the next honest pull may change something
	watching int    // how many are watched; with none, the rest of Commitment is skipped

	further     []answer   // by answerID, from n+1
	furtherSent []answerID // by round and asker; 0 for a member's first answer

	// The votes that members declared for the rounds in which they deviate, in a linked
	// list for each label. A link is a place in claims plus one, and 0 ends the list.
	indexed   bool
	lastClaim []int32
	claims    []chainedClaim
}

// answer is a list that a member gave, and what the asker made of it.
type answer struct {
	member Agent
	said   Intention
	heard  Intention // silence, if what it said is malformed
}

type chainedClaim struct {
	answer  answerID
	round   Round
	earlier int32
}

func newDeclarations(n int) declarations {
	return declarations{asked: make([]bool, n+1), exposed: make([]bool, n+1), watched: make([]bool, n+1)}
}

func (d *declarations) resetDeclarations() {
	clear(d.asked)
	clear(d.exposed)
	for u := range d.watched {
		d.watched[u] = true
	}
	d.watching = len(d.watched) - 1
	if len(d.further) > 0 {
		clear(d.furtherSent)
	}
	d.further = d.further[:0]
	d.indexed = false
}

func (d *declarations) watch(u Agent, on bool) {
	if d.watched[u] == on {
		return
	}
	d.watched[u] = on
	if on {
		d.watching++
	} else {
		d.watching--
	}
}

// answerCommitment has the members answer the honest pulls of a round, and notes who is pulled.
func (c *fastCoalition) answerCommitment(peers []Agent) {
	x := c.x
	t := x.cfg.Coalition
	for i, peer := range peers[t:] {
		if !c.watched[peer] {
			continue
		}
		if x.IsMember(peer) {
			c.declare(peer, x.active[t+i])
		} else {
			c.watch(peer, false)
		}
		c.asked[peer] = true
	}
	// Only now, as no answer of a member may depend on what this round brings.
	for _, peer := range peers[:t] {
		c.exposed[peer] = true
	}
}

func (c *fastCoalition) declare(member, asker Agent) {
	m := &c.members[member]
	said := c.say(member, asker)
	if !c.asked[member] {
		m.first = c.hear(member, said)
	}
	if said != m.first.said {
		id := c.furtherAnswer(member, said)
		*c.furtherTo(c.round, asker) = id
	} else if c.moves.Declare == nil {
		c.watch(member, false) // it will say the same until it gets another list
	}
}

func (c *fastCoalition) hear(member Agent, said Intention) answer {
	c.noteList(member, said)
	if !c.x.isIntention(said) {
		return answer{member: member, said: said}
	}
	return answer{member: member, said: said, heard: said}
}

// furtherAnswer returns the ID of an answer that is not the member's first, and gives it one if it is new.
func (c *fastCoalition) furtherAnswer(member Agent, said Intention) answerID {
	m := &c.members[member]
	n := c.x.cfg.N
	for _, id := range m.further {
		if c.further[int(id)-n-1].said == said {
			return id
		}
	}
	c.furtherSent = extend(c.furtherSent, c.x.cfg.Q*n)
	c.further = append(c.further, c.hear(member, said))
	id := answerID(n + len(c.further))
	m.further = append(m.further, id)
	return id
}

func (c *fastCoalition) furtherTo(round Round, asker Agent) *answerID {
	return &c.furtherSent[(int(round)-1)*c.x.cfg.N+int(asker)-1]
}

func (c *fastCoalition) declaration(member Agent) Intention {
	if c.asked[member] {
		return c.members[member].first.heard
	}
	return c.members[member].intention
}

// appendKept adds the claims that match a vote which a member pushed, unless it deviates in that round.
func (c *fastCoalition) appendKept(claims []claim, v Vote) []claim {
	m := &c.members[v.Voter]
	if m.deviation == everyRound || m.deviation == v.Round {
		return claims
	}
	for _, id := range m.further {
		claims = append(claims, claim{id, v})
	}
	return append(claims, claim{answerID(v.Voter), v})
}

// appendDeviating adds the claims for a label that members made for the rounds in which they deviate.
func (c *fastCoalition) appendDeviating(claims []claim, label Agent) []claim {
	if !c.indexed {
		c.indexClaims()
	}
	for link := c.lastClaim[label]; link != 0; link = c.claims[link-1].earlier {
		chained := c.claims[link-1]
		voter, in := c.x.answer(chained.answer)
		vote := Vote{voter, chained.round, in.vote(chained.round)}
		claims = append(claims, claim{chained.answer, vote})
	}
	return claims
}

func (c *fastCoalition) indexClaims() {
	c.indexed = true
	c.claims = c.claims[:0]
	c.lastClaim = extend(c.lastClaim, c.x.cfg.N+1)
	clear(c.lastClaim)
	for _, u := range c.x.Members() {
		m := &c.members[u]
		if m.deviation == 0 {
			continue
		}
		c.indexAnswer(answerID(u), m.deviation)
		for _, id := range m.further {
			c.indexAnswer(id, m.deviation)
		}
	}
}

func (c *fastCoalition) indexAnswer(id answerID, deviation Round) {
	_, in := c.x.answer(id)
	first, last := deviation, deviation
	if deviation == everyRound {
		first, last = 1, Round(in.Len())
	}
	for round := first; round <= last; round++ {
		label := in.target(round)
		c.claims = append(c.claims, chainedClaim{answer: id, round: round, earlier: c.lastClaim[label]})
		c.lastClaim[label] = int32(len(c.claims))
	}
}
