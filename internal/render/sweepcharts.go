package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
)

// sweepCharts returns the charts that suit the axes of a grid, and how many were too many.
func sweepCharts(rows []sweep.Row) (charts []chart.Chart, left int) {
	failures, shares := failureCharts(rows), shareCharts(rows)
	switch {
	case shares == nil:
		shares = []chart.Chart{rowsChart(rows)}
	case len(groupBy(rows, instanceName)) == 1:
		failures = nil // one point, which the table gives
	}
	for _, kind := range [][]chart.Chart{failures, shares} {
		shown := min(len(kind), mostCharts)
		charts, left = append(charts, kind[:shown]...), left+len(kind)-shown
	}
	return charts, left
}

// group is the items that share a name.
type group[T any] struct {
	name  string
	items []T
}

// groupBy keeps the order in which the names first appear.
func groupBy[T any](items []T, name func(T) string) (groups []group[T]) {
	places := map[string]int{}
	for _, item := range items {
		key := name(item)
		if _, seen := places[key]; !seen {
			places[key], groups = len(groups), append(groups, group[T]{name: key})
		}
		groups[places[key]].items = append(groups[places[key]].items, item)
	}
	return groups
}

func keep[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}

// inOrder sorts points by x, and keeps one of each: cells that differ only in what a chart ignores repeat them.
func inOrder(points []chart.Point) []chart.Point {
	slices.SortStableFunc(points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
	return slices.CompactFunc(points, func(a, b chart.Point) bool { return a.X == b.X })
}

func isAttacked(row sweep.Row) bool {
	return row.Attack != nil && isMeasured(row.Attack.CoalitionWins)
}

// varies reports whether x takes two values within one group.
func varies(rows []sweep.Row, name func(sweep.Row) string, x func(sweep.Row) int) bool {
	return slices.ContainsFunc(groupBy(rows, name), func(g group[sweep.Row]) bool {
		return slices.ContainsFunc(g.items, func(row sweep.Row) bool { return x(row) != x(g.items[0]) })
	})
}

func sizeName(row sweep.Row) string {
	if row.Faulty > 0 {
		return fmt.Sprintf("n = %d, %d faulty", row.N, row.Faulty) + networkName(row)
	}
	return fmt.Sprint("n = ", row.N) + networkName(row)
}

func networkName(row sweep.Row) (name string) {
	for _, value := range row.Options {
		if value.Option() == options.Graph {
			name += ", " + value.String()
		} else {
			name += ", " + value.Option().Flag() + " " + value.String()
		}
	}
	return name
}

func instanceName(row sweep.Row) string { return fmt.Sprintf("%s, q = %d", sizeName(row), row.Q) }

func faultsName(row sweep.Row) string {
	if row.Alpha != nil {
		return fmt.Sprint("α = ", *row.Alpha) + networkName(row)
	}
	return fmt.Sprint(row.Faulty, " faulty") + networkName(row)
}

// failureCharts are against q or, if the grid varies only those, against the loss, the faulty agents or n.
func failureCharts(rows []sweep.Row) (charts []chart.Chart) {
	rows = keep(rows, func(row sweep.Row) bool { return row.Outcomes != nil && isMeasured(row.Outcomes.Failure) })
	c := chart.Chart{Title: "Failure rate against q", X: "q, the rounds in each phase", Y: "probability (log scale)", LogY: true, Caption: "With no coalition."}
	name, x := sizeName, func(row sweep.Row) int { return row.Q }
	roundsName := func(row sweep.Row) string { return fmt.Sprintf("n = %d, q = %d", row.N, row.Q) + networkName(row) }
	faulty, n := func(row sweep.Row) int { return row.Faulty }, func(row sweep.Row) int { return row.N }
	var losses []float64
	for _, row := range rows {
		losses = append(losses, lossOf(row))
	}
	slices.Sort(losses)
	label := func(row sweep.Row) string { return fmt.Sprint(x(row)) }
	switch losses = slices.Compact(losses); {
	case varies(rows, name, x):
	case len(losses) > 1:
		c.Title, c.X = "Failure rate against loss", "the chance that a message is lost (evenly spaced)"
		name = func(row sweep.Row) string {
			row.Options = keep(row.Options, func(value options.Value) bool { return value.Option() != options.Loss })
			return instanceName(row)
		}
		x = func(row sweep.Row) int { return 1 + slices.Index(losses, lossOf(row)) }
		label = func(row sweep.Row) string { return fmt.Sprint(lossOf(row)) }
		for _, loss := range losses {
			c.Names = append(c.Names, fmt.Sprint(loss))
		}
	case varies(rows, roundsName, faulty):
		c.Title, c.X, name, x = "Failure rate against faults", "faulty agents", roundsName, faulty
	case varies(rows, faultsName, n):
		c.Title, c.X, c.LogX, name, x = "Failure rate against n", "n, the agents (log scale)", true, faultsName, n
	}
	for groups := range slices.Chunk(groupBy(rows, name), mostSeries) {
		c.Series = nil
		for _, g := range groups {
			var points []chart.Point
			for _, row := range g.items {
				points = append(points, measured(float64(x(row)), label(row), row.Outcomes.Failure))
			}
			c.Series = append(c.Series, chart.Series{Name: g.name, Style: chart.Joined, Points: inOrder(points)})
		}
		charts = append(charts, c)
	}
	return charts
}

// shareCharts has a chart for each instance, if the coalition's size varies.
func shareCharts(rows []sweep.Row) (charts []chart.Chart) {
	rows = keep(rows, isAttacked)
	if !varies(rows, instanceName, func(row sweep.Row) int { return row.Coalition }) {
		return nil
	}
	play := func(row sweep.Row) string {
		return cmp.Or(row.Strategy, "the best single forger") + " under " + parse.SetName(row.Verify)
	}
	for _, instance := range groupBy(rows, instanceName) {
		for groups := range slices.Chunk(groupBy(instance.items, play), mostSeries) {
			c := shareChart(instance.items[0].N)
			c.Title += ": " + instance.name
			var fair []chart.Point
			for _, g := range groups {
				var won []chart.Point
				for _, row := range g.items {
					t, at := float64(row.Coalition), fmt.Sprint(row.Coalition)
					won, fair = append(won, measured(t, at, row.Attack.CoalitionWins)), append(fair, chart.Computed(t, at, row.Attack.FairShare))
				}
				c.Series = append(c.Series, chart.Series{Name: g.name, Style: chart.Joined, Points: inOrder(won)})
			}
			c.Series = append(c.Series, chart.Series{Name: "fair share", Style: chart.Line, Points: inOrder(fair)})
			charts = append(charts, c)
		}
	}
	return charts
}

// shareChart is the frame for a coalition's wins against its size, among n agents.
func shareChart(n int) chart.Chart {
	threshold := float64(n) / math.Log(float64(n))
	return chart.Chart{
		Title: "A coalition's share against its size", X: "t, the members of the coalition", Y: "share of all executions won",
		Marks:   []chart.Mark{{Name: fmt.Sprintf("n/ln n = %.1f", threshold), X: threshold}},
		Caption: "Theorem 7 speaks only of coalitions well below n/ln n.",
	}
}

// rowsChart sets each row's wins against its fair share.
func rowsChart(rows []sweep.Row) chart.Chart {
	c := chart.Chart{Title: "The coalition's wins against its fair share", X: "cell", Y: "share of all executions won"}
	won, fair := chart.Series{Name: "the coalition's wins"}, chart.Series{Name: "fair share", Style: chart.Level}
	for i, row := range rows {
		x := float64(row.Index)
		if len(rows) <= mostNames {
			x, c.Names = float64(i+1), append(c.Names, strings.TrimSpace(fmt.Sprint(row.Index, " ", row.Strategy)))
		}
		if isAttacked(row) {
			at := fmt.Sprint(row.Index, " ", row.Attack.Strategy)
			won.Points, fair.Points = append(won.Points, measured(x, at, row.Attack.CoalitionWins)), append(fair.Points, chart.Computed(x, at, row.Attack.FairShare))
		}
	}
	c.Series = []chart.Series{won, fair}
	return c
}

func lossOf(row sweep.Row) float64 {
	var cfg model.Config
	row.Option(options.Loss).Set(&cfg)
	return cfg.Loss
}
