package page

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

const (
	mostNames   = 24      // of colours or rows; with more, the axis numbers them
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
	for color := model.Color(1); int(color) <= listed; color++ {
		x, name, share := float64(color), p.ColorName(color), float64(p.Supporters(color))/float64(r.Config.Active())
		won.points = append(won.points, measured(x, name, r.Wins[name]))
		fair.points = append(fair.points, computed(x, name, share))
		owed.points = append(owed.points, computed(x, name, share*r.Outcomes.Consensus.Value))
		if listed <= mostNames {
			c.names = append(c.names, name)
		}
	}
	if c.names == nil {
		c.x = "colour, numbered in the order given"
	}
	c.series = []series{won, fair, owed}
	c.caption = "With no coalition. An execution without consensus has no winner, which the dashed line allows for."
	if listed < p.Colors() {
		c.caption += " With so many colours, only the coalition's are listed."
	}
	return c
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
		caption: "A strategy above the line wins the coalition more than its colours are due.",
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
