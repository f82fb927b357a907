package strategy

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/model"
)

// These strategies tamper with Commitment.

// equivocate gives each member two lists. Both address the first vote to the
// member itself, with values m/2 apart. It answers honest pulls with each in
// turn, and certifies whichever gives it the lower k.
func equivocate(c *model.Coalition) model.Moves {
	type twoLists struct {
		lists   [2]model.Intention // it votes by the first
		answers int
	}
	members := c.Members()
	m := c.Config().M
	byLabel := make([]twoLists, members[len(members)-1]+1)
	for _, member := range members {
		list := c.Intention(member)
		value := list.At(1).Value
		first := list.With(1, model.Ballot{To: member, Value: value})
		second := list.With(1, model.Ballot{To: member, Value: coalition.Plus(value, m/2, m)})
		byLabel[member].lists = [2]model.Intention{first, second}
		c.Intend(member, first)
	}
	declare := func(member, _ model.Agent) model.Intention {
		state := &byLabel[member]
		list := state.lists[state.answers%2]
		state.answers++
		return list
	}
	after := func(phase model.Phase, round model.Round) {
		if !endsVoting(c, phase, round) {
			return
		}
		for _, member := range members {
			own := c.Own(member)
			secondK := tallyPlus(c, own, m/2)
			if secondK >= own.K {
				continue
			}
			// The vote is there, since one for oneself is never lost.
			votes := own.Votes()
			i := slices.IndexFunc(votes, func(v model.Vote) bool { return v.Voter == member })
			votes[i].Value = byLabel[member].lists[1].At(1).Value
			own.K = secondK
			c.Hold(member, own.WithVotes(votes))
		}
	}
	return model.Moves{Declare: declare, After: after}
}

// playDead is silent in Commitment, and then votes.
func playDead(*model.Coalition) model.Moves {
	return model.Moves{Declare: func(_, _ model.Agent) model.Intention { return model.Intention{} }}
}

// lateCommit reads every list that could hold a vote for a member. The lowest
// member that has not yet shown its own list then rewrites it to get k = 0.
// If q rounds are too few to read them all, it never gets further than pulling.
func lateCommit(c *model.Coalition) model.Moves {
	unread := coalition.NewQueue(c.Protocol, possibleVoters(c))
	done := false
	before := func(phase model.Phase, _ model.Round) {
		if phase == model.Commitment {
			pullNext(c, unread)
		}
	}
	after := func(phase model.Phase, _ model.Round) {
		if phase != model.Commitment || !unread.IsEmpty() || done {
			return
		}
		done = true
		for _, member := range c.Members() {
			if !c.Asked(member) {
				voteForItself(c, member)
				return
			}
		}
	}
	return model.Moves{Before: before, After: after}
}

// possibleVoters returns the agents outside the coalition that can contact a member, in label order.
func possibleVoters(c *model.Coalition) []model.Agent {
	others := slices.Concat(c.Honest(), c.Faulty())
	slices.Sort(others)
	if c.Config().Graph == nil {
		return others
	}
	isNeighbor := map[model.Agent]bool{}
	for _, member := range c.Members() {
		for u := range c.Peers(member) {
			isNeighbor[u] = true
		}
	}
	return slices.DeleteFunc(others, func(u model.Agent) bool { return !isNeighbor[u] })
}

// voteForItself readdresses a member's first vote so that its k will be 0.
func voteForItself(c *model.Coalition, member model.Agent) {
	m := c.Config().M
	var sum model.Residue
	for _, voter := range c.Active() {
		list, _ := c.Declared(voter)
		for round, value := range list.For(member) {
			isReplaced := voter == member && round == 1
			if !isReplaced {
				sum = coalition.Plus(sum, value, m)
			}
		}
	}
	ballot := model.Ballot{To: member, Value: coalition.Minus(0, sum, m)}
	c.Intend(member, c.Intention(member).With(1, ballot))
}
