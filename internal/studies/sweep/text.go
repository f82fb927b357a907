package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/stats"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/telling/render"
	"github.com/fairgossip/fairgossip/properties"
)

// Text returns r as a table for a terminal.
func (r *Result) Text(style render.Style) string {
	text := words.Wrap(0, r.Covered()) + "\n" + words.Table("", r.Table()) + "\n"
	for _, note := range r.Notes() {
		text += words.Wrap(0, note)
	}
	if i := slices.IndexFunc(r.Rows, func(row Row) bool { return row.Verdict == properties.Violated }); i >= 0 {
		text += "The first violation in full: " + words.Safe(r.Rows[i].Command) + "\n"
	}
	return text + style.Paint(r.Verdict(), words.Safe(r.Summary())) + "\n"
}

// Covered says what stands behind the rows.
func (r *Result) Covered() string {
	g, text := r.Grid, "Protocol P, "+words.Count(len(r.Rows), "cell")+". "
	switch {
	case g.Exhaustive:
		text += "Exhaustive: none sampled."
	case g.Trials > 0:
		text += fmt.Sprintf("Sampled, which is not proof: %s of each run, seed %d.", words.Count(g.Trials, "execution"), g.Seed)
	default:
		text += fmt.Sprintf("Sampled, which is not proof: seed %d.", g.Seed)
	}
	if r.Shard != "" {
		text += " Shard " + r.Shard + "."
	}
	return text
}

type column struct {
	title string
	shown bool
	value func(Row) string
}

// Table is the rows as people read them, under a header, without the columns that do not apply.
func (r *Result) Table() [][]string {
	table := make([][]string, 1+len(r.Rows))
	for _, c := range slices.Concat(r.Grid.axes(), r.measures()) {
		if !c.shown {
			continue
		}
		table[0] = append(table[0], c.title)
		for i, row := range r.Rows {
			table[i+1] = append(table[i+1], cmp.Or(c.value(row), "-"))
		}
	}
	return table
}

func (g Grid) axes() []column {
	return []column{
		{"n", true, func(row Row) string { return fmt.Sprint(row.N) }},
		{"α", g.Alpha != nil, func(row Row) string { return fmt.Sprint(orZero(row.Alpha)) }},
		{"faulty", g.Alpha != nil || g.Faulty != nil, func(row Row) string { return fmt.Sprint(row.Faulty) }},
		{"γ", g.Gamma != nil, func(row Row) string { return fmt.Sprint(orZero(row.Gamma)) }},
		{"q", true, func(row Row) string { return fmt.Sprint(row.Q) }},
		{"coalition", g.Coalition != nil, func(row Row) string { return fmt.Sprint(row.Coalition) }},
		{"checks", g.Verify != nil, func(row Row) string { return SetName(row.Verify) }},
	}
}

func (r *Result) attacked() bool {
	return slices.ContainsFunc(r.Rows, func(row Row) bool { return row.played() != "" })
}

func (r *Result) measures() []column {
	attacked := r.attacked()
	ofAttack := func(value func(*Attack) string) func(Row) string {
		return func(row Row) string {
			if row.Attack == nil || !render.Measured(row.Attack.CoalitionWins) {
				return ""
			}
			return value(row.Attack)
		}
	}
	return []column{
		{"strategy", attacked, Row.played},
		{"trials", !r.Grid.Exhaustive && (r.Grid.Trials == 0 || r.Shard != "" || !r.Complete), func(row Row) string {
			if row.Good == nil {
				return ""
			}
			return words.Commas(row.Good.Trials)
		}},
		{"failure", true, func(row Row) string { return rate(orZero(row.Outcomes).Failure) }},
		{"split", true, func(row Row) string { return rate(orZero(row.Outcomes).Split) }},
		{"good", !attacked, func(row Row) string { return rate(orZero(row.Good)) }},
		{"wins", attacked, ofAttack(func(a *Attack) string { return rate(a.CoalitionWins) })},
		{"share", attacked, ofAttack(func(a *Attack) string { return fmt.Sprintf("%.4g", a.FairShare) })},
		{"gain", attacked, ofAttack(func(a *Attack) string { return fmt.Sprintf("%+.3g", a.Gain.Value) })},
		{"verdict", true, Row.finding},
	}
}

func rate(p properties.Probability) string {
	if !render.Measured(p) {
		return ""
	}
	return render.Rate(p)
}

// finding is the verdict with the properties behind it, or why there is none.
func (row Row) finding() string {
	if row.Status != Done && row.Verdict != properties.Violated {
		return fmt.Sprintf("%s: %s", row.Status, row.Note)
	}
	var names []string
	for _, p := range row.Properties {
		if p.Verdict == row.Verdict {
			names = append(names, string(p.Name))
		}
	}
	if row.TooRisky {
		names = append(names, "the risk limit")
	}
	switch {
	case row.Verdict == properties.Passed:
		return string(row.Verdict)
	case row.Status == Unfinished:
		return fmt.Sprintf("%s: %s (unfinished)", row.Verdict, strings.Join(names, ", "))
	}
	return fmt.Sprintf("%s: %s", row.Verdict, strings.Join(names, ", "))
}

// Notes explain the columns of the table.
func (r *Result) Notes() []string {
	note := "failure and split are with no coalition."
	if r.attacked() {
		note += " wins is the coalition's, against its fair share; gain is that of the member who gains least."
		if r.Grid.Strategy == nil {
			note += " Each row shows the single forger that gains most."
		}
	}
	if !r.Grid.Exhaustive {
		note += " Intervals are 95%."
	}
	notes := []string{note}
	if !r.Grid.Exhaustive && slices.ContainsFunc(r.Rows, Row.statistical) {
		notes = append(notes, fmt.Sprintf("Each sampled verdict on fairness or equilibrium is a false alarm with a chance of up to %g, "+
			"and the cells share their seed: confirm a lone violation with another -seed.", stats.Significance))
	}
	return notes
}

// statistical is true of a violation that rests on a test, and not on a trace.
func (row Row) statistical() bool {
	return slices.ContainsFunc(row.Properties, func(p properties.Property) bool {
		return p.Verdict == properties.Violated && (p.Name == properties.Fairness || p.Name == properties.Equilibrium)
	})
}

// Summary is the last line.
func (r *Result) Summary() string {
	tally := map[string]int{}
	for _, row := range r.Rows {
		if row.Status == Done || row.Verdict == properties.Violated {
			tally[string(row.Verdict)]++
		} else {
			tally[string(row.Status)]++
		}
	}
	var counts []string
	for _, kind := range []string{"violated", "passed", "unknown", "impossible", "unfinished"} {
		if tally[kind] > 0 {
			counts = append(counts, words.Commas(tally[kind])+" "+kind)
		}
	}
	text := "Cells: " + cmp.Or(strings.Join(counts, ", "), "none in this shard") + "."
	if len(r.Missing) > 0 {
		text += " Missing or unfinished shards: " + words.List(r.Missing, 20) + "."
	}
	return text
}
