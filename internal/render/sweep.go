package render

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/words"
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
	d := &document.Document{Kind: "Sweep", Lead: []string{gridCovered(r)}}
	d.Title = "A grid of " + words.Count(len(r.Rows), "cell") + ", each a check" + options.Phrase(r.Grid.SharedOptions()) + "."
	charts, left := sweepCharts(r.Rows)
	if left > 0 {
		charts[len(charts)-1].Caption += fmt.Sprintf(" Charts left out for want of room: %d. Sweep a smaller grid to see them.", left)
	}
	d.Sections = append(slices.Insert(cellSections(r), 1, sweepCheats(r)...),
		document.Section{Title: "Charts", Charts: func(context.Context) []chart.Chart { return charts }})
	show := func(row sweep.Row, what, path string) {
		if path != "" && len(d.Traces) < mostTraces {
			d.Traces = append(d.Traces, document.Trace{Name: fmt.Sprintf("Cell %d: %s", row.Index, what), Path: path})
		}
	}
	for _, row := range r.Rows {
		for _, p := range row.Properties {
			show(row, "violation of "+string(p.Name), p.Trace)
		}
	}
	for _, row := range bestRows(r) {
		show(row, "best cheat, "+row.BestCheat.Strategy, row.BestCheat.Trace)
	}
	concludeSweep(d, r)
	return d
}

func gridCovered(r *sweep.Result) (text string) {
	switch g := r.Grid; {
	case g.Exhaustive:
		text = "Exhaustive: no figure is sampled, unless it is marked."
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

func (c column) isShown() bool { return c.shown }

// cellTable has the columns that apply.
func cellTable(rows []sweep.Row, keys, columns []column) document.Table {
	t := document.Table{Keys: len(keep(keys, column.isShown)), Rows: make([]document.Row, len(rows))}
	for _, c := range keep(slices.Concat(keys, columns), column.isShown) {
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
	columns := []column{
		{"n", true, func(row sweep.Row) string { return fmt.Sprint(row.N) }},
		{"α", g.Alpha != nil, func(row sweep.Row) string { return fmt.Sprint(orZero(row.Alpha)) }},
		{"faulty", g.Alpha != nil || g.Faulty != nil, func(row sweep.Row) string { return fmt.Sprint(row.Faulty) }},
		{"γ", g.Gamma != nil, func(row sweep.Row) string { return fmt.Sprint(orZero(row.Gamma)) }},
		{"q", true, func(row sweep.Row) string { return fmt.Sprint(row.Q) }},
	}
	for _, option := range sweep.OptionOrder() {
		value := func(row sweep.Row) string { return row.Option(option).String() }
		columns = append(columns, column{option.Flag(), len(g.Options[option]) > 1, value})
	}
	return append(columns, []column{
		{"coalition", g.Coalition != nil, func(row sweep.Row) string { return fmt.Sprint(row.Coalition) }},
		{"checks", g.Verify != nil, func(row sweep.Row) string { return parse.SetName(row.Verify) }},
	}...)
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
		"good: " + goodMeans(len(r.Grid.Options[options.Loss]) > 0) + ", where k is an agent's lottery number."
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
			out.Commands = []document.Command{{Label: "The first violation in full", Line: row.Command}}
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
