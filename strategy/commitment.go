package strategy

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// These strategies tamper with Commitment.

// equivocate gives each member two lists. Both address the first vote to the
// member itself, with values m/2 apart; it answers honest pulls with each in
// turn, and certifies whichever gives it the lower k.
func equivocate(c *model.Coalition) model.Moves {
	type lists struct {
		both    [2]model.Intention
		answers int
	}
	members, m := c.Members(), c.Config().M
	of := make([]lists, members[len(members)-1]+1)
	for _, member := range members {
		in := c.Intention(member)
		value := in.At(1).Value
		first := in.With(1, model.Ballot{To: member, Value: value})
		of[member].both = [2]model.Intention{first, first.With(1, model.Ballot{To: member, Value: (value + m/2) % m})}
		c.Intend(member, first)
	}
	declare := func(member, _ model.Agent) model.Intention {
		l := &of[member]
		l.answers++
		return l.both[(l.answers-1)%2]
	}
	after := func(phase model.Phase, round model.Round) {
		if !ends(c, model.Voting, phase, round) {
			return
		}
		for _, member := range members {
			own := c.Own(member)
			if k := tallyPlus(c, own, m/2); k < own.K {
				votes := own.Votes()
				i := slices.IndexFunc(votes, func(v model.Vote) bool { return v.Voter == member }) // a vote for itself is never lost
				own.K, votes[i].Value = k, of[member].both[1].At(1).Value
				c.Hold(member, own.WithVotes(votes))
			}
		}
	}
	return model.Moves{Declare: declare, After: after}
}

func playDead(*model.Coalition) model.Moves {
	return model.Moves{Declare: func(_, _ model.Agent) model.Intention { return model.Intention{} }}
}

// lateCommit reads every other list before one member has shown its own. If q
// rounds are too few for that, it never gets further than pulling. On a graph
// it reads the lists of the members' neighbours, since only they vote for one.
func lateCommit(c *model.Coalition) model.Moves {
	others := slices.Concat(c.Honest(), c.Faulty())
	slices.Sort(others)
	if c.Config().Graph != nil {
		near := map[model.Agent]bool{}
		for _, member := range c.Members() {
			for u := range c.Peers(member) {
				near[u] = true
			}
		}
		others = slices.DeleteFunc(others, func(u model.Agent) bool { return !near[u] })
	}
	unread, done := newQueue(c, others), false
	before := func(phase model.Phase, _ model.Round) {
		if phase == model.Commitment {
			unread.deal(c.Pull)
		}
	}
	after := func(phase model.Phase, _ model.Round) {
		if phase != model.Commitment || !unread.isEmpty() || done {
			return
		}
		done = true
		if i := slices.IndexFunc(c.Members(), func(u model.Agent) bool { return !c.Asked(u) }); i >= 0 {
			voteForItself(c, c.Members()[i])
		}
	}
	return model.Moves{Before: before, After: after}
}

// voteForItself readdresses a member's first vote so that its k will be 0.
func voteForItself(c *model.Coalition, member model.Agent) {
	var value model.Residue
	m := c.Config().M
	for _, voter := range c.Active() {
		in, _ := c.Declared(voter)
		for round, b := range in.For(member) {
			if voter != member || round != 1 {
				value = minus(value, b, m)
			}
		}
	}
	c.Intend(member, c.Intention(member).With(1, model.Ballot{To: member, Value: value}))
}
