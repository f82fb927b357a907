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
	lists := make([][]model.Ballot, len(c.Members()))
	for i, member := range c.Members() {
		lists[i] = c.Intention(member).Ballots()
		for round := range lists[i] {
			lists[i][round].To = member
		}
		c.Intend(member, model.NewIntention(lists[i]))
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
			var votes []model.Vote
			for i, member := range c.Members() {
				votes = appendDeclared(votes[:0], c, member, lists[i])
				held := c.Own(member).WithVotes(votes)
				held.K = tallyPlus(c, held, 0)
				c.Hold(member, held)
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
		for round := range model.Round(in.Len()) {
			b := in.At(round + 1)
			sum := sums[b.To] + b.Value
			sums[b.To] = min(sum, sum-cfg.M) // mod m, as taking m off a lower sum wraps to a larger number
		}
	}
	return sums
}

// rivalsBy returns the honest agents without a member's colour, lowest sum first and then by label.
func rivalsBy(c *model.Coalition, sums []model.Residue) []model.Agent {
	rivals := slices.DeleteFunc(slices.Clone(c.Honest()), func(u model.Agent) bool { return hasMemberColor(c, c.Color(u)) })
	slices.SortFunc(rivals, func(u, v model.Agent) int {
		if sums[u] != sums[v] {
			return cmp.Compare(sums[u], sums[v])
		}
		return int(u - v)
	})
	return rivals
}

// appendDeclared adds the votes that honest agents sent a member, and those in its own
// list. Members have the lowest labels, so this is a certificate's order, and needs no sorting.
func appendDeclared(votes []model.Vote, c *model.Coalition, member model.Agent, list []model.Ballot) []model.Vote {
	received, firstHonest := c.Own(member).Votes(), c.Honest()[0]
	for i, b := range list {
		round := model.Round(i + 1)
		votes = append(votes, model.Vote{Voter: member, Round: round, Value: b.Value})
		for ; len(received) > 0 && received[0].Round == round; received = received[1:] {
			if received[0].Voter >= firstHonest {
				votes = append(votes, received[0])
			}
		}
	}
	return votes
}
