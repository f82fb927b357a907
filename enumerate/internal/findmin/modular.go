package findmin

import (
	"math/big"
	"math/bits"
)

// Weights run to thousands of bits. The rounds are played once for each of
// several coprime moduli, with one word to a cell, and the Chinese remainder
// theorem recovers the few sums that are wanted. That is exact, as the product
// of the moduli is above the total weight.

const modulusBits = 62

// moduli returns coprime numbers whose product is above bound, and that product.
func moduli(bound *big.Int) ([]uint64, *big.Int) {
	var all []uint64
	product, gcd := big.NewInt(1), new(big.Int)
	for m := uint64(1)<<modulusBits - 1; product.Cmp(bound) <= 0; m -= 2 {
		if candidate := new(big.Int).SetUint64(m); gcd.GCD(nil, nil, product, candidate).BitLen() == 1 {
			all = append(all, m)
			product.Mul(product, candidate)
		}
	}
	return all, product
}

// recombine returns the numbers below product that have the given residues, by modulus.
func recombine(residues [][]uint64, moduli []uint64, product *big.Int) []*big.Int {
	sums, term := make([]*big.Int, len(residues[0])), new(big.Int)
	for i := range sums {
		sums[i] = new(big.Int)
	}
	for j, modulus := range moduli {
		m := new(big.Int).SetUint64(modulus)
		unit := new(big.Int).Div(product, m) // made 1 mod m; it is 0 mod the others
		unit.Mul(unit, new(big.Int).ModInverse(unit, m))
		for i, residue := range residues[j] {
			sums[i].Add(sums[i], term.Mul(term.SetUint64(residue), unit))
		}
	}
	for _, sum := range sums {
		sum.Mod(sum, product)
	}
	return sums
}

// factor multiplies by a constant without dividing, as Shoup does.
type factor struct{ value, scaled uint64 }

func newFactor(x *big.Int, m uint64) factor {
	value := residue(x, m)
	scaled, _ := bits.Div64(value, 0, m)
	return factor{value, scaled}
}

func residue(x *big.Int, m uint64) uint64 {
	if x.IsUint64() {
		return x.Uint64() % m
	}
	modulus := new(big.Int).SetUint64(m)
	return modulus.Mod(x, modulus).Uint64()
}

// addProduct returns sum + f·x mod m. Cells stay below 2m, which saves a step.
func addProduct(sum uint64, f factor, x, m uint64) uint64 {
	quotient, _ := bits.Mul64(f.scaled, x)
	sum += f.value*x - quotient*m
	return min(sum, sum-2*m)
}

func (s *step) apply(table []uint64, f factor, m uint64) {
	if s.cols < 4 {
		for col := range s.cols {
			from, to := s.from+col, s.to+col
			for range s.rows {
				table[to] = addProduct(table[to], f, table[from], m)
				from, to = from+s.cols, to+s.toCols
			}
		}
		return
	}
	for row := range s.rows {
		from, to := table[s.from+row*s.cols:][:s.cols], table[s.to+row*s.toCols:][:s.cols]
		for col, x := range from {
			to[col] = addProduct(to[col], f, x, m)
		}
	}
}
