package page

import (
	"fmt"
	"math"
	"math/big"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/studies/claims"
	"github.com/fairgossip/fairgossip/internal/studies/sweep"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sampled(t *testing.T, cfg model.Config, trials int64) *properties.Result {
	return must(sample.Check(t.Context(), properties.Job{Config: cfg, Out: t.TempDir()}, sample.Options{Trials: trials, Seed: 1}))
}

func exact(t *testing.T, n int, verify model.Checks) *properties.Result {
	cfg := model.Default(n)
	cfg.Verify = verify
	return must(enumerate.Check(t.Context(), properties.Job{Config: cfg, Out: t.TempDir()}))
}

func TestWhatWasNeverSeenIsDrawnAsABound(t *testing.T) {
	never := measured(1, "1", properties.Probability{Trials: 100, High: 0.036})
	assert.Equal(t, point{1, 0.036, 0.036, 0.036, true, "1", "below 0.036"}, never)
	assert.Equal(t, never, claimPoint(claims.Point{X: 1, Trials: 100, High: 0.036}, false))

	f := must(chart{logY: true, series: []series{{name: "rate", points: []point{never}}}}.figure())
	assert.Contains(t, f.Legend[1].Name, "upper bound")

	// On a linear scale the bound would look like a rate.
	linear := chart{series: []series{{name: "rate", points: []point{never}}}}
	assert.Equal(t, []point{{1, 0, 0, 0.036, false, "1", "below 0.036"}}, linear.place(0))
}

func TestAnExactZeroIsLeftOffALogScale(t *testing.T) {
	zero := measured(1, "1", properties.Exactly(new(big.Rat)))
	f := must(chart{logY: true, series: []series{{points: []point{zero}}}}.figure())
	assert.Empty(t, f.SVG)
	assert.Contains(t, f.Caption, "only in the figures")
	assert.Equal(t, []string{"1", "0"}, f.Table.Rows[0].Cells)
}

// No consensus is failure or a split, as the agents of an election all differ in colour.
func TestTheComputedCurvePassesThroughTheExactPoint(t *testing.T) {
	r := exact(t, 5, model.Strict)
	c := failureChart(t.Context(), r)
	curve := map[float64]float64{}
	for _, p := range c.series[1].points {
		curve[p.x] = p.y
	}
	assert.InEpsilon(t, r.Outcomes.Failure.Value+r.Outcomes.Split.Value, curve[float64(r.Config.Q)], 1e-6)

	r.Rules = []string{"Adopt"}
	assert.Len(t, failureChart(t.Context(), r).series, 1, "the curve holds for the standard rules only")
}

func TestWinsAreSetAgainstEachColoursShare(t *testing.T) {
	cfg := model.Default(10)
	cfg.Faulty, cfg.Colors = 2, []model.Group{{Name: "red", Count: 6}, {Name: "blue", Count: 2}}
	r := sampled(t, cfg, 100)
	c := winsChart(r)
	assert.Equal(t, []string{"red", "blue"}, c.names)
	assert.Equal(t, r.Wins["blue"].Value, c.series[0].points[1].y)
	assert.Equal(t, []point{computed(1, "red", 0.75), computed(2, "blue", 0.25)}, c.series[1].points)
}

func TestALostTraceLeavesTheVerdicts(t *testing.T) {
	r := exact(t, 3, model.Paper)
	require.NoError(t, os.Remove(r.Property(properties.Forgery).Trace))
	html := string(must(Check(t.Context(), r)))
	assert.Contains(t, html, "Violated: forgery")
	assert.Contains(t, html, "is not shown: cannot read")
}

func TestSweepsGetTheChartsThatSuitTheirAxes(t *testing.T) {
	for _, c := range []struct {
		grid sweep.Grid
		want []string // title, series and values of x
	}{
		{sweep.Grid{N: []int{8, 16}, Gamma: []float64{1, 2}, Coalition: []int{0}}, []string{"Failure rate against q 2 [3 5 6]"}},
		{sweep.Grid{N: []int{8, 16}, Coalition: []int{0}}, []string{"Failure rate against n 1 [8 16]"}},
		{sweep.Grid{N: []int{8}, Faulty: []int{0, 2, 9}, Coalition: []int{0}}, []string{"Failure rate against faults 1 [0 2]"}},
		{sweep.Grid{N: []int{8}, Coalition: []int{0, 2, 1}, Strategy: []string{"follow", "abort"}}, []string{"A coalition's share against its size: n = 8, q = 9 3 [1 2]"}},
		{sweep.Grid{N: []int{8}, Strategy: []string{"follow", "abort"}}, []string{"Failure rate against q 1 [9]", "The coalition's wins against its fair share 2 [1 2]"}},
	} {
		c.grid.Trials = 50
		r := must(sweep.Run(t.Context(), c.grid, sweep.Options{}))
		charts, _ := sweepCharts(r.Rows)
		var got []string
		for _, drawn := range charts {
			if drawn.xs() != nil {
				got = append(got, fmt.Sprint(drawn.title, " ", len(drawn.series), " ", drawn.xs()))
			}
		}
		assert.Equal(t, c.want, got)
		assert.Contains(t, string(must(Sweep(t.Context(), r))), "<svg")
	}
}

func TestClaimsMarkTheThresholdOfTheSizeThatWasRun(t *testing.T) {
	o := claims.Default()
	o.N, o.Trials, o.Only = 70, 5, []string{"theorem-7"}
	html := string(must(Claims(must(claims.Measure(t.Context(), o)))))
	assert.Contains(t, html, fmt.Sprintf("n/ln n = %.1f", 70/math.Log(70)))
}

func TestASweepsChartNumbersCellsAsItsTableDoes(t *testing.T) {
	rows := make([]sweep.Row, mostNames+1)
	for i := range rows {
		rows[i] = sweep.Row{Cell: sweep.Cell{Index: i}, Attack: &sweep.Attack{Strategy: "alter", CoalitionWins: properties.Exactly(big.NewRat(1, 2))}}
	}
	assert.Equal(t, []string{"0", "1"}, rowsChart(rows[:2]).names)
	first := rowsChart(rows).series[0].points[0]
	assert.Equal(t, "0 alter", first.at)
	assert.Zero(t, first.x)
}
