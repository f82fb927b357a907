package render

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/properties"
)

func safety(row sweep.Row) properties.Safety { return orZero(row.BestCheat).Verdict }

func isExposed(row sweep.Row) bool { return safety(row) == properties.Exposed }

func isOpen(row sweep.Row) bool { return safety(row) == properties.Open }

func isSafeCell(row sweep.Row) bool { return safety(row) == properties.Safe }

func isHollowCell(row sweep.Row) bool { return isHollow(row.BestCheat, row.Outcomes) }

func isSafeButFails(row sweep.Row) bool {
	return isHollowCell(row) || isSafeCell(row) && failsOften(row.Outcomes)
}

// safetyWord keeps a badge from being green where elections often fail.
func safetyWord(row sweep.Row) string {
	if isSafeButFails(row) {
		return "safe, but fails"
	}
	return string(safety(row))
}

// sweepAssumes is "" unless some cell is safe.
func sweepAssumes(r *sweep.Result) string {
	safe := lists.Filter(r.Rows, isSafeCell)
	if len(safe) == 0 {
		return ""
	}
	isUnsealed := func(row sweep.Row) bool { return !r.Grid.OptionsOf(row.Cell).Sealed }
	return safeAssumes(!slices.ContainsFunc(safe, isUnsealed))
}

// bestRows keeps, of the cells that differ only in their strategy, the one with the best cheat.
func bestRows(r *sweep.Result) []sweep.Row {
	byGravityThenWins := func(a, b sweep.Row) int {
		return cmp.Or(
			cmp.Compare(document.ToneOf(safety(a)), document.ToneOf(safety(b))),
			cmp.Compare(orZero(a.BestCheat.Wins).Value, orZero(b.BestCheat.Wins).Value),
		)
	}
	rows := lists.Filter(r.Rows, func(row sweep.Row) bool { return row.BestCheat != nil })
	var best []sweep.Row
	for _, g := range groupBy(rows, func(row sweep.Row) string { return cellName(r.Grid, row) }) {
		best = append(best, slices.MaxFunc(g.items, byGravityThenWins))
	}
	return best
}

func sweepCheatSections(r *sweep.Result) []document.Section {
	rows := bestRows(r)
	if len(rows) == 0 {
		return nil
	}
	legend := "No strategy wins more than the ceiling. safe: that is within ε of the share. " +
		"exposed: a strategy is shown to win more. open: neither, so try check search."
	if slices.ContainsFunc(rows, func(row sweep.Row) bool { return row.BestCheat.Ceiling == nil }) {
		legend += " A dash is a figure that is not known."
	}
	section := document.Section{
		Title:  "Best cheat",
		Tables: []document.Table{bestCheatTable(r, rows)},
		Charts: func(context.Context) []chart.Chart { return sweepCheatCharts(rows) },
		Notes:  []string{joinSentences(legend, sweepAssumes(r))},
	}
	if gain := firstGain(r); gain != "" {
		section.Notes = append(section.Notes, gain)
	}
	if i := slices.IndexFunc(rows, isExposed); i >= 0 {
		first := rows[i]
		section.Notes = append(section.Notes, firstExposed(r.Grid, first)+" "+first.BestCheat.Detail)
		if first.BestCheat.Trace != "" {
			section.Commands = []document.Command{document.Watch(first.BestCheat.Trace)}
		}
	}
	return []document.Section{section}
}

func firstExposed(g sweep.Grid, row sweep.Row) string {
	return "The first that is exposed has " + cellName(g, row) + "."
}

func bestCheatTable(r *sweep.Result, rows []sweep.Row) document.Table {
	boundText := func(bound *float64, row sweep.Row) string {
		if bound == nil {
			return ""
		}
		return ceilingText(*bound, row.BestCheat.Share)
	}
	ceiling := func(row sweep.Row) string { return boundText(row.BestCheat.Ceiling, row) }
	figures := []column{
		{"best cheat", safetyWord},
		{"by", func(row sweep.Row) string { return row.BestCheat.Strategy }},
		{"wins", func(row sweep.Row) string { return cheatWins(*row.BestCheat, r.Mode) }},
		{"share", func(row sweep.Row) string { return fmt.Sprintf("%.4g", row.BestCheat.Share) }},
		{"ceiling", ceiling},
	}
	if slices.ContainsFunc(rows, func(row sweep.Row) bool { return row.BestCheat.EachAgent != nil }) {
		eachAgent := func(row sweep.Row) string { return boundText(row.BestCheat.EachAgent, row) }
		figures = append(figures, column{"for each agent", eachAgent})
	}
	t := cellTable(rows, axisColumns(r.Grid), figures)
	t.Badges = true
	for i, row := range rows {
		t.Rows[i].Trace = row.BestCheat.Trace
	}
	return t
}

// sweepCheatCharts has one for each instance in which the coalition's size varies.
func sweepCheatCharts(rows []sweep.Row) []chart.Chart {
	name := func(row sweep.Row) string { return instanceName(row) + ", " + parse.SetName(row.Verify) }
	var charts []chart.Chart
	for _, g := range groupBy(rows, name) {
		if varies(g.items, name, coalitionOf) && len(charts) < mostCharts {
			charts = append(charts, sweepCheatChart(g.name, g.items))
		}
	}
	return charts
}

func sweepCheatChart(instance string, rows []sweep.Row) chart.Chart {
	share := chart.Series{Name: fairShare, Style: chart.Guide}
	limit := chart.Series{Name: "ceiling", Style: chart.Limit}
	wins := chart.Series{Name: "best cheat known", Style: chart.Joined}
	for _, row := range rows {
		best := row.BestCheat
		share.Points = append(share.Points, computedAt(row.Coalition, best.Share))
		if best.Ceiling != nil {
			limit.Points = append(limit.Points, ceilingPoint(row.Coalition, *best.Ceiling, best.Share))
		}
		if best.Wins != nil {
			wins.Points = append(wins.Points, measuredAt(row.Coalition, *best.Wins))
		}
	}
	c := cheatFrame(share, limit, wins)
	c.Title += ": " + instance
	c.Looks = []string{wins.Name}
	c.Caption = "No strategy can win above the ceiling. A cheat is drawn only where it is shown to beat the share."
	return c
}
