package strategy

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// spoil reads the honest lists, and then pushes undeclared votes that lift its
// rivals' k to m - 1. Only the winner's certificate is ever verified, and the
// members' own are just as declared, so no check fires.
func spoil(c *model.Coalition) model.Moves {
	for _, member := range c.Members() {
		list := c.Intention(member).Ballots()
		for i := range list {
			list[i].To = member
		}
		c.Intend(member, model.NewIntention(list))
	}
	unread, targets := newQueue(c, c.Honest()), (*queue)(nil)
	var sums []model.Residue
	before := func(phase model.Phase, round model.Round) {
		switch {
		case phase == model.Commitment:
			unread.deal(c.Pull)
		case phase == model.Voting && round == 1:
			sums = sumsSeen(c)
			targets = newQueue(c, rivalsBy(c, sums))
			fallthrough
		case phase == model.Voting:
			m := c.Config().M
			targets.deal(func(member, rival model.Agent) {
				c.Vote(member, model.Ballot{To: rival, Value: m - 1 - sums[rival]})
			})
		}
	}
	after := func(phase model.Phase, round model.Round) {
		if ends(c, model.Voting, phase, round) {
			for _, member := range c.Members() {
				c.Hold(member, asDeclared(c, member))
			}
		}
	}
	return model.Moves{Before: before, After: after}
}

// sumsSeen adds up, by label, the votes in the honest lists that have been read.
func sumsSeen(c *model.Coalition) []model.Residue {
	cfg := c.Config()
	sums := make([]model.Residue, cfg.N+1)
	for _, voter := range c.Honest() {
		in, _ := c.Declared(voter)
		for round, q := model.Round(1), model.Round(in.Len()); round <= q; round++ {
			b := in.At(round)
			if sums[b.To] += b.Value; sums[b.To] >= cfg.M {
				sums[b.To] -= cfg.M
			}
		}
	}
	return sums
}

// rivalsBy returns the honest agents without a member's colour, lowest sum first and then by label.
func rivalsBy(c *model.Coalition, sums []model.Residue) []model.Agent {
	rivals := slices.DeleteFunc(slices.Clone(c.Honest()), func(u model.Agent) bool { return hasMemberColor(c, c.Color(u)) })
	slices.SortFunc(rivals, func(u, v model.Agent) int { return cmp.Or(cmp.Compare(sums[u], sums[v]), cmp.Compare(u, v)) })
	return rivals
}

// asDeclared is a member's certificate with the votes that honest agents sent it, and those that it declared.
func asDeclared(c *model.Coalition, member model.Agent) model.Certificate {
	own, m := c.Own(member), c.Config().M
	votes := slices.DeleteFunc(own.Votes(), func(v model.Vote) bool { return c.IsMember(v.Voter) })
	for round, value := range c.Intention(member).For(member) {
		votes = append(votes, model.Vote{Voter: member, Round: round, Value: value})
	}
	own = own.WithVotes(votes)
	own.K = c.Rules().Tally(member, own.Sum(m), m)
	return own
}
