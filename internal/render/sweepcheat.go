package render

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/properties"
)

func safety(row sweep.Row) properties.Safety { return orZero(row.BestCheat).Verdict }

// bestRows keeps, of the cells that differ only in their strategy, the one with the best cheat.
func bestRows(r *sweep.Result) (best []sweep.Row) {
	rows := keep(r.Rows, func(row sweep.Row) bool { return row.BestCheat != nil })
	for _, g := range groupBy(rows, func(row sweep.Row) string { return cellName(r.Grid, row) }) {
		best = append(best, slices.MaxFunc(g.items, func(a, b sweep.Row) int {
			return cmp.Or(cmp.Compare(document.ToneOf(safety(a)), document.ToneOf(safety(b))),
				cmp.Compare(orZero(a.BestCheat.Wins).Value, orZero(b.BestCheat.Wins).Value))
		}))
	}
	return best
}

func cellName(g sweep.Grid, row sweep.Row) string {
	var parts []string
	for _, c := range keep(axes(g), column.isShown) {
		parts = append(parts, c.title+" = "+c.value(row))
	}
	return strings.Join(parts, ", ")
}

func sweepCheats(r *sweep.Result) []document.Section {
	rows := bestRows(r)
	if rows == nil {
		return nil
	}
	t := cellTable(rows, axes(r.Grid), []column{
		{"best cheat", true, func(row sweep.Row) string { return string(safety(row)) }},
		{"by", true, func(row sweep.Row) string { return row.BestCheat.Strategy }},
		{"wins", true, func(row sweep.Row) string { return cheatWins(*row.BestCheat, r.Mode) }},
		{"share", true, func(row sweep.Row) string { return fmt.Sprintf("%.4g", row.BestCheat.Share) }},
		{"ceiling", true, func(row sweep.Row) string {
			if c := row.BestCheat; c.Ceiling != nil {
				return ceilingText(*c.Ceiling, c.Share)
			}
			return ""
		}},
	})
	for i, row := range rows {
		t.Rows[i].Trace = row.BestCheat.Trace
	}
	t.Badges = true
	out := document.Section{
		Title: "Best cheat", Tables: []document.Table{t},
		Charts: func(context.Context) []chart.Chart { return cheatCharts(rows) },
		Notes: []string{"No strategy wins more than the ceiling. safe: that is within ε of the share. " +
			"exposed: a strategy is shown to win more. open: neither, so try check search."},
	}
	if slices.ContainsFunc(rows, func(row sweep.Row) bool { return row.BestCheat.Ceiling == nil }) {
		out.Notes[0] += " A dash is a figure that is not known."
	}
	if i := slices.IndexFunc(rows, func(row sweep.Row) bool { return safety(row) == properties.Exposed }); i >= 0 {
		out.Notes = append(out.Notes, "The first that is exposed has "+cellName(r.Grid, rows[i])+". "+rows[i].BestCheat.Detail)
		if path := rows[i].BestCheat.Trace; path != "" {
			out.Commands = []document.Command{document.Watch(path)}
		}
	}
	return []document.Section{out}
}

// cheatCharts has one for each instance in which the coalition's size varies.
func cheatCharts(rows []sweep.Row) (charts []chart.Chart) {
	name := func(row sweep.Row) string { return instanceName(row) + ", " + parse.SetName(row.Verify) }
	for _, g := range groupBy(rows, name) {
		share, limit := chart.Series{Name: "fair share", Style: chart.Line}, chart.Series{Name: "ceiling", Style: chart.Limit}
		wins := chart.Series{Name: "best cheat known", Style: chart.Joined}
		for _, row := range g.items {
			c, t, at := row.BestCheat, float64(row.Coalition), fmt.Sprint(row.Coalition)
			if share.Points = inOrder(append(share.Points, chart.Computed(t, at, c.Share))); c.Ceiling != nil {
				limit.Points = inOrder(append(limit.Points, ceilingPoint(row.Coalition, *c.Ceiling, c.Share)))
			}
			if c.Wins != nil {
				wins.Points = inOrder(append(wins.Points, measured(t, at, *c.Wins)))
			}
		}
		if c := cheatFrame(": " + g.name); len(share.Points) > 1 && len(charts) < mostCharts {
			c.Series, c.Looks = drawn(share, limit, wins), []string{wins.Name}
			c.Caption = "No strategy can win above the ceiling. A cheat is drawn only where it is shown to beat the share."
			charts = append(charts, c)
		}
	}
	return charts
}
