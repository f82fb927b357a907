package stats

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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

// atMost sums the probabilities of 0 to k events in wide arithmetic, and shares nothing with the code under test.
func atMost(k, n int64, p *big.Float) *big.Float {
	q, term, sum := wide(1), wide(1), wide(0)
	q.Sub(q, p)
	for square, e := new(big.Float).Copy(q), n; e > 0; e /= 2 {
		if e%2 == 1 {
			term.Mul(term, square)
		}
		square.Mul(square, square)
	}
	for j := range k + 1 {
		sum.Add(sum, term)
		term.Mul(term, wide(float64(n-j))).Mul(term, p).Quo(term, wide(float64(j+1))).Quo(term, q)
	}
	return sum
}

func wide(x float64) *big.Float { return big.NewFloat(x).SetPrec(200) }

func TestIntervalsHaveSixDigits(t *testing.T) {
	for _, n := range []int64{51, 100, 9999, 10_000, 25_000, 1e6, 1e8, 1e10} {
		for k := range int64(51) {
			for _, tail := range []float64{0.025, 1e-3, 2.5e-6, 1e-10} {
				// The true bound, where so many events or fewer have the wanted probability, is within 1e-7 of ours.
				near := func(bound float64, events int64, want *big.Float) bool {
					below, above := bound*(1-1e-7), bound*(1+1e-7)
					likelierBelow := atMost(events, n, wide(below)).Cmp(want) > 0
					rarerAbove := above >= 1 || atMost(events, n, wide(above)).Cmp(want) < 0
					return likelierBelow && rarerAbove
				}
				i, mirror := ClopperPearson(k, n, tail), ClopperPearson(n-k, n, tail)
				require.True(t, near(i.High, k, wide(tail)), "%d/%d at %g: %+v", k, n, tail, i)
				require.True(t, k == 0 && i.Low == 0 || near(i.Low, k-1, wide(0).Sub(wide(1), wide(tail))), "%d/%d at %g: %+v", k, n, tail, i)
				require.InDelta(t, 1-i.High, mirror.Low, 1e-15+1e-9*min(i.High, mirror.Low))
				require.InDelta(t, 1-i.Low, mirror.High, 1e-15+1e-9*min(i.Low, mirror.High))
			}
		}
	}
}

// The rate of false alarms is summed over all the counts that are not negligible.
func TestPearsonKeepsItsErrorRate(t *testing.T) {
	binomial := func(k, n, part, whole int64) float64 {
		return distuv.Binomial{N: float64(n), P: float64(part) / float64(whole)}.Prob(float64(k))
	}
	for _, c := range [][3]int64{{689, 1, 127}, {640, 1, 127}, {1300, 1, 127}, {10, 1, 1}, {100, 1, 1}, {1000, 1, 1}, {2500, 3, 29}} {
		n, alarms := c[0], 0.0
		for k := range n + 1 {
			pools, total := makePools([]int64{k, n - k}, c[1:])
			if statistic := chiSquare(pools, total); confirmedPValue(pools, total, statistic, survival(1, statistic)) < Significance {
				alarms += binomial(k, n, c[1], c[1]+c[2])
			}
		}
		assert.LessOrEqual(t, alarms, Significance, "%v", c)
		assert.True(t, alarms > Significance/4 || n == 10, "%v: the test is far too cautious, at %g", c, alarms)
	}
	const n = 640
	var alarms, byCurve float64
	for i := range int64(30) {
		for j := range int64(30) {
			pools, total := makePools([]int64{i, j, n - i - j}, []int64{1, 1, 126})
			chance, statistic := binomial(i, n, 1, 128)*binomial(j, n-i, 1, 127), chiSquare(pools, total)
			if curve := survival(2, statistic); curve < Significance {
				byCurve += chance
				if chance < 1e-6 || confirmedPValue(pools, total, statistic, curve) < Significance {
					alarms += chance
				}
			}
		}
	}
	assert.Greater(t, byCurve, 2*Significance, "the curve alone would not do")
	assert.InDelta(t, 0.6*Significance, alarms, 0.4*Significance)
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
			// To simulate a thousand pools takes seconds, and there the curve is close.
			pools, total := makePools(counts, weights)
			byCurve := survival(float64(len(pools)-1), chiSquare(pools, total))
			if byCurve < Significance && (len(pools) > 2 || Pearson(counts, weights).PValue < Significance) {
				caught++
			}
		}
		assert.InDelta(t, power, float64(caught)/studies, 0.05, "%d colours", len(weights))
	}
}
