package render

import (
	"fmt"
	"strconv"

	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/internal/words"
)

// Plan tells how many rounds are needed, and what a coalition can do with them.
func Plan(a *plan.Answer) *document.Document {
	d := &document.Document{Kind: "Plan", Title: terms.Instance(a.Config), Lead: []string{
		"Each agent gets a number k, the sum of its random votes mod m = " + fmt.Sprint(a.Config.M) + ". The lowest k has q rounds to reach everyone.",
		"Computed, not sampled, for the standard rules.",
	}}
	if a.Unmet() {
		d.Tone = document.Bad
	}
	if a.Q == 0 {
		d.Summary = blameTies(a)
		return d
	}
	d.Summary, d.Sections = advice(a), []document.Section{planRisk(a), planCost(a)}
	if a.Coalition != nil {
		d.Sections = append(d.Sections, planSafety(a))
		warnOfCheats(d, a)
	}
	return d
}

func advice(a *plan.Answer) string {
	choice := fmt.Sprintf("q = %s a phase (γ = %s)", words.Count(a.Q, "round"), strconv.FormatFloat(a.Gamma, 'f', -1, 64))
	switch t := a.Target; {
	case t == nil:
		return fmt.Sprintf("With %s, the risk is %v.", choice, a.NoConsensus)
	case t.Met && t.QAtLeast == a.Q:
		return fmt.Sprintf("Use %s: the smallest q with a risk of at most %g.", choice, t.Risk)
	case t.Met:
		return fmt.Sprintf("Use %s: the smallest q shown to have a risk of at most %g. "+
			"The bounds leave open whether %s would do; nothing smaller does.", choice, t.Risk, span(t.QAtLeast, a.Q-1))
	case t.QAtLeast <= a.Q:
		return fmt.Sprintf("No q up to the limit of %d is shown to have a risk of at most %g. "+
			"The bounds leave open whether %s would do.", a.Q, t.Risk, span(t.QAtLeast, a.Q))
	default:
		return fmt.Sprintf("A risk of %g cannot be met: it takes more than the limit of %d rounds a phase. Allow more risk or fewer faulty agents.", t.Risk, a.Q)
	}
}

func span(from, to int) string {
	if from == to {
		return fmt.Sprintf("q = %d", from)
	}
	return fmt.Sprintf("a q from %d to %d", from, to)
}

func blameTies(a *plan.Answer) string {
	text := fmt.Sprintf("A risk of %g cannot be met: ties alone reach or exceed it, however large q is. "+
		"Even when every agent gets a vote, the chance of a tie for the lowest k is %v. ", a.Target.Risk, a.TieFloor)
	switch r := a.Target.Remedy; {
	case r == nil:
		return text + "No m up to the limit of 2^63 would do. Allow more risk."
	case r.Q == 0:
		return text + fmt.Sprintf("-m %d makes ties rare enough, but no q up to the limit is then shown to do. Allow more risk or fewer faulty agents.", r.M)
	default:
		return text + fmt.Sprintf("Use -m %d, which meets the target with q = %d.", r.M, r.Q)
	}
}

func planRisk(a *plan.Answer) document.Section {
	var t document.Table
	if a.Config.Active() == 1 {
		t.Add("in all", "none, as only one is active")
	} else {
		t.Add("in all", a.NoConsensus.String())
		t.Add("the lowest k misses an agent", a.Unspread.String())
	}
	switch {
	case a.Config.Active() == 1:
	case a.Config.TieBreak:
		t.Add("a tie for the lowest k", "no risk, as the lower label wins")
	default:
		t.Add("a tie for the lowest k", a.Tie.String())
		t.Add("floor for any q, set by m", a.TieFloor.String())
	}
	return document.Section{Title: "Risk", Tagline: fmt.Sprintf("that with no cheat the agents do not all end on one winner, at q = %d", a.Q), Tables: []document.Table{t}}
}

func planCost(a *plan.Answer) document.Section {
	var t document.Table
	traffic, messages := a.Traffic, words.Commas(a.Traffic.Messages)
	if a.Config.Faulty > 0 {
		messages += " on average"
	}
	t.Add("rounds", words.Commas(traffic.Rounds)+" in four phases")
	t.Add("messages", messages)
	t.Add("data", fmt.Sprintf("about %s, or %s for each active agent", words.Bytes(float64(traffic.Bits)), words.Bytes(float64(traffic.Bits)/float64(a.Config.Active()))))
	t.Add("certificate", "about "+words.Bytes(float64(traffic.CertificateBits))+": a k with the votes behind it")
	return document.Section{Title: "Cost of a run", Tables: []document.Table{t}}
}
