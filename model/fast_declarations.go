package model

// declarations is what Commitment leaves behind when there is a coalition: who
// was pulled, and what the members answered.
type declarations struct {
	asked    []bool // by label: pulled by an honest agent
	exposed  []bool // by label: pulled by a member
	watched  []bool // by label: the next honest pull may change something
	watching int

	further     []answer   // by answerID, from n+1
	furtherSent []answerID // by round and asker; 0 for a member's first answer

	// The votes that members declared for the rounds in which they stray, chained by the label that they are for.
	indexed   bool
	lastClaim []int32
	claims    []chainedClaim
}

// answer is a list that a member gave, and what the asker made of it.
type answer struct {
	member      Agent
	said, heard Intention
}

type chainedClaim struct {
	answer  answerID
	round   Round
	earlier int32
}

func newDeclarations(n int) declarations {
	return declarations{asked: make([]bool, n+1), exposed: make([]bool, n+1), watched: make([]bool, n+1)}
}

func (d *declarations) forget() {
	clear(d.asked)
	clear(d.exposed)
	for u := range d.watched {
		d.watched[u] = true
	}
	d.watching = len(d.watched) - 1
	if len(d.further) > 0 {
		clear(d.furtherSent)
	}
	d.further, d.indexed = d.further[:0], false
}

func (d *declarations) watch(u Agent, on bool) {
	if d.watched[u] == on {
		return
	}
	if d.watched[u] = on; on {
		d.watching++
	} else {
		d.watching--
	}
}

func (c *cheats) answerCommitment(peers []Agent) {
	x, t := c.x, c.x.cfg.Coalition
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

func (c *cheats) declare(member, asker Agent) {
	m, said := &c.members[member], c.say(member, asker)
	if !c.asked[member] {
		m.first = c.hear(member, said)
	}
	if said != m.first.said {
		id := c.furtherAnswer(member, said)
		*c.furtherTo(c.round, asker) = id
	} else if c.moves.Declare == nil {
		c.watch(member, false)
	}
}

func (c *cheats) hear(member Agent, said Intention) answer {
	if c.strayed(member, said); !c.x.isIntention(said) {
		return answer{member: member, said: said}
	}
	return answer{member, said, said}
}

func (c *cheats) furtherAnswer(member Agent, said Intention) answerID {
	m, n := &c.members[member], c.x.cfg.N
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

func (c *cheats) furtherTo(round Round, asker Agent) *answerID {
	return &c.furtherSent[(int(round)-1)*c.x.cfg.N+int(asker)-1]
}

func (c *cheats) declaration(member Agent) Intention {
	if c.asked[member] {
		return c.members[member].first.heard
	}
	return c.members[member].intention
}

// appendKept adds the claims that match a vote which a member pushed, unless it strays in that round.
func (c *cheats) appendKept(claims []claim, v Vote) []claim {
	m := &c.members[v.Voter]
	if m.strays == everyRound || m.strays == v.Round {
		return claims
	}
	for _, id := range m.further {
		claims = append(claims, claim{id, v})
	}
	return append(claims, claim{answerID(v.Voter), v})
}

func (c *cheats) appendStrays(claims []claim, label Agent) []claim {
	if !c.indexed {
		c.indexClaims()
	}
	for at := c.lastClaim[label]; at != 0; at = c.claims[at-1].earlier {
		id, round := c.claims[at-1].answer, c.claims[at-1].round
		voter, in := c.x.answer(id)
		claims = append(claims, claim{id, Vote{voter, round, in.vote(round)}})
	}
	return claims
}

func (c *cheats) indexClaims() {
	c.indexed, c.claims, c.lastClaim = true, c.claims[:0], extend(c.lastClaim, c.x.cfg.N+1)
	clear(c.lastClaim)
	index := func(id answerID, strays Round) {
		_, in := c.x.answer(id)
		first, last := strays, strays
		if strays == everyRound {
			first, last = 1, Round(in.Len())
		}
		for round := first; round <= last; round++ {
			chain := &c.lastClaim[in.target(round)]
			c.claims = append(c.claims, chainedClaim{id, round, *chain})
			*chain = int32(len(c.claims))
		}
	}
	for _, u := range c.x.Members() {
		if m := &c.members[u]; m.strays != 0 {
			index(answerID(u), m.strays)
			for _, id := range m.further {
				index(id, m.strays)
			}
		}
	}
}
