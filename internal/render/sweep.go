package render

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// So that the page of a large grid stays quick and readable.
const (
	mostTraces = 8
	mostCharts = 12 // of a kind
	mostSeries = 6  // of a chart
)

// Sweep returns the document of a sweep, with a row for each cell.
func Sweep(r *sweep.Result) *document.Document {
	charts := document.Section{
		Title:  "Charts",
		Charts: func(ctx context.Context) []chart.Chart { return sweepCharts(ctx, r) },
	}
	return &document.Document{
		Kind:   "Sweep",
		Title:  gridTitle(r, r.Grid.SharedOptions()),
		Screen: sweepScreen(r),
		Lead:   []string{gridCoverage(r)},
		Sections: slices.Concat(
			[]document.Section{verdictSection(r)},
			sweepCheatSections(r),
			sweepRiskSections(r),
			sweepLocalSections(r),
			[]document.Section{charts},
		),
		Conclusion: concludeSweep(r),
		Traces:     sweepTraces(r),
	}
}

func gridTitle(r *sweep.Result, shared model.Config) string {
	return "A grid of " + words.Count(len(r.Rows), "cell") + ", each a check" + options.Phrase(shared) + "."
}

func gridCoverage(r *sweep.Result) string {
	var text string
	switch {
	case r.Grid.Exhaustive:
		text = "Exhaustive: no figure is sampled, unless it is marked."
	case r.Grid.Trials > 0:
		text = sampling(r.Grid.Trials, r.Grid.Seed)
	default:
		text = fmt.Sprintf("Sampled, which is not proof: seed %d.", r.Grid.Seed)
	}
	if r.Shard != "" {
		text += " Shard " + r.Shard + "."
	}
	return text
}

// sweepTraces has the first few, with the violations before the cheats.
func sweepTraces(r *sweep.Result) []document.Trace {
	var all []document.Trace
	add := func(row sweep.Row, what, path string) {
		if path != "" && len(all) < mostTraces {
			all = append(all, document.Trace{Name: fmt.Sprintf("Cell %d: %s", row.Index, what), Path: path})
		}
	}
	for _, row := range r.Rows {
		for _, p := range row.Properties {
			add(row, "violation of "+string(p.Name), p.Trace)
		}
	}
	for _, row := range bestRows(r) {
		add(row, "best cheat, "+row.BestCheat.Strategy, row.BestCheat.Trace)
	}
	return all
}

// verdictSection sets each verdict beside the figures of its strategy. If no strategy
// was played, it has the figures of honest play instead.
func verdictSection(r *sweep.Result) document.Section {
	keys := axisColumns(r.Grid)
	figures := honestColumns(r)
	note := honestNote(r.Grid)
	if hasStrategies(r) {
		keys = append(keys, column{"strategy", played})
		figures = attackColumns()
		note = attackColumnsNote(r.Grid)
	}
	t := cellTable(r.Rows, keys, append(figures, column{"verdict", cellVerdict}))
	for i, row := range r.Rows {
		t.Rows[i].ID = fmt.Sprint(row.Index)
		t.Rows[i].Tone = cellTone(row)
		t.Rows[i].Trace = violationTrace(row)
	}
	if !r.Grid.Exhaustive {
		note += " Intervals are 95%."
	}
	section := document.Section{Title: "Verdicts", Tables: []document.Table{t}, Notes: []string{note}}
	if caution := falseAlarmNote(r); caution != "" {
		section.Notes = append(section.Notes, caution)
	}
	if i := slices.IndexFunc(r.Rows, isViolated); i >= 0 {
		section.Commands = []document.Command{{Label: "The first violation in full", Line: r.Rows[i].Command}}
	}
	return section
}

// sweepRiskSections have the figures of honest play, where strategies took their place among the verdicts.
func sweepRiskSections(r *sweep.Result) []document.Section {
	rows := lists.Filter(r.Rows, func(row sweep.Row) bool { return row.Outcomes != nil })
	if !hasStrategies(r) || len(rows) == 0 {
		return nil
	}
	t := cellTable(rows, axisColumns(r.Grid), honestColumns(r))
	// Cells that differ only in their strategy have the same figures.
	t.Rows = slices.CompactFunc(t.Rows, func(a, b document.Row) bool { return slices.Equal(a.Cells, b.Cells) })
	return []document.Section{{Title: "Risks", Tables: []document.Table{t}, Notes: []string{honestNote(r.Grid)}}}
}

func honestNote(g sweep.Grid) string {
	withLoss := len(g.Options[options.Loss]) > 0
	return "With no coalition. failure: an honest agent gives up. split: none fails, yet they differ. " +
		"good: " + goodMeans(withLoss) + ", where k is an agent's lottery number."
}

func attackColumnsNote(g sweep.Grid) string {
	const note = "wins is how often a colour of the coalition wins, and share is how often it should. " +
		"gain is over honest play, for the member who gains least. "
	if g.Strategy == nil {
		return note + "Each row shows the forger that gains most, and equilibrium covers only the forgers."
	}
	return note + "Equilibrium covers only the strategy of its row."
}

// falseAlarmNote is "" unless a violation rests on a statistical test, and not on one execution.
func falseAlarmNote(r *sweep.Result) string {
	isStatistical := func(row sweep.Row) bool {
		violated := namesWith(row.Properties, properties.Violated)
		return slices.Contains(violated, string(properties.Fairness)) ||
			slices.Contains(violated, string(properties.Equilibrium))
	}
	if r.Grid.Exhaustive || !slices.ContainsFunc(r.Rows, isStatistical) {
		return ""
	}
	return fmt.Sprintf("Each sampled verdict on fairness or equilibrium is a false alarm with a chance of up to %g, "+
		"and the cells share their seed: confirm a lone violation with another -seed.", stats.Significance)
}

func hasStrategies(r *sweep.Result) bool {
	return slices.ContainsFunc(r.Rows, func(row sweep.Row) bool { return played(row) != "" })
}

// played is the strategy that a row's figures are about.
func played(row sweep.Row) string {
	if row.Attack != nil {
		return row.Attack.Strategy
	}
	return row.Strategy
}

func isAttacked(row sweep.Row) bool { return isMeasured(orZero(row.Attack).CoalitionWins) }

func isViolated(row sweep.Row) bool { return row.Verdict == properties.Violated }

// violationTrace returns the first that a row has, or "".
func violationTrace(row sweep.Row) string {
	var path string
	for _, p := range row.Properties {
		path = cmp.Or(path, p.Trace)
	}
	return path
}
