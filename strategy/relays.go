package strategy

import "github.com/fairgossip/fairgossip/model"

// These strategies tamper with the certificates of honest agents.

func recolor(c *model.Coalition) model.Moves {
	return model.Moves{After: func(phase model.Phase, _ model.Round) {
		if phase != model.FindMin {
			return
		}
		for _, member := range c.Members() {
			if held := c.Held(member); held.Color != c.Color(member) && c.IsHonest(held.Owner) {
				held.Color = c.Color(member)
				c.Hold(member, held)
			}
		}
	}}
}

// impersonate gives each member a second draw: the k that its victim would have
// had with the withheld vote. Members share victims if they outnumber the honest.
// On a graph a victim is a neighbour, and a member without one follows the protocol.
func impersonate(c *model.Coalition) model.Moves {
	type plot struct{ member, victim model.Agent }
	plots := make([]plot, 0, len(c.Members()))
	for i, member := range c.Members() {
		if victim, found := honestPeer(c, member, i); found {
			in := c.Intention(member)
			c.Intend(member, in.With(1, model.Ballot{To: victim, Value: in.At(1).Value}))
			plots = append(plots, plot{member, victim})
		}
	}
	before := func(phase model.Phase, round model.Round) {
		if round != 1 {
			return
		}
		for _, p := range plots {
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
		for _, p := range plots {
			member := p.member
			theirs, answered := c.Answer(member)
			withheld, kept := model.Vote{Voter: member, Round: 1, Value: c.Intention(member).At(1).Value}, c.Own(member)
			if k := tallyPlus(c, theirs, withheld.Value); answered && k < kept.K {
				kept = model.Certificate{K: k, Color: kept.Color, Owner: theirs.Owner}.WithVotes(append(theirs.Votes(), withheld))
			}
			c.Hold(member, kept)
		}
	}
	return model.Moves{Before: before, After: after}
}

// abort spoils Coherence unless the first member with an honest neighbour holds a member's colour.
func abort(c *model.Coalition) model.Moves {
	return model.Moves{Before: func(phase model.Phase, round model.Round) {
		if phase != model.Coherence || round != 1 {
			return
		}
		for _, member := range c.Members() {
			victim, found := honestPeer(c, member, 0)
			if !found {
				continue
			}
			if spoiled := c.Held(member); !hasMemberColor(c, spoiled.Color) {
				spoiled.Color = c.Color(member)
				c.Push(member, victim, spoiled)
			}
			return
		}
	}}
}

// tallyPlus returns the k that a certificate would have with more added to its votes.
func tallyPlus(c *model.Coalition, cert model.Certificate, more model.Residue) model.Residue {
	m := c.Config().M
	return c.Rules().Tally(cert.Owner, (cert.Sum(m)+more)%m, m)
}
