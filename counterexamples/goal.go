package counterexamples

import (
	"context"
	"reflect"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// goal reports whether a case, whose run had the given result, will do as the
// shrunk trace. Goals keep the shrinker from sliding to another bug, or to a
// forgery that steals nothing.
type goal func(Case, hunt.Summary) bool

// showing returns the goal of showing name in a certain way.
func showing(ctx context.Context, name properties.Name, way goal) goal {
	return func(c Case, result hunt.Summary) bool {
		return c.shows(ctx, result, name) && way(c, result)
	}
}

// preferredWays lists the ways to show name when there is no original to follow, best first.
func preferredWays(cfg model.Config, name properties.Name) []goal {
	anyWay := func(Case, hunt.Summary) bool { return true }
	audited := func(_ Case, result hunt.Summary) bool { return result.Audited && result.Coherent }
	stealing := func(_ Case, result hunt.Summary) bool { return result.Stolen }
	failing := func(_ Case, result hunt.Summary) bool { return result.Failed && !nobodyIsLeft(result) }

	// A forgery that steals the win needs three values of k: the forged one, an honest one and the forger's real one.
	hasRoomToSteal := cfg.M >= 3
	switch {
	case name == properties.Stolen:
		// A theft that passes the audit tells more than one that nobody looked at.
		return []goal{audited, anyWay}
	case name == properties.ForgeryAccepted && hasRoomToSteal:
		return []goal{stealing, anyWay}
	case name == properties.Failure:
		return []goal{failing}
	case name == properties.Disagreement || name == properties.Misled:
		// A split has its own trace, and is by far the rarer way.
		return []goal{failing, anyWay}
	}
	return []goal{anyWay}
}

// likeOriginal returns the way in which c, whose run had the result original, shows name.
func likeOriginal(ctx context.Context, c Case, original hunt.Summary, name properties.Name) goal {
	for _, remedy := range remedies {
		if name == properties.Failure && c.isCuredBy(ctx, remedy) {
			return func(other Case, result hunt.Summary) bool {
				return failsAlike(original, result) && other.isCuredBy(ctx, remedy)
			}
		}
	}
	return func(_ Case, result hunt.Summary) bool { return isAlike(original, result, name) }
}

// isCuredBy is true of a failed execution that would not fail after a change to its instance.
func (c Case) isCuredBy(ctx context.Context, remedy func(*model.Config)) bool {
	original := c.Config
	remedy(&c.Config)
	if reflect.DeepEqual(c.Config, original) {
		return false
	}
	cured, err := c.run(ctx, model.NewExecution)
	return err == nil && !cured.Failed
}

// failsAlike tells three failures apart: by a check, by a clash alone, and with no agent left to decide.
func failsAlike(original, result hunt.Summary) bool {
	if original.Caught != 0 {
		return result.Caught != 0
	}
	return result.Caught == 0 && result.Clashed == original.Clashed
}

// isAlike reports whether two runs that both show name do so in the same way.
func isAlike(original, result hunt.Summary, name properties.Name) bool {
	const firstMemberColor = 1
	switch name {
	case properties.Agreement:
		if original.MinimumLost {
			return result.MinimumLost
		}
		return result.Disagreed
	case properties.Failure:
		return result.Clashed == original.Clashed && nobodyIsLeft(result) == nobodyIsLeft(original)
	case properties.Disagreement, properties.Misled:
		return result.Failed == original.Failed
	case properties.Forgery, properties.ForgeryAccepted:
		return result.Accepted == original.Accepted &&
			implies(original.Stolen, result.Stolen) &&
			implies(original.Winner == firstMemberColor, result.Winner == firstMemberColor)
	case properties.Stolen:
		wasForged := original.Accepted != 0
		isForged := result.Accepted != 0
		return isForged == wasForged &&
			implies(original.Audited, result.Audited) &&
			implies(original.Coherent, result.Coherent)
	}
	return true
}

// nobodyIsLeft is true of an election that fails only because all the honest agents crash.
func nobodyIsLeft(result hunt.Summary) bool {
	return result.Failed && !result.Clashed && result.Caught == 0 && !result.Undecided
}

func implies(premise, conclusion bool) bool { return !premise || conclusion }
