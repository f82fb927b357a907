package render

import (
	"cmp"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

const ownColourNote = "These figures are for a coalition that alone has its colour. For the colours given, run a check."

func cheaters(a *plan.Answer) string { return words.Count(a.Config.Coalition, "cheater") }

func planSafetySection(a *plan.Answer) document.Section {
	section := document.Section{Title: "Best cheat", Tagline: "what " + cheaters(a) + " can win, by any strategy"}
	if a.Safety == nil {
		section.Notes = []string{"Not known: " + a.NoCeiling + "."}
		return section
	}
	section.Tables = []document.Table{planSafetyTable(a)}

	meaning := fmt.Sprintf("Safe means that the ceiling is at most the share plus ε = %.3g.", a.BestCheat.Epsilon)
	if a.Sealed != nil {
		meaning += " With -sealed, a cheater cannot read the others' votes before they are sent."
	}
	section.Notes = []string{meaning}
	if len(a.Config.Colors) > 0 {
		section.Notes = append(section.Notes, ownColourNote)
	}
	if canSpoil(a) {
		section.Notes = append(section.Notes,
			"The coalition has the time to read every honest agent's votes, which is all that the cheat spoil needs.")
		section.Commands = []document.Command{spoilCommand(a)}
	}
	return section
}

func planSafetyTable(a *plan.Answer) document.Table {
	var t document.Table
	t.Add("fair share", fmt.Sprintf("%.4g", a.BestCheat.Share))
	t.Add("ceiling, which no cheat passes", ceilingOrExcess(a.BestCheat.Ceiling, a.BestCheat.Excess))
	t.Add("largest safe coalition", safeCoalition(a.Safety))
	t.Add("safe q for "+cheaters(a), safeRounds(a.Safety))
	if a.Sealed != nil {
		t.Add("with -sealed: largest coalition", safeCoalition(a.Sealed))
		t.Add("with -sealed: safe q", safeRounds(a.Sealed))
	}
	return t
}

func canSpoil(a *plan.Answer) bool { return a.BestCheat.ReadsAll && !a.BestCheat.Safe }

func spoilCommand(a *plan.Answer) document.Command {
	check := &properties.Result{Config: a.Config, Epsilon: a.BestCheat.Epsilon}
	return document.Command{Label: "see what spoil wins", Line: instanceCommand("check", check)}
}

func safeCoalition(s *plan.Safety) string {
	if s.SafeCoalition == 0 {
		return "none"
	}
	return words.Commas(s.SafeCoalition)
}

func safeRounds(s *plan.Safety) string {
	switch {
	case s.SafeQ == nil && s.BestCheat.Unspread:
		return "none at which elections succeed"
	case s.SafeQ == nil:
		return "none"
	case s.SafeQ.High == nil:
		return fmt.Sprintf("%d or more", s.SafeQ.Low)
	}
	return fmt.Sprintf("%d to %d", s.SafeQ.Low, *s.SafeQ.High)
}

// planSafetyVerdict says whether the q of a plan is safe. A plan runs no cheat, so it never says exposed.
func planSafetyVerdict(a *plan.Answer) (string, document.Tone) {
	notShown := fmt.Sprintf("q = %d is not shown to be safe against %s.", a.Q, cheaters(a))
	switch {
	case a.Safety == nil:
		return "But " + notShown, document.Doubt
	case a.BestCheat.Unspread:
		return fmt.Sprintf("q = %d is safe against %s, "+
			"but only because it is too small for a winner to reach everyone.", a.Q, cheaters(a)), document.Doubt
	case a.BestCheat.Safe:
		return "It is safe against " + cheaters(a) + ".", document.Neutral
	}
	return fmt.Sprintf("Warning: %s A cheat may win up to %s, for a share of %s.", notShown,
		percentUp(a.BestCheat.Ceiling, winDigits), words.Percent(a.BestCheat.Share, winDigits)), document.Doubt
}

// planRemedy says what would be safe, for a plan that is not.
func planRemedy(a *plan.Answer) string {
	none := "No q is shown to be safe, even with -sealed."
	if a.BestCheat.Terms.Ties > a.BestCheat.Epsilon {
		none = "No q is shown to be safe, even with -sealed: " +
			"use a larger -m, since the tie-break gives cheaters the ties."
	}
	return cmp.Or(joinSentences(roundsRemedy(a), sealedRemedy(a.Sealed)), none)
}

func roundsRemedy(a *plan.Answer) string {
	switch {
	case a.SafeQ == nil:
		return ""
	case a.SafeQ.Low > a.Q:
		return fmt.Sprintf("q = %d is safe, and has a lower risk too.", a.SafeQ.Low)
	case a.SafeQ.High != nil:
		return fmt.Sprintf("q = %d is safe, but has a higher risk.", *a.SafeQ.High)
	}
	return ""
}

func sealedRemedy(sealed *plan.Safety) string {
	switch {
	case sealed == nil:
		return ""
	case sealed.BestCheat.Safe && !sealed.BestCheat.Unspread:
		return "With -sealed this q is safe."
	case sealed.SafeQ != nil:
		return fmt.Sprintf("With -sealed, any q from %d is safe.", sealed.SafeQ.Low)
	}
	return ""
}
