package enumerate_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func TestALargeViolationHasASmallTrace(t *testing.T) {
	cfg := model.Default(60)
	if *whole {
		cfg = model.Default(1000)
	}
	cfg.Coalition = 1
	cfg.Verify = model.Paper
	var progress []float64
	report := func(done float64) { progress = append(progress, done) }
	r := check(t, properties.Job{Config: cfg, Out: t.TempDir(), Progress: report})

	assert.Equal(t, "bounded", r.Coverage.Engine)
	assert.Contains(t, r.Property(properties.Agreement).Detail, "though not with every peer")
	assert.Equal(t, properties.Exposed, r.BestCheat.Verdict)
	assert.True(t, r.BestCheat.Wins.Bounded)
	for _, name := range []properties.Name{properties.Forgery, properties.Equilibrium} {
		require.Equal(t, properties.Violated, r.Property(name).Verdict)
		trace, err := counterexamples.Load(r.Property(name).Trace)
		require.NoError(t, err)
		assert.LessOrEqual(t, trace.Config.N, 4)
	}
	assert.Greater(t, len(progress), 5)
	assert.True(t, slices.IsSorted(progress))
}

// These have few agents, but too many rounds or too many orders for fractions.
func TestBoundsTakeOverWhereFractionsEnd(t *testing.T) {
	long := model.Default(3)
	long.Q = 1001
	tied := model.Default(9)
	tied.TieBreak = true
	tied.Colors = colors(4, 5)
	for _, cfg := range []model.Config{long, tied} {
		cfg.Coalition = 0
		r := check(t, properties.Job{Config: cfg})
		assert.Equal(t, "bounded", r.Coverage.Engine)
		assert.Equal(t, properties.Passed, r.Verdict())
	}
}

// At the default q, one honest agent could not read every list, and no forgery would pass.
func TestManyRoundsNarrowTheScopeAndHideNoForgery(t *testing.T) {
	cfg := model.Default(17)
	cfg.Q = 1001
	cfg.Faulty = 15
	cfg.Verify = model.Paper
	r := check(t, properties.Job{Config: cfg})

	agreement := r.Property(properties.Agreement)
	assert.Equal(t, properties.Proved, agreement.Verdict)
	assert.Contains(t, agreement.Detail, "at q = 12")
	assert.Contains(t, agreement.Detail, "at q = 1001, among all the agents, on some agent in 8 of the rounds")
	assert.Equal(t, properties.Violated, r.Property(properties.Forgery).Verdict)
}
