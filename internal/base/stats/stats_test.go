package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat/distuv"
)

// mass sums the binomial probabilities from k, in steps of ±1, until they no longer count.
func mass(k, n int64, p float64, step int64) float64 {
	term, total := 1.0, 0.0
	for j := k; j >= 0 && j <= n && term > 1e-14*total; j += step {
		total += term
		if step > 0 {
			term *= float64(n-j) / float64(j+1) * p / (1 - p)
		} else {
			term *= float64(j) / float64(n-j+1) * (1 - p) / p
		}
	}
	return total * distuv.Binomial{N: float64(n), P: p}.Prob(float64(k))
}

func TestClopperPearsonLeavesTheTailAtEachEnd(t *testing.T) {
	for _, n := range []int64{2, 10, 1000, 1e6, 1e8, 1e10} {
		for _, k := range []int64{0, 1, n / 1000, n / 2, n - 1, n} {
			for _, tail := range []float64{0.025, 1e-5, 1e-10} {
				i := ClopperPearson(k, n, tail)
				assert.True(t, 0 <= i.Low && i.Low <= i.Value && i.Value <= i.High && i.Low < i.High && i.High <= 1, "%d/%d: %+v", k, n, i)
				// Near 1, a float has too few digits to judge by.
				if k > 0 && i.Low < 0.999 {
					assert.InEpsilon(t, tail, mass(k, n, i.Low, 1), 1e-3, "%d/%d", k, n)
				}
				if k < n && i.High < 0.999 {
					assert.InEpsilon(t, tail, mass(k, n, i.High, -1), 1e-3, "%d/%d", k, n)
				}
			}
		}
	}
}

// MOVER is an approximation, so its rate of false alarms is summed here exactly.
func TestDifferenceKeepsItsErrorRate(t *testing.T) {
	for _, tail := range []float64{Significance, Significance / 12} {
		for _, n := range []int64{5, 30, 400} {
			var intervals []Interval
			for k := range n + 1 {
				intervals = append(intervals, ClopperPearson(k, n, tail))
			}
			for _, p := range [][2]float64{{0.001, 0.001}, {0.02, 0.02}, {0.2, 0.2}, {0.5, 0.5}, {0.9, 0.9}, {0.3, 0.05}} {
				alarms := 0.0
				for i, a := range intervals {
					first := distuv.Binomial{N: float64(n), P: p[0]}.Prob(float64(i))
					for j, b := range intervals {
						if first > 1e-15 && Difference(a, b).Low > p[0]-p[1] {
							alarms += first * distuv.Binomial{N: float64(n), P: p[1]}.Prob(float64(j))
						}
					}
				}
				assert.LessOrEqual(t, alarms, tail, "n = %d, p = %v", n, p)
			}
		}
	}
}

func TestPearson(t *testing.T) {
	fit := Pearson([]int64{30, 50, 20}, []int64{1, 2, 1})
	assert.InDelta(t, 2, fit.Statistic, 1e-12)
	assert.Equal(t, 2, fit.Degrees)
	assert.InDelta(t, math.Exp(-1), fit.PValue, 1e-12)

	// Each expects 3, so they pool in pairs, and the odd one joins the last.
	assert.Equal(t, 1, Pearson([]int64{3, 3, 3, 3, 3}, []int64{1, 1, 1, 1, 1}).Degrees)
	assert.Equal(t, Fit{PValue: 1}, Pearson([]int64{9, 0}, []int64{1, 1}))
	assert.Equal(t, Fit{PValue: 1}, Pearson([]int64{0, 0}, []int64{1, 1}))
	assert.Positive(t, Pearson([]int64{600, 0}, []int64{1, 1}).PValue, "a tiny p-value is not 1 minus something")
}

func TestTheDetectableBiasIsCaughtNineTimesInTen(t *testing.T) {
	const trials, studies = 7000, 300
	r := rand.New(rand.NewPCG(1, 2))
	// The bias goes to the first colour, which is the heaviest pool or all that is left beside it.
	for _, weights := range [][]int64{{4, 2, 2, 1, 1}, {1, 999}, slices.Repeat([]int64{1}, 1000)} {
		var others []int
		for i, w := range weights[1:] {
			others = append(others, slices.Repeat([]int{i + 1}, int(w))...)
		}
		counts, caught := make([]int64, len(weights)), 0
		counts[0] = trials
		biased := float64(weights[0])/float64(len(others)+int(weights[0])) + Pearson(counts, weights).Detectable
		for range studies {
			clear(counts)
			for range trials {
				if r.Float64() < biased {
					counts[0]++
				} else {
					counts[others[r.IntN(len(others))]]++
				}
			}
			if Pearson(counts, weights).PValue < Significance {
				caught++
			}
		}
		assert.InDelta(t, power, float64(caught)/studies, 0.05, "%d colours", len(weights))
	}
}
