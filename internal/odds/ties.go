package odds

import (
	"math"

	"github.com/fairgossip/fairgossip/model"
)

// Tie bounds the chance that two or more active agents share the lowest k, with
// nothing to choose between them. It falls as q grows.
func Tie(cfg model.Config) Bounds {
	if !canTie(cfg) {
		return Bounds{}
	}
	return SharedLowest(cfg)
}

// TieFloor bounds the limit of [Tie] as q grows, when every agent has a vote.
func TieFloor(cfg model.Config) Bounds {
	if !canTie(cfg) {
		return Bounds{}
	}
	return Near(uniformTie(cfg.Active(), cfg.M))
}

func canTie(cfg model.Config) bool {
	return cfg.Active() > 1 && !cfg.TieBreak
}

// SharedLowest bounds the chance that two or more active agents share the lowest k,
// whether or not a tie-break then chooses between them.
//
// An agent with a vote has a uniform k, independent of the others, and one without
// has k = 0. So only the number without a vote matters. The chance of a tie is
//
//	if none is without:   that the least of a uniform residues is shared
//	if one is:            1 − (1 − 1/m)^(a−1), that another has k = 0 too
//	if two or more are:   1
//
// These rise in turn. The result is the first, plus each rise times the chance of
// getting that far, so its terms are all positive.
func SharedLowest(cfg model.Config) Bounds {
	a := cfg.Active()
	if a == 1 {
		return Bounds{}
	}
	votes := int64(a) * int64(cfg.Q)
	atLeastOne, atLeastTwo := Missed(a, cfg.N, votes)
	givenNone := uniformTie(a, cfg.M)
	givenOne := NewMiss(float64(cfg.M)).NotAll(float64(a - 1))
	return Near(givenNone + atLeastOne*(givenOne-givenNone) + atLeastTwo*(1-givenOne))
}

// tieGiven is [Tie] on any network, where the mean number of agents without a vote is at
// most voteless. That one is without makes it no likelier that another is, so two are
// with chance at most voteless²/2. The cases are those of [SharedLowest].
func tieGiven(cfg model.Config, voteless float64) Bounds {
	if !canTie(cfg) {
		return Bounds{}
	}
	floor := TieFloor(cfg)
	givenOne := NewMiss(float64(cfg.M)).NotAll(float64(cfg.Active() - 1))
	high := floor.High + voteless*givenOne + voteless*voteless/2
	return Bounds{Low: floor.Low, High: Near(high).High}
}

// uniformTie returns the chance that the least of a ≥ 2 uniform residues is shared,
// to the nearest. It is at most a/2m, and is exactly
//
//	1 − (a/m) · Σ for k = 1 … m − 1 of (1 − k/m)^(a−1)
func uniformTie(a int, modulus model.Residue) float64 {
	m := float64(modulus)
	if m >= 8*float64(a) {
		return rareTie(a, m)
	}
	// The result is above 0.06, so the subtraction is safe. The terms fall
	// geometrically, so those after this one are far inside the slack.
	const lastTerm = 1e-25
	sum := 0.0
	for k := 1.0; k < m; k++ {
		term := math.Exp(float64(a-1) * math.Log1p(-k/m))
		sum += term
		if term <= lastTerm {
			break
		}
	}
	return 1 - float64(a)/m*sum
}

// rareTie is [uniformTie] for a/m ≤ 1/8, where the subtraction would lose digits.
// Faulhaber's formula expands the sum, and its first term cancels the 1. That leaves
//
//	− Σ for i = 1 … a − 1 of B(i) · C(a, i)/m^i
//
// where B(i) are Bernoulli's numbers. The terms after the eighth change the result
// by under 1e-15 of it.
func rareTie(a int, m float64) float64 {
	bernoulli := [...]float64{1: -1.0 / 2, 2: 1.0 / 6, 4: -1.0 / 30, 6: 1.0 / 42, 8: -1.0 / 30}
	sum := 0.0
	scale := 1.0 // C(a, i)/m^i
	for i := 1; i < min(a, len(bernoulli)); i++ {
		scale *= float64(a-i+1) / float64(i) / m
		sum -= bernoulli[i] * scale
	}
	return sum
}
