package search

import (
	"context"
)

const (
	// toleratedLoss is the part of the wins that is not worth a longer program.
	toleratedLoss = 0.005

	firstComparison = 64 // trials

	// What is left of the budget is split into at most this many shares, and a comparison
	// may take one for each program. Most are settled long before.
	maxShares = 6
)

// simplify takes parts out of the best program until each that is left is
// needed. Its trials are new ones, so a program that only had luck in the races
// goes as a whole.
func (s *searcher) simplify(ctx context.Context) error {
	s.stream++
	current := &candidate{program: s.best.program}
	next := 0 // the part to try, going round and round
	keptInARow := 0
	for len(current.program) > 0 {
		simpler := current.program.Simpler()
		maxTrials := s.left() / min(2+len(simpler)/2, maxShares)
		if keptInARow == len(simpler) || maxTrials < minTrials {
			break
		}
		part := next % len(simpler)
		without := &candidate{program: simpler[part]}
		needed, err := s.doesBetter(ctx, current, without, maxTrials)
		if err != nil {
			return err
		}
		if needed {
			next = part + 1
			keptInARow++
		} else {
			current = without
			keptInARow = 0
		}
		s.best = current
	}
	return nil
}

// doesBetter reports whether a program does better than a simpler one, by more than
// is tolerated. It doubles the trials, up to a limit, until that is clear.
func (s *searcher) doesBetter(ctx context.Context, full, simpler *candidate, maxTrials int) (bool, error) {
	count := min(firstComparison, maxTrials)
	for {
		if err := s.evaluate(ctx, count, full, simpler); err != nil {
			return false, err
		}
		loss, stderr := s.utility().lead(full, simpler)
		tolerated := toleratedLoss * full.winRate()
		clearlyLarge := loss-3*stderr > tolerated
		clearlySmall := loss+2*stderr < 2*tolerated
		switch {
		case clearlyLarge:
			return true, nil
		case clearlySmall:
			return false, nil
		case count == maxTrials:
			return loss > tolerated && loss >= stderr, nil
		}
		count = min(2*count, maxTrials)
	}
}
