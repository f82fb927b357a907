package findmin

import (
	"math/big"
	"math/bits"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
)

// Weights run to thousands of bits. The rounds are played once for each of
// several coprime moduli, with one word to a cell, and the Chinese remainder
// theorem recovers the few sums that are wanted. That is exact, as the product
// of the moduli is above the total weight.

// largestModulus leaves room in a word for four times as much, which addProduct needs.
const largestModulus = 1<<62 - 1

// basis is some coprime moduli. A number below their product is known by its residues.
type basis struct {
	moduli  []uint64
	product *big.Int
}

// newBasis returns a basis for the numbers up to bound.
func newBasis(bound *big.Int) basis {
	b := basis{product: big.NewInt(1)}
	one := big.NewInt(1)
	gcd := new(big.Int)
	for m := uint64(largestModulus); b.product.Cmp(bound) <= 0; m -= 2 {
		candidate := new(big.Int).SetUint64(m)
		gcd.GCD(nil, nil, b.product, candidate)
		if gcd.Cmp(one) == 0 {
			b.moduli = append(b.moduli, m)
			b.product.Mul(b.product, candidate)
		}
	}
	return b
}

// recombine returns some numbers, given a list of their residues for each modulus.
// Each is Σ residue · unit, mod the product, where the unit of a modulus is 1 mod
// that one and 0 mod the others.
func (b basis) recombine(residues [][]uint64) []*big.Int {
	numbers := arith.Zeros(len(residues[0]))
	term := new(big.Int)
	for j, modulus := range b.moduli {
		m := new(big.Int).SetUint64(modulus)
		others := arith.Quotient(b.product, m)
		unit := arith.Product(others, new(big.Int).ModInverse(others, m))
		for i, residue := range residues[j] {
			term.SetUint64(residue)
			term.Mul(term, unit)
			numbers[i].Add(numbers[i], term)
		}
	}
	for _, number := range numbers {
		number.Mod(number, b.product)
	}
	return numbers
}

// residue returns x mod m.
func residue(x *big.Int, m uint64) uint64 {
	if x.IsUint64() {
		return x.Uint64() % m
	}
	modulus := new(big.Int).SetUint64(m)
	return modulus.Mod(x, modulus).Uint64()
}

// factor is a constant that is ready to multiply by, mod m, without a division (Shoup's method).
type factor struct {
	value  uint64 // below m
	scaled uint64 // ⌊value · 2^64 / m⌋
}

func newFactor(x *big.Int, m uint64) factor {
	value := residue(x, m)
	scaled, _ := bits.Div64(value, 0, m)
	return factor{value, scaled}
}

// addProduct returns sum + f·x mod m. Both sum and the result are only below 2m, which saves a step.
func addProduct(sum uint64, f factor, x, m uint64) uint64 {
	quotient, _ := bits.Mul64(f.scaled, x) // ⌊f·x / m⌋, or one less
	sum += f.value*x - quotient*m          // now below 4m
	return min(sum, sum-2*m)               // if sum is below 2m, the difference wraps round and is the larger
}
