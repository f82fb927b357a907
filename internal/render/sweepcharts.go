package render

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/sweep"
)

// sweepCharts returns the charts that suit the axes of a grid.
func sweepCharts(ctx context.Context, r *sweep.Result) []chart.Chart {
	rows := r.Rows
	failures := failureCharts(ctx, r)
	shares := shareCharts(rows)
	switch {
	case len(shares) == 0:
		shares = []chart.Chart{rowsChart(rows)}
	case len(groupBy(rows, instanceName)) == 1:
		failures = nil // one point, which the table gives
	}
	charts := slices.Concat(failures[:min(len(failures), mostCharts)], shares[:min(len(shares), mostCharts)])
	if left := len(failures) + len(shares) - len(charts); left > 0 {
		charts = slices.DeleteFunc(charts, chart.Chart.IsEmpty) // the note must stand on one that is drawn
		if len(charts) == 0 {
			return nil
		}
		last := &charts[len(charts)-1]
		last.Caption += fmt.Sprintf(" Charts left out for want of room: %d. Sweep a smaller grid to see them.", left)
	}
	return charts
}

// varies reports whether x takes two values among rows of one name.
func varies(rows []sweep.Row, name func(sweep.Row) string, x func(sweep.Row) int) bool {
	for _, g := range groupBy(rows, name) {
		first := x(g.items[0])
		if slices.ContainsFunc(g.items, func(row sweep.Row) bool { return x(row) != first }) {
			return true
		}
	}
	return false
}

func coalitionOf(row sweep.Row) int { return row.Coalition }

// Each of these names a series by all that describes its rows, but for one axis.

func instanceName(row sweep.Row) string { return fmt.Sprintf("%s, q = %d", nameWithoutQ(row), row.Q) }

func nameWithoutQ(row sweep.Row) string {
	if row.Faulty > 0 {
		return fmt.Sprintf("n = %d, %d faulty", row.N, row.Faulty) + optionNames(row)
	}
	return fmt.Sprint("n = ", row.N) + optionNames(row)
}

func nameWithoutFaults(row sweep.Row) string {
	return fmt.Sprintf("n = %d, q = %d", row.N, row.Q) + optionNames(row)
}

func nameWithoutN(row sweep.Row) string {
	if row.Alpha != nil {
		return fmt.Sprint("α = ", *row.Alpha) + optionNames(row)
	}
	return fmt.Sprint(row.Faulty, " faulty") + optionNames(row)
}

func optionNames(row sweep.Row) string {
	var names string
	for _, value := range row.Options {
		if value.Option() == options.Graph {
			names += ", " + value.String() // "ring" speaks for itself
		} else {
			names += ", " + value.Option().Flag() + " " + value.String()
		}
	}
	return names
}

// failureAxis is what the rate of failure is drawn against.
type failureAxis struct {
	frame  chart.Chart
	series func(sweep.Row) string
	x      func(sweep.Row) int // if the frame has names, the place among them, from 1
}

// failureCharts have a series for each instance, and a few series to a chart.
func failureCharts(ctx context.Context, r *sweep.Result) []chart.Chart {
	rows := lists.Filter(r.Rows, func(row sweep.Row) bool { return isMeasured(orZero(row.Outcomes).Failure) })
	axis := chooseFailureAxis(rows)
	var charts []chart.Chart
	for groups := range slices.Chunk(groupBy(rows, axis.series), mostSeries) {
		c := axis.frame
		for _, g := range groups {
			var points []chart.Point
			for _, row := range g.items {
				points = append(points, axis.point(row))
			}
			c.Series = append(c.Series, chart.Series{Name: g.name, Style: chart.Joined, Points: inOrder(points)})
		}
		if len(charts) < mostCharts {
			addFailureCurves(ctx, &c, r.Grid, groups)
		}
		charts = append(charts, c)
	}
	return charts
}

func (a failureAxis) point(row sweep.Row) chart.Point {
	p := measuredAt(a.x(row), row.Outcomes.Failure)
	if a.frame.Names != nil {
		p.At = a.frame.Names[a.x(row)-1]
	}
	return p
}

// chooseFailureAxis takes the first that varies of q, the numeric options, the faulty agents and n.
func chooseFailureAxis(rows []sweep.Row) failureAxis {
	byQ := failureAxis{failureByRoundsFrame(), nameWithoutQ, func(row sweep.Row) int { return row.Q }}
	if varies(rows, byQ.series, byQ.x) {
		return byQ
	}
	for _, option := range sweep.OptionOrder() {
		if values := numericValues(rows, option); len(values) > 1 {
			return optionAxis(option, values)
		}
	}
	byFaults := failureAxis{
		failureFrame("faults", "faulty agents"), nameWithoutFaults, func(row sweep.Row) int { return row.Faulty },
	}
	if varies(rows, byFaults.series, byFaults.x) {
		return byFaults
	}
	byN := failureAxis{failureFrame("n", agentsAxis), nameWithoutN, func(row sweep.Row) int { return row.N }}
	byN.frame.LogX = true
	if varies(rows, byN.series, byN.x) {
		return byN
	}
	return byQ
}

// numericValues returns the values that an option takes, as they are spelt and in rising order.
// It returns none if they are not numbers.
func numericValues(rows []sweep.Row, option options.Option) []string {
	numbers := map[string]float64{}
	var values []string
	for _, g := range groupBy(rows, func(row sweep.Row) string { return row.Option(option).String() }) {
		number, err := strconv.ParseFloat(g.name, 64)
		if err != nil {
			return nil
		}
		numbers[g.name] = number
		values = append(values, g.name)
	}
	slices.SortFunc(values, func(a, b string) int { return cmp.Compare(numbers[a], numbers[b]) })
	return values
}

// optionAxis spaces the values evenly, as they often start at 0 and then span decades.
func optionAxis(option options.Option, values []string) failureAxis {
	frame := failureFrame(option.Flag(), "the value of -"+option.Flag()+" (evenly spaced)")
	frame.Names = values
	return failureAxis{
		frame: frame,
		series: func(row sweep.Row) string {
			row.Options = lists.Filter(row.Options, func(value options.Value) bool { return value.Option() != option })
			return instanceName(row)
		},
		x: func(row sweep.Row) int { return 1 + slices.Index(values, row.Option(option).String()) },
	}
}

// shareCharts has a chart for each instance, if the coalition's size varies.
func shareCharts(rows []sweep.Row) []chart.Chart {
	rows = lists.Filter(rows, isAttacked)
	if !varies(rows, instanceName, coalitionOf) {
		return nil
	}
	play := func(row sweep.Row) string {
		return cmp.Or(row.Strategy, "the best single forger") + " under " + parse.SetName(row.Verify)
	}
	var charts []chart.Chart
	for _, instance := range groupBy(rows, instanceName) {
		for plays := range slices.Chunk(groupBy(instance.items, play), mostSeries) {
			c := shareFrame(instance.items[0].N)
			c.Title += ": " + instance.name
			c.Series = shareSeries(plays)
			charts = append(charts, c)
		}
	}
	return charts
}

// shareSeries has the wins of each group of rows, and then the fair share.
func shareSeries(groups []group[sweep.Row]) []chart.Series {
	var series []chart.Series
	var due []chart.Point
	for _, g := range groups {
		var won []chart.Point
		for _, row := range g.items {
			won = append(won, measuredAt(row.Coalition, row.Attack.CoalitionWins))
			due = append(due, computedAt(row.Coalition, row.Attack.FairShare))
		}
		series = append(series, chart.Series{Name: g.name, Style: chart.Joined, Points: inOrder(won)})
	}
	return append(series, chart.Series{Name: fairShare, Style: chart.Guide, Points: inOrder(due)})
}

// rowsChart sets each row's wins against its fair share.
func rowsChart(rows []sweep.Row) chart.Chart {
	var names []string
	var won, due []chart.Point
	for i, row := range rows {
		x := float64(row.Index)
		if len(rows) <= mostNames {
			x = float64(i + 1)
			names = append(names, strings.TrimSpace(fmt.Sprint(row.Index, " ", row.Strategy)))
		}
		if cheat := shownCheat(row); isMeasured(cheat.wins) {
			at := fmt.Sprint(row.Index, " ", cheat.name)
			won = append(won, measured(x, at, cheat.wins))
			due = append(due, chart.Computed(x, at, cheat.share))
		}
	}
	c := winsAgainstShare("cell", won, due)
	c.Names = names
	return c
}
