package counterexamples

import (
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Budgets count votes, not seconds, so that a trace is the same on any machine.
const (
	instanceBudget  = 40_000     // for the search on one smaller instance
	searchBudget    = 40_000_000 // for the searches on all of them
	largestInstance = 50_000     // the n·q above which none is searched
	simplifyBudget  = 5_000_000

	// definitionCost is roughly how many times slower the definition is than the fast path.
	definitionCost = 8
)

// ErrNotShown is returned by Shrink when it has no execution that shows what was asked for.
var ErrNotShown = errors.New("no execution was found that shows it")

// Shrink returns a small trace that shows what c shows of a property or risk,
// and in the same way: by the same clause, cause of failure or kind of forgery.
//
// It looks for such an execution on ever larger instances, smallest n first and
// then smallest q, and falls back on c. Then it drops losses and crashes, lowers
// choices and drops actions, until no single step keeps the finding or its budget
// is spent. If c has no choices there is nothing to fall back on, and any way of
// showing it will do. The name may also be [properties.Stolen].
func Shrink(ctx context.Context, c Case, name properties.Name) (*Trace, error) {
	if c.Strategy == nil {
		c.Config.Coalition = 0
	}
	if err := c.Config.Validate(); err != nil {
		return nil, err
	}
	small, g, err := findSmall(ctx, c, name)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, ErrNotShown):
		return nil, fmt.Errorf("%s: %w", name, err)
	case err != nil:
		return nil, err
	case votes(small.Config) > maxVotes:
		return nil, ErrTooLarge
	}
	return simplify(ctx, small, name, g)
}

// findSmall returns the smallest case that it can find to show name, and the goal that it meets.
func findSmall(ctx context.Context, c Case, name properties.Name) (Case, goal, error) {
	if c.Choices != nil {
		original, err := c.run(ctx, model.NewExecution)
		if err != nil {
			return Case{}, nil, err
		}
		if c.shows(ctx, original, name) {
			g := showing(ctx, name, likeOriginal(ctx, c, original, name))
			return smallest(ctx, c, g), g, nil
		}
		if name != properties.Stolen {
			return Case{}, nil, ErrNotShown
		}
		c.Choices = nil // the coalition would have won that one anyway, so look for another
	}
	for _, way := range preferredWays(c.Config, name) {
		g := showing(ctx, name, way)
		if small := smallest(ctx, c, g); small.Choices != nil {
			return small, g, nil
		}
	}
	return Case{}, nil, ErrNotShown
}

// smallest returns a case that meets a goal, on the smallest instance where it finds one. Otherwise it returns c.
func smallest(ctx context.Context, c Case, g goal) Case {
	budget := searchBudget
	if !c.Config.HasFastPath() {
		budget /= definitionCost
	}
	for cfg := range resize.Ladder(c.Config, largestInstance) {
		p, err := model.New(cfg, c.Rules)
		if err != nil || budget < 0 || ctx.Err() != nil {
			break
		}
		tries := hunt.Tries(cfg, instanceBudget)
		small := Case{Config: cfg, Rules: c.Rules, Strategy: c.Strategy}
		small.Choices = findChoices(ctx, p, small, tries, g)
		if small.Choices != nil {
			return small
		}
		noSmallerThanOriginal := c.Choices != nil && cfg.N == c.Config.N && cfg.Q == c.Config.Q
		if noSmallerThanOriginal {
			break
		}
		budget -= tries * votes(cfg)
	}
	return c
}

// findChoices returns choices on which c meets a goal, or nil if none of its tries does.
func findChoices(ctx context.Context, p *model.Protocol, c Case, tries int, g goal) model.Choices {
	var found model.Choices
	keepLooking := func(result hunt.Summary, tried model.Choices) bool {
		c.Choices = tried
		if g(c, result) {
			found = tried
		}
		return found == nil
	}
	// An error only means that the strategy does not fit this instance.
	_ = hunt.Search(ctx, model.NewExecution(p), c.Strategy, tries, keepLooking)
	return found
}
