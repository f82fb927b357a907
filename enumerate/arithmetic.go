package enumerate

import (
	"errors"
	"math/big"
)

// These return new numbers, so that formulas read as they do on paper.

var errLostWeight = errors.New("the probabilities do not add up to 1: make the rules and the strategy pure functions, or report this as a bug")

func integer(x int) *big.Int { return big.NewInt(int64(x)) }

func sum(terms ...*big.Int) *big.Int {
	total := new(big.Int)
	for _, term := range terms {
		total.Add(total, term)
	}
	return total
}

func difference(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }

func product(factors ...*big.Int) *big.Int {
	total := big.NewInt(1)
	for _, factor := range factors {
		total.Mul(total, factor)
	}
	return total
}

func quotient(a, b *big.Int) *big.Int { return new(big.Int).Quo(a, b) }

func power(base *big.Int, exponent int) *big.Int {
	return new(big.Int).Exp(base, integer(exponent), nil)
}

// falling returns x(x-1)...(x-k+1).
func falling(x *big.Int, k int) *big.Int {
	total := big.NewInt(1)
	for i := range k {
		total.Mul(total, difference(x, integer(i)))
	}
	return total
}

func factorial(k int) *big.Int { return falling(integer(k), k) }

func binomial(x *big.Int, k int) *big.Int { return quotient(falling(x, k), factorial(k)) }

func choose(n, k int) *big.Int {
	if k < 0 {
		return new(big.Int)
	}
	return binomial(integer(n), k)
}

func zeros(n int) []*big.Int {
	all := make([]*big.Int, n)
	for i := range all {
		all[i] = new(big.Int)
	}
	return all
}

// credit adds the product of the factors to an entry, which need not exist yet.
func credit[Key comparable](totals map[Key]*big.Int, key Key, factors ...*big.Int) {
	if totals[key] == nil {
		totals[key] = new(big.Int)
	}
	grow(totals[key], factors...)
}

// grow adds the product of the factors to total.
func grow(total *big.Int, factors ...*big.Int) { total.Add(total, product(factors...)) }
