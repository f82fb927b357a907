package chart

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot"
)

func TestWhatWasNeverSeenIsDrawnAsABound(t *testing.T) {
	never := []Series{{Name: "rate", Points: []Point{{1, 0.036, 0.036, 0.036, true, false, "1", "below 0.036"}}}}
	f, err := Chart{LogY: true, Series: never}.Figure()
	require.NoError(t, err)
	assert.Contains(t, f.Legend[1].Name, "upper bound")

	// On a linear scale the bound would look like a rate.
	assert.Equal(t, []Point{{1, 0, 0, 0.036, false, false, "1", "below 0.036"}}, Chart{Series: never}.place(0))
}

func TestAnExactZeroIsLeftOffALogScale(t *testing.T) {
	f, err := Chart{LogY: true, Series: []Series{{Points: []Point{Computed(1, "1", 0)}}}}.Figure()
	require.NoError(t, err)
	assert.Empty(t, f.SVG)
	assert.Contains(t, f.Caption, "only in the figures")
	assert.Equal(t, []string{"1", "0"}, f.Rows[1])
}

func TestAChartThatShowsNothingIsEmpty(t *testing.T) {
	one := []Point{Computed(1, "1", 0.5)}
	two := []Point{Computed(1, "1", 0.5), Computed(2, "2", 0.7)}
	zeros := []Point{Computed(1, "1", 0), Computed(2, "2", 0)}
	for name, c := range map[string]struct {
		series  []Series
		isEmpty bool
	}{
		"no series":             {nil, true},
		"one point":             {[]Series{{Points: one}}, true},
		"one point and a level": {[]Series{{Points: one}, {Style: Level, Points: one}}, true},
		"only a guide":          {[]Series{{Style: Guide, Points: two}}, true},
		"one point and a guide": {[]Series{{Style: Guide, Points: two}, {Points: one}}, true},
		"all off the scale":     {[]Series{{Points: zeros}}, true},
		"two points":            {[]Series{{Points: two}}, false},
		"one point and a curve": {[]Series{{Points: one}, {Style: Line, Points: two}}, false},
		"a guide and a limit":   {[]Series{{Style: Guide, Points: two}, {Style: Limit, Points: two}}, false},
	} {
		assert.Equal(t, c.isEmpty, Chart{LogY: true, Series: c.series}.IsEmpty(), name)
	}
}

func logLabels(low, high float64) (labels []string, axis plot.Axis) {
	axis = plot.Axis{Min: low, Max: high}
	scaleByLogarithms(&axis)
	for _, tick := range axis.Tick.Marker.Ticks(axis.Min, axis.Max) {
		labels = append(labels, tick.Label)
	}
	return labels, axis
}

func TestALogAxisIsMarkedNearItsData(t *testing.T) {
	for _, c := range []struct {
		low, high float64
		want      []string
	}{
		{0.58, 0.992, []string{"0.5", "0.6", "0.7", "0.8", "0.9", "1"}},
		{0.12, 0.9, []string{"0.1", "0.2", "0.5", "1"}},
		{0.03, 0.15, []string{"0.02", "0.05", "0.1", "0.2"}},
		{2.2e-7, 3.9e-7, []string{"2e-7", "2.5e-7", "3e-7", "3.5e-7", "4e-7"}},
		{2e-5, 0.3, []string{"1e-5", "1e-4", "0.001", "0.01", "0.1", "1"}},
	} {
		labels, _ := logLabels(c.low, c.high)
		assert.Equal(t, c.want, labels)
	}
}

func TestALogAxisHoldsItsDataAndHasDistinctMarks(t *testing.T) {
	for _, high := range []float64{1, 0.999, 0.1, 0.036, 7e-94, 1e-290, 123456} {
		for _, ratio := range []float64{1, 1.001, 1.3, 2, 3.99, 4.01, 10, 99, 101, 1e9} {
			labels, axis := logLabels(high/ratio, high)
			assert.True(t, 0 < axis.Min && axis.Min < high/ratio && high < axis.Max, "%g, %g", high, ratio)
			assert.True(t, 3 <= len(labels) && len(labels) <= 9, labels)
			assert.Len(t, slices.Compact(slices.Clone(labels)), len(labels))
		}
	}
}
