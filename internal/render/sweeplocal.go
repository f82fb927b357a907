package render

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/properties"
)

// This file is local.go for a sweep.

// sweepConvincedWarning names the cell in which a cheat convinces most agents, if one convinces over half.
func sweepConvincedWarning(r *sweep.Result) string {
	rows := lists.Filter(r.Rows, func(row sweep.Row) bool { return row.Attack != nil && convincesMost(row.Convincing()) })
	if len(rows) == 0 {
		return ""
	}
	convinced := func(row sweep.Row) properties.Mean { return *row.Convincing().Local.Convinced }
	worst := slices.MaxFunc(rows, func(a, b sweep.Row) int { return cmp.Compare(convinced(a).Value, convinced(b).Value) })
	text := fmt.Sprintf("With %s, %s convinces %s.",
		cellName(r.Grid, worst), worst.Convincing().Strategy, honestAgents(convinced(worst), r.Mode))
	if r.Grid.OptionsOf(worst.Cell).Alarm {
		return text
	}
	return text + " Try -alarm."
}

// sweepForgeryCaveat is that of the first cell that has one.
func sweepForgeryCaveat(r *sweep.Result) string {
	var caveat string
	for _, row := range r.Rows {
		caveat = cmp.Or(caveat, forgeryCaveat(row.Local, row.Properties))
	}
	return caveat
}

func sweepLocalSections(r *sweep.Result) []document.Section {
	rows := lists.Filter(r.Rows, func(row sweep.Row) bool { return isMeasured(orZero(row.Local).Misled) })
	if len(rows) == 0 {
		return nil
	}
	marked := func(p properties.Probability) string { return rate(p) + boundedMark(p) + sampledMark(r.Mode, p.Trials) }
	keys := axisColumns(r.Grid)
	figures := []column{
		{"misled", func(row sweep.Row) string { return marked(row.Local.Misled) }},
		{"disagreement", func(row sweep.Row) string { return marked(row.Local.Disagreement) }},
	}
	if slices.ContainsFunc(rows, func(row sweep.Row) bool { return isMeasured(stoppedWinner(row.Local)) }) {
		crashed := func(row sweep.Row) string { return marked(stoppedWinner(row.Local)) }
		figures = append(figures, column{"winner crashed", crashed})
	}
	notes := []string{localNote + " Both are with no coalition."}
	if hasStrategies(r) {
		convinced := func(row sweep.Row) string {
			m := orZero(orZero(row.Convincing()).Local).Convinced
			return mean(m) + sampledMark(r.Mode, orZero(m).Trials)
		}
		keys = append(keys, column{"strategy", func(row sweep.Row) string {
			return cmp.Or(orZero(row.Convincing()).Strategy, row.Strategy)
		}})
		figures = append(figures, column{"convinced", convinced})
		notes = append(notes, convincedNote)
	}
	t := cellTable(rows, keys, figures)
	return []document.Section{{Title: localTitle, Tables: []document.Table{t}, Notes: notes}}
}
