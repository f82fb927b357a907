package counterexamples

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/evidence/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Budgets count votes, not seconds, so that a trace is the same on any machine.
const (
	rungBudget     = 40_000     // for the hunt on one smaller instance
	ladderBudget   = 40_000_000 // for the hunts on all of them
	largestRung    = 50_000
	simplifyBudget = 20_000_000
)

// ErrNotShown is returned by Shrink when it has no execution that shows what was asked for.
var ErrNotShown = errors.New("no execution was found that shows it")

// Shrink returns a minimal trace that shows what c shows of a property or risk,
// and in the same way: by the same clause, cause of failure or kind of forgery.
//
// It hunts for such an execution on ever larger instances, smallest n first and
// then smallest q, and falls back on c. Then it lowers choices and drops actions
// until no single step keeps the finding. If c has no choices there is nothing
// to fall back on, and any way of showing it will do.
func Shrink(ctx context.Context, c Case, name properties.Name) (*Trace, error) {
	if c.Strategy == nil {
		c.Config.Coalition = 0
	}
	if err := c.Config.Validate(); err != nil {
		return nil, err
	}
	same, err := goal(ctx, c, name)
	if err != nil {
		return nil, err
	}
	if c = smallest(ctx, c, same); c.Choices == nil {
		same = func(s hunt.Sighting) bool { return s.Shows(name) }
		c = smallest(ctx, c, same)
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case c.Choices == nil:
		return nil, fmt.Errorf("%s: %w", name, ErrNotShown)
	case c.Config.N*c.Config.Q > maxVotes:
		return nil, ErrTooLarge
	}
	t, err := simplify(ctx, c, same)
	if err != nil {
		return nil, err
	}
	t.Shows = name
	return t, nil
}

// likeness tells the executions that will do in place of the original.
type likeness func(hunt.Sighting) bool

// goal keeps the shrinker from sliding to another bug, or to a forgery that steals nothing.
func goal(ctx context.Context, c Case, name properties.Name) (likeness, error) {
	if c.Choices == nil {
		// With m below 3 there is no room for a forged k, an honest one and the forger's real one.
		steal := name == properties.ForgeryAccepted && c.Config.M >= 3
		return func(s hunt.Sighting) bool { return s.Shows(name) && (s.Stolen || !steal) }, nil
	}
	x, err := c.run(ctx, model.Observer{})
	if err != nil {
		return nil, err
	}
	original := hunt.Sight(new(properties.Judge), x)
	if !original.Shows(name) {
		return nil, fmt.Errorf("%s: %w", name, ErrNotShown)
	}
	return func(s hunt.Sighting) bool {
		switch {
		case !s.Shows(name):
			return false
		case name == properties.Agreement && original.MinimumLost:
			return s.MinimumLost
		case name == properties.Agreement:
			return s.Disagreed
		case name == properties.Failure:
			return s.Clashed == original.Clashed
		case name == properties.Forgery, name == properties.ForgeryAccepted:
			// Colour 1 is the first member's.
			return s.Accepted == original.Accepted && (s.Stolen || !original.Stolen) && (s.Winner == 1 || original.Winner != 1)
		}
		return true
	}, nil
}

func smallest(ctx context.Context, c Case, same likeness) Case {
	budget := ladderBudget
	for cfg := range hunt.Ladder(c.Config, largestRung) {
		p, err := model.New(cfg, c.Rules)
		if err != nil || budget < 0 || ctx.Err() != nil {
			break
		}
		small := Case{Config: cfg, Rules: c.Rules, Strategy: c.Strategy}
		tries := hunt.Tries(cfg, rungBudget)
		// An error only means that the strategy does not fit this instance.
		_ = hunt.Search(ctx, p, c.Strategy, tries, func(f hunt.Sighting, choices model.Choices) bool {
			if same(f) {
				small.Choices = choices
			}
			return small.Choices == nil
		})
		if small.Choices != nil {
			return small
		}
		if c.Choices != nil && cfg.N == c.Config.N && cfg.Q == c.Config.Q {
			break
		}
		budget -= tries * cfg.N * cfg.Q
	}
	return c
}

// simplifier tests candidates on one instance.
type simplifier struct {
	ctx    context.Context
	x      *model.Execution
	judge  properties.Judge
	same   likeness
	budget int
}

func simplify(ctx context.Context, c Case, same likeness) (*Trace, error) {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return nil, err
	}
	s := &simplifier{ctx: ctx, x: model.NewExecution(p), same: same, budget: simplifyBudget}

	// The live strategy goes first, because it follows the votes as they are lowered.
	choices := tabulate(c.Config, c.Choices)
	for s.lowerChoices(c.Strategy, choices) { //nolint:revive // to a fixed point
	}
	c.Choices = choices
	t, _, err := record(ctx, c)
	if err != nil {
		return nil, err
	}
	for s.dropActions(t) && s.lowerChoices(t.Case(c.Rules).Strategy, t.choices) { //nolint:revive // to a fixed point
	}
	return t, ctx.Err()
}

func (s *simplifier) spent() bool { return s.budget <= 0 || s.ctx.Err() != nil }

func (s *simplifier) holds(strategy model.Strategy, choices *table) bool {
	s.budget -= choices.n * choices.q
	return !s.spent() && s.x.Run(s.ctx, strategy, choices) == nil && s.same(hunt.Sight(&s.judge, s.x))
}

// lowerChoices zeroes ever shorter stretches of the table, then lowers what is left.
func (s *simplifier) lowerChoices(strategy model.Strategy, t *table) (changed bool) {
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

func (s *simplifier) dropActions(t *Trace) (changed bool) {
	for i := len(t.Actions) - 1; i >= 0 && !s.spent(); i-- {
		if explains(t.Actions[i], t.Actions[i+1:]) {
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
