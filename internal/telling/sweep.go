package telling

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/stats"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/studies/sweep"
	"github.com/fairgossip/fairgossip/internal/telling/chart"
	"github.com/fairgossip/fairgossip/internal/telling/document"
	"github.com/fairgossip/fairgossip/properties"
)

// So that the page of a large grid stays quick and readable.
const (
	mostTraces = 8
	mostCharts = 12 // of a kind
	mostSeries = 6  // of a chart
)

// Sweep tells a sweep, with a row for each cell.
func Sweep(r *sweep.Result) *document.Document {
	d := &document.Document{Kind: "Sweep", Title: "A grid of " + words.Count(len(r.Rows), "cell") + ", each a check.", Lead: []string{gridCovered(r)}}
	charts, left := sweepCharts(r.Rows)
	drawn := document.Section{Title: "Charts", Charts: func(context.Context) []chart.Chart { return charts }}
	if left > 0 {
		last := &charts[len(charts)-1]
		last.Caption += fmt.Sprintf(" Charts left out for want of room: %d. Sweep a smaller grid to see them.", left)
	}
	d.Sections = append(cellSections(r), drawn)
	for _, row := range r.Rows {
		for _, p := range row.Properties {
			if p.Trace != "" && len(d.Traces) < mostTraces {
				d.Traces = append(d.Traces, document.Trace{Name: fmt.Sprintf("Cell %d: violation of %s", row.Index, p.Name), Path: p.Trace})
			}
		}
	}
	concludeSweep(d, r)
	return d
}

func gridCovered(r *sweep.Result) (text string) {
	switch g := r.Grid; {
	case g.Exhaustive:
		text = "Exhaustive: none sampled."
	case g.Trials > 0:
		text = fmt.Sprintf("Sampled, which is not proof: %s of each run, seed %d.", words.Count(g.Trials, "execution"), g.Seed)
	default:
		text = fmt.Sprintf("Sampled, which is not proof: seed %d.", g.Seed)
	}
	if r.Shard != "" {
		text += " Shard " + r.Shard + "."
	}
	return text
}

type column struct {
	title string
	shown bool
	value func(sweep.Row) string
}

// cellTable has the columns that apply. Rows that would read the same stand once, if they are not numbered.
func cellTable(rows []sweep.Row, keys, columns []column) document.Table {
	isShown := func(c column) bool { return c.shown }
	t := document.Table{Keys: len(keep(keys, isShown)), Rows: make([]document.Row, len(rows))}
	for _, c := range keep(slices.Concat(keys, columns), isShown) {
		t.Head = append(t.Head, c.title)
		for i, row := range rows {
			t.Rows[i].Cells = append(t.Rows[i].Cells, cmp.Or(c.value(row), "-"))
		}
	}
	return t
}

func distinct(t document.Table) document.Table {
	t.Rows = slices.CompactFunc(t.Rows, func(a, b document.Row) bool { return slices.Equal(a.Cells, b.Cells) })
	return t
}

func axes(g sweep.Grid) []column {
	return []column{
		{"n", true, func(row sweep.Row) string { return fmt.Sprint(row.N) }},
		{"α", g.Alpha != nil, func(row sweep.Row) string { return fmt.Sprint(orZero(row.Alpha)) }},
		{"faulty", g.Alpha != nil || g.Faulty != nil, func(row sweep.Row) string { return fmt.Sprint(row.Faulty) }},
		{"γ", g.Gamma != nil, func(row sweep.Row) string { return fmt.Sprint(orZero(row.Gamma)) }},
		{"q", true, func(row sweep.Row) string { return fmt.Sprint(row.Q) }},
		{"coalition", g.Coalition != nil, func(row sweep.Row) string { return fmt.Sprint(row.Coalition) }},
		{"checks", g.Verify != nil, func(row sweep.Row) string { return sweep.SetName(row.Verify) }},
	}
}

// cellSections has one table, or two if strategies were played.
func cellSections(r *sweep.Result) []document.Section {
	keys := axes(r.Grid)
	cooperative := []column{
		{"trials", !r.Grid.Exhaustive && (r.Grid.Trials == 0 || r.Shard != "" || !r.Complete), func(row sweep.Row) string {
			if row.Good == nil {
				return ""
			}
			return words.Commas(row.Good.Trials)
		}},
		{"failure", true, func(row sweep.Row) string { return rate(orZero(row.Outcomes).Failure) }},
		{"split", true, func(row sweep.Row) string { return rate(orZero(row.Outcomes).Split) }},
		{"good", true, func(row sweep.Row) string { return rate(orZero(row.Good)) }},
	}
	note := "With no coalition. failure: an honest agent gives up. split: agents disagree unawares. " +
		"good: all get a vote, all numbers k differ, and the lowest reaches all."
	if !slices.ContainsFunc(r.Rows, func(row sweep.Row) bool { return played(row) != "" }) {
		return []document.Section{verdictSection(r, keys, cooperative, note)}
	}
	measuredRows := keep(r.Rows, func(row sweep.Row) bool { return row.Outcomes != nil })
	risks := document.Section{Title: "Risks", Tables: []document.Table{distinct(cellTable(measuredRows, keys, cooperative))}, Notes: []string{note}}
	ofAttack := func(value func(*sweep.Attack) string) func(sweep.Row) string {
		return func(row sweep.Row) string {
			if !isAttacked(row) {
				return ""
			}
			return value(row.Attack)
		}
	}
	note = "wins is how often a colour of the coalition wins, and share is how often it should. gain is over honest play, for the member who gains least."
	if r.Grid.Strategy == nil {
		note += " Each row shows the forger that gains most, and passed covers only the forgers."
	} else {
		note += " passed covers only the strategy of its row."
	}
	sections := []document.Section{verdictSection(r, append(slices.Clip(keys), column{"strategy", true, played}), []column{
		{"wins", true, ofAttack(func(a *sweep.Attack) string { return rate(a.CoalitionWins) })},
		{"share", true, ofAttack(func(a *sweep.Attack) string { return fmt.Sprintf("%.4g", a.FairShare) })},
		{"gain", true, ofAttack(func(a *sweep.Attack) string { return fmt.Sprintf("%+.3g", a.Gain.Value) })},
	}, note)}
	if len(measuredRows) > 0 {
		sections = append(sections, risks)
	}
	return sections
}

func verdictSection(r *sweep.Result, keys, columns []column, note string) document.Section {
	t := cellTable(r.Rows, keys, append(columns, column{"verdict", true, cellVerdict}))
	out := document.Section{Title: "Verdicts", Tables: []document.Table{t}, Notes: []string{note}}
	for i, row := range r.Rows {
		line := &t.Rows[i]
		if line.ID = fmt.Sprint(row.Index); cellWarning(row) != "" {
			line.Tone = document.Doubt
		}
		if row.Verdict != properties.Violated {
			continue
		}
		line.Tone = document.Bad
		for _, p := range row.Properties {
			line.Trace = cmp.Or(line.Trace, p.Trace)
		}
		if out.Commands == nil {
			out.Commands = []document.Command{{Label: "the first violation in full", Line: row.Command}}
		}
	}
	if r.Grid.Exhaustive {
		return out
	}
	if out.Notes[0] += " Intervals are 95%."; slices.ContainsFunc(r.Rows, isStatistical) {
		out.Notes = append(out.Notes, fmt.Sprintf("Each sampled verdict on fairness or equilibrium is a false alarm with a chance of up to %g, "+
			"and the cells share their seed: confirm a lone violation with another -seed.", stats.Significance))
	}
	return out
}

// cellVerdict is the verdict with what stands behind it or against it, or why there is none.
func cellVerdict(row sweep.Row) string {
	if row.Status != sweep.Done && row.Verdict != properties.Violated {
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
	switch warning := cellWarning(row); {
	case row.Verdict == properties.Passed && warning != "":
		return "passed, but " + warning
	case row.Verdict == properties.Passed:
		return "passed"
	case row.Status == sweep.Unfinished:
		return fmt.Sprintf("%s: %s (unfinished)", row.Verdict, strings.Join(names, ", "))
	}
	return fmt.Sprintf("%s: %s", row.Verdict, strings.Join(names, ", "))
}

// cellWarning is the gravest thing that "passed" leaves out.
func cellWarning(row sweep.Row) string {
	switch {
	case beatsShare(row):
		return "beats its share"
	case failsOften(row.Outcomes):
		return words.Percent(row.Outcomes.Failure.Value+row.Outcomes.Split.Value, 2) + " fail"
	}
	return ""
}

func beatsShare(row sweep.Row) bool { return orZero(row.Attack).BeatsShare }

// isStatistical is true of a violation that rests on a test, and not on one execution.
func isStatistical(row sweep.Row) bool {
	return slices.ContainsFunc(row.Properties, func(p properties.Property) bool {
		return p.Verdict == properties.Violated && (p.Name == properties.Fairness || p.Name == properties.Equilibrium)
	})
}

func concludeSweep(d *document.Document, r *sweep.Result) {
	tally := map[string]int{}
	for _, row := range r.Rows {
		if row.Status == sweep.Done || row.Verdict == properties.Violated {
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
	d.Summary, d.Tone = "Cells: "+cmp.Or(strings.Join(counts, ", "), "none in this shard")+".", document.ToneOf(r.Verdict())
	if len(r.Missing) > 0 {
		d.Summary += " Missing or unfinished shards: " + words.List(r.Missing, 20) + "."
	}
	if n := len(keep(r.Rows, beatsShare)); n > 0 {
		d.Summary, d.Tone = d.Summary+fmt.Sprintf(" The coalition beats its share in %s.", words.Commas(n)), max(d.Tone, document.Doubt)
	}
	if failing := keep(r.Rows, func(row sweep.Row) bool { return failsOften(row.Outcomes) }); len(failing) > 0 {
		worst := slices.MinFunc(failing, func(a, b sweep.Row) int { return cmp.Compare(a.Outcomes.Consensus.Value, b.Outcomes.Consensus.Value) })
		d.Summary, d.Tone = d.Summary+" In the worst, "+failures(*worst.Outcomes)+": see check plan.", max(d.Tone, document.Doubt)
	}
}
