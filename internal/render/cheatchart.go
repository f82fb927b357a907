package render

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

// What a page may spend on sampling spoil at other sizes of coalition.
const (
	spoilVotes   = 600_000 // n·q·trials, at each size
	fewestTrials = 20
	mostTrials   = 300
	sizesDrawn   = 12
	spoilSeed    = 1
)

// cheatChart sets the check's own coalition among others of the same instance.
func cheatChart(ctx context.Context, r *properties.Result) chart.Chart {
	best := r.BestCheat
	share := chart.Series{Name: fairShare, Style: chart.Guide}
	limit := chart.Series{Name: "ceiling", Style: chart.Limit}
	others := chart.Series{Name: "spoil, sampled for this chart", Style: chart.Joined}
	here := chart.Series{Name: best.Strategy + ", the best cheat in this check"}
	for _, size := range coalitionSizes(r.Config) {
		cfg := r.Config
		cfg.Coalition = size
		share.Points = append(share.Points, computedAt(size, ceiling.Share(cfg)))
		bound, err := ceiling.Of(cfg)
		// Only the check's own ceiling shows that the premises were confirmed.
		if err != nil || best.Ceiling == nil {
			continue
		}
		limit.Points = append(limit.Points, ceilingPoint(size, bound.Ceiling, bound.Share))
		if wins := sampleSpoil(ctx, cfg); isMeasured(wins) {
			others.Points = append(others.Points, measuredAt(size, wins))
		}
	}
	if best.Wins != nil {
		here.Points = []chart.Point{measuredAt(r.Config.Coalition, *best.Wins)}
	}

	c := cheatFrame(share, limit, others, here)
	c.Looks = []string{others.Name, here.Name}
	c.Marks = []chart.Mark{{Name: "this check", X: float64(r.Config.Coalition)}}
	c.Caption = "No strategy can win above the ceiling. Where that meets the share, the instance is safe."
	if len(others.Points) == 0 {
		c.Caption += " To measure the best cheat at other sizes, sweep over -coalition."
	}
	return c
}

// coalitionSizes are spread up to where a coalition can read every list, and a little beyond.
func coalitionSizes(cfg model.Config) []int {
	// t members read every list once t·q reaches the honest agents, at t = active/(q+1).
	largest := 2 + 3*cfg.Active()/(2*(cfg.Q+1))
	if cfg.Sealed || cfg.Active() <= sizesDrawn {
		largest = cfg.Active()
	}
	beyondThisCheck := cfg.Coalition + cfg.Coalition/4 + 1
	largest = min(max(largest, beyondThisCheck), cfg.Active()-1)

	sizes := []int{cfg.Coalition}
	for i := range sizesDrawn {
		sizes = append(sizes, 1+i*(largest-1)/(sizesDrawn-1))
	}
	slices.Sort(sizes)
	return slices.Compact(sizes)
}

// sampleSpoil returns how often spoil wins. It measures nothing if the instance is too large for a glance.
func sampleSpoil(ctx context.Context, cfg model.Config) properties.Probability {
	var unmeasured properties.Probability
	trials := int64(min(mostTrials, spoilVotes/(cfg.N*cfg.Q)))
	parsed, err := strategy.Parse(bestcheat.Spoil, cfg)
	if err != nil || trials < fewestTrials {
		return unmeasured
	}
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return unmeasured
	}
	spoil := parsed[0]
	x := model.NewExecution(p)
	lastMemberColor := p.Color(p.Members()[cfg.Coalition-1]) // the members' colours come first
	var wins int64
	for trial := range trials {
		if err := x.Run(ctx, spoil, sample.Choices(spoilSeed, spoil, trial)); err != nil {
			return unmeasured
		}
		outcome := properties.OutcomeOf(x, x.Honest())
		if outcome.Consensus() && outcome.Winner <= lastMemberColor {
			wins++
		}
	}
	return counted(wins, trials)
}
