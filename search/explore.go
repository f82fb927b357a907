package search

import (
	"context"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/search/internal/program"
)

const (
	plannedRaces = 4 // share the budget for exploring; more are run if these end early

	minVariants       = 160 // in a race after the first
	minRandomVariants = 20

	minTrials      = 4   // for a program
	reliableTrials = 100 // enough to go by a program's score
	maxFirstTrials = 512 // for the program that the search starts from

	perfectScore = 0.99 // ends the exploring
	ampleScore   = 0.9  // ends it once a race brings nothing better
)

// explore races variants of the best program so far against it, again and again.
func (s *searcher) explore(ctx context.Context) error {
	forSimplifying := s.left() / 4
	perRace := (s.left() - forSimplifying) / plannedRaces
	smallestRace := max(perRace/2, minCostOfEntry)

	if err := s.start(ctx); err != nil {
		return err
	}
	programs := s.withPlainSteps()
	stalled := false
	for {
		available := s.left() - forSimplifying
		goodEnough := s.bestScores(perfectScore) || stalled && s.bestScores(ampleScore)
		if goodEnough || available < smallestRace {
			return nil
		}
		// On a small budget it is better to try every program briefly than to leave some out.
		wanted := max(perRace, 4*minTrials*len(programs))
		previous := s.best.program
		if err := s.race(ctx, programs, min(wanted, available)); err != nil {
			return err
		}
		stalled = slices.Equal(s.best.program, previous)
		programs = s.variants(stalled)
	}
}

// start sets the first best program. It reads lists, and forges with the edits that prove to pass.
func (s *searcher) start(ctx context.Context) error {
	forge := program.New(program.Forge)
	forge.Edits = program.AllEdits
	forge.Sure = breakEvenPercent(s.job.Chi)
	first := &candidate{program: program.Program{}.With(program.New(program.Read), forge)}

	s.stream++
	if err := s.evaluate(ctx, min(s.left()/50, maxFirstTrials), first); err != nil {
		return err
	}
	first.program = first.program.WithEdits(first.passedEdits())
	s.best = first
	return nil
}

// breakEvenPercent returns the odds at which a gamble of a win against a failure breaks even.
func breakEvenPercent(chi float64) int {
	return int(min(math.Ceil(100*chi/(1+chi)), program.MaxSure))
}

// bestScores reports whether the best program reaches a mean score, on enough trials to go by.
func (s *searcher) bestScores(score float64) bool {
	return len(s.best.outcomes) >= reliableTrials && s.utility().mean(s.best) >= score
}

// withPlainSteps returns the best program with each plain step added.
func (s *searcher) withPlainSteps() []program.Program {
	var programs []program.Program
	for _, step := range s.steps {
		if step.Plain() {
			programs = append(programs, s.best.program.With(step))
		}
	}
	return programs
}

// variants returns the programs for the next race. If the last one brought nothing
// better, random variants take the place of the plain steps.
func (s *searcher) variants(stalled bool) []program.Program {
	programs := s.best.program.Neighbors(s.job.Config)
	// A small gain may need a second race to show.
	programs = append(programs, s.runnersUp...)
	if !stalled {
		programs = append(programs, s.withPlainSteps()...)
	}
	for i := range max(minRandomVariants, minVariants-len(programs)) {
		programs = append(programs, s.randomVariant(i))
	}
	return programs
}

// randomVariant makes, of each four, one from the best program and two more
// steps, one from two runners-up, and two from a runner-up and one more step.
func (s *searcher) randomVariant(i int) program.Program {
	runnerUp := s.randomRunnerUp()
	switch i % 4 {
	case 0:
		return s.best.program.With(s.randomStep(), s.randomStep())
	case 1:
		// A program has only one Forge.
		other := slices.Clone(s.randomRunnerUp())
		other = slices.DeleteFunc(other, func(step program.Step) bool { return step.Verb == program.Forge })
		return runnerUp.With(other...)
	default:
		return runnerUp.With(s.randomStep())
	}
}

func (s *searcher) randomRunnerUp() program.Program {
	return s.runnersUp[s.random.IntN(len(s.runnersUp))]
}

func (s *searcher) randomStep() program.Step { return program.Draw(s.steps, s.random) }
