package enumerate_test

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

var whole = flag.Bool("whole-grid", false, "compare the engines on the slow instances too, as CI does")

// cell is an instance with its strategies. With none listed, it has the single forgers.
type cell struct {
	model.Config
	strategies string
}

func (c cell) job(t *testing.T) properties.Job {
	job := properties.Job{Config: c.Config, Chi: 0.5}
	if c.strategies != "" {
		job.Strategies = parse(t, c.strategies, c.Config)
	}
	return job
}

func (c cell) String() string {
	return fmt.Sprintf("n=%d,q=%d,m=%d,f=%d,t=%d,%d-colours,%v,tie-break=%t,%s",
		c.N, c.Q, c.M, c.Faulty, c.Coalition, len(c.Colors), c.Verify, c.TieBreak, c.strategies)
}

func grid() []cell {
	const strict = model.Strict
	type config = model.Config
	quick := []cell{
		{config{N: 2, Q: 1, M: 1, Coalition: 1, Verify: strict}, "lie-k,invent,spoil"},
		{config{N: 2, Q: 2, M: 2, Coalition: 1, Verify: strict}, "alter,invent"},
		{config{N: 2, Q: 3, M: 3, Faulty: 1}, ""},
		{config{N: 3, Q: 1, M: 2, Coalition: 1, Colors: colors(2, 1), Verify: strict}, "drop-all"},
		{config{N: 3, Q: 1, M: 2, Coalition: 2, Verify: model.Paper}, "invent"},
		{config{N: 3, Q: 1, M: 2, Coalition: 1, Faulty: 1, FaultySet: []model.Agent{1}, Verify: strict}, ""},
		{config{N: 4, Q: 1, M: 3, Coalition: 1, Faulty: 2, Verify: strict}, ""},
		{config{N: 2, Q: 1, M: 4, Coalition: 1, Colors: colors(2), Verify: strict, Sealed: true}, ""},
		{config{N: 2, Q: 1, M: 4, Coalition: 1, Colors: colors(2), Verify: strict}, "spoil"},
		{config{N: 2, Q: 1, M: 3, Coalition: 1, Verify: model.Sum}, "spoil"},
	}
	slow := []cell{
		{config{N: 2, Q: 2, M: 3, Coalition: 1, Verify: strict}, ""},
		{config{N: 2, Q: 2, M: 2, Coalition: 1, Verify: model.Votes, Colors: colors(2)}, "alter,spoil"},
		{config{N: 3, Q: 1, M: 3, Coalition: 1, Colors: colors(1, 2), Verify: strict}, ""},
		{config{N: 3, Q: 2, M: 2, Coalition: 1, Colors: colors(2, 1), Verify: strict}, "drop-all,invent"},
		{config{
			N: 4, Q: 1, M: 2, Coalition: 1, Faulty: 1, FaultySet: []model.Agent{3},
			Colors: colors(2, 1), Verify: strict,
		}, "ghost,alter"},
		{config{N: 4, Q: 1, M: 2, Coalition: 1, Faulty: 1, Verify: strict}, "ghost"},
		{config{N: 4, Q: 1, M: 2, Colors: colors(1, 2, 1)}, ""},
	}
	if *whole {
		quick = append(quick, slow...)
	}
	var all []cell
	for _, c := range quick {
		all = append(all, c)
		c.TieBreak = true
		all = append(all, c)
	}
	for verify := range strict + 1 {
		if *whole || verify&(verify-1) == 0 {
			all = append(all, cell{config{N: 3, Q: 1, M: 3, Coalition: 1, Faulty: 1, Verify: verify}, ""})
		}
	}
	// Three active agents over two rounds are the fewest that can pass a certificate on.
	return append(all, cell{config{N: 3, Q: 2, M: 2, Colors: colors(2, 1)}, ""})
}

func TestTheEnginesAgree(t *testing.T) {
	for _, c := range grid() {
		t.Run(c.String(), func(t *testing.T) {
			reduced, counted := check(t, c.job(t)), unreduced(t, c.job(t))
			require.Equal(t, "reduced", reduced.Coverage.Engine)
			assert.Equal(t, fractions(counted), fractions(reduced))
			for i, p := range counted.Properties {
				if p.Name != properties.Equilibrium {
					assert.Equal(t, p.Verdict, reduced.Properties[i].Verdict, p.Name)
				}
			}
			assertGainsWithin(t, counted, reduced)
		})
	}
}

func assertGainsWithin(t *testing.T, counted, reduced *properties.Result) {
	t.Helper()
	for i, a := range counted.Attacks {
		bounds := reduced.Attacks[i].Gain
		assert.GreaterOrEqual(t, a.Gain.Value, bounds.Low, a.Strategy)
		assert.LessOrEqual(t, a.Gain.Value, bounds.High, a.Strategy)
	}
}

// A forger in another wrapping is not known to be one, so its sequences are not merged.
func TestMergingChangesNothing(t *testing.T) {
	ring := &model.Graph{Name: "ring"}
	instances := []model.Config{
		{N: 3, Q: 1, M: 2, Faulty: 1},
		{N: 2, Q: 1, M: 1, Loss: 0.25, TieBreak: true},
	}
	if *whole {
		instances = append(instances,
			model.Config{N: 2, Q: 2, M: 2, TieBreak: true},
			model.Config{N: 2, Q: 2, M: 2, Alarm: true},
			model.Config{N: 2, Q: 1, M: 2, Loss: 0.5, Alarm: true},
			model.Config{N: 2, Q: 1, M: 3, Loss: 0.5},
			model.Config{N: 4, Q: 1, M: 2, Faulty: 2, Graph: ring, Loss: 0.1},
		)
	}
	for _, cfg := range instances {
		cfg.Coalition, cfg.Verify = 1, model.Strict
		forger := parse(t, "alter", cfg)[0]
		walked := strategy.New("walked", forger.Start)
		r := unreduced(t, properties.Job{Config: cfg, Strategies: []model.Strategy{forger, walked}})
		assert.Contains(t, r.Property(properties.Termination).Detail, "merging")
		r.Attacks[1].Strategy = forger.Name()
		assert.Equal(t, r.Attacks[1], r.Attacks[0])
	}
}

// agree asserts that each sampled rate is within five standard errors of its
// fraction, and three executions more unless that is 0.
func agree(t *testing.T, exact, sampled *properties.Result) {
	t.Helper()
	trials := float64(sampled.Sampling.Trials)
	for name, p := range rates(exact) {
		spread := 5*math.Sqrt(p.Value*(1-p.Value)/trials) + 3*math.Ceil(p.High)/trials
		assert.InDelta(t, p.Value, rates(sampled)[name].Value, spread, "%s of %+v", name, exact.Config)
	}
}

func sampled(t *testing.T, job properties.Job) *properties.Result {
	t.Helper()
	r, err := sample.Check(t.Context(), job, sample.Options{Trials: 6000, Seed: 1})
	require.NoError(t, err)
	return r
}

func TestSlowSamplingAgreesOnTinyNetworks(t *testing.T) {
	slow.Skip(t)
	star := &model.Graph{Name: "star"}
	for _, c := range []cell{
		{model.Config{N: 2, Q: 1, M: 2, Loss: 0.3, Coalition: 1}, "drop-all,spoil"},
		{model.Config{N: 2, Q: 1, M: 2, Loss: 1, Coalition: 1}, "lie-k"},
		{model.Config{N: 3, Q: 1, M: 3, Graph: star, Coalition: 1}, "invent"},
		{model.Config{N: 3, Q: 1, M: 3, Graph: star, Loss: 0.2, TieBreak: true}, ""},
		{model.Config{N: 3, Q: 1, M: 2, Graph: star, Loss: 0.1, Faulty: 1, Coalition: 1, Sealed: true}, "ghost"},
	} {
		c.Verify = model.Strict
		r := check(t, c.job(t))
		require.Equal(t, "unreduced", r.Coverage.Engine)
		agree(t, r, sampled(t, c.job(t)))
	}
}

// Spoil with several rivals, or with honest agents of its colour, is too large to count.
func TestSamplingAgreesWhereOnlyTheReductionReaches(t *testing.T) {
	for _, c := range []cell{
		{model.Config{N: 5, Q: 3, M: 3, Faulty: 1, Colors: colors(3, 1)}, "spoil"},
		{model.Config{N: 4, Q: 3, M: 2, Colors: colors(1, 3)}, "spoil"},
		{model.Config{N: 5, Q: 3, M: 4, Faulty: 1, Colors: colors(2, 2), TieBreak: true}, "spoil,ghost"},
		{model.Config{N: 6, Q: 3, M: 3, Faulty: 2, FaultySet: []model.Agent{3, 6}, TieBreak: true}, "spoil,ghost"},
	} {
		c.Coalition, c.Verify = 1, model.Paper
		agree(t, check(t, c.job(t)), sampled(t, c.job(t)))
	}
}
