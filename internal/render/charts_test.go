package render

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/internal/claims"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/page"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func html(t *testing.T, d *document.Document) string {
	return string(must(page.Of(t.Context(), d, model.Rules{})))
}

func TestWhatWasNeverSeenIsABound(t *testing.T) {
	never := chart.Point{X: 1, Y: 0.036, Low: 0.036, High: 0.036, Bound: true, At: "1", Text: "below 0.036"}
	assert.Equal(t, never, measured(1, "1", properties.Probability{Trials: 100, High: 0.036}))
	assert.Equal(t, never, claimPoint(claims.Point{X: 1, Trials: 100, High: 0.036}, false))
}

// The curve is an upper bound that leaves no room for a split.
func TestTheComputedCurvePassesThroughTheExactPoint(t *testing.T) {
	r := new(*six())
	c := failureChart(t.Context(), r)
	curve := map[float64]float64{}
	for _, p := range c.Series[1].Points {
		curve[p.X] = p.Y
	}
	assert.InEpsilon(t, r.Outcomes.Failure.Value+r.Outcomes.Split.Value, curve[float64(r.Config.Q)], 1e-6)

	r.Rules = []string{"Adopt"}
	assert.Len(t, failureChart(t.Context(), r).Series, 1, "the curve holds for the standard rules only")
}

func TestASweepsCurvePassesThroughItsBounds(t *testing.T) {
	m := model.Residue(1000)
	grid := sweep.Grid{N: []int{20}, Faulty: []int{2}, Q: []int{6, 9}, M: &m, Coalition: []int{0}, Exhaustive: true}
	c := sweepCharts(t.Context(), must(sweep.Run(t.Context(), grid, sweep.Options{})))[0]
	cells, curve := c.Series[0].Points, c.Series[1].Points
	assert.Len(t, curve, 4)
	assert.InEpsilon(t, cells[0].Y, curve[0].Y, 1e-6)
	assert.InEpsilon(t, cells[1].Y, curve[3].Y, 1e-6)
	assert.Contains(t, must(c.Figure()).Caption, "Bars are bounds that are certain.")
}

func TestWinsAreSetAgainstEachColoursShare(t *testing.T) {
	cfg := model.Default(10)
	cfg.Faulty, cfg.Colors = 2, []model.Group{{Name: "red", Count: 6}, {Name: "blue", Count: 2}}
	r := check(t, properties.Job{Config: cfg}, 100)
	c := winsChart(r)
	assert.Equal(t, []string{"red", "blue"}, c.Names)
	assert.Equal(t, r.Wins["blue"].Value, c.Series[0].Points[1].Y)
	assert.Equal(t, []chart.Point{chart.Computed(1, "red", 0.75), chart.Computed(2, "blue", 0.25)}, c.Series[1].Points)
}

func TestSweepsGetTheChartsThatSuitTheirAxes(t *testing.T) {
	for _, c := range []struct {
		grid sweep.Grid
		want []string // title, series and values of x
	}{
		{sweep.Grid{N: []int{8, 16}, Gamma: []float64{1, 2}, Coalition: []int{0}}, []string{"Failure rate against q 4 [3 4 5 6]"}},
		{sweep.Grid{N: []int{8, 16}, Coalition: []int{0}}, []string{"Failure rate against n 1 [8 16]"}},
		{sweep.Grid{N: []int{8}, Faulty: []int{0, 2, 9}, Coalition: []int{0}}, []string{"Failure rate against faults 1 [0 2]"}},
		{sweep.Grid{N: []int{8}, Coalition: []int{0, 2, 1}, Strategy: []string{"follow", "abort"}}, []string{"A coalition's share against its size: n = 8, q = 9 3 [1 2]"}},
		{sweep.Grid{N: []int{8}, Strategy: []string{"follow", "abort"}}, []string{"Failure rate against q 1 [9]", "The coalition's wins against its fair share 2 [1 2]"}},
	} {
		c.grid.Trials = 50
		r := must(sweep.Run(t.Context(), c.grid, sweep.Options{}))
		charts := sweepCharts(t.Context(), r)
		var got []string
		for _, drawn := range charts {
			if drawn.Xs() != nil {
				got = append(got, fmt.Sprint(drawn.Title, " ", len(drawn.Series), " ", drawn.Xs()))
			}
		}
		assert.Equal(t, c.want, got)
		assert.Contains(t, html(t, Sweep(r)), "<svg")
	}
}

func TestClaimsMarkTheThresholdOfTheSizeThatWasRun(t *testing.T) {
	o := claims.Default()
	o.N, o.Trials, o.Only = 70, 5, []string{"theorem-7"}
	assert.Contains(t, html(t, Claims(must(claims.Measure(t.Context(), o)))), fmt.Sprintf("n/ln n = %.1f", 70/math.Log(70)))
}

func TestASweepsChartNumbersCellsAsItsTableDoes(t *testing.T) {
	rows := make([]sweep.Row, mostNames+1)
	for i := range rows {
		rows[i] = sweep.Row{Cell: sweep.Cell{Index: i}, Attack: &sweep.Attack{Strategy: "alter", CoalitionWins: properties.Exactly(big.NewRat(1, 2))}}
	}
	assert.Equal(t, []string{"0", "1"}, rowsChart(rows[:2]).Names)
	first := rowsChart(rows).Series[0].Points[0]
	assert.Equal(t, "0 alter", first.At)
	assert.Zero(t, first.X)
}
