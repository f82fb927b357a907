package plan

import (
	"flag"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

var long = flag.Bool("long", false, "compare plans with samples on the whole grid")

// sampledRisk runs enough elections to expect some failures at a given rate.
// It returns the rate that it saw, and four times its standard error.
func sampledRisk(t *testing.T, cfg model.Config, rate float64, failures int) (risk, margin float64) {
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	x := model.NewExecution(p)
	trials := math.Ceil(float64(failures) / rate)
	failed := 0.0
	for trial := range uint64(trials) {
		require.NoError(t, x.Run(t.Context(), nil, &model.Random{Seed: 1, Trial: trial}))
		for _, u := range p.Active() {
			if x.Decision(u).Failed() || x.Held(u).Owner != x.Held(p.Active()[0]).Owner {
				failed++
				break
			}
		}
	}
	return failed / trials, 4 * math.Sqrt(max(failed, 1)) / trials
}

func with(cfg model.Config, change func(*model.Config)) model.Config {
	change(&cfg)
	return cfg
}

func TestTheRiskUnderLossIsTight(t *testing.T) {
	grid := []model.Config{
		lossy(2, 0, 6, 0.002),
		lossy(5, 2, 14, 0.001),
		with(lossy(6, 0, 9, 0.0002), func(c *model.Config) { c.TieBreak = false }),
		with(lossy(4, 0, 10, 0.0007), func(c *model.Config) { c.Verify = model.Votes }),
		with(lossy(4, 0, 10, 0.005), func(c *model.Config) { c.Verify = model.Omissions }),
		with(lossy(4, 0, 10, 0.003), func(c *model.Config) { c.Verify = model.Owner }),
		with(lossy(4, 0, 22, 0.4), func(c *model.Config) { c.Verify = model.Sum }),
	}
	const failures = 100
	if *long {
		grid = append(grid,
			lossy(2, 0, 12, 0.00005),
			lossy(3, 0, 200, 0.00003),
			lossy(8, 0, 14, 0.00002),
			lossy(20, 12, 40, 0.0001),
			lossy(200, 0, 16, 0.00005),
			with(lossy(25, 0, 15, 0.01), func(c *model.Config) { c.Resend, c.Alarm = 2, true }),
			with(lossy(8, 0, 12, 0.0002), func(c *model.Config) { c.M = 2 }),
		)
	}
	for _, cfg := range grid {
		bounds := solve(t, cfg, 0).NoConsensus
		assert.True(t, 0.001 <= bounds.High && bounds.High <= 0.05, "%v for %+v", bounds, cfg)
		risk, margin := sampledRisk(t, cfg, bounds.High, failures)
		t.Logf("n = %d, q = %d: %v, sampled %.4f", cfg.N, cfg.Q, bounds, risk)
		assert.GreaterOrEqual(t, bounds.High, risk-margin, cfg)
		assert.LessOrEqual(t, bounds.Low, risk+margin, cfg)
		assert.Less(t, bounds.High, 2*risk, cfg)
	}
}

// Both bounds are certain, so this shows how tight they are on a grid that samples could not cover.
func TestTheBoundsUnderLossAreClose(t *testing.T) {
	inRange := 0
	for _, agents := range [][2]int{{2, 0}, {3, 0}, {3, 1}, {6, 0}, {25, 0}, {25, 20}, {100, 30}} {
		for _, q := range []int{5, 8, 12, 20, 40, 300} {
			for loss := 1e-7; loss < 0.1; loss *= 4 {
				bounds := solve(t, lossy(agents[0], agents[1], q, loss), 0).NoConsensus
				require.LessOrEqual(t, bounds.Low, bounds.High)
				if 0.001 <= bounds.High && bounds.High <= 0.05 {
					inRange++
					assert.Less(t, bounds.High, 1.2*bounds.Low, "%v agents, q = %d, loss %g", agents, q, loss)
				}
			}
		}
	}
	assert.Greater(t, inRange, 100)
}

func TestTheRiskOnAGraphHolds(t *testing.T) {
	// Two triangles, joined through agent 4, with a tail.
	file := &model.Graph{Edges: model.Edges{{1, 2}, {2, 3}, {1, 3}, {3, 4}, {4, 5}, {5, 6}, {6, 7}, {5, 7}, {7, 8}}}
	graphs := []model.Config{
		onGraph("ring", lossy(6, 0, 0, 0)),
		onGraph("star", lossy(4, 0, 0, 0)),
		with(lossy(8, 1, 0, 0), func(c *model.Config) { c.Graph = file }),
	}
	failures := 30
	if *long {
		failures = 300
		graphs = append(graphs,
			onGraph("ring", lossy(12, 2, 0, 0)),
			onGraph("torus", lossy(16, 0, 0, 0)),
			onGraph("torus", lossy(12, 2, 0, 0)),
			onGraph("hypercube", lossy(16, 0, 0, 0)),
			onGraph("regular:12", lossy(16, 1, 0, 0)),
			with(onGraph("star", lossy(8, 1, 0, 0)), func(c *model.Config) { c.TieBreak, c.M = false, 100 }),
		)
	}
	for _, cfg := range graphs {
		cfg.Q = solve(t, cfg, 0.1).Q
		for _, cfg.Loss = range []float64{0, 0.0005} {
			bounds := solve(t, cfg, 0).NoConsensus
			risk, margin := sampledRisk(t, cfg, bounds.High, failures)
			t.Logf("%s of %d, q = %d, loss %g: %v, sampled %.4f", cfg.Graph.Name, cfg.N, cfg.Q, cfg.Loss, bounds, risk)
			assert.GreaterOrEqual(t, bounds.High, risk-margin, cfg)
			assert.LessOrEqual(t, bounds.Low, risk+margin, cfg)
		}
	}
}
