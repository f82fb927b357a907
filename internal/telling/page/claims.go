package page

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/studies/claims"
	"github.com/fairgossip/fairgossip/properties"
)

// Claims returns the page of a study of the paper's claims.
func Claims(r *claims.Result) ([]byte, error) {
	d := document{
		Kind: "Claims", Title: "The paper's claims, measured", Lead: []string{r.Scope(), claims.Caveat},
		Verdict: r.Verdict().Property(), Summary: r.Summary(),
	}
	overview, sizes := table{Head: []string{"claim", "what it says", "checks: paper", "checks: strict"}}, table{
		Caption: "The sizes sampled", Head: []string{"agents n", "faulty", "members t", "rounds a phase q", "executions a run"},
	}
	for _, s := range r.Sizes {
		sizes.Rows = append(sizes.Rows, row{Cells: []string{words.Commas(s.N), words.Commas(s.Faulty), words.Commas(s.Coalition), words.Commas(s.Q), words.Commas(s.Trials)}})
	}
	for _, claim := range r.Rows {
		overview.Rows = append(overview.Rows, row{Cells: []string{claim.Title, claim.Claim}, Badges: []string{string(claim.Paper.Verdict), string(claim.Strict.Verdict)}})
		s, err := claimSection(r, claim)
		if err != nil {
			return nil, err
		}
		d.Sections = append(d.Sections, s)
	}
	d.Sections = slices.Insert(d.Sections, 0, section{Title: "Verdicts", Tables: []table{overview, sizes}})
	return d.html()
}

func claimSection(r *claims.Result, claim claims.Row) (section, error) {
	out := section{Title: claim.Title, Intro: claim.Claim + " Rule: " + claim.Rule + "."}
	presets, findings := []string{"paper", "strict"}, []claims.Finding{claim.Paper, claim.Strict}
	if reflect.DeepEqual(claim.Paper, claim.Strict) {
		presets = []string{"paper and strict"}
	}
	const under = ", under "
	var charts []chart
	for i, preset := range presets {
		f := findings[i]
		out.Verdicts = append(out.Verdicts, verdictRow{Name: preset, Verdict: string(f.Verdict), Meaning: f.Measurement, Command: f.Command})
		for _, g := range groupBy(f.Series, func(s claims.Series) string { return s.X + " " + s.Y }) {
			c := claimChart(r, g.items)
			c.title, c.looks = c.title+under+preset, r.Strategies
			charts = append(charts, c)
		}
	}
	// The two presets of one chart then stand side by side.
	var paired []chart
	for _, g := range groupBy(charts, func(c chart) string { return strings.Split(c.title, under)[0] }) {
		paired = append(paired, g.items...)
	}
	drawn, err := chartSection(paired)
	if len(drawn) > 0 {
		out.Figures = drawn[0].Figures
	}
	return out, err
}

// claimChart draws series that have the same axes, and the bound that they share.
func claimChart(r *claims.Result, all []claims.Series) chart {
	first := all[0]
	c := chart{title: strings.ToUpper(first.Y[:1]) + first.Y[1:], x: "n, the agents (log scale)", y: "rate: " + first.Y, logX: true, dodged: len(all)}
	if len(all) > 1 {
		c.caption = "At each n the strategies are set side by side, in the order of the legend."
	}
	if first.X == claims.AgainstCoalition {
		n := r.Sizes[len(r.Sizes)-1].N
		c = shareChart(n)
		c.title += ": n = " + words.Commas(n)
	}
	isCost := slices.ContainsFunc(first.Points, func(p claims.Point) bool { return p.High > 1 })
	if isCost {
		c.y, c.bars = first.Y, "Bars run from the least to the most that one execution gave."
	}
	var bound []point
	for _, s := range all {
		drawn := series{name: s.Name}
		if c.dodged < 2 {
			drawn.style = joined
		}
		for _, p := range s.Points {
			drawn.points, bound = append(drawn.points, claimPoint(p, isCost)), append(bound, computed(float64(p.X), words.Commas(p.X), p.Bound))
		}
		c.series = append(c.series, drawn)
	}
	c.series = append(c.series, series{first.Bound, line, inOrder(bound)})
	if c.logY = c.logX && spansDecades(c); c.logY {
		c.y += " (log scale)"
	}
	return c
}

func claimPoint(p claims.Point, isCost bool) point {
	x, at := float64(p.X), words.Commas(p.X)
	if isCost {
		return point{x, p.Value, p.Low, p.High, false, at, fmt.Sprintf("%.0f [%.0f, %.0f]", p.Value, math.Floor(p.Low), math.Ceil(p.High))}
	}
	count := int64(math.Round(p.Value * float64(p.Trials)))
	return measured(x, at, properties.Probability{Value: p.Value, Count: count, Trials: p.Trials, Low: p.Low, High: p.High})
}

// spansDecades reports whether a log scale can show every point, and would show them better.
func spansDecades(c chart) bool {
	var ys []float64
	for _, s := range c.series {
		for _, p := range s.points {
			ys = append(ys, p.y)
		}
	}
	return len(ys) > 0 && slices.Min(ys) > 0 && slices.Max(ys) > 30*slices.Min(ys)
}
