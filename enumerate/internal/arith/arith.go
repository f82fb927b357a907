// Package arith is exact arithmetic on big integers, for counting. Its functions
// return new numbers, so that a formula reads as it does on paper. Only [Add] and
// [AddAt] change an argument.
package arith

import (
	"errors"
	"math/big"

	"gonum.org/v1/gonum/stat/combin"
)

// ErrLostWeight says that a count has missed some executions, or has counted some twice.
var ErrLostWeight = errors.New("the probabilities do not add up to 1: " +
	"make the rules and the strategy pure functions, or report this as a bug")

// Int returns x as a big integer.
func Int(x int) *big.Int { return big.NewInt(int64(x)) }

// Zeros returns n separate numbers that are all 0.
func Zeros(n int) []*big.Int {
	all := make([]*big.Int, n)
	for i := range all {
		all[i] = new(big.Int)
	}
	return all
}

// Sum returns the sum of the terms.
func Sum(terms ...*big.Int) *big.Int {
	total := new(big.Int)
	for _, term := range terms {
		total.Add(total, term)
	}
	return total
}

// Difference returns a − b.
func Difference(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }

// Product returns the product of the factors.
func Product(factors ...*big.Int) *big.Int {
	switch len(factors) {
	case 0:
		return Int(1)
	case 1:
		return new(big.Int).Set(factors[0])
	}
	total := new(big.Int).Mul(factors[0], factors[1])
	for _, factor := range factors[2:] {
		total.Mul(total, factor)
	}
	return total
}

// Quotient returns a / b, rounded towards 0.
func Quotient(a, b *big.Int) *big.Int { return new(big.Int).Quo(a, b) }

// Power returns base^exponent.
func Power(base *big.Int, exponent int) *big.Int {
	return new(big.Int).Exp(base, Int(exponent), nil)
}

// IntPower is [Power] for a small base.
func IntPower(base, exponent int) *big.Int { return Power(Int(base), exponent) }

// Falling returns x·(x−1)···(x−k+1): the ways to give k agents different ones of x values.
func Falling(x *big.Int, k int) *big.Int {
	total := big.NewInt(1)
	for i := range k {
		total.Mul(total, Difference(x, Int(i)))
	}
	return total
}

// Factorial returns k!.
func Factorial(k int) *big.Int { return Falling(Int(k), k) }

// Binomial returns C(x, k): the ways to pick k of x things. It is 0 if k is negative.
func Binomial(x *big.Int, k int) *big.Int {
	if k < 0 {
		return new(big.Int)
	}
	return Quotient(Falling(x, k), Factorial(k))
}

// Choose is [Binomial] for a small n.
func Choose(n, k int) *big.Int {
	const mostInAWord = 28 // combin's products then fit in 32 bits
	if 0 <= k && k <= n && n <= mostInAWord {
		return Int(combin.Binomial(n, k))
	}
	return Binomial(Int(n), k)
}

// Add adds the product of the factors to total.
func Add(total *big.Int, factors ...*big.Int) { total.Add(total, Product(factors...)) }

// AddAt adds the product of the factors to an entry, which need not exist yet.
func AddAt[Key comparable](totals map[Key]*big.Int, key Key, factors ...*big.Int) {
	if totals[key] == nil {
		totals[key] = new(big.Int)
	}
	Add(totals[key], factors...)
}
