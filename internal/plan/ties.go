package plan

import (
	"math"

	"github.com/fairgossip/fairgossip/model"
)

// ties bounds the chance that two or more active agents share the lowest k, with
// nothing to choose between them.
//
// An agent with a vote has a uniform k, independent of the others; one without
// has k = 0. So only the number without matters: none, one, or a certain tie.
// The chance rises with that number, and therefore falls as q grows.
func ties(cfg model.Config) Bounds {
	a := cfg.Active()
	if a == 1 || cfg.TieBreak {
		return Bounds{}
	}
	one, two := missed(a, cfg.N, int64(a)*int64(cfg.Q))
	givenNone := uniformTie(a, cfg.M)
	givenOne := -math.Expm1(float64(a-1) * math.Log1p(-1/float64(cfg.M)))
	return near(givenNone + one*(givenOne-givenNone) + two*(1-givenOne))
}

// tieFloor bounds the limit of [ties] as q grows.
func tieFloor(cfg model.Config) Bounds {
	if cfg.Active() == 1 || cfg.TieBreak {
		return Bounds{}
	}
	return near(uniformTie(cfg.Active(), cfg.M))
}

// uniformTie returns the chance that the least of a ≥ 2 uniform residues is
// shared, which is 1 − (a/m)·Σ (j/m)^(a−1) over j < m, and at most a/2m.
func uniformTie(a int, modulus model.Residue) float64 {
	m := float64(modulus)
	if m >= 8*float64(a) {
		return rareTie(a, m)
	}
	// The result is above 0.06, so the subtraction is safe. The terms fall
	// geometrically, so those left out are far inside the slack.
	sum := 0.0
	for k, term := 1.0, 1.0; k < m && term > 1e-25; k++ {
		term = math.Exp(float64(a-1) * math.Log1p(-k/m))
		sum += term
	}
	return 1 - float64(a)/m*sum
}

// rareTie expands the sum by Faulhaber's formula, whose first term cancels the 1.
// For a/m ≤ 1/8 the terms after the eighth change the result by under 1e-15 of it.
func rareTie(a int, m float64) float64 {
	bernoulli := [...]float64{1: -1.0 / 2, 2: 1.0 / 6, 4: -1.0 / 30, 6: 1.0 / 42, 8: -1.0 / 30}
	sum, scale := 0.0, 1.0
	for i := 1; i < min(a, len(bernoulli)); i++ {
		scale *= float64(a-i+1) / float64(i) / m // C(a, i)/m^i
		sum -= bernoulli[i] * scale
	}
	return sum
}
