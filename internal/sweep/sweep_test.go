package sweep

import (
	"context"
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/strategy"
)

// Each grid has impossible, violated and passed cells.
var grids = map[string]Grid{
	"sampled": {N: []int{1, 6, 8}, Verify: []model.Checks{model.Paper, model.Strict}, Strategy: []string{"drop-all", "abort"}, Trials: 48, Seed: 7},
	"exact":   {N: []int{1, 2, 3}, Verify: []model.Checks{model.Paper, model.Strict}, Strategy: []string{"drop-all"}, Exhaustive: true},
}

func run(t *testing.T, g Grid, shard parse.Shard) *Result {
	r, err := Run(t.Context(), g, Options{Shard: shard})
	require.NoError(t, err)
	return reread(t, r)
}

// reread passes a result through JSON, and drops its timing.
func reread(t *testing.T, r *Result) *Result {
	data, err := json.Marshal(r)
	require.NoError(t, err)
	var again Result
	require.NoError(t, json.Unmarshal(data, &again))
	require.NoError(t, again.Validate())
	again.Timing = properties.Timing{}
	return &again
}

func merge(t *testing.T, parts ...*Result) *Result {
	r, err := Merge(t.Context(), "", parts...)
	require.NoError(t, err)
	return reread(t, r)
}

// interrupt stops a sweep once it has done a share of its work.
func interrupt(t *testing.T, g Grid, shard parse.Shard, share float64) *Result {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := Run(ctx, g, Options{Shard: shard, Workers: 1, Progress: func(done float64) {
		if done >= share {
			cancel()
		}
	}})
	require.NoError(t, err)
	require.False(t, r.Complete)
	return reread(t, r)
}

func TestCellEqualsSingleCheck(t *testing.T) {
	for name, g := range grids {
		r, err := Run(t.Context(), g, Options{})
		require.NoError(t, err)
		assert.Equal(t, len(r.Rows)/3, r.Count(Impossible), name)
		for _, row := range r.Rows[len(r.Rows)/3:] {
			job := properties.Job{Config: model.Default(row.N)}
			job.Config.Verify = row.Verify
			job.Strategies, err = strategy.Parse(row.Strategy, job.Config)
			require.NoError(t, err)
			var single *properties.Result
			if g.Exhaustive {
				single, err = enumerate.Check(t.Context(), job)
			} else {
				single, err = sample.Check(t.Context(), job, sample.Options{Trials: g.Trials, Seed: g.Seed})
			}
			require.NoError(t, err)
			request.Annotate(single)
			assert.Equal(t, single.Outcomes, row.Outcomes)
			assert.Equal(t, single.Attacks[0].CoalitionWins, row.Attack.CoalitionWins)
			assert.Equal(t, single.Attacks[0].Gain, row.Attack.Gain)
			assert.Equal(t, single.Properties, row.Properties)
			assert.Equal(t, row.Verify == model.Paper && row.Strategy == "drop-all", row.Verdict == properties.Violated)
		}
	}
}

func TestMergeEqualsSingleRun(t *testing.T) {
	for name, g := range grids {
		single := run(t, g, parse.Shard{})
		for _, count := range []int{1, 7} {
			var parts []*Result
			for i := range count {
				parts = append(parts, run(t, g, parse.Shard{Index: i, Count: count}))
			}
			assert.Equal(t, single, merge(t, parts...), name)
			slices.Reverse(parts)
			assert.Equal(t, single, merge(t, append(parts, parts...)...), name)
			assert.Equal(t, single, merge(t, append(parts, single)...), name)
		}
	}
}

func TestMergeNamesWhatIsMissing(t *testing.T) {
	for name, g := range grids {
		shard := func(i int) *Result { return run(t, g, parse.Shard{Index: i, Count: 3}) }
		single, stale := run(t, g, parse.Shard{}), interrupt(t, g, parse.Shard{Index: 2, Count: 3}, 0.3)
		first := merge(t, stale, shard(1))
		assert.False(t, first.Complete, name)
		assert.Equal(t, []string{"0/3", "2/3"}, first.Missing, name)
		assert.Equal(t, []string{"2/3"}, merge(t, first, shard(0)).Missing, name)
		assert.Equal(t, single, merge(t, stale, shard(0), shard(1), shard(2)), name)

		resumed, err := Resume(t.Context(), first, Options{})
		require.NoError(t, err)
		assert.Equal(t, single, reread(t, resumed), name)
	}
}

func TestSlowResumeEqualsSingleRun(t *testing.T) {
	slow.Skip(t)
	for name, g := range grids {
		for _, shard := range []parse.Shard{{}, {Index: 1, Count: 2}} {
			for _, share := range []float64{0.01, 0.45} {
				resumed, err := Resume(t.Context(), interrupt(t, g, shard, share), Options{})
				require.NoError(t, err)
				assert.Equal(t, run(t, g, shard), reread(t, resumed), name)
			}
		}
	}
}

func TestResumeKeepsTheTrialsOfAnUnfinishedCell(t *testing.T) {
	half := interrupt(t, Grid{N: []int{8}, Trials: 1600}, parse.Shard{}, 0.5)
	least := 1.0
	_, err := Resume(t.Context(), half, Options{Progress: func(done float64) { least = min(least, done) }})
	require.NoError(t, err)
	assert.Greater(t, least, 0.5)
}

func TestMergeRefusesOtherSweeps(t *testing.T) {
	g := Grid{N: []int{4}, Trials: 10, Seed: 1}
	ours := run(t, g, parse.Shard{Count: 2})
	_, err := Merge(t.Context(), "", ours, run(t, g, parse.Shard{Count: 3}))
	require.ErrorContains(t, err, "split in 2 and another in 3")
	g.N = []int{4, 5}
	_, err = Merge(t.Context(), "", ours, run(t, g, parse.Shard{Index: 1, Count: 2}))
	require.ErrorContains(t, err, "different cells")

	whole, edited := run(t, g, parse.Shard{}), run(t, g, parse.Shard{})
	edited.Rows[0].Outcomes.Failure.Value += 0.1
	_, err = Merge(t.Context(), "", whole, edited)
	require.ErrorContains(t, err, "disagree")
}

func TestDamageIsRefused(t *testing.T) {
	for name, damage := range map[string]func(*Result){
		"lost row":         func(r *Result) { r.Rows = r.Rows[1:] },
		"other cell":       func(r *Result) { r.Rows[1].Index = 99 },
		"other grid":       func(r *Result) { r.Grid.N[0] = 6 },
		"other seed":       func(r *Result) { r.Grid.Seed++ },
		"other trials":     func(r *Result) { r.Grid.Trials++ },
		"shard as a whole": func(r *Result) { r.Shard = "" },
		"no counts":        func(r *Result) { r.Rows[0].Sampling = nil },
		"other verdict":    func(r *Result) { r.Rows[0].Verdict = properties.Proved },
		"other status":     func(r *Result) { r.Rows[0].Status = Impossible },
		"other mode":       func(r *Result) { r.Mode = properties.Exhaustive },
	} {
		r := run(t, Grid{N: []int{4, 5}, Trials: 10}, parse.Shard{Count: 2})
		damage(r)
		assert.ErrorIs(t, r.Validate(), errDamaged, name)
	}
}

func TestAllMeansTheStrategiesThatApply(t *testing.T) {
	counts := map[[2]int]int{}
	for i, c := range (Grid{N: []int{8}, Faulty: []int{0, 1}, Coalition: []int{0, 1}, Strategy: []string{"all"}}).requests() {
		row := newCell(i, c)
		counts[[2]int{row.Faulty, row.Coalition}]++
	}
	all := len(strategy.Names()) // ghost needs a faulty agent
	assert.Equal(t, map[[2]int]int{{0, 0}: 1, {0, 1}: all - 1, {1, 0}: 1, {1, 1}: all}, counts)
}
