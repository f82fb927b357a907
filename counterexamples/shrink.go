package counterexamples

import (
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Budgets count votes, not seconds, so that a trace is the same on any machine.
const (
	rungBudget     = 40_000     // for the hunt on one smaller instance
	ladderBudget   = 40_000_000 // for the hunts on all of them
	largestRung    = 50_000
	simplifyBudget = 5_000_000
)

// ErrNotShown is returned by Shrink when it has no execution that shows what was asked for.
var ErrNotShown = errors.New("no execution was found that shows it")

// Shrink returns a small trace that shows what c shows of a property or risk,
// and in the same way: by the same clause, cause of failure or kind of forgery.
//
// It hunts for such an execution on ever larger instances, smallest n first and
// then smallest q, and falls back on c. Then it drops lost messages, lowers choices
// and drops actions, until no single step keeps the finding or its budget is
// spent. If c has no choices there is nothing to fall back on, and any way of
// showing it will do. The name may also be [properties.Stolen].
func Shrink(ctx context.Context, c Case, name properties.Name) (*Trace, error) {
	if c.Strategy == nil {
		c.Config.Coalition = 0
	}
	if err := c.Config.Validate(); err != nil {
		return nil, err
	}
	c, goals, err := goals(ctx, c, name)
	if err != nil {
		return nil, err
	}
	var same likeness
	for _, like := range goals {
		same = func(c Case, s hunt.Sighting) bool { return c.shows(ctx, s, name) && like(c, s) }
		if c = smallest(ctx, c, same); c.Choices != nil {
			break
		}
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case c.Choices == nil:
		return nil, fmt.Errorf("%s: %w", name, ErrNotShown)
	case c.Config.N*c.Config.Q > maxVotes:
		return nil, ErrTooLarge
	}
	t, err := simplify(ctx, c, same, name == properties.Stolen)
	if err != nil {
		return nil, err
	}
	t.Shows = name
	return t, nil
}

// likeness tells the executions that will do in place of the original.
type likeness func(Case, hunt.Sighting) bool

// goals lists the ways that will do, best first. They keep the shrinker from
// sliding to another bug, or to a forgery that steals nothing. The case comes
// back without its choices if they are no use.
func goals(ctx context.Context, c Case, name properties.Name) (Case, []likeness, error) {
	var original hunt.Sighting
	if c.Choices != nil {
		var err error
		if original, err = c.sight(ctx, model.NewExecution); err != nil {
			return c, nil, err
		}
		switch {
		case name == properties.Failure && original.Failed && c.failsByLoss(ctx):
			return c, []likeness{func(c Case, s hunt.Sighting) bool {
				return (s.Caught == 0) == (original.Caught == 0) && c.failsByLoss(ctx)
			}}, nil
		case c.shows(ctx, original, name):
			return c, []likeness{func(_ Case, s hunt.Sighting) bool { return alike(original, s, name) }}, nil
		case name != properties.Stolen:
			return c, nil, fmt.Errorf("%s: %w", name, ErrNotShown)
		}
		c.Choices = nil // the coalition would have won that one anyway
	}
	anyWay := func(Case, hunt.Sighting) bool { return true }
	switch {
	case name == properties.Stolen:
		// A theft under the eyes of the audit tells more than one that nobody looked at.
		return c, []likeness{func(_ Case, s hunt.Sighting) bool { return s.Audited && s.Coherent }, anyWay}, nil
	case name == properties.ForgeryAccepted && c.Config.M >= 3:
		// With m below 3 there is no room for a forged k, an honest one and the forger's real one.
		return c, []likeness{func(_ Case, s hunt.Sighting) bool { return s.Stolen }, anyWay}, nil
	}
	return c, []likeness{anyWay}, nil
}

// failsByLoss is true of a failed execution that would not fail if all its messages arrived.
func (c Case) failsByLoss(ctx context.Context) bool {
	if c.Config.Loss == 0 {
		return false
	}
	c.Config.Loss = 0
	s, err := c.sight(ctx, model.NewExecution)
	return err == nil && !s.Failed
}

func alike(original, s hunt.Sighting, name properties.Name) bool {
	switch name {
	case properties.Agreement:
		return s.MinimumLost && original.MinimumLost || s.Disagreed && !original.MinimumLost
	case properties.Failure:
		return s.Clashed == original.Clashed
	case properties.Forgery, properties.ForgeryAccepted:
		// Colour 1 is the first member's.
		return s.Accepted == original.Accepted && (s.Stolen || !original.Stolen) && (s.Winner == 1 || original.Winner != 1)
	case properties.Stolen:
		return (s.Accepted == 0) == (original.Accepted == 0) && (s.Audited || !original.Audited) && (s.Coherent || !original.Coherent)
	}
	return true
}

func smallest(ctx context.Context, c Case, same likeness) Case {
	budget := ladderBudget
	if !c.Config.HasFastPath() {
		budget /= 8 // these run on the definition
	}
	for cfg := range hunt.Ladder(c.Config, largestRung) {
		p, err := model.New(cfg, c.Rules)
		if err != nil || budget < 0 || ctx.Err() != nil {
			break
		}
		small := Case{Config: cfg, Rules: c.Rules, Strategy: c.Strategy}
		tries := hunt.Tries(cfg, rungBudget)
		// An error only means that the strategy does not fit this instance.
		_ = hunt.Search(ctx, model.NewExecution(p), c.Strategy, tries, func(f hunt.Sighting, choices model.Choices) bool {
			if small.Choices = choices; !same(small, f) {
				small.Choices = nil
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
