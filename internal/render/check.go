// Package render turns the result of each command into a [document.Document].
package render

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// Check tells the result of a check, in about a screen.
func Check(r *properties.Result) *document.Document {
	d := &document.Document{Kind: "Check", Title: terms.Instance(r.Config), Lead: append(setting(r), covered(r)+unfinished(r), terms.Primer), Traces: traces(r), Changed: len(r.Rules) > 0}
	d.Sections = slices.Concat([]document.Section{verdicts(r)}, bestCheat(r), programs(r), attacks(r))
	if r.Outcomes != nil && isMeasured(r.Outcomes.Failure) {
		charts := func(ctx context.Context) []chart.Chart { return checkCharts(ctx, r) }
		d.Sections = slices.Concat(d.Sections, []document.Section{risks(r)}, tieBreak(r), []document.Section{{Title: "Charts", Charts: charts}})
	}
	if c := r.Costs; c != nil {
		d.Sections = append(d.Sections, document.Section{
			Title: "Costs", Tagline: "over " + words.Count(c.Executions, "execution") + " with no coalition",
			Intro: []string{fmt.Sprintf("%d rounds; %s messages and %s in all; largest message %s; an agent's memory %s",
				c.Rounds, words.Commas(int64(math.Round(c.Messages))), words.Bytes(c.Bits), words.Bytes(float64(c.LargestMessage)), words.Bytes(float64(c.Memory)))},
		})
	}
	conclude(d, r)
	return d
}

func setting(r *properties.Result) []string {
	lines := []string{terms.Parameters(r.Config)}
	if len(r.Rules) > 0 {
		lines = append(lines, "With changed rules: "+strings.Join(r.Rules, ", ")+".")
	}
	return lines
}

// covered says how many executions stand behind a result.
func covered(r *properties.Result) string {
	if s := r.Sampling; s != nil {
		text := fmt.Sprintf("Sampled, which is not proof: %s of each run, seed %d.", words.Count(s.Trials, "execution"), s.Seed)
		if s.Shard != "" {
			text += " This is shard " + s.Shard + " of them."
		}
		return text
	}
	c := orZero(r.Coverage)
	exponent := math.Floor(c.ExecutionsLog10 + 1e-9)
	executions := fmt.Sprintf("%.1f × 10^%.0f executions", math.Floor(math.Pow(10, c.ExecutionsLog10-exponent+1e-9)*10)/10, exponent)
	sampled := " None sampled."
	if isSampledIn(r.Mode, orZero(r.BestCheat)) {
		sampled = " Only the best cheat is sampled."
	}
	switch {
	case r.Outcomes == nil:
	case c.Engine == "reduced":
		return fmt.Sprintf("Exhaustive: all %s, merged into %s.", executions, words.Count(c.States, "state")) + sampled
	case c.Engine == "unreduced":
		return fmt.Sprintf("Exhaustive: all %s, in %s of the model.", executions, words.Count(c.States, "run")) + sampled
	}
	return "Exhaustive, but the " + executions + " were not all covered."
}

func unfinished(r *properties.Result) string {
	if r.Sampling != nil && !r.Complete {
		return " Not all of them have been run."
	}
	return ""
}

// isPartial is true of a result that was interrupted, or is one shard.
func isPartial(r *properties.Result) bool { return !r.Complete || orZero(r.Sampling).Shard != "" }

func traces(r *properties.Result) (all []document.Trace) {
	for _, p := range r.Properties {
		all = append(all, document.Trace{Name: "Violation of " + string(p.Name), Path: p.Trace})
	}
	if c := r.BestCheat; c != nil {
		all = append(all, document.Trace{Name: "Best cheat: " + c.Strategy, Path: c.Trace})
	}
	for _, risk := range []properties.Name{properties.Stolen, properties.ForgeryAccepted, properties.Split, properties.Failure} {
		for _, w := range r.Witnesses {
			switch {
			case w.Risk != risk:
			case risk == properties.Stolen:
				all = append(all, document.Trace{Name: "Stolen by " + w.Strategy, Path: w.Trace})
			case w.Strategy != "":
				all = append(all, document.Trace{Name: "Risk: forgery by " + w.Strategy, Path: w.Trace})
			default:
				all = append(all, document.Trace{Name: "Risk: " + string(risk), Path: w.Trace})
			}
		}
	}
	return all
}

func verdicts(r *properties.Result) document.Section {
	out := document.Section{Title: "Properties"}
	for i, p := range r.Properties {
		f := document.Finding{
			Name: string(p.Name), Verdict: string(p.Verdict), Tone: document.ToneOf(p.Verdict),
			Meaning: terms.Meaning(p.Name), Details: []string{p.Detail}, Trace: p.Trace,
		}
		if i > 0 && p.Detail == r.Properties[i-1].Detail && p.Verdict == properties.Unknown {
			f.Details[0] = "for the same reason"
		}
		if p.Command != "" {
			f.Commands = []document.Command{{Label: "repeat it", Line: p.Command}}
		}
		if p.Name == properties.Equilibrium && p.Verdict == properties.Passed {
			f.Meaning = "Covers only " + strings.Join(r.Strategies, ", ") + "."
			if c := orZero(r.BestCheat); c.Verdict == properties.Exposed {
				f.Tone, f.Details = document.Doubt, append(f.Details, "This is not safety: "+c.Strategy+" beats the share. See the best cheat.")
			}
		}
		out.Findings = append(out.Findings, f)
	}
	note := "*An execution is good if " + goodMeans(r.Config.Loss > 0)
	if r.Good != nil && isMeasured(*r.Good) {
		note += "; the chance is " + rate(*r.Good)
	}
	if r.Config.Coalition > 0 {
		note += ". It is audited if each agent was asked for its votes, and coherent if all hold one certificate or one fails"
	}
	out.Notes = []string{note + "."}
	return out
}

func goodMeans(lossy bool) string {
	if lossy {
		return "all get a vote, all k differ, the lowest reaches all, and no message about its votes is lost"
	}
	return "all get a vote, all k differ, and the lowest reaches all"
}

func risks(r *properties.Result) document.Section {
	t := document.Table{Head: []string{"risk", "probability"}, Keys: 1, Traces: "an example"}
	if r.Sampling != nil {
		t.Head[1] = "rate [95% interval]"
	}
	var unseen []properties.Risk // the strategies that got no forgery through share a row
	for _, risk := range r.Risks {
		row := document.Row{Cells: []string{string(risk.Name) + ": " + terms.Meaning(risk.Name), rate(risk.Probability)}}
		if risk.Strategy != "" {
			row.Cells[0] = "forgery accepted: " + risk.Strategy
		}
		if risk.TooHigh {
			row.Cells[1], row.Tone = row.Cells[1]+" TOO HIGH", document.Bad
		}
		if i := slices.IndexFunc(r.Witnesses, func(w properties.Witness) bool { return w.Risk == risk.Name && w.Strategy == risk.Strategy }); i >= 0 {
			row.Trace = r.Witnesses[i].Trace
		}
		if p := risk.Probability; risk.Strategy != "" && row.Trace == "" && p.Count == 0 && (p.Exact == nil || p.Exact.Sign() == 0) {
			unseen = append(unseen, risk)
		} else {
			t.Rows = append(t.Rows, row)
		}
	}
	if len(unseen) > 0 {
		widest := slices.MaxFunc(unseen, func(a, b properties.Risk) int { return cmp.Compare(a.Probability.High, b.Probability.High) })
		if len(unseen) > 1 {
			widest.Strategy = fmt.Sprint(len(unseen), " strategies, each")
		}
		t.Add("forgery accepted: "+widest.Strategy, rate(widest.Probability))
	}
	out := document.Section{Title: "Risks", Tagline: "not violations, as the protocol only promises that they are rare", Tables: []document.Table{t}}
	if slices.ContainsFunc(r.Risks, func(risk properties.Risk) bool {
		return r.MaxRisk != nil && !risk.TooHigh && risk.Probability.High > *r.MaxRisk
	}) {
		out.Notes = []string{fmt.Sprintf("These trials are too few to show that every risk is below the limit of %g.", *r.MaxRisk)}
	}
	return out
}

// isMeasured reports whether any execution stands behind a probability.
func isMeasured(p properties.Probability) bool { return p.Exact != nil || p.Trials > 0 }

// rate writes a probability, with its interval if it was sampled.
func rate(p properties.Probability) string {
	switch {
	case !isMeasured(p):
		return "-"
	case p.Exact != nil || p.Count == 0:
		return p.String()
	}
	return p.String() + " " + words.Interval(p.Low, p.High)
}

func measured(x float64, at string, p properties.Probability) chart.Point {
	if p.Exact == nil && p.Count == 0 {
		return chart.Point{X: x, Y: p.High, Low: p.High, High: p.High, Bound: true, At: at, Text: p.String()}
	}
	return chart.Point{X: x, Y: p.Value, Low: p.Low, High: p.High, At: at, Text: rate(p)}
}

func orZero[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}
