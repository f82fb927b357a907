package premises

import "github.com/fairgossip/fairgossip/model"

// schedule is the labels that the honest agents pull in each round of Commitment. Round 1 is at index 0.
type schedule [][]model.Agent

// findSchedule has each label pulled in one of the rounds, in which it passes.
// A round has room for one label for each honest agent, and needs at least one. It returns
// nil if that cannot be done. This is bipartite matching, by augmenting paths.
func findSchedule(p *model.Protocol, passes func(voter model.Agent, round model.Round) bool) schedule {
	n := p.Config().N
	q := p.Config().Q
	pullers := len(p.Honest())
	s := scheduler{pulls: make(schedule, q), visited: make([]bool, q), room: pullers, passes: passes}
	for voter := model.Agent(1); int(voter) <= n; voter++ {
		clear(s.visited)
		if !s.place(voter) {
			return nil
		}
	}
	// Every agent pulls in every round, so an empty round needs a label that passes in it.
	skipped := 0
	if len(p.Active()) > maxThorough {
		skipped = int(p.Honest()[0]) - 1 // the definition keeps a copy of each answer that a member gives
	}
	for i := range s.pulls {
		for j := 0; j < n && len(s.pulls[i]) == 0; j++ {
			voter := model.Agent((skipped+j)%n + 1)
			if passes(voter, model.Round(i+1)) {
				s.pulls[i] = []model.Agent{voter}
			}
		}
		if len(s.pulls[i]) == 0 {
			return nil
		}
	}
	return s.pulls
}

func passesInSomeRound(voter model.Agent, q int, passes func(voter model.Agent, round model.Round) bool) bool {
	for round := model.Round(1); int(round) <= q; round++ {
		if passes(voter, round) {
			return true
		}
	}
	return false
}

type scheduler struct {
	pulls   schedule
	visited []bool // the rounds in which room has been sought for the label in hand
	room    int
	passes  func(voter model.Agent, round model.Round) bool
}

// place finds the voter a round with room. Failing that, it makes room by moving another voter on.
func (s *scheduler) place(voter model.Agent) bool {
	for i, pulled := range s.pulls {
		if len(pulled) < s.room && s.passes(voter, model.Round(i+1)) {
			s.pulls[i] = append(pulled, voter)
			return true
		}
	}
	for i, pulled := range s.pulls {
		if s.visited[i] || !s.passes(voter, model.Round(i+1)) {
			continue
		}
		s.visited[i] = true
		for j, other := range pulled {
			if s.place(other) {
				pulled[j] = voter
				return true
			}
		}
	}
	return false
}
