package render

import (
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

const noViolation = "No property is violated"

// concludeCheck gives the verdict on the properties, and the gravest thing that it leaves out.
// The plan is that of [planCommand].
func concludeCheck(r *properties.Result, plan document.Command) document.Conclusion {
	c := document.Conclusion{Summary: propertyTrouble(r), Tone: document.ToneOf(r.Verdict())}
	pending := warnings(r, plan)
	switch {
	case c.Summary != "":
	case len(pending) > 0:
		c.Summary = noViolation + ", but " + pending[0].clause + "."
		c.Tone = pending[0].tone
		pending = pending[1:]
	case isSafe(r.BestCheat):
		c.Summary = noViolation + ", and " + safeClause(*r.BestCheat) + "."
	default:
		c.Summary = noViolation + "."
	}
	for _, w := range pending {
		if w.inLastLine {
			c.Append(w.tone, sentence(w.clause))
		} else {
			c.AddCaveat(document.Neutral, sentence(w.clause))
		}
	}
	forgery := forgeryCaveat(r.Local, r.Properties)
	for _, caveat := range []string{forgery, convincedWarning(r), shardNote(r), resumeNote(r), requireSafeNote(r)} {
		if caveat != "" {
			c.AddCaveat(document.Neutral, caveat)
		}
	}
	if plan.Line != "" {
		c.Next = []document.Command{plan}
	}
	return c
}

// propertyTrouble names what is violated or, failing that, what is unknown. It is "" if all is well.
func propertyTrouble(r *properties.Result) string {
	violated := namesWith(r.Properties, properties.Violated)
	if len(risksTooHigh(r)) > 0 {
		violated = append(violated, fmt.Sprintf("the risk limit of %g", orZero(r.MaxRisk)))
	}
	unknown := namesWith(r.Properties, properties.Unknown)
	switch {
	case len(violated) > 0:
		return "Violated: " + strings.Join(violated, ", ") + "."
	case len(unknown) > 0:
		return "Nothing violated, but unknown: " + strings.Join(unknown, ", ") + "."
	}
	return ""
}

func namesWith(all []properties.Property, verdict properties.Verdict) []string {
	var names []string
	for _, p := range all {
		if p.Verdict == verdict {
			names = append(names, string(p.Name))
		}
	}
	return names
}

func shardNote(r *properties.Result) string {
	shard := orZero(r.Sampling).Shard
	if shard == "" || !r.Complete {
		return ""
	}
	return "Shard " + shard + " is finished. Verdicts that rest on statistics wait for check merge."
}

func requireSafeNote(r *properties.Result) string {
	if r.RequireSafe && r.BestCheat != nil && r.BestCheat.Verdict != properties.Safe {
		return "-require-safe is not met."
	}
	return ""
}

// warning is something that keeps a conclusion from being green.
type warning struct {
	clause     string // can follow "but"
	tone       document.Tone
	inLastLine bool // whatever else stands there
}

// warnings are in order of gravity.
func warnings(r *properties.Result, plan document.Command) []warning {
	best := orZero(r.BestCheat)
	isExposed := best.Verdict == properties.Exposed
	var all []warning
	if isExposed {
		clause := exposedClause(best, isSampledAmongExact(r.Mode, best))
		all = append(all, warning{clause: clause, tone: document.Bad, inLastLine: true})
	}
	if clause := beatsShareClause(r); clause != "" {
		all = append(all, warning{clause: clause, tone: document.Doubt})
	}
	if failsOften(r.Outcomes) {
		clause := failureClause(*r.Outcomes)
		if plan.Line != "" {
			clause += ": see check plan"
		}
		isGravest := !isExposed && r.Verdict() != properties.Violated
		all = append(all, warning{clause: clause, tone: document.Doubt, inLastLine: isGravest})
	}
	if best.Verdict == properties.Open {
		all = append(all, warning{clause: openClause(r), tone: document.Doubt})
	}
	return all
}

func isSafe(c *properties.BestCheat) bool {
	return c != nil && c.Verdict == properties.Safe && c.Ceiling != nil
}

func safeClause(c properties.BestCheat) string {
	return fmt.Sprintf("safe: no cheat wins over %s (share %s)",
		percentUp(*c.Ceiling, winDigits), words.Percent(c.Share, winDigits))
}

// exposedClause can mark the wins as sampled.
func exposedClause(c properties.BestCheat, markSampled bool) string {
	wins := percent(orZero(c.Wins), winDigits)
	share := words.Percent(c.Share, winDigits)
	if markSampled {
		return fmt.Sprintf("exposed: %s wins %s (sampled; share %s)", c.Strategy, wins, share)
	}
	return fmt.Sprintf("exposed: %s wins %s for a share of %s", c.Strategy, wins, share)
}

func openClause(r *properties.Result) string {
	switch {
	case isPartial(r):
		return "the best cheat is open until the run is complete"
	case len(r.Rules) > 0:
		return "the best cheat is open: try search.Best"
	}
	return "the best cheat is open: try check search"
}

// beatsShareClause names a strategy that beats the share, unless the best cheat has a verdict that says more.
func beatsShareClause(r *properties.Result) string {
	verdict := orZero(r.BestCheat).Verdict
	if verdict == properties.Safe || verdict == properties.Exposed {
		return ""
	}
	for _, a := range r.Attacks {
		if a.BeatsShare {
			return "the coalition beats its share under " + a.Strategy
		}
	}
	return ""
}

const (
	often       = 0.05  // the rate of elections without consensus that a conclusion must mention
	splitsOften = 0.005 // the rate of splits that it then mentions too
)

func failsOften(o *properties.Outcomes) bool { return o != nil && noConsensus(*o) >= often }

func noConsensus(o properties.Outcomes) float64 { return o.Failure.Value + o.Split.Value }

func failureClause(o properties.Outcomes) string {
	fail := percent(o.Failure, riskDigits)
	split := percent(o.Split, riskDigits)
	switch {
	case o.Failure.Value == 0:
		return split + " of elections split"
	case o.Split.Value >= splitsOften:
		return fail + " of elections fail and " + split + " split"
	}
	return fail + " of elections fail"
}
