package render

import (
	"cmp"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
)

const mostElections = 0.5

// hasCheaters reports whether a plan has a coalition, and a q at which to judge it.
func hasCheaters(a *plan.Answer) bool { return a.Config.Coalition > 0 && a.Q > 0 && a.Cut == nil }

// planAssumes says what the word safe takes for granted.
func planAssumes(a *plan.Answer) string {
	onlySealedIsJudged := a.Config.Sealed || a.Safety == nil
	return safeAssumes(onlySealedIsJudged)
}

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
	section.Notes = []string{meaning, planAssumes(a)}
	if canSpoil(a) {
		section.Notes = append(section.Notes,
			"The coalition has the time to read every honest agent's votes, which is all that the cheat spoil needs.")
	}
	return section
}

func planSafetyTable(a *plan.Answer) document.Table {
	var t document.Table
	t.Add("fair share", fmt.Sprintf("%.4g", a.BestCheat.Share))
	t.Add("ceiling, which no cheat passes", ceilingOrExcess(a.BestCheat.Ceiling, a.BestCheat.Excess))
	if each := a.BestCheat.EachAgent; each != nil {
		t.Add("ceiling for a given honest agent", words.AtMost(*each, 6))
	}
	if !a.BestCheat.Unspread {
		t.Add("largest safe coalition", safeCoalition(a, a.Safety))
	}
	t.Add("safe q for "+cheaters(a), safeRounds(a.Safety))
	if a.Sealed != nil {
		t.Add("with -sealed: largest coalition", safeCoalition(a, a.Sealed))
		t.Add("with -sealed: safe q", safeRounds(a.Sealed))
	}
	return t
}

func canSpoil(a *plan.Answer) bool { return a.Unsafe() && a.BestCheat.ReadsAll }

// safeCoalition allows for a search on a graph that stops early.
func safeCoalition(a *plan.Answer, s *plan.Safety) string {
	switch {
	case s.SafeCoalition == 0:
		return "none"
	case plan.SharesColor(a.Config) && s.SafeCoalition == a.Config.Active()-1:
		return "any, with these colours" // a large one has every colour, and so nothing to gain
	case a.OnGraph():
		return words.Commas(s.SafeCoalition) + " or more"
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
		return fmt.Sprintf("q = %d is too small for a winner to reach everyone, so no cheat wins more than its share.",
			a.Q), document.Doubt
	case a.BestCheat.Safe && a.NoConsensus.Low > mostElections:
		return "It is safe against " + cheaters(a) + ", but most elections fail even with no cheat.", document.Doubt
	case a.BestCheat.Safe && a.NoConsensus.High > mostElections:
		return "It is safe against " + cheaters(a) + ", but most elections may fail even with no cheat.", document.Doubt
	case a.BestCheat.Safe:
		return "It is safe against " + cheaters(a) + ".", document.Neutral
	}
	return fmt.Sprintf("Warning: %s A cheat may win up to %s, for a share of %s.", notShown,
		percentUp(a.BestCheat.Ceiling, winDigits), words.Percent(a.BestCheat.Share, winDigits)), document.Doubt
}

// planRemedy says what would be safe, for a plan that is not.
func planRemedy(a *plan.Answer) string {
	none := "No q is shown to be safe, even with -sealed."
	if a.Config.Sealed {
		none = "No q is shown to be safe."
	}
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
	case a.RiskIfSafe != nil && a.RiskIfSafe.High > mostElections:
		return fmt.Sprintf("q = %d is safe, but with -resend %d most elections may fail.", a.SafeQ.Low, a.Tries)
	case a.RiskIfSafe != nil:
		return fmt.Sprintf("With -resend %d, q = %d is safe, and its risk is at most %s%s.",
			a.Tries, a.SafeQ.Low, words.AtMost(a.RiskIfSafe.High, riskDigits), againstTarget(a))
	case a.SafeQ.Low > a.Q:
		return fmt.Sprintf("q = %d is safe, and has a lower risk too.", a.SafeQ.Low)
	case a.SafeQ.High != nil:
		return fmt.Sprintf("q = %d is safe, but has a higher risk.", *a.SafeQ.High)
	}
	return ""
}

// againstTarget says whether the safe q would do as well.
func againstTarget(a *plan.Answer) string {
	switch {
	case a.Target == nil:
		return ""
	case a.RiskIfSafe.High <= a.Target.Risk:
		return ", which meets the target too"
	}
	return ", which may miss the target"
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
