package program

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/model"
)

// address takes the Address steps that are due at one of the given times.
func (g *Game) address(times ...Word) {
	for _, s := range g.program {
		if s.Verb != Address || !slices.Contains(times, s.Words[when]) {
			continue
		}
		lists := make([][]model.Ballot, g.cfg.Coalition)
		for i, member := range g.c.Members() {
			tooLate := s.Words[when] == unasked && g.c.Asked(member)
			if !tooLate {
				lists[i] = g.c.Intention(member).Ballots()
			}
		}
		g.rewrite(s, lists)
		for i, member := range g.c.Members() {
			if lists[i] != nil && !slices.Equal(lists[i], g.c.Intention(member).Ballots()) {
				g.c.Intend(member, model.NewIntention(lists[i]))
			}
		}
	}
}

// planVotes takes the Vote steps, which settle all that the members will push in Voting.
func (g *Game) planVotes() {
	g.ballots = make([][]model.Ballot, g.cfg.Coalition)
	for i, member := range g.c.Members() {
		g.ballots[i] = g.c.Intention(member).Ballots()
	}
	for _, s := range g.program {
		if s.Verb == Vote {
			g.rewrite(s, g.ballots)
		}
	}
}

// planRevisits lists the honest agents that will not get the votes declared for them.
func (g *Game) planRevisits() {
	g.toRevisit = make([][]model.Agent, g.cfg.Coalition)
	for i, member := range g.c.Members() {
		if !g.does(Revisit, i) {
			continue
		}
		for j, declared := range g.c.Intention(member).Ballots() {
			if declared != g.ballots[i][j] && g.c.IsHonest(declared.To) {
				g.toRevisit[i] = append(g.toRevisit[i], declared.To)
			}
		}
	}
}

// memberBallot points into a member's list.
type memberBallot struct {
	member model.Agent
	*model.Ballot
}

// rewrite changes the ballots that a step is about, and the known sums with them.
// The lists are by member, and nil for one that is left out.
func (g *Game) rewrite(s Step, lists [][]model.Ballot) {
	selected := g.selectBallots(s, lists)
	if len(selected) == 0 {
		return
	}
	// The old values come out first, so that none sways the order of the rivals or a new value.
	g.updateSums()
	for _, b := range selected {
		g.sums[b.To] = g.minus(g.sums[b.To], b.Value)
	}
	receivers := g.queueFor(s.Words[to])
	for _, b := range selected {
		receiver := g.receiverOf(b, s.Words[to], receivers)
		// A list has no blanks, so Address leaves a ballot as it is when nobody is left to get it.
		if receiver != coalition.Nobody || s.Verb == Vote {
			b.To = receiver
			b.Value = g.valueFor(receiver, s.Words[value], b.Value)
		}
		g.sums[b.To] = g.plus(g.sums[b.To], b.Value)
	}
}

// selectBallots returns those that a step is about, by round and then by member.
func (g *Game) selectBallots(s Step, lists [][]model.Ballot) []memberBallot {
	var selected []memberBallot
	for j := range g.cfg.Q {
		for i, member := range g.c.Members() {
			if lists[i] != nil && g.takes(&s, i, model.Round(j+1)) {
				selected = append(selected, memberBallot{member, &lists[i][j]})
			}
		}
	}
	return selected
}

// queueFor returns the agents that get one vote each, or nil if the word does not name a group.
func (g *Game) queueFor(whom Word) *coalition.Queue {
	switch whom {
	case rivals:
		return coalition.NewQueue(g.c.Protocol, g.rivalsBestFirst())
	case faulty:
		return coalition.NewQueue(g.c.Protocol, g.c.Faulty())
	}
	return nil
}

// receiverOf returns a ballot's new address, which may be Nobody.
func (g *Game) receiverOf(b memberBallot, whom Word, group *coalition.Queue) model.Agent {
	firstMember := g.c.Members()[0]
	switch {
	case group != nil:
		return group.Take(b.member)
	case whom == nobody:
		return coalition.Nobody
	case whom == self:
		return b.member
	case whom == first && g.c.Linked(b.member, firstMember):
		return firstMember
	}
	return b.To
}

// valueFor returns a ballot's new value.
func (g *Game) valueFor(receiver model.Agent, which Word, old model.Residue) model.Residue {
	switch {
	case which == zero || receiver == coalition.Nobody:
		return 0
	case which == more:
		return g.plus(old, 1%g.cfg.M)
	case which == best:
		return g.minus(g.goalsOf(receiver).best, g.sums[receiver])
	case which == worst:
		return g.minus(g.goalsOf(receiver).worst, g.sums[receiver])
	}
	return old
}
