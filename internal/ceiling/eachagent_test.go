package ceiling

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/ceiling/ceilingtest"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func unheard(t *testing.T, cfg model.Config) float64 {
	t.Helper()
	chance, err := of(t, cfg).of.unheard(t.Context())
	require.NoError(t, err)
	return chance
}

func TestTheAlarmKeepsTheCeilingAndBoundsEachAgent(t *testing.T) {
	cfg := model.Default(1000)
	cfg.Sealed = true
	without := of(t, cfg)
	bound, err := without.EachAgent(t.Context())
	require.NoError(t, err)
	assert.Nil(t, bound)

	cfg.Alarm = true
	with := of(t, cfg)
	assert.Equal(t, without.Ceiling, with.Ceiling)
	assert.Greater(t, eachAgent(t, with), with.Ceiling)
	assert.Less(t, eachAgent(t, with), with.Share+1e-6)
}

// With one round the reach is tiny, yet an agent that pulls the forger is often the only one to hold its lie.
func TestTheReachAloneDoesNotBoundEachAgent(t *testing.T) {
	cfg := sealedOn("complete", 0, config(6, 1, 1, 0, 1))
	b := of(t, cfg)
	assertBetween(t, b.Ceiling, sampleRed(t, cfg, named(t, "invent", cfg)[0], 2000).oneAgent, eachAgent(t, b))
}

func TestUnheardIsTheChainOfPushes(t *testing.T) {
	for _, cfg := range []model.Config{
		sealedOn("complete", 0, config(12, 20, 2, 1, 4)),
		sealedOn("complete", 0.5, config(9, 60, 1, 0, 1)),
	} {
		h := cfg.Active() - cfg.Coalition
		arrives := newPlainNetwork(t, cfg).arrives
		done := make([]wide, h+1) // by how many have a chain: the chance that all will, in the rounds so far
		for i := range done {
			done[i] = whole(i / h)
		}
		for range cfg.Q {
			for i := 1; i < h; i++ {
				sum := whole(0)
				for more := 0; i+more <= h; more++ {
					sum = sum.add(binomial(h-i, more, arrives.mul(ratio(i, cfg.N))).mul(done[i+more]))
				}
				done[i] = sum
			}
		}
		missing := whole(1).sub(done[1])
		assertJustAbove(t, missing, roundUp(unheard(t, cfg)), "unheard", cfg)

		b := of(t, cfg)
		others := wide{whole(0).SetFloat64(b.Lottery + b.Steered + b.Unaudited)}
		assert.InEpsilon(t, toFloat(missing.add(others)), eachAgent(t, b)-b.Share, 1e-4)
	}
}

func toFloat(x wide) float64 {
	f, _ := x.Float64()
	return f
}

// A ring without its member is a path, whose ends are the agents that are hardest to reach.
func TestUnheardOnAGraphIsTheSumOverPaths(t *testing.T) {
	cfg := sealedOn("ring", 0.25, config(12, 150, 1, 0, 1))
	sum := whole(0)
	for distance := 1; distance <= 10; distance++ {
		for steps := range distance {
			sum = sum.add(binomial(cfg.Q, steps, ratio(1, 4)))
		}
	}
	assertJustAbove(t, sum, roundUp(unheard(t, cfg)), "unheard", cfg)
}

func TestUnheardAgainstSamples(t *testing.T) {
	const trials = 1500
	for _, c := range []struct {
		cfg  model.Config
		part float64 // of the bound, which the sample must reach
	}{
		{sealedOn("complete", 0, config(8, 6, 1, 1, 1)), 1},
		{sealedOn("complete", 0.2, config(8, 7, 1, 1, 1)), 1},
		{sealedOn("ring", 0.2, config(5, 14, 1, 0, 1)), 0.6},
	} {
		var count int64
		play(t, c.cfg, model.Rules{}, named(t, "follow", c.cfg)[0], trials, func(x *model.Execution, _ properties.Facts) {
			if !ceilingtest.HearsAll(x, x.Honest()[0]) {
				count++
			}
		})
		seen, bound := interval(count, trials), unheard(t, c.cfg)
		assert.LessOrEqual(t, seen.Low, bound, c.cfg)
		assert.GreaterOrEqual(t, seen.High, c.part*bound, c.cfg)
	}
}

func TestAFlawedRuleContradictsTheAlarmsStep(t *testing.T) {
	flawed := model.Rules{
		Adopt:    func(_, _ *model.Certificate) bool { return false },
		Conflict: func(held, pushed *model.Certificate) bool { return pushed.K > held.K },
	}
	cfg := sealedOn("complete", 0, config(3, 3, 1, 0, 1))
	fired := false
	play(t, cfg, flawed, named(t, "follow", cfg)[0], 300, func(x *model.Execution, f properties.Facts) {
		fired = fired || strings.Contains(ceilingtest.Contradicts(x, f), "the alarm")
	})
	assert.True(t, fired)
}
