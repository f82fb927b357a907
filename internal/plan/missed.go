package plan

import (
	"math"
	"math/big"
)

const (
	// With more labels than this expected to be missed, the chance of fewer than
	// two is below 1e-23: misses are negatively associated, so Chernoff's bound holds.
	manyMissed = 60
	// Below manyMissed the alternating sums cancel at most about 100 of these bits.
	precision = 256
)

// missed returns the chances that at least one, and at least two, of some given
// labels are never chosen in a number of uniform draws from n labels.
//
// Both are inclusion-exclusion sums over S(j) = C(labels, j)·(1 − j/n)^draws. By
// Bonferroni's inequalities the last term taken bounds the error of stopping.
func missed(labels, n int, draws int64) (one, two float64) {
	if float64(labels)*allMiss(n, draws) > manyMissed {
		return 1, 1
	}
	sumOne, sumTwo, choose := wide(0), wide(0), wide(1)
	for j := 1; j <= labels; j++ {
		choose.Mul(choose, wide(labels-j+1)).Quo(choose, wide(j))
		term := power(wide(0).Quo(wide(n-j), wide(n)), draws)
		term.Mul(term, choose)
		if j%2 == 0 {
			term.Neg(term)
		}
		sumOne.Add(sumOne, term)
		sumTwo.Sub(sumTwo, term.Mul(term, wide(j-1)))
		// sumTwo is the smaller sum and has the larger terms, so it settles last.
		if j > 1 && term.MantExp(nil) < sumTwo.MantExp(nil)-70 {
			break
		}
	}
	one, _ = sumOne.Float64()
	two, _ = sumTwo.Float64()
	return one, two
}

// allMiss returns the chance that all of the draws from n labels miss a given one.
func allMiss(n int, draws int64) float64 {
	return math.Exp(float64(draws) * math.Log1p(-1/float64(n)))
}

func wide(x int) *big.Float { return new(big.Float).SetPrec(precision).SetInt64(int64(x)) }

// power returns x^e and overwrites x.
func power(x *big.Float, e int64) *big.Float {
	result := wide(1)
	for ; e > 0; e /= 2 {
		if e%2 == 1 {
			result.Mul(result, x)
		}
		x.Mul(x, x)
	}
	return result
}
