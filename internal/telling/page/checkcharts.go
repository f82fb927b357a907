package page

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/base/stats"
	"github.com/fairgossip/fairgossip/internal/studies/plan"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

const (
	mostNames   = 24      // of colours or rows; with more, the axis numbers them
	mostPools   = 40      // of colours; more would be a blur of rates near 0
	curveVotes  = 200_000 // n·q; with more, the computed curve would take seconds
	curvePoints = 16
)

func checkCharts(ctx context.Context, r *properties.Result) []chart {
	return []chart{winsChart(r), failureChart(ctx, r), cheatsChart(r)}
}

func winsChart(r *properties.Result) chart {
	c := chart{title: "Wins against fair share", x: "colour", y: "share of all executions won"}
	p, err := model.New(r.Config, model.Rules{})
	if err != nil {
		return c
	}
	listed := min(len(r.Wins), p.Colors())
	won, fair := series{name: "wins"}, series{name: "fair share", style: level}
	owed := series{name: "fair share × the rate of consensus", style: faintLevel}
	size := (listed + mostPools - 1) / mostPools
	for first := 1; first <= listed; first += size {
		last := min(first+size-1, listed)
		name, share, wins := pool(p, r, model.Color(first), model.Color(last))
		x := float64(first+last) / 2
		won.points = append(won.points, measured(x, name, wins))
		fair.points = append(fair.points, computed(x, name, share))
		owed.points = append(owed.points, computed(x, name, share*r.Outcomes.Consensus.Value))
		if listed <= mostNames {
			c.names = append(c.names, name)
		}
	}
	if size > 1 {
		c.x = fmt.Sprintf("colours in the order given, pooled by %d", size)
	} else if c.names == nil {
		c.x = "colour, numbered in the order given"
	}
	c.series = []series{won, fair, owed}
	c.caption = "With no coalition. An execution without consensus has no winner, which the dashed line allows for."
	if listed < p.Colors() {
		c.caption += " With so many colours, only the coalition's are listed."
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
		rate := stats.ClopperPearson(wins.Count, wins.Trials, 0.025)
		name, wins.Value, wins.Low, wins.High = name+" to "+p.ColorName(last), rate.Value, rate.Low, rate.High
	}
	return name, float64(supporters) / float64(r.Config.Active()), wins
}

func failureChart(ctx context.Context, r *properties.Result) chart {
	q := r.Config.Q
	c := chart{title: "Failure rate against q", x: "q, the rounds in each phase", y: "probability (log scale)", logY: true}
	c.series = []series{{name: "failure, in this check", points: []point{measured(float64(q), fmt.Sprint(q), r.Outcomes.Failure)}}}
	c.caption = "With no coalition. Sweep over q to measure more points."
	if len(r.Rules) == 0 && r.Config.N*max(q, model.Rounds(r.Config.N, 4)) <= curveVotes {
		c.series = append(c.series, noConsensusCurve(ctx, r.Config))
		c.caption = "With no coalition. The line is computed as by check plan, not measured by this check. It is the chance that the agents " +
			"do not all end on one certificate, which bounds failure from above, and it levels off at the rate of ties."
	}
	return c
}

// noConsensusCurve runs up to twice the instance's q, and through it.
func noConsensusCurve(ctx context.Context, cfg model.Config) series {
	curve := series{name: "no consensus, computed upper bound", style: line}
	last := max(2*cfg.Q, model.Rounds(cfg.N, 6))
	stride := (last + curvePoints - 1) / curvePoints
	cfg.Coalition = 0
	for cfg.Q = (cfg.Q-1)%stride + 1; cfg.Q <= last; cfg.Q += stride {
		answer, err := plan.Solve(ctx, plan.Request{Config: cfg})
		if err != nil {
			break // past the limit on q
		}
		curve.points = append(curve.points, computed(float64(cfg.Q), fmt.Sprint(cfg.Q), answer.NoConsensus.High))
	}
	return curve
}

func cheatsChart(r *properties.Result) chart {
	c := chart{
		title: "The coalition's wins against its fair share", x: "strategy", y: "share of all executions won",
		caption: "A strategy whose bar is wholly above the line wins the coalition more than its colours are due.",
	}
	won, fair := series{name: "the coalition's wins"}, series{name: "fair share", style: level}
	for i, a := range r.Attacks {
		c.names = append(c.names, a.Strategy)
		won.points = append(won.points, measured(float64(i+1), a.Strategy, a.CoalitionWins))
		fair.points = append(fair.points, computed(float64(i+1), a.Strategy, a.FairShare))
	}
	c.series = []series{won, fair}
	return c
}
