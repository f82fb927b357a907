package plan

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/model"
)

// Text renders the answer as one screen.
func (a *Answer) Text() string {
	cfg := a.Config
	parts := []string{
		fmt.Sprintf("Protocol P with %s agents, %s of them faulty, and m = %d\n",
			words.Commas(cfg.N), words.Commas(cfg.Faulty), cfg.M),
	}
	if a.Q == 0 {
		parts = append(parts, a.tiesText())
	} else {
		parts = append(parts, a.headline(), a.riskText(), a.Traffic.text(cfg))
	}
	if a.Coalition != nil {
		parts = append(parts, a.Coalition.text(cfg))
	}
	parts = append(parts, "Computed, not sampled. This describes the standard rules only.\n")
	return strings.Join(parts, "\n")
}

func (a *Answer) headline() string {
	choice := fmt.Sprintf("q = %s a phase (γ = %s)", words.Count(a.Q, "round"), strconv.FormatFloat(a.Gamma, 'f', -1, 64))
	t := a.Target
	switch {
	case t == nil:
		return "With " + choice + ":\n"
	case t.Met && t.QAtLeast == a.Q:
		return fmt.Sprintf("Use %s: the smallest q with a risk of at most %g.\n", choice, t.Risk)
	case t.Met:
		return fmt.Sprintf("Use %s: the smallest q shown to have a risk of at most %g.\n"+
			"The bounds leave open whether %s would do; nothing smaller does.\n", choice, t.Risk, span(t.QAtLeast, a.Q-1))
	case t.QAtLeast <= a.Q:
		return fmt.Sprintf("No q up to the limit of %d is shown to have a risk of at most %g.\n"+
			"The bounds leave open whether %s would do. With %s:\n", maxQ, t.Risk, span(t.QAtLeast, a.Q), choice)
	}
	return fmt.Sprintf("A risk of %g cannot be met: it takes more than the limit of %d rounds a phase.\n"+
		"Allow more risk or fewer faulty agents. With %s:\n", t.Risk, maxQ, choice)
}

func span(from, to int) string {
	if from == to {
		return fmt.Sprintf("q = %d", from)
	}
	return fmt.Sprintf("a q from %d to %d", from, to)
}

func (a *Answer) tiesText() string {
	text := fmt.Sprintf("A risk of %g cannot be met: ties alone reach or exceed it, however large q is.\n"+
		"Even when every agent gets a vote, the chance of a tie for the lowest k is %v.\n",
		a.Target.Risk, a.TieFloor)
	switch r := a.Target.Remedy; {
	case r == nil:
		return text + "No m up to the limit of 2^63 would do. Allow more risk.\n"
	case r.Q == 0:
		return text + fmt.Sprintf("-m %d makes ties rare enough, but no q up to the limit of %d is then shown to do.\n"+
			"Allow more risk or fewer faulty agents.\n", r.M, maxQ)
	default:
		return text + fmt.Sprintf("Use -m %d, which meets the target with q = %d.\n", r.M, r.Q)
	}
}

func (a *Answer) riskText() string {
	const title = "Risk that the active agents do not all end on one certificate"
	if a.Config.Active() == 1 {
		return title + ": none, as only one is active\n"
	}
	return title + "\n" +
		line("in all", a.NoConsensus.String()) +
		line("a tie for the lowest k", a.Tie.String()) +
		line("the minimum misses an agent", a.Unspread.String()) +
		line("floor for any q, set by m", a.TieFloor.String())
}

func (t *Traffic) text(cfg model.Config) string {
	messages := words.Commas(t.Messages)
	if cfg.Faulty > 0 {
		messages += " on average"
	}
	return "Cost of a run\n" +
		line("rounds", words.Commas(t.Rounds)+" in four phases") +
		line("messages", messages) +
		line("data", fmt.Sprintf("about %s, or %s for each active agent",
			words.Bytes(float64(t.Bits)), words.Bytes(float64(t.Bits)/float64(cfg.Active())))) +
		line("a certificate", "about "+words.Bytes(float64(t.CertificateBits)))
}

func (c *Coalition) text(cfg model.Config) string {
	text := fmt.Sprintf("Chances for a coalition of %s (not part of the risk above)\n", words.Commas(cfg.Coalition)) +
		line("a forged vote goes unaudited", c.UnauditedVote.String()) +
		line("some agent goes unaudited", c.UnauditedAny.String())
	if late := c.LateCommit; late.ScanRounds > cfg.Q {
		text += line("late-commit gains", fmt.Sprintf("nothing: it needs q ≥ %d to pull everyone", late.ScanRounds))
	} else {
		_, gain := bracket(late.GainAtMost, 4)
		text += line("late-commit gains", fmt.Sprintf("at most %g above a fair share of %.4g", gain, late.FairShare))
	}
	if cfg.Verify != model.Strict {
		text += "  Without all four checks (-verify strict) an audited forgery can be accepted too.\n"
	}
	return text
}

func line(name, value string) string { return fmt.Sprintf("  %-30s%s\n", name, value) }
