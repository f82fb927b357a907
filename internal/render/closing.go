package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// often is the rate of elections without consensus that a closing line must mention.
const often = 0.05

// warning is something that keeps a closing line from being green.
type warning struct {
	clause string // follows "but"
	tone   document.Tone
	closes bool // it belongs in the last line, whatever else stands there
}

// conclude writes the closing line: the verdict, and the gravest thing that it leaves out.
func conclude(d *document.Document, r *properties.Result) {
	named := func(v properties.Verdict) (names []string) {
		for _, p := range r.Properties {
			if p.Verdict == v {
				names = append(names, string(p.Name))
			}
		}
		return names
	}
	violated, unknown, all := named(properties.Violated), named(properties.Unknown), warnings(r)
	if slices.ContainsFunc(r.Risks, func(r properties.Risk) bool { return r.TooHigh }) {
		violated = append(violated, fmt.Sprintf("the risk limit of %g", orZero(r.MaxRisk)))
	}
	d.Tone = document.ToneOf(r.Verdict())
	switch c := orZero(r.BestCheat); {
	case violated != nil:
		d.Summary = "Violated: " + strings.Join(violated, ", ") + "."
	case unknown != nil:
		d.Summary = "Nothing violated, but unknown: " + strings.Join(unknown, ", ") + "."
	case all != nil:
		d.Summary, d.Tone, all = "No property is violated, but "+all[0].clause+".", all[0].tone, all[1:]
	case c.Verdict == properties.Safe && c.Ceiling != nil:
		d.Summary = fmt.Sprintf("No property is violated, and safe: no cheat wins over %s (share %s).",
			words.Percent(words.Up(*c.Ceiling, 3), 3), words.Percent(c.Share, 3))
	default:
		d.Summary = "No property is violated."
	}
	for _, w := range all {
		if w.closes {
			d.Summary, d.Tone = d.Summary+" "+capital(w.clause)+".", max(d.Tone, w.tone)
		} else {
			d.Caveats = append(d.Caveats, capital(w.clause)+".")
		}
	}
	if shard := orZero(r.Sampling).Shard; shard != "" && r.Complete {
		d.Caveats = append(d.Caveats, "Shard "+shard+" is finished. Verdicts that rest on statistics wait for check merge.")
	}
	if r.RequireSafe && r.BestCheat != nil && r.BestCheat.Verdict != properties.Safe {
		d.Caveats = append(d.Caveats, "-require-safe is not met.")
	}
	if failsOften(r.Outcomes) && canPlan(r) {
		plan := instanceCommand("check plan", *r, "-q", "-colors", "-verify", "-chi", "-epsilon")
		d.Next = []document.Command{{Label: "to make failure rare", Line: plan + " -risk 0.01"}}
	}
}

// warnings are in order of gravity.
func warnings(r *properties.Result) (all []warning) {
	c := orZero(r.BestCheat)
	if c.Verdict == properties.Exposed {
		all = append(all, warning{exposure(c, r.Mode), document.Bad, true})
	} else if i := slices.IndexFunc(r.Attacks, func(a properties.Attack) bool { return a.BeatsShare }); i >= 0 && c.Verdict != properties.Safe {
		all = append(all, warning{"the coalition beats its share under " + r.Attacks[i].Strategy, document.Doubt, false})
	}
	if failsOften(r.Outcomes) {
		clause := failures(*r.Outcomes)
		if canPlan(r) {
			clause += ": see check plan"
		}
		all = append(all, warning{clause, document.Doubt, c.Verdict != properties.Exposed && r.Verdict() != properties.Violated})
	}
	if c.Verdict != properties.Open {
		return all
	}
	advice := ": try check search"
	if isPartial(r) {
		advice = " until the run is complete"
	} else if len(r.Rules) > 0 {
		advice = ": try search.Best"
	}
	return append(all, warning{"the best cheat is open" + advice, document.Doubt, false})
}

func exposure(c properties.BestCheat, mode properties.Mode) string {
	wins := words.Percent(orZero(c.Wins).Value, 3)
	if isSampledIn(mode, c) {
		return fmt.Sprintf("exposed: %s wins %s (sampled; share %s)", c.Strategy, wins, words.Percent(c.Share, 3))
	}
	return fmt.Sprintf("exposed: %s wins %s for a share of %s", c.Strategy, wins, words.Percent(c.Share, 3))
}

func failsOften(o *properties.Outcomes) bool {
	return o != nil && o.Failure.Value+o.Split.Value >= often
}

func failures(o properties.Outcomes) string {
	if o.Failure.Value == 0 {
		return words.Percent(o.Split.Value, 2) + " of elections split"
	}
	if o.Split.Value >= often/10 {
		return fmt.Sprintf("%s of elections fail and %s split", words.Percent(o.Failure.Value, 2), words.Percent(o.Split.Value, 2))
	}
	return words.Percent(o.Failure.Value, 2) + " of elections fail"
}

// canPlan reports whether check plan describes the instance.
func canPlan(r *properties.Result) bool {
	return len(r.Rules) == 0 && options.Declined(r.Config, options.Sealed, options.TieBreak) == nil
}

// instanceCommand returns a command with the flags of a result's instance and stakes, less some.
func instanceCommand(command string, r properties.Result, without ...string) string {
	without = append(without, "-strategy", "-strategy-file", "-max-risk", "-require-safe", "-trials", "-seed", "-shard", "-exhaustive", "-unreduced")
	for _, flag := range request.FlagsOf(&r) {
		if !slices.Contains(without, flag.Name) {
			command += " " + flag.Name
			if flag.Value != "" {
				command += " " + words.Shell(flag.Value)
			}
		}
	}
	return command
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
