package witness

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// The limits of the search in [Gain].
const (
	maxWork  = 100_000_000 // as [trials.Work] counts it
	maxTries = 20_000
	minTries = 10 // an instance that allows fewer is too large for a trace
)

// Gain looks for an execution that a member's colour wins by s, and would not win
// by following the protocol. It tries plain random ones, so that the trace shows
// how the cheat usually pays.
//
// It prefers one that is stolen from a rival, and then says so in shows. Next best
// is one that would have had no winner. It returns no choices if it finds neither.
func Gain(ctx context.Context, p *model.Protocol, s model.Strategy) (found model.Choices, shows properties.Name) {
	tries := int(min(maxWork/trials.Work(p.Config()), maxTries))
	if tries < minTries {
		return nil, ""
	}
	x := model.NewExecution(p)
	random := func(try int) model.Choices { return trials.Choices(0, s, int64(try)) }
	visit := func(cheated hunt.Summary, choices model.Choices) bool {
		if !cheated.CoalitionWon {
			return true
		}
		if err := x.Run(ctx, nil, choices); err != nil {
			return false
		}
		fairWinner := properties.OutcomeOf(x, x.Honest()).Winner
		if fairWinner > cheated.MemberColors {
			found = choices
			shows = properties.Stolen
			return false
		}
		if fairWinner == 0 && found == nil {
			found = choices
		}
		return true
	}
	// An error only cuts the search short, and the finding stands without a trace.
	_ = hunt.SearchAmong(ctx, x, s, tries, random, visit)
	return found, shows
}

// Win looks for a plain random execution that a member's colour wins under s. It returns nil if it finds none.
func Win(ctx context.Context, p *model.Protocol, s model.Strategy) (found model.Choices) {
	tries := int(min(maxWork/trials.Work(p.Config()), maxTries))
	random := func(try int) model.Choices { return trials.Choices(0, s, int64(try)) }
	visit := func(played hunt.Summary, choices model.Choices) bool {
		if played.CoalitionWon {
			found = choices
		}
		return found == nil
	}
	_ = hunt.SearchAmong(ctx, model.NewExecution(p), s, tries, random, visit) // as in Gain
	return found
}
