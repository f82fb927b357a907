package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/search/internal/program"
)

const (
	// minCostOfEntry is the executions that a race must have for each program in it.
	minCostOfEntry = 3 * minTrials

	// Finding out which edits pass takes about a twentieth of a race, within limits for each program.
	probeShare     = 20
	minProbeTrials = 2
	maxProbeTrials = 8

	finalists = 3 // the most programs in the last stage

	// The runners-up are the best of the last stage that had enough programs.
	minRunnersUp = 9
	maxRunnersUp = 16

	enoughWins = 30 // above this many, wins alone rank the programs
)

// Leads, in standard errors.
const (
	leadToReplace   = 1.5 // the best program
	leadToEliminate = 3   // a program from the race
	leadToEndEarly  = 4   // of the only program left
)

// race spends at most so many executions on finding a better program than the best.
// That one, the incumbent, runs in every stage, and stays unless another is ahead of it.
func (s *searcher) race(ctx context.Context, programs []program.Program, budget int) error {
	s.stream++
	leftAtEnd := s.left() - budget
	incumbent := &candidate{program: s.best.program}
	entrants := s.admit(programs, budget/minCostOfEntry)
	if err := s.narrowEdits(ctx, entrants, budget); err != nil {
		return err
	}
	s.runnersUp = []program.Program{incumbent.program}

	for len(entrants) > 0 {
		stages := stagesFor(len(entrants))
		isLast := stages == 1

		// The incumbent catches up, and then all get equally many more trials.
		trialsSoFar := len(entrants[0].outcomes)
		stageBudget := (s.left() - leftAtEnd) / stages
		catchUp := trialsSoFar - len(incumbent.outcomes)
		more := (stageBudget - catchUp) / (len(entrants) + 1)
		if more <= 0 {
			break
		}
		count := trialsSoFar + more
		if err := s.evaluate(ctx, count, append(entrants, incumbent)...); err != nil {
			return err
		}

		ranking := s.utility()
		ranking.nearMisses = !isLast && incumbent.winRate()*float64(count) <= enoughWins
		rank(entrants, incumbent, ranking)
		s.noteRunnersUp(entrants)

		leader := entrants[0]
		if s.utility().isAhead(leader, incumbent, leadToReplace) {
			s.best = leader
		} else {
			s.best = incumbent
		}
		if isLast || s.bestScores(perfectScore) {
			break
		}

		entrants = survivors(entrants, incumbent, ranking)
		if len(entrants) == 1 && count >= reliableTrials && s.utility().isAhead(leader, incumbent, leadToEndEarly) {
			break
		}
	}
	s.best.program = s.best.program.WithEdits(s.best.program.Edits() | s.best.passedEdits())
	return nil
}

// admit picks at random up to limit programs that differ from each other and from
// the best in more than their edits. It allows each of them every edit.
func (s *searcher) admit(programs []program.Program, limit int) []*candidate {
	s.random.Shuffle(len(programs), func(i, j int) { programs[i], programs[j] = programs[j], programs[i] })
	seen := map[string]bool{s.best.program.WithEdits(program.AllEdits).Name(): true}
	var entrants []*candidate
	for _, p := range programs {
		if len(entrants) == limit {
			break
		}
		p = p.WithEdits(program.AllEdits)
		name := p.Name()
		if !seen[name] {
			seen[name] = true
			entrants = append(entrants, &candidate{program: p})
		}
	}
	return entrants
}

// narrowEdits leaves each entrant the edits of the best program, and those that get
// past the rules in a few trials. Trying every edit in every trial would be slow.
func (s *searcher) narrowEdits(ctx context.Context, entrants []*candidate, budget int) error {
	if len(entrants) == 0 {
		return nil
	}
	count := min(max(budget/(probeShare*len(entrants)), minProbeTrials), maxProbeTrials)
	if err := s.evaluate(ctx, count, entrants...); err != nil {
		return err
	}
	for _, c := range entrants {
		c.program = c.program.WithEdits(s.best.program.Edits() | c.passedEdits())
	}
	return nil
}

// stagesFor returns how many stages a race of so many programs needs.
func stagesFor(programs int) int {
	stages := 1
	for programs > finalists {
		programs = third(programs)
		stages++
	}
	return stages
}

// third rounds up.
func third(count int) int { return (count + 2) / 3 }

// rank puts the best entrant first, and the shorter of two equals.
func rank(entrants []*candidate, incumbent *candidate, by scoring) {
	leads := map[*candidate]float64{}
	for _, c := range entrants {
		leads[c], _ = by.lead(c, incumbent)
	}
	slices.SortStableFunc(entrants, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(leads[b], leads[a]), cmp.Compare(len(a.program), len(b.program)))
	})
}

// survivors returns the best third of the ranked entrants, less any that are clearly behind.
func survivors(ranked []*candidate, incumbent *candidate, by scoring) []*candidate {
	leader := ranked[0]
	return slices.DeleteFunc(ranked[:third(len(ranked))], func(c *candidate) bool {
		return by.isAhead(leader, c, leadToEliminate) || by.isAhead(incumbent, c, leadToEliminate)
	})
}

// noteRunnersUp keeps the best of the ranked entrants, for the next race to vary.
func (s *searcher) noteRunnersUp(ranked []*candidate) {
	if len(ranked) < minRunnersUp {
		return
	}
	s.runnersUp = s.runnersUp[:0]
	for _, c := range ranked[:min(len(ranked), maxRunnersUp)] {
		s.runnersUp = append(s.runnersUp, c.program)
	}
}
