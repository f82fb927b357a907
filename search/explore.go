package search

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fairgossip/fairgossip/search/internal/program"
)

const (
	races     = 4   // that share three quarters of the budget; the rest is for simplifying
	fieldSize = 160 // programs in a race after the first
	fewest    = 4   // trials for a program

	perfect = 0.99 // a utility that ends the search
	ample   = 0.9  // one that ends it once a race brings nothing better
)

// searcher is a search in progress. It varies the best program so far, and races the variants against it.
type searcher struct {
	*arena
	steps  []program.Step
	random *rand.Rand

	runnersUp []program.Program
}

func (s *searcher) explore(ctx context.Context) error {
	// Neither to read lists nor to forge where the rules allow it does any harm,
	// and most other steps are of no use without them.
	forge := program.New(program.Forge)
	forge.Edits, forge.Sure = program.AllEdits, sure(s.Chi)
	reserve := s.left() / 4
	allowance := (s.left() - reserve) / races

	s.heat++
	first := &entry{Program: program.Program{}.With(program.New(program.Read), forge)}
	if err := s.run(ctx, min(s.left()/50, 512), first); err != nil {
		return err
	}
	first.Program = first.WithEdits(first.passed)
	s.best = first

	field, stale := s.plainSteps(), false
	for s.left()-reserve >= max(allowance/2, 3*fewest) && !s.suffices(perfect) && (!stale || !s.suffices(ample)) {
		// On a small budget it is better to try every plain step briefly than to leave some out.
		spend := min(max(allowance, 4*fewest*len(field)), s.left()-reserve)
		before := s.best.Name()
		if err := s.race(ctx, field, spend); err != nil {
			return err
		}
		stale = s.best.Name() == before
		field = s.variants(stale)
	}
	return nil
}

// suffices reports whether the best program has a utility, on enough trials to go by.
func (s *searcher) suffices(utility float64) bool {
	sum := 0.0
	for _, o := range s.best.trials {
		sum += s.utility(o, 0)
	}
	return len(s.best.trials) >= 100 && sum/float64(len(s.best.trials)) >= utility
}

// plainSteps returns the best program with each plain step added.
func (s *searcher) plainSteps() (field []program.Program) {
	for _, step := range s.steps {
		if step.Plain() {
			field = append(field, s.best.With(step))
		}
	}
	return field
}

// variants returns programs near the best. If the last race brought nothing
// better, they are further from it, since some steps pay only together.
func (s *searcher) variants(stale bool) []program.Program {
	// A small gain may need a second race to show.
	field := append(s.best.Neighbors(s.Config), s.runnersUp...)
	if !stale {
		field = append(field, s.plainSteps()...)
	}
	draw := func() program.Step { return program.Draw(s.steps, s.random) }
	for i := 0; i < fieldSize/8 || len(field) < fieldSize; i++ {
		other := s.runnersUp[s.random.IntN(len(s.runnersUp))]
		switch i % 4 {
		case 0:
			field = append(field, s.best.With(draw(), draw()))
		case 1:
			mate := slices.Clone(s.runnersUp[s.random.IntN(len(s.runnersUp))])
			mate = slices.DeleteFunc(mate, func(step program.Step) bool { return step.Verb == program.Forge })
			field = append(field, other.With(mate...))
		default:
			field = append(field, other.With(draw()))
		}
	}
	return field
}

// race spends at most so many executions on a field, in laps. After each it
// keeps the best third, less any that are clearly behind. The best program so
// far runs every lap, and only one that is ahead of it takes its place.
func (s *searcher) race(ctx context.Context, field []program.Program, spend int) error {
	s.heat++
	goal := s.left() - spend
	holder := &entry{Program: s.best.Program}
	entries, err := s.admit(ctx, field, spend)
	if err != nil {
		return err
	}
	s.runnersUp = []program.Program{holder.Program}
	for len(entries) > 0 {
		laps := 1
		for n := len(entries); n > 3; n = (n + 2) / 3 {
			laps++
		}
		count := len(entries[0].trials)
		count += ((s.left()-goal)/laps - (count - len(holder.trials))) / (len(entries) + 1)
		if count <= len(entries[0].trials) {
			break
		}
		if err := s.run(ctx, count, append(entries, holder)...); err != nil {
			return err
		}
		// Coming near ranks programs until there are enough wins to do it.
		credit := 1.0
		if laps == 1 || holder.wins()*float64(count) > 30 {
			credit = 0
		}
		entries = s.rank(entries, holder, credit)
		if len(entries) > 8 {
			s.runnersUp = s.runnersUp[:0]
			for _, e := range entries[:min(len(entries), 16)] {
				s.runnersUp = append(s.runnersUp, e.Program)
			}
		}
		leader := entries[0]
		if s.best = holder; s.ahead(leader, holder, 0, 1.5) {
			s.best = leader
		}
		if laps == 1 || s.suffices(perfect) {
			break
		}
		entries = slices.DeleteFunc(entries[:(len(entries)+2)/3], func(e *entry) bool {
			return s.ahead(leader, e, credit, 3) || s.ahead(holder, e, credit, 3)
		})
		if len(entries) == 1 && count >= 100 && s.ahead(leader, holder, 0, 4) {
			break
		}
	}
	s.best.Program = s.best.WithEdits(s.best.Edits() | s.best.passed)
	return nil
}

// admit returns an entry for each distinct program that the budget has room for.
// Trying every edit is slow, so each keeps those that got past the rules in a few trials.
func (s *searcher) admit(ctx context.Context, field []program.Program, spend int) ([]*entry, error) {
	var entries []*entry
	s.random.Shuffle(len(field), func(i, j int) { field[i], field[j] = field[j], field[i] })
	known := map[string]bool{s.best.WithEdits(program.AllEdits).Name(): true}
	for _, p := range field {
		p = p.WithEdits(program.AllEdits)
		if name := p.Name(); !known[name] && len(entries) < spend/(3*fewest) {
			known[name], entries = true, append(entries, &entry{Program: p})
		}
	}
	err := s.run(ctx, min(max(spend/(20*max(1, len(entries))), fewest/2), 8), entries...)
	for _, e := range entries {
		e.Program = e.WithEdits(s.best.Edits() | e.passed)
	}
	return entries, err
}

// rank puts the best entry first, and the shorter of two equals.
func (s *searcher) rank(entries []*entry, holder *entry, credit float64) []*entry {
	leads := map[*entry]float64{}
	for _, e := range entries {
		leads[e], _ = s.lead(e, holder, credit)
	}
	slices.SortStableFunc(entries, func(e, f *entry) int {
		return cmp.Or(cmp.Compare(leads[f], leads[e]), cmp.Compare(len(e.Program), len(f.Program)))
	})
	return entries
}

// ahead reports whether e leads f by so many standard errors.
func (s *searcher) ahead(e, f *entry, credit, margin float64) bool {
	mean, stderr := s.lead(e, f, credit)
	return mean > margin*stderr
}
