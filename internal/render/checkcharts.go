package render

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

const (
	mostPools  = 40 // of colours; more would be a blur of rates near 0
	curveGamma = 6  // the computed curve goes to twice the instance's q, and at least as far as this
)

func checkCharts(ctx context.Context, r *properties.Result) []chart.Chart {
	return []chart.Chart{winsChart(r), failureChart(ctx, r), cheatsTriedChart(r)}
}

// winsChart sets each colour's wins against its share. Many colours are drawn in pools.
func winsChart(r *properties.Result) chart.Chart {
	c := chart.Chart{Title: "Wins against fair share", X: "colour", Y: winsAxis}
	p, err := coloursOf(r.Config)
	if err != nil {
		return c
	}
	listed := min(len(r.Wins), p.Colors())
	poolSize := (listed + mostPools - 1) / mostPools
	won := chart.Series{Name: "wins"}
	fair := chart.Series{Name: fairShare, Style: chart.Level}
	owed := chart.Series{Name: "fair share × the rate of consensus", Style: chart.FaintLevel}
	for first := 1; first <= listed; first += poolSize {
		last := min(first+poolSize-1, listed)
		pool := poolColours(p, r, model.Color(first), model.Color(last))
		x := float64(first+last) / 2
		won.Points = append(won.Points, measured(x, pool.name, pool.wins))
		fair.Points = append(fair.Points, chart.Computed(x, pool.name, pool.share))
		owed.Points = append(owed.Points, chart.Computed(x, pool.name, pool.share*r.Outcomes.Consensus.Value))
		if listed <= mostNames {
			c.Names = append(c.Names, pool.name)
		}
	}
	switch {
	case poolSize > 1:
		c.X = fmt.Sprintf("colours in the order given, pooled by %d", poolSize)
	case c.Names == nil:
		c.X = "colour, numbered in the order given"
	}
	c.Series = []chart.Series{won, fair, owed}
	c.Caption = "With no coalition. An execution without consensus has no winner, which the dashed line allows for."
	if listed < p.Colors() {
		c.Caption += " With so many colours, only the coalition's are listed."
	}
	return c
}

// colourPool is one or more colours that are drawn as one.
type colourPool struct {
	name  string
	share float64
	wins  properties.Probability
}

// poolColours adds up the counts of a sampled check, and the bounds of an exhaustive one.
func poolColours(p *model.Protocol, r *properties.Result, first, last model.Color) colourPool {
	var count int64
	var backers int
	var low, high float64
	for color := first; color <= last; color++ {
		wins := r.Wins[p.ColorName(color)]
		count += wins.Count
		low += wins.Low
		high += wins.High
		backers += p.Supporters(color)
	}
	name := p.ColorName(first)
	pool := colourPool{name: name, share: float64(backers) / float64(r.Config.Active()), wins: r.Wins[name]}
	if last == first {
		return pool
	}
	pool.name += " to " + p.ColorName(last)
	if pool.wins.Sampled() {
		pool.wins = counted(count, pool.wins.Trials)
	} else {
		pool.wins = properties.Between(low, min(high, 1))
	}
	return pool
}

// failureChart has the check's one point and, where it can be computed, the curve through it.
func failureChart(ctx context.Context, r *properties.Result) chart.Chart {
	cfg := r.Config
	c := failureByRoundsFrame()
	c.Series = []chart.Series{{
		Name:   "failure, in this check",
		Points: []chart.Point{measuredAt(cfg.Q, r.Outcomes.Failure)},
	}}
	if !isIdeal(r) {
		c.Caption += " Sweep over q to measure more points."
		return c
	}
	last := min(max(2*cfg.Q, model.Rounds(cfg.N, curveGamma)), odds.MaxRounds)
	c.Series = append(c.Series, failureCurve(ctx, "failure, computed", cfg, 1, last))
	c.Caption += curveCaption
	return c
}

func cheatsTriedChart(r *properties.Result) chart.Chart {
	var names []string
	var won, due []chart.Point
	for i, cheat := range cheatsTried(r) {
		x := float64(i + 1)
		names = append(names, cheat.name)
		won = append(won, measured(x, cheat.name, cheat.wins))
		due = append(due, chart.Computed(x, cheat.name, cheat.share))
	}
	c := winsAgainstShare("strategy", won, due)
	c.Names = names
	c.Caption = "A strategy whose bar is wholly above the line wins the coalition more than its colours are due."
	return c
}
