package render

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/claims"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// claimCharts sets the two presets of each chart side by side.
func claimCharts(r *claims.Result, claim claims.Row) (paired []chart.Chart) {
	presets, findings := []string{"paper", "strict"}, []claims.Finding{claim.Paper, claim.Strict}
	if reflect.DeepEqual(claim.Paper.Series, claim.Strict.Series) {
		presets = []string{"paper and strict"}
	}
	const under = ", under "
	var charts []chart.Chart
	for i, preset := range presets {
		for _, g := range groupBy(findings[i].Series, func(s claims.Series) string { return s.X + " " + s.Y }) {
			c := claimChart(r, g.items)
			c.Title, c.Looks = c.Title+under+preset, r.Strategies
			charts = append(charts, c)
		}
	}
	for _, g := range groupBy(charts, func(c chart.Chart) string { return strings.Split(c.Title, under)[0] }) {
		paired = append(paired, g.items...)
	}
	return paired
}

// claimChart draws series that have the same axes, and the bound that they share.
func claimChart(r *claims.Result, all []claims.Series) chart.Chart {
	first := all[0]
	c := chart.Chart{Title: capital(first.Y), X: "n, the agents (log scale)", Y: "rate: " + first.Y, LogX: true, Dodged: len(all)}
	if len(all) > 1 {
		c.Caption = "At each n the strategies are set side by side, in the order of the legend."
	}
	if first.X == claims.AgainstCoalition {
		n := r.Sizes[len(r.Sizes)-1].N
		c = shareChart(n)
		c.Title += ": n = " + words.Commas(n)
	}
	isCost := slices.ContainsFunc(first.Points, func(p claims.Point) bool { return p.High > 1 })
	if isCost {
		c.Y, c.Bars = first.Y, "Bars run from the least to the most that one execution gave."
	}
	var bound []chart.Point
	for _, s := range all {
		drawn := chart.Series{Name: s.Name}
		if c.Dodged < 2 {
			drawn.Style = chart.Joined
		}
		for _, p := range s.Points {
			drawn.Points, bound = append(drawn.Points, claimPoint(p, isCost)), append(bound, chart.Computed(float64(p.X), words.Commas(p.X), p.Bound))
		}
		c.Series = append(c.Series, drawn)
	}
	c.Series = append(c.Series, chart.Series{Name: first.Bound, Style: chart.Line, Points: inOrder(bound)})
	if c.LogY = c.LogX && spansDecades(c); c.LogY {
		c.Y += " (log scale)"
	}
	return c
}

func claimPoint(p claims.Point, isCost bool) chart.Point {
	x, at := float64(p.X), words.Commas(p.X)
	if isCost {
		return chart.Point{X: x, Y: p.Value, Low: p.Low, High: p.High, At: at, Text: fmt.Sprintf("%.0f [%.0f, %.0f]", p.Value, math.Floor(p.Low), math.Ceil(p.High))}
	}
	count := int64(math.Round(p.Value * float64(p.Trials)))
	return measured(x, at, properties.Probability{Value: p.Value, Count: count, Trials: p.Trials, Low: p.Low, High: p.High})
}

// spansDecades reports whether a log scale can show every point, and would show them better.
func spansDecades(c chart.Chart) bool {
	var ys []float64
	for _, s := range c.Series {
		for _, p := range s.Points {
			ys = append(ys, p.Y)
		}
	}
	return len(ys) > 0 && slices.Min(ys) > 0 && slices.Max(ys) > 30*slices.Min(ys)
}
