package words

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestABoundStaysTrueWhenRounded(t *testing.T) {
	assert.Equal(t, "0.026", AtMost(0.02501, 2))
	assert.Equal(t, "0.025", AtMost(0.025, 2))
	assert.Equal(t, "0.026", AtMost(0.025000000001, 2))
	assert.Equal(t, "0.795", AtLeast(0.7956, 3))
	assert.Equal(t, "-0.16", AtLeast(-0.151, 2))
	assert.Equal(t, "1", AtMost(0.9991, 2))
	rapid.Check(t, func(t *rapid.T) {
		x, digits := rapid.Float64Range(-1e15, 1e15).Draw(t, "x"), rapid.IntRange(1, 12).Draw(t, "digits")
		low, high := Down(x, digits), Up(x, digits)
		require.True(t, low <= x && x <= high, "%v is not in [%v, %v]", x, low, high)
		require.LessOrEqual(t, high-low, 1.01*math.Abs(x)*math.Pow10(1-digits)+1e-300)
	})
}

func TestAnIntervalKeepsItsEndsApartAndOffZero(t *testing.T) {
	assert.Equal(t, "[0.062, 0.133]", Interval(0.06289, 0.13203))
	assert.Equal(t, "[0.0001, 0.0276]", Interval(0.000126, 0.02754))
	assert.Equal(t, "[-0.101, 0.007]", Interval(-0.1004, 0.0061))
	assert.Equal(t, "[0, 0.037]", Interval(0, 0.0362))
	assert.Equal(t, "[0.999996, 1]", Interval(0.999996, 1))
}

func TestNothingIsRoundedToCertainty(t *testing.T) {
	assert.Equal(t, "97.5%", Percent(0.9754, 3))
	assert.Equal(t, "99.97%", Percent(0.9997, 2))
	assert.Equal(t, "100%", Percent(1, 2))
	assert.Equal(t, "below 1e-300", PValue(0))
}
