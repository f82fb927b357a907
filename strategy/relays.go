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
func impersonate(c *model.Coalition) model.Moves {
	victim := func(i int) model.Agent { return c.Honest()[i%len(c.Honest())] }
	for i, member := range c.Members() {
		in := c.Intention(member)
		c.Intend(member, in.With(1, model.Ballot{To: victim(i), Value: in.At(1).Value}))
	}
	before := func(phase model.Phase, round model.Round) {
		if round != 1 {
			return
		}
		for i, member := range c.Members() {
			switch phase {
			case model.Voting:
				c.Idle(member)
			case model.FindMin:
				c.Pull(member, victim(i))
			}
		}
	}
	after := func(phase model.Phase, round model.Round) {
		if phase != model.FindMin || round != 1 {
			return
		}
		for _, member := range c.Members() {
			theirs, _ := c.Answer(member)
			withheld, kept := model.Vote{Voter: member, Round: 1, Value: c.Intention(member).At(1).Value}, c.Own(member)
			if k := tallyPlus(c, theirs, withheld.Value); k < kept.K {
				kept = model.Certificate{K: k, Color: kept.Color, Owner: theirs.Owner}.WithVotes(append(theirs.Votes(), withheld))
			}
			c.Hold(member, kept)
		}
	}
	return model.Moves{Before: before, After: after}
}

// abort spoils Coherence unless the first member holds a member's colour.
func abort(c *model.Coalition) model.Moves {
	return model.Moves{Before: func(phase model.Phase, round model.Round) {
		if phase != model.Coherence || round != 1 {
			return
		}
		// Members have the lowest labels, so their colours come first.
		members := c.Members()
		if spoiled := c.Held(members[0]); spoiled.Color > c.Color(members[len(members)-1]) {
			spoiled.Color = c.Color(members[0])
			c.Push(members[0], c.Honest()[0], spoiled)
		}
	}}
}

// tallyPlus returns the k that a certificate would have with more added to its votes.
func tallyPlus(c *model.Coalition, cert model.Certificate, more model.Residue) model.Residue {
	m := c.Config().M
	return c.Rules().Tally(cert.Owner, (cert.Sum(m)+more)%m, m)
}
