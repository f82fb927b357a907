package odds

import (
	"math"
	"math/big"
)

// Miss is the event that a uniform draw from n values is not one given value.
type Miss struct {
	log float64 // ln(1 − 1/n)
}

// NewMiss returns the Miss for draws from n values.
func NewMiss(n float64) Miss {
	return Miss{log: math.Log1p(-1 / n)}
}

// All returns the chance that all of some draws miss: (1 − 1/n)^draws, to the nearest.
func (m Miss) All(draws float64) float64 {
	return math.Exp(draws * m.log)
}

// NotAll returns 1 − (1 − 1/n)^draws, to the nearest. It keeps its digits when it is small.
func (m Miss) NotAll(draws float64) float64 {
	return -math.Expm1(draws * m.log)
}

const (
	// With more labels than this expected to be missed, the chance of fewer than
	// two is below 1e-23: misses are negatively associated, so Chernoff's bound holds.
	manyMissed = 60
	// precision is the bits of the sums. Below manyMissed at most about 100 of them cancel.
	precision = 256
	// settledBits is how far below its sum a term must be to end it.
	settledBits = 70
)

// Missed returns the chances that at least one, and at least two, of some given
// labels are never chosen in a number of uniform draws from n labels. Both are
// rounded to the nearest.
//
// With S(j) = C(labels, j)·(1 − j/n)^draws, inclusion and exclusion give
//
//	one = S(1) − S(2) + S(3) − …
//	two = S(2) − 2·S(3) + 3·S(4) − …
//
// By Bonferroni's inequalities, the last term taken bounds the error of stopping.
func Missed(labels, n int, draws int64) (one, two float64) {
	expected := float64(labels) * NewMiss(float64(n)).All(float64(draws))
	if expected > manyMissed {
		return 1, 1
	}
	sumOne, sumTwo := wide(0), wide(0)
	sets := wide(1) // C(labels, j)
	for j := 1; j <= labels; j++ {
		sets.Mul(sets, wide(labels-j+1))
		sets.Quo(sets, wide(j))

		missSet := wide(0).Quo(wide(n-j), wide(n)) // 1 − j/n
		term := power(missSet, draws)
		term.Mul(term, sets) // S(j)
		if j%2 == 0 {
			term.Neg(term)
		}
		sumOne.Add(sumOne, term)

		term.Mul(term, wide(j-1))
		sumTwo.Sub(sumTwo, term)

		// sumTwo is the smaller sum and has the larger terms, so it settles last.
		if j > 1 && term.MantExp(nil) < sumTwo.MantExp(nil)-settledBits {
			break
		}
	}
	one, _ = sumOne.Float64()
	two, _ = sumTwo.Float64()
	return one, two
}

// wide returns x with the precision of the sums.
func wide(x int) *big.Float {
	return new(big.Float).SetPrec(precision).SetInt64(int64(x))
}

// power returns x^e, by repeated squaring. It overwrites x.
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
