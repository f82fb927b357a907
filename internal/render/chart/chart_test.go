package chart

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhatWasNeverSeenIsDrawnAsABound(t *testing.T) {
	never := []Series{{Name: "rate", Points: []Point{{1, 0.036, 0.036, 0.036, true, "1", "below 0.036"}}}}
	f, err := Chart{LogY: true, Series: never}.Figure()
	require.NoError(t, err)
	assert.Contains(t, f.Legend[1].Name, "upper bound")

	// On a linear scale the bound would look like a rate.
	assert.Equal(t, []Point{{1, 0, 0, 0.036, false, "1", "below 0.036"}}, Chart{Series: never}.place(0))
}

func TestAnExactZeroIsLeftOffALogScale(t *testing.T) {
	f, err := Chart{LogY: true, Series: []Series{{Points: []Point{Computed(1, "1", 0)}}}}.Figure()
	require.NoError(t, err)
	assert.Empty(t, f.SVG)
	assert.Contains(t, f.Caption, "only in the figures")
	assert.Equal(t, []string{"1", "0"}, f.Rows[1])
}
