package search

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/search/internal/program"
)

// slight is the part of the wins that is not worth a longer program.
const slight = 0.01

// simplify takes parts out of the best program until each that is left is
// needed. Its trials are new ones, so a program that only had luck in the races
// goes as a whole.
func (s *searcher) simplify(ctx context.Context) error {
	s.heat++
	current := &entry{Program: s.best.Program}
	tried := map[string]bool{}
	for {
		simpler := slices.DeleteFunc(append([]program.Program{{}}, current.Simpler()...), func(p program.Program) bool { return tried[p.Name()] })
		if len(current.Program) == 0 || len(simpler) == 0 {
			return nil
		}
		// Most parts are settled long before the limit.
		limit := s.left() / min(2+len(simpler)/2, 6)
		if limit < fewest {
			return nil
		}
		tried[simpler[0].Name()] = true
		candidate := &entry{Program: simpler[0]}
		needed, err := s.needed(ctx, current, candidate, limit)
		if err != nil {
			return err
		}
		if !needed {
			current = candidate
		}
		s.best = current
	}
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
