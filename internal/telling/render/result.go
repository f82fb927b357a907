// Package render writes a result as text for a terminal.
package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/properties"
)

// Style says whether to use colour.
type Style struct{ Color bool }

var colors = map[properties.Verdict]string{
	properties.Proved: "32", properties.Passed: "32", properties.Violated: "1;31", properties.Unknown: "33",
}

// Paint gives text the colour of a verdict.
func (s Style) Paint(v properties.Verdict, text string) string { return s.escape(colors[v], text) }

// Heading returns a title on a line of its own, after an empty one.
func (s Style) Heading(title string) string { return "\n" + s.escape("1", title) + "\n" }

func (s Style) escape(code, text string) string {
	if !s.Color {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Result returns r as about one screen.
func (s Style) Result(r *properties.Result) string {
	text := words.Wrap(0, "Protocol P: "+words.Instance(r.Config)) + words.Wrap(0, words.Parameters(r.Config)) + words.Wrap(0, Covered(r))
	text += s.properties(r)
	if r.Outcomes != nil {
		text += s.risks(r) + s.attacks(r)
	}
	if c := r.Costs; c != nil {
		text += s.Heading("Costs, over "+words.Count(c.Executions, "execution")+" with no coalition") + "  " + words.Wrap(2, Costs(c))
	}
	return text + "\n" + s.Paint(r.Verdict(), Summary(r)) + "\n"
}

// Covered says how many executions stand behind a result.
func Covered(r *properties.Result) string {
	if s := r.Sampling; s != nil {
		text := fmt.Sprintf("Sampled, which is not proof: %s of each run, seed %d.", words.Count(s.Trials, "execution"), s.Seed)
		if s.Shard != "" {
			text += " This is shard " + s.Shard + " of them."
		}
		return text
	}
	c := r.Coverage
	exponent := math.Floor(c.ExecutionsLog10 + 1e-9)
	executions := fmt.Sprintf("%.1f × 10^%.0f executions", math.Floor(math.Pow(10, c.ExecutionsLog10-exponent+1e-9)*10)/10, exponent)
	switch c.Engine {
	case "reduced":
		return fmt.Sprintf("Exhaustive: all %s, merged into %s. None sampled.", executions, words.Count(c.States, "state"))
	case "unreduced":
		return fmt.Sprintf("Exhaustive: all %s, in %s of the model. None sampled.", executions, words.Count(c.States, "run"))
	}
	return "Exhaustive, but the " + executions + " were not all covered."
}

// Costs puts the costs in a sentence.
func Costs(c *properties.Costs) string {
	return fmt.Sprintf("%d rounds; %s messages and %s in all; largest message %s; an agent's memory %s",
		c.Rounds, words.Commas(int64(math.Round(c.Messages))), words.Bytes(c.Bits), words.Bytes(float64(c.LargestMessage)), words.Bytes(float64(c.Memory)))
}

// Summary is the last line.
func Summary(r *properties.Result) string {
	var names []string
	for _, p := range r.Properties {
		if p.Verdict == r.Verdict() {
			names = append(names, string(p.Name))
		}
	}
	if slices.ContainsFunc(r.Risks, func(r properties.Risk) bool { return r.TooHigh }) {
		names = append(names, fmt.Sprintf("the risk limit of %g", *r.MaxRisk))
	}
	switch r.Verdict() {
	case properties.Violated:
		return "Violated: " + strings.Join(names, ", ") + "."
	case properties.Unknown:
		return "Nothing violated, but unknown: " + strings.Join(names, ", ") + "."
	}
	return "No property is violated."
}

func (s Style) properties(r *properties.Result) string {
	const column = 25
	indent := strings.Repeat(" ", column)
	text := s.Heading("Properties")
	for _, p := range r.Properties {
		text += fmt.Sprintf("  %-13s%s%s", words.Safe(string(p.Name)), s.Paint(p.Verdict, fmt.Sprintf("%-10s", p.Verdict)), words.Wrap(column, words.Meaning(p.Name)))
		text += indent + words.Wrap(column, p.Detail)
		if p.Trace != "" {
			text += indent + "watch it: check replay " + words.Safe(words.Shell(p.Trace)) + "\n"
		}
		if p.Command != "" {
			text += indent + "repeat it: " + words.Safe(p.Command) + "\n"
		}
	}
	good := words.Footnotes[0]
	if r.Good != nil {
		good += ": " + Rate(*r.Good)
	}
	if text += "  " + words.Wrap(2, good); r.Config.Coalition > 0 {
		text += "  " + words.Wrap(2, words.Footnotes[1])
	}
	return text
}

func (s Style) risks(r *properties.Result) string {
	probability := "probability"
	if r.Sampling != nil {
		probability = "rate [95% interval]"
	}
	rows := [][]string{{"", probability, "shrunk witness, for check replay"}}
	var unseen []properties.Risk
	for _, risk := range r.Risks {
		// Among many strategies, those that got no forgery through share a line.
		if p := risk.Probability; risk.Strategy != "" && len(r.Attacks) > 5 && p.Count == 0 && (p.Exact == nil || p.Exact.Sign() == 0) {
			unseen = append(unseen, risk)
			continue
		}
		what := string(risk.Name) + ": " + words.Meaning(risk.Name)
		if risk.Strategy != "" {
			what = "forgery accepted: " + risk.Strategy
		}
		row := []string{what, Rate(risk.Probability), ""}
		if risk.TooHigh {
			row[1] += " TOO HIGH"
		}
		for _, w := range r.Witnesses {
			if w.Risk == risk.Name && w.Strategy == risk.Strategy {
				row[2] = words.Shell(w.Trace)
			}
		}
		rows = append(rows, row)
	}
	if len(unseen) > 0 {
		widest := slices.MaxFunc(unseen, func(a, b properties.Risk) int { return cmp.Compare(a.Probability.High, b.Probability.High) })
		rows = append(rows, []string{fmt.Sprintf("forgery accepted: %d strategies, each", len(unseen)), Rate(widest.Probability)})
	}
	text := s.Heading("Risks: not violations, as the protocol only promises that they are rare") + words.Table("  ", rows)
	if slices.ContainsFunc(r.Risks, func(risk properties.Risk) bool {
		return r.MaxRisk != nil && !risk.TooHigh && risk.Probability.High > *r.MaxRisk
	}) {
		text += "  " + words.Wrap(2, fmt.Sprintf("These trials are too few to show that every risk is below the limit of %g.", *r.MaxRisk))
	}
	return text
}

// Measured reports whether any execution stands behind a probability.
func Measured(p properties.Probability) bool { return p.Exact != nil || p.Trials > 0 }

// Rate writes a probability, with its interval if it was sampled.
func Rate(p properties.Probability) string {
	if p.Exact != nil || p.Count == 0 {
		return p.String()
	}
	return fmt.Sprintf("%s %s", p, Interval(p.Low, p.High))
}

// Interval rounds outwards, to enough digits to tell the ends apart.
func Interval(low, high float64) string {
	if !(high > low) {
		return fmt.Sprintf("[%.4g, %.4g]", low, high)
	}
	unit := math.Pow10(int(math.Floor(math.Log10(high-low))) - 1)
	if smallest := min(math.Abs(low), math.Abs(high)); smallest > 0 {
		unit = min(unit, math.Pow10(int(math.Floor(math.Log10(smallest)))))
	}
	return fmt.Sprintf("[%.12g, %.12g]", math.Floor(low/unit)*unit, math.Ceil(high/unit)*unit)
}
