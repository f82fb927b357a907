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

// underPreset stands between the title of a chart and the preset of checks that it is for.
const underPreset = ", under "

// claimCharts sets the two presets of each chart side by side.
func claimCharts(r *claims.Result, claim claims.Row) []chart.Chart {
	if reflect.DeepEqual(claim.Paper.Series, claim.Strict.Series) {
		return presetCharts(r, "paper and strict", claim.Paper)
	}
	charts := slices.Concat(presetCharts(r, "paper", claim.Paper), presetCharts(r, "strict", claim.Strict))
	subject := func(c chart.Chart) string { return strings.Split(c.Title, underPreset)[0] }
	var paired []chart.Chart
	for _, g := range groupBy(charts, subject) {
		paired = append(paired, g.items...)
	}
	return paired
}

// presetCharts has one for each pair of axes.
func presetCharts(r *claims.Result, preset string, f claims.Finding) []chart.Chart {
	var charts []chart.Chart
	for _, g := range groupBy(f.Series, func(s claims.Series) string { return s.X + " " + s.Y }) {
		c := claimChart(r, g.items)
		c.Title += underPreset + preset
		c.Looks = r.Strategies
		charts = append(charts, c)
	}
	return charts
}

// claimChart draws series that have the same axes, and the bound that they share.
func claimChart(r *claims.Result, all []claims.Series) chart.Chart {
	first := all[0]
	c := claimFrame(r, all)
	isCost := slices.ContainsFunc(first.Points, func(p claims.Point) bool { return p.High > 1 })
	if isCost {
		c.Y = first.Y
		c.Bars = "Bars run from the least to the most that one execution gave."
	}
	style := chart.Joined
	if c.Dodged > 1 {
		style = chart.Dots
	}
	var bound []chart.Point
	for _, s := range all {
		series := chart.Series{Name: s.Name, Style: style}
		for _, p := range s.Points {
			series.Points = append(series.Points, claimPoint(p, isCost))
			bound = append(bound, chart.Computed(float64(p.X), words.Commas(p.X), p.Bound))
		}
		c.Series = append(c.Series, series)
	}
	c.Series = append(c.Series, chart.Series{Name: first.Bound, Style: chart.Guide, Points: inOrder(bound)})
	if c.LogX && spansDecades(c) {
		c.LogY = true
		c.Y += " (log scale)"
	}
	return c
}

func claimFrame(r *claims.Result, all []claims.Series) chart.Chart {
	first := all[0]
	if first.X == claims.AgainstCoalition {
		n := r.Sizes[len(r.Sizes)-1].N
		c := shareFrame(n)
		c.Title += ": n = " + words.Commas(n)
		return c
	}
	c := chart.Chart{Title: capitalise(first.Y), X: agentsAxis, Y: "rate: " + first.Y, LogX: true, Dodged: len(all)}
	if len(all) > 1 {
		c.Caption = "At each n the strategies are set side by side, in the order of the legend."
	}
	return c
}

func claimPoint(p claims.Point, isCost bool) chart.Point {
	x := float64(p.X)
	at := words.Commas(p.X)
	if isCost {
		text := fmt.Sprintf("%.0f [%.0f, %.0f]", p.Value, math.Floor(p.Low), math.Ceil(p.High))
		return chart.Point{X: x, Y: p.Value, Low: p.Low, High: p.High, At: at, Text: text}
	}
	count := int64(math.Round(p.Value * float64(p.Trials)))
	sampled := properties.Probability{Value: p.Value, Count: count, Trials: p.Trials, Low: p.Low, High: p.High}
	return measured(x, at, sampled)
}

// spansDecades reports whether a log scale can show every point, and would show them better.
func spansDecades(c chart.Chart) bool {
	const leastRatio = 30
	var ys []float64
	for _, s := range c.Series {
		for _, p := range s.Points {
			ys = append(ys, p.Y)
		}
	}
	return len(ys) > 0 && slices.Min(ys) > 0 && slices.Max(ys) > leastRatio*slices.Min(ys)
}
