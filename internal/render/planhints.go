package render

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

const tieBreakHint = "With -tie-break, ties are no risk."

// planHints name the options that would make the honest agents better off.
func planHints(a *plan.Answer) []string {
	if a.Cut != nil || a.Config.Active() == 1 {
		return nil
	}
	var hints []string
	if more := a.MoreTries; more != nil {
		hints = append(hints, fmt.Sprintf("With -resend %d, the risk from lost messages is at most %s.",
			more.Tries, words.AtMost(more.Lost.High, 2)))
	}
	const notablePart = 0.1
	if a.Tie.Low > notablePart*a.NoConsensus.High {
		hints = append(hints, tieBreakHint)
	}
	if !a.Config.Alarm {
		hints = append(hints, "With -alarm, agents that see a failure tell the rest, in no more messages.")
	}
	return hints
}

// electionCommand checks the very election that a plan describes. It has no line if
// the plan found none, or if that has more votes than a check can hold.
func electionCommand(a *plan.Answer) document.Command {
	if a.Cut != nil || a.Unmet() || a.Config.Validate() != nil {
		return document.Command{}
	}
	label := "check it"
	if canSpoil(a) {
		label = "see what spoil wins"
	}
	election := &properties.Result{Config: a.Config, Epsilon: a.Epsilon}
	return document.Command{Label: label, Line: instanceCommand("check", election)}
}
