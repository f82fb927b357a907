package render

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

// What a page may spend on sampling spoil at other sizes of coalition.
const (
	spoilVotes               = 600_000 // n·q·trials, at each size
	fewestTrials, mostTrials = 20, 300
	sizesDrawn               = 12
)

func cheatFrame(instance string) chart.Chart {
	return chart.Chart{Title: "Share, best cheat and ceiling against t" + instance, X: "t, the members of the coalition", Y: "share of all executions won"}
}

func ceilingPoint(t int, ceiling, share float64) chart.Point {
	p := chart.Computed(float64(t), fmt.Sprint(t), ceiling)
	p.Text = ceilingText(ceiling, share)
	return p
}

func drawn(all ...chart.Series) []chart.Series {
	return keep(all, func(s chart.Series) bool { return s.Points != nil })
}

// cheatChart sets the check's own coalition among others of the same instance.
func cheatChart(ctx context.Context, r *properties.Result) chart.Chart {
	c, best, cfg := cheatFrame(""), r.BestCheat, r.Config
	share, limit := chart.Series{Name: "fair share", Style: chart.Line}, chart.Series{Name: "ceiling", Style: chart.Limit}
	others, here := chart.Series{Name: "spoil, sampled for this chart", Style: chart.Joined}, chart.Series{Name: best.Strategy + ", the best cheat in this check"}
	for _, cfg.Coalition = range sizes(r.Config) {
		t, at := float64(cfg.Coalition), fmt.Sprint(cfg.Coalition)
		share.Points = append(share.Points, chart.Computed(t, at, ceiling.Share(cfg)))
		// The check's own ceiling shows that the premises were confirmed.
		if b, err := ceiling.Of(cfg); err == nil && best.Ceiling != nil {
			limit.Points = append(limit.Points, ceilingPoint(cfg.Coalition, b.Ceiling, b.Share))
			if wins, ok := spoilWins(ctx, cfg); ok {
				others.Points = append(others.Points, measured(t, at, wins))
			}
		}
	}
	if best.Wins != nil {
		here.Points = []chart.Point{measured(float64(r.Config.Coalition), fmt.Sprint(r.Config.Coalition), *best.Wins)}
	}
	c.Series = drawn(share, limit, others, here)
	c.Looks, c.Marks = []string{others.Name, here.Name}, []chart.Mark{{Name: "this check", X: float64(r.Config.Coalition)}}
	c.Caption = "No strategy can win above the ceiling. Where that meets the share, the instance is safe."
	if limit.Points == nil {
		c.Caption = "No ceiling is known for this instance."
	}
	if others.Points == nil {
		c.Caption += " To measure the best cheat at other sizes, sweep over -coalition."
	}
	return c
}

// sizes are spread up to where a coalition can read every list, and a little beyond.
func sizes(cfg model.Config) []int {
	most := 2 + 3*cfg.Active()/(2*(cfg.Q+1))
	if cfg.Sealed || cfg.Active() <= sizesDrawn {
		most = cfg.Active()
	}
	most = min(max(most, cfg.Coalition+cfg.Coalition/4+1), cfg.Active()-1)
	all := []int{cfg.Coalition}
	for i := range sizesDrawn {
		all = append(all, 1+i*(most-1)/(sizesDrawn-1))
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// spoilWins is false if the instance is too large for a glance.
func spoilWins(ctx context.Context, cfg model.Config) (wins properties.Probability, ok bool) {
	wins.Trials = int64(min(mostTrials, spoilVotes/(cfg.N*cfg.Q)))
	spoil, err := strategy.Parse(bestcheat.Spoil, cfg)
	if err != nil || wins.Trials < fewestTrials {
		return wins, false
	}
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return wins, false
	}
	x, lastRed := model.NewExecution(p), p.Color(p.Members()[cfg.Coalition-1])
	for trial := range wins.Trials {
		if x.Run(ctx, spoil[0], sample.Choices(1, spoil[0], trial)) != nil {
			return wins, false
		}
		if o := properties.OutcomeOf(x, x.Honest()); o.Consensus() && o.Winner <= lastRed {
			wins.Count++
		}
	}
	return counted(wins.Count, wins.Trials), true
}

func counted(count, trials int64) properties.Probability {
	i := stats.ClopperPearson(count, trials, 0.025)
	return properties.Probability{Value: i.Value, Count: count, Trials: trials, Low: i.Low, High: i.High}
}
