package render

import (
	"cmp"
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
)

// curvePoints is about the most points that a computed curve has.
const curvePoints = 64

const curveCaption = " A black line is computed and not measured: it is a certain upper bound on failure. " +
	"Without a tie-break, it levels off at the rate of ties."

// failureCurve computes the chance of failure from one q to another, and at cfg.Q. It needs the standard
// rules and the paper's network. It has no points if ctx ends.
func failureCurve(ctx context.Context, name string, cfg model.Config, first, last int) chart.Series {
	curve := chart.Series{Name: name, Style: chart.Line}
	unfinished, err := odds.NewSpread(cfg.N, cfg.Active()).Curve(ctx, last)
	if err != nil {
		return curve
	}
	through := cfg.Q
	stride := 1 + (last-first)/curvePoints
	for q := first; q <= last; q++ {
		if (q-through)%stride == 0 || q == first || q == last {
			cfg.Q = q
			curve.Points = append(curve.Points, computedAt(q, odds.Failure(cfg, unfinished.At(q)).High))
		}
	}
	return curve
}

// addFailureCurves draws a curve through each series of a sweep's chart along which only q varies.
func addFailureCurves(ctx context.Context, c *chart.Chart, grid sweep.Grid, groups []group[sweep.Row]) {
	if c.X != failureByRoundsFrame().X {
		return
	}
	byQ := func(a, b sweep.Row) int { return cmp.Compare(a.Q, b.Q) }
	for _, g := range groups {
		first, last := slices.MinFunc(g.items, byQ), slices.MaxFunc(g.items, byQ)
		cfg := grid.OptionsOf(first.Cell)
		cfg.N = first.N
		cfg.Faulty = first.Faulty
		cfg.Q = first.Q
		cfg.M = model.Default(first.N).M
		if grid.M != nil {
			cfg.M = *grid.M
		}
		if first.Q < last.Q && hasIdealNetwork(cfg) {
			c.Series = append(c.Series, failureCurve(ctx, g.name+", computed", cfg, first.Q, last.Q))
		}
	}
	if len(c.Series) > len(groups) {
		c.Caption += curveCaption
	}
}
