package search

import (
	"context"
)

// slight is the part of the wins that is not worth a longer program.
const slight = 0.005

// simplify takes parts out of the best program until each that is left is
// needed. Its trials are new ones, so a program that only had luck in the races
// goes as a whole.
func (s *searcher) simplify(ctx context.Context) error {
	s.heat++
	current := &entry{Program: s.best.Program}
	// It goes round the parts until all have been kept in a row.
	for next, kept := 0, 0; len(current.Program) > 0; {
		simpler := current.Simpler()
		// Most parts are settled long before the limit.
		limit := s.left() / min(2+len(simpler)/2, 6)
		if kept == len(simpler) || limit < fewest {
			break
		}
		candidate := &entry{Program: simpler[next%len(simpler)]}
		needed, err := s.needed(ctx, current, candidate, limit)
		switch {
		case err != nil:
			return err
		case needed:
			next, kept = next%len(simpler)+1, kept+1
		default:
			current, kept = candidate, 0
		}
		s.best = current
	}
	return nil
}

// needed reports whether a program does better than a simpler one. It doubles
// the trials, up to a limit, until that is clear.
func (s *searcher) needed(ctx context.Context, full, simpler *entry, limit int) (bool, error) {
	for count := min(64, limit); ; count = min(2*count, limit) {
		if err := s.run(ctx, count, full, simpler); err != nil {
			return false, err
		}
		loss, stderr := s.lead(full, simpler, 0)
		tolerated := slight * full.wins()
		switch {
		case loss-3*stderr > tolerated:
			return true, nil
		case loss+2*stderr < 2*tolerated:
			return false, nil
		case count == limit:
			return loss > tolerated && loss >= stderr, nil
		}
	}
}
