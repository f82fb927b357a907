package stats

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

// Shares that are all 0 or 1 vary most, and for those Clopper-Pearson is as narrow as is sound.
func TestTheMeanOfSharesCoversAllOrNothing(t *testing.T) {
	for _, trials := range []int64{1, 7, 1000, 10_000_000_000} {
		for _, count := range []int64{0, 1, trials / 3, trials - 1, trials} {
			got := MeanOfShares(float64(count)/float64(trials), trials, Tail95)
			exact := ClopperPearson(count, trials, Tail95)
			const rounding = 1e-12
			assert.LessOrEqual(t, got.Low, exact.Low+rounding, "%d of %d", count, trials)
			assert.GreaterOrEqual(t, got.High, exact.High-rounding, "%d of %d", count, trials)
			assert.Less(t, got.Low, got.High)
			assert.Less(t, got.High-got.Low, 1.5*(exact.High-exact.Low))
		}
	}
	assert.InDelta(t, 1-math.Pow(Tail95, 0.01), MeanOfShares(0, 100, Tail95).High, 1e-10)
}
