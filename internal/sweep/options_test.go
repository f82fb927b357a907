package sweep

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

func setOption(t *testing.T, g *Grid, option options.Option, list string) {
	values, err := option.ParseList(list)
	require.NoError(t, err)
	g.SetOption(option, values)
}

func TestGraphAndLossAreAxes(t *testing.T) {
	g := Grid{N: []int{6}, Coalition: []int{0}, Trials: 40}
	plain := run(t, g, parse.Shard{})
	assert.Equal(t, 1, plain.Format)
	setOption(t, &g, options.Graph, "complete")
	setOption(t, &g, options.Loss, "0")
	assert.Equal(t, 1, run(t, g, parse.Shard{}).Format)

	setOption(t, &g, options.Graph, "complete,ring,hypercube")
	setOption(t, &g, options.Loss, "0,0.5")
	r := run(t, g, parse.Shard{})
	assert.Equal(t, 2, r.Format)
	require.Len(t, r.Rows, 6)
	assert.Equal(t, plain.Rows[0].Outcomes, r.Rows[0].Outcomes)
	assert.Contains(t, r.Rows[3].Command, "-loss 0.5 -graph ring")
	assert.Contains(t, r.Rows[4].Note, "power of two")
	assert.Equal(t, r, merge(t, run(t, g, parse.Shard{Count: 2}), run(t, g, parse.Shard{Index: 1, Count: 2})))
}

func TestRowsCarryTheBestCheat(t *testing.T) {
	for _, g := range []Grid{{Trials: 200}, {Exhaustive: true}} {
		g.N, g.Q, g.RequireSafe = []int{4}, []int{8}, true
		exposed := run(t, g, parse.Shard{})
		assert.Equal(t, properties.Exposed, exposed.Rows[0].BestCheat.Verdict)
		assert.Equal(t, properties.Violated, exposed.Verdict())
		setOption(t, &g, options.Sealed, "true")
		safe := run(t, g, parse.Shard{})
		assert.Equal(t, properties.Safe, safe.Rows[0].BestCheat.Verdict)
		assert.Equal(t, properties.Passed, safe.Verdict())
	}
}

func TestASweepFromBeforeSpoilKeepsItsCells(t *testing.T) {
	all := Grid{N: []int{2, 3}, Faulty: []int{0}, Verify: []model.Checks{model.Paper}, Strategy: []string{"all"}, Trials: 4}
	earlier := all
	earlier.Strategy = slices.DeleteFunc(strategy.Names(), func(name string) bool { return name == "spoil" || name == "ghost" })
	old := func(r *Result) *Result {
		r.Grid = all
		return reread(t, r)
	}
	want, first := old(run(t, earlier, parse.Shard{})), old(run(t, earlier, parse.Shard{Count: 2}))
	assert.Equal(t, want, merge(t, run(t, all, parse.Shard{Index: 1, Count: 2}), first))
	resumed, err := Resume(t.Context(), merge(t, first), Options{})
	require.NoError(t, err)
	assert.Equal(t, want, reread(t, resumed))
}

func TestARowKeepsTheForgerThatConvincesMost(t *testing.T) {
	g := Grid{N: []int{100}, Trials: 20}
	row := run(t, g, parse.Shard{}).Rows[0]
	assert.Equal(t, "lie-k", row.Attack.Strategy, "none gains, so the first is shown")
	assert.Less(t, row.Attack.Local.Convinced.Value, 0.1)
	assert.Greater(t, row.Convincing().Local.Convinced.Value, 0.7)
}
