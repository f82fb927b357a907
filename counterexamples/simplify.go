package counterexamples

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// simplifier tests candidates on one instance.
type simplifier struct {
	ctx    context.Context
	base   Case
	x      *model.Execution
	judge  properties.Judge
	same   likeness
	budget int
}

// simplify keeps, if faithful, the lists that the strategy read and the votes that it answered.
func simplify(ctx context.Context, c Case, same likeness, faithful bool) (*Trace, error) {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return nil, err
	}
	s := &simplifier{ctx: ctx, base: c, x: model.NewDefinition(p), same: same, budget: simplifyBudget}
	t, _, err := record(ctx, c)
	if err != nil {
		return nil, err
	}
	// The live strategy goes first, because it follows the votes as they are lowered.
	for s.lowerChoices(c.Strategy, t.choices) { //nolint:revive // to a fixed point
	}
	c.Choices = t.choices
	if t, _, err = record(ctx, c); err != nil {
		return nil, err
	}
	for s.dropActions(t, faithful) && !faithful && s.lowerChoices(t.Case(c.Rules).Strategy, t.choices) { //nolint:revive // to a fixed point
	}
	return t, ctx.Err()
}

func (s *simplifier) spent() bool { return s.budget <= 0 || s.ctx.Err() != nil }

func (s *simplifier) holds(strategy model.Strategy, choices *table) bool {
	s.budget -= choices.n * choices.q
	c := s.base
	c.Strategy, c.Choices = strategy, choices
	return !s.spent() && s.x.Run(s.ctx, strategy, choices) == nil && s.same(c, hunt.Sight(&s.judge, s.x))
}

// dropLosses lets ever fewer of the lost messages arrive at a time.
func (s *simplifier) dropLosses(strategy model.Strategy, t *table) (changed bool) {
	for size := len(t.lost); size >= 1 && !s.spent(); size /= 2 {
		for some := range slices.Chunk(t.losses(), size) {
			for _, at := range some {
				delete(t.lost, at)
			}
			if s.holds(strategy, t) {
				changed = true
				continue
			}
			for _, at := range some {
				t.lost[at] = true
			}
		}
	}
	return changed
}

// lowerChoices drops losses, zeroes ever shorter stretches of the table, then lowers what is left.
func (s *simplifier) lowerChoices(strategy model.Strategy, t *table) bool {
	changed := s.dropLosses(strategy, t)
	for size := len(t.values); size >= 1 && !s.spent(); size /= 2 {
		for stretch := range slices.Chunk(t.values, size) {
			if slices.Max(stretch) == 0 {
				continue
			}
			saved := slices.Clone(stretch)
			if clear(stretch); s.holds(strategy, t) {
				changed = true
			} else {
				copy(stretch, saved)
			}
		}
	}
	for i, value := range t.values {
		for _, lower := range [...]uint64{1, 2, 3, value / 2, value - value/8, value - 1} {
			if lower >= value {
				continue
			}
			if t.values[i] = lower; s.holds(strategy, t) {
				changed = true
				break
			}
			t.values[i] = value
		}
	}
	return changed
}

func (s *simplifier) dropActions(t *Trace, faithful bool) (changed bool) {
	for i := len(t.Actions) - 1; i >= 0 && !s.spent(); i-- {
		if a := t.Actions[i]; explains(a, t.Actions[i+1:]) || faithful && a.Kind == model.DoPull && a.Phase == model.Commitment {
			continue
		}
		fewer := *t
		fewer.Actions = slices.Delete(slices.Clone(t.Actions), i, i+1)
		if s.holds(fewer.Case(model.Rules{}).Strategy, t.choices) {
			t.Actions, changed = fewer.Actions, true
		}
	}
	return changed
}

// explains is true of the pull that got a member a certificate which it later
// uses. A script would work without it, but only as a lucky guess.
func explains(pull model.Action, later []model.Action) bool {
	return pull.Kind == model.DoPull && pull.Phase == model.FindMin && pull.Peer != pull.Member &&
		slices.ContainsFunc(later, func(a model.Action) bool { return a.Certificate.Owner == pull.Peer })
}
