// Package chance turns a probability into a choice of the model, for the events
// that can befall a message or an agent. Start at [Happens].
package chance

import (
	"math/big"

	"github.com/fairgossip/fairgossip/internal/words"
)

// Bound is that of a choice which decides an event. So a probability counts to 18 decimal places.
const Bound = 1e18

// SlotsPerMessage is how far the slots of an agent's second message in a round are above those of its first.
const SlotsPerMessage = 16

// Odds is how many of the Bound values of a choice make an event happen.
type Odds uint64

// Happens reports whether a choice is one of the highest values, which are the event's.
func Happens(choice uint64, odds Odds) bool { return choice >= Bound-uint64(odds) }

// Of reads a probability as the decimal that was typed, so that 0.1 is exactly a tenth.
func Of(probability float64) Odds {
	if probability == 0 {
		return 0
	}
	exact := words.Decimal(probability)
	scaled := new(big.Int).Mul(exact.Num(), big.NewInt(Bound))
	return Odds(scaled.Quo(scaled, exact.Denom()).Uint64())
}

// AtStep is for an event that happens at most once, with a given probability, and
// is as likely at any of some steps. It returns the odds at one step, counted
// from 0, given that the event has not happened before.
func AtStep(probability float64, step, steps int) Odds {
	// The conversion forbids a fused multiply-add, which only some machines have.
	earlier := float64(float64(step) * probability)
	return Odds(probability / (float64(steps) - earlier) * Bound)
}
