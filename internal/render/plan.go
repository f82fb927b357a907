package render

import (
	"fmt"
	"strconv"

	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/internal/words"
)

const computed = "Computed, not sampled, for the standard rules."

// Plan returns the document of a plan: how many rounds are needed, and what a coalition can do with them.
func Plan(a *plan.Answer) *document.Document {
	primer := fmt.Sprintf("Each agent gets a number k, the sum of its random votes mod m = %d. "+
		"The lowest k has q rounds to reach everyone.", a.Config.M)
	d := &document.Document{
		Kind:       "Plan",
		Title:      terms.Instance(a.Config),
		Screen:     planScreen(a),
		Lead:       []string{primer, computed},
		Conclusion: concludePlan(a),
	}
	if a.Q > 0 {
		d.Sections = []document.Section{planRiskSection(a), planCostSection(a)}
	}
	if hasCheaters(a) {
		d.Sections = append(d.Sections, planSafetySection(a))
	}
	return d
}

func concludePlan(a *plan.Answer) document.Conclusion {
	c := document.Conclusion{Summary: advice(a), Tone: adviceTone(a)}
	if command := electionCommand(a); command.Line != "" {
		c.Next = []document.Command{command}
	}
	if !hasCheaters(a) {
		return c
	}
	verdict, tone := planSafetyVerdict(a)
	if !a.Unsafe() {
		c.Append(tone, joinSentences(verdict, sealedRemedy(a.Sealed)))
		return c
	}
	// The warning takes the last line from the advice.
	c.AddCaveat(tone, c.Summary)
	c.Summary = verdict + " " + planRemedy(a)
	return c
}

func adviceTone(a *plan.Answer) document.Tone {
	if a.Unmet() || a.Cut != nil {
		return document.Bad
	}
	return document.Neutral
}

// advice says which q to use, or why none will do.
func advice(a *plan.Answer) string {
	if a.Cut != nil {
		return cutAdvice(a)
	}
	if a.Q == 0 {
		return tieAdvice(a)
	}
	gamma := strconv.FormatFloat(a.Gamma, 'f', -1, 64)
	choice := fmt.Sprintf("q = %s a phase (γ = %s)", words.Count(a.Q, "round"), gamma)
	t := a.Target
	if t == nil {
		return fmt.Sprintf("With %s, the risk is %v.", choice, a.NoConsensus)
	}
	if a.Tries > 0 {
		choice = fmt.Sprintf("-resend %d and %s", a.Tries, choice)
	}
	switch {
	case t.Obstacle == plan.Loss:
		return lossAdvice(a)
	case t.Met && t.QAtLeast < a.Q && a.OnGraph():
		return fmt.Sprintf("Use %s: enough for a risk of at most %g. On this graph, less may do.", choice, t.Risk)
	case t.Met && t.QAtLeast == a.Q:
		return fmt.Sprintf("Use %s: the smallest q with a risk of at most %g.", choice, t.Risk)
	case t.Met:
		return fmt.Sprintf("Use %s: the smallest q shown to have a risk of at most %g. "+
			"The bounds leave open whether %s would do; nothing smaller does.",
			choice, t.Risk, qRange(t.QAtLeast, a.Q-1))
	case t.QAtLeast <= a.Q:
		return fmt.Sprintf("No q up to the limit of %d is shown to have a risk of at most %g. "+
			"The bounds leave open whether %s would do.", a.Q, t.Risk, qRange(t.QAtLeast, a.Q))
	}
	return fmt.Sprintf("A risk of %g cannot be met: it takes more than the limit of %d rounds a phase. "+
		"%s", t.Risk, a.Q, fewerRoundsRemedy(a))
}

func fewerRoundsRemedy(a *plan.Answer) string {
	if a.OnGraph() {
		return "Use a graph with shorter paths."
	}
	return "Allow more risk or fewer faulty agents."
}

func cutAdvice(a *plan.Answer) string {
	remedy := "Add a link."
	path := "no path"
	if a.Config.Faulty > 0 {
		path = "no path without a faulty agent"
		remedy = "Add a link, or allow fewer faulty agents."
	}
	return fmt.Sprintf("No q will do, as the graph is cut: %s leads from agent %d to agent %d. %s",
		path, a.Cut[0], a.Cut[1], remedy)
}

func lossAdvice(a *plan.Answer) string {
	obstacle := fmt.Sprintf("With -resend %d, no q is shown to have a risk of at most %g: too many messages are lost.",
		a.Tries, a.Target.Risk)
	r := a.Target.Remedy
	if r == nil {
		return obstacle + " No -resend up to the limit is shown to do."
	}
	return fmt.Sprintf("%s Use -resend %d, which meets the target with q = %d.", obstacle, r.Tries, r.Q)
}

func qRange(from, to int) string {
	if from == to {
		return fmt.Sprintf("q = %d", from)
	}
	return fmt.Sprintf("a q from %d to %d", from, to)
}

func tieAdvice(a *plan.Answer) string {
	return joinSentences(tieObstacle(a), tieRemedy(a.Target.Remedy), tieBreakHint)
}

func tieObstacle(a *plan.Answer) string {
	return fmt.Sprintf("A risk of %g cannot be met: ties alone reach or exceed it, however large q is. "+
		"Even when every agent gets a vote, the chance of a tie for the lowest k is %v.", a.Target.Risk, a.TieFloor)
}

func tieRemedy(r *plan.Remedy) string {
	switch {
	case r == nil:
		return "No m up to the limit of 2^63 would do. Allow more risk."
	case r.Q == 0:
		return fmt.Sprintf("-m %d makes ties rare enough, but no q up to the limit is then shown to do. "+
			"Allow more risk or fewer faulty agents.", r.M)
	case r.Tries > 0:
		return fmt.Sprintf("Use -m %d, which meets the target with -resend %d and q = %d.", r.M, r.Tries, r.Q)
	}
	return fmt.Sprintf("Use -m %d, which meets the target with q = %d.", r.M, r.Q)
}

func planRiskSection(a *plan.Answer) document.Section {
	return document.Section{
		Title:   "Risk",
		Tagline: fmt.Sprintf("that with no cheat the agents do not all end on one winner, at q = %d", a.Q),
		Tables:  []document.Table{planRiskTable(a)},
		Notes:   planHints(a),
	}
}

func planRiskTable(a *plan.Answer) document.Table {
	var t document.Table
	if a.Config.Active() == 1 {
		t.Add("in all", "none, as only one is active")
		return t
	}
	t.Add("in all", a.NoConsensus.String())
	t.Add("the lowest k misses an agent", a.Unspread.String())
	if a.Lost != nil {
		t.Add("a lost message fails a check", a.Lost.String())
	}
	if a.Config.TieBreak {
		t.Add("a tie for the lowest k", "no risk, as the lower label wins")
		return t
	}
	t.Add("a tie for the lowest k", a.Tie.String())
	t.Add("floor for any q, set by m", a.TieFloor.String())
	return t
}

func planCostSection(a *plan.Answer) document.Section {
	bits := float64(a.Traffic.Bits)
	bitsEach := bits / float64(a.Config.Active())
	var t document.Table
	t.Add("rounds", words.Commas(a.Traffic.Rounds)+" in four phases")
	t.Add("messages", words.Commas(a.Traffic.Messages)+onAverage(a))
	t.Add("data", fmt.Sprintf("about %s, or %s for each active agent", words.Bytes(bits), words.Bytes(bitsEach)))
	t.Add("certificate", "about "+words.Bytes(float64(a.Traffic.CertificateBits))+": a k with the votes behind it")
	return document.Section{Title: "Cost of a run", Tables: []document.Table{t}}
}

// onAverage qualifies the number of messages, which varies if some pulls go to faulty agents, or are lost.
func onAverage(a *plan.Answer) string {
	switch {
	case a.Tries > 1:
		return " on average, with all tries"
	case a.Config.Faulty > 0 || a.Config.Loss > 0:
		return " on average"
	}
	return ""
}
