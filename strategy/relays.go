package strategy

import (
	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/model"
)

// These strategies tamper with the certificates of honest agents.

// recolor puts a member's own colour in each honest certificate that it adopts.
func recolor(c *model.Coalition) model.Moves {
	return model.Moves{After: func(phase model.Phase, _ model.Round) {
		if phase != model.FindMin {
			return
		}
		for _, member := range c.Members() {
			held := c.Held(member)
			if c.IsHonest(held.Owner) && held.Color != c.Color(member) {
				held.Color = c.Color(member)
				c.Hold(member, held)
			}
		}
	}}
}

// impersonate has each member declare a vote for an honest victim, and withhold
// it. That gives the member a second draw: the k that the victim would have had.
// Members share victims if they outnumber the honest agents. On a graph a victim
// is a neighbour, and a member without one follows the protocol.
func impersonate(c *model.Coalition) model.Moves {
	type pair struct{ member, victim model.Agent }
	pairs := make([]pair, 0, len(c.Members()))
	for i, member := range c.Members() {
		peers := honestPeers(c, member)
		if len(peers) == 0 {
			continue
		}
		victim := peers[i%len(peers)]
		list := c.Intention(member)
		c.Intend(member, list.With(1, model.Ballot{To: victim, Value: list.At(1).Value}))
		pairs = append(pairs, pair{member, victim})
	}
	before := func(phase model.Phase, round model.Round) {
		if round != 1 {
			return
		}
		for _, p := range pairs {
			switch phase {
			case model.Voting:
				c.Idle(p.member)
			case model.FindMin:
				c.Pull(p.member, p.victim)
			}
		}
	}
	after := func(phase model.Phase, round model.Round) {
		if phase != model.FindMin || round != 1 {
			return
		}
		for _, p := range pairs {
			c.Hold(p.member, betterDraw(c, p.member))
		}
	}
	return model.Moves{Before: before, After: after}
}

// betterDraw returns the certificate that a member has just pulled, with the withheld
// vote and the member's colour put in, if that beats its own. Otherwise it returns its own.
func betterDraw(c *model.Coalition, member model.Agent) model.Certificate {
	own := c.Own(member)
	pulled, answered := c.Answer(member)
	withheld := model.Vote{Voter: member, Round: 1, Value: c.Intention(member).At(1).Value}
	k := tallyPlus(c, pulled, withheld.Value)
	if !answered || k >= own.K {
		return own
	}
	forged := model.Certificate{K: k, Color: own.Color, Owner: pulled.Owner}
	return forged.WithVotes(append(pulled.Votes(), withheld))
}

// abort makes the election fail if the coalition is about to lose. The first
// member with an honest peer then pushes it a certificate that no honest agent holds.
func abort(c *model.Coalition) model.Moves {
	return model.Moves{Before: func(phase model.Phase, round model.Round) {
		if phase != model.Coherence || round != 1 {
			return
		}
		for _, member := range c.Members() {
			peers := honestPeers(c, member)
			if len(peers) == 0 {
				continue
			}
			held := c.Held(member)
			if !coalition.HasColor(c.Protocol, held.Color) {
				held.Color = c.Color(member)
				c.Push(member, peers[0], held)
			}
			return
		}
	}}
}
