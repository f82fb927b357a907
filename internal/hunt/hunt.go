// Package hunt looks for an execution of some kind, however rare.
//
// Start at [Search]. It skews the random choices towards the corners: ties, agents
// that get no vote, rumours that do not spread. So it can show that something
// happens, but never how often. skew.go makes those choices. [SearchAmong] runs the
// same search on choices that the caller makes.
//
// [Differ] serves those who look for a difference between two engines.
package hunt

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Summary is what a search can ask of an execution: its facts, and how the coalition fared.
type Summary struct {
	properties.Facts

	// Stolen is whether the first member's colour won, although an honest agent had a lower k.
	Stolen bool
	// LastMember is the highest label in the coalition.
	LastMember model.Agent
	// MemberColors is the last colour that a member has. Theirs are the first ones.
	MemberColors model.Color
	// CoalitionWon is whether one of those colours won.
	CoalitionWon bool
}

// Summarize reads an execution that has run.
func Summarize(judge *properties.Judge, x *model.Execution) Summary {
	s := Summary{Facts: judge.Facts(x)}
	members := x.Members()
	if len(members) == 0 {
		return s
	}
	first, last := members[0], members[len(members)-1]
	s.LastMember = last
	s.MemberColors = x.Color(last)
	s.CoalitionWon = s.Winner >= 1 && s.Winner <= s.MemberColors
	if s.Winner == x.Color(first) {
		hasLowerK := func(u model.Agent) bool {
			madeOne := x.Own(u).Owner == u // it may have crashed first
			return madeOne && x.Own(u).K < x.Own(first).K
		}
		s.Stolen = slices.ContainsFunc(x.Honest(), hasLowerK)
	}
	return s
}

// Visitor is shown each execution of a search, with the choices that repeat it.
// It returns whether the search should go on.
type Visitor func(Summary, model.Choices) (more bool)

// Search runs up to tries skewed executions on x. They are always the same ones.
func Search(ctx context.Context, x *model.Execution, s model.Strategy, tries int, visit Visitor) error {
	skewed := func(try int) model.Choices { return newSkewedChoices(x.Config(), try) }
	return SearchAmong(ctx, x, s, tries, skewed, visit)
}

// SearchAmong runs up to tries executions on x, each with the choices that candidate gives for it.
func SearchAmong(
	ctx context.Context, x *model.Execution, s model.Strategy,
	tries int, candidate func(try int) model.Choices, visit Visitor,
) error {
	var judge properties.Judge
	for try := range tries {
		if err := ctx.Err(); err != nil {
			return err
		}
		choices := candidate(try)
		if err := x.Run(ctx, s, choices); err != nil {
			return err
		}
		more := visit(Summarize(&judge, x), choices)
		if !more {
			break
		}
	}
	return nil
}

// Tries returns how many executions of cfg cost about as much as the given number of votes.
func Tries(cfg model.Config, votes int) int {
	const (
		least = 4
		most  = 5000 // a tiny instance has few corners, and so many cover them
	)
	return min(max(least, votes/(cfg.N*cfg.Q)), most)
}
