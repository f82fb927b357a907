package render

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

const (
	mostNames   = 24      // of colours or rows; with more, the axis numbers them
	mostPools   = 40      // of colours; more would be a blur of rates near 0
	curveVotes  = 200_000 // n·q; with more, the computed curve would take seconds
	curvePoints = 16
)

func checkCharts(ctx context.Context, r *properties.Result) []chart.Chart {
	return []chart.Chart{winsChart(r), failureChart(ctx, r), cheatsChart(r)}
}

func winsChart(r *properties.Result) chart.Chart {
	c := chart.Chart{Title: "Wins against fair share", X: "colour", Y: "share of all executions won"}
	p, err := model.New(r.Config, model.Rules{})
	if err != nil {
		return c
	}
	listed := min(len(r.Wins), p.Colors())
	won, fair := chart.Series{Name: "wins"}, chart.Series{Name: "fair share", Style: chart.Level}
	owed := chart.Series{Name: "fair share × the rate of consensus", Style: chart.FaintLevel}
	size := (listed + mostPools - 1) / mostPools
	for first := 1; first <= listed; first += size {
		last := min(first+size-1, listed)
		name, share, wins := pool(p, r, model.Color(first), model.Color(last))
		x := float64(first+last) / 2
		won.Points = append(won.Points, measured(x, name, wins))
		fair.Points = append(fair.Points, chart.Computed(x, name, share))
		owed.Points = append(owed.Points, chart.Computed(x, name, share*r.Outcomes.Consensus.Value))
		if listed <= mostNames {
			c.Names = append(c.Names, name)
		}
	}
	if size > 1 {
		c.X = fmt.Sprintf("colours in the order given, pooled by %d", size)
	} else if c.Names == nil {
		c.X = "colour, numbered in the order given"
	}
	c.Series = []chart.Series{won, fair, owed}
	c.Caption = "With no coalition. An execution without consensus has no winner, which the dashed line allows for."
	if listed < p.Colors() {
		c.Caption += " With so many colours, only the coalition's are listed."
	}
	return c
}

// pool adds up some colours. Only a sampled check has enough of them to need it.
func pool(p *model.Protocol, r *properties.Result, first, last model.Color) (name string, share float64, wins properties.Probability) {
	name = p.ColorName(first)
	wins, supporters := r.Wins[name], p.Supporters(first)
	for color := first + 1; color <= last; color++ {
		wins.Count, supporters = wins.Count+r.Wins[p.ColorName(color)].Count, supporters+p.Supporters(color)
	}
	if last > first {
		name, wins = name+" to "+p.ColorName(last), counted(wins.Count, wins.Trials)
	}
	return name, float64(supporters) / float64(r.Config.Active()), wins
}

func failureChart(ctx context.Context, r *properties.Result) chart.Chart {
	q := r.Config.Q
	c := chart.Chart{Title: "Failure rate against q", X: "q, the rounds in each phase", Y: "probability (log scale)", LogY: true}
	c.Series = []chart.Series{{Name: "failure, in this check", Points: []chart.Point{measured(float64(q), fmt.Sprint(q), r.Outcomes.Failure)}}}
	c.Caption = "With no coalition. Sweep over q to measure more points."
	if canPlan(r) && r.Config.N*max(q, model.Rounds(r.Config.N, 4)) <= curveVotes {
		c.Series = append(c.Series, noConsensusCurve(ctx, r.Config))
		c.Caption = "With no coalition. The line is computed as by check plan, not measured by this check. It is the chance that the agents " +
			"do not all end on one certificate, which bounds failure from above, and it levels off at the rate of ties."
	}
	return c
}

// noConsensusCurve runs up to twice the instance's q, and through it.
func noConsensusCurve(ctx context.Context, cfg model.Config) chart.Series {
	curve := chart.Series{Name: "no consensus, computed upper bound", Style: chart.Line}
	last := max(2*cfg.Q, model.Rounds(cfg.N, 6))
	stride := (last + curvePoints - 1) / curvePoints
	cfg.Coalition = 0
	for cfg.Q = (cfg.Q-1)%stride + 1; cfg.Q <= last; cfg.Q += stride {
		answer, err := plan.Solve(ctx, plan.Request{Config: cfg})
		if err != nil {
			break // past the limit on q
		}
		curve.Points = append(curve.Points, chart.Computed(float64(cfg.Q), fmt.Sprint(cfg.Q), answer.NoConsensus.High))
	}
	return curve
}

func cheatsChart(r *properties.Result) chart.Chart {
	c := chart.Chart{
		Title: "The coalition's wins against its fair share", X: "strategy", Y: "share of all executions won",
		Caption: "A strategy whose bar is wholly above the line wins the coalition more than its colours are due.",
	}
	won, fair := chart.Series{Name: "the coalition's wins"}, chart.Series{Name: "fair share", Style: chart.Level}
	for i, a := range r.Attacks {
		c.Names = append(c.Names, a.Strategy)
		won.Points = append(won.Points, measured(float64(i+1), a.Strategy, a.CoalitionWins))
		fair.Points = append(fair.Points, chart.Computed(float64(i+1), a.Strategy, a.FairShare))
	}
	c.Series = []chart.Series{won, fair}
	return c
}
