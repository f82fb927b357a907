// Package wire gives the number and the sizes of messages, with each field packed into the fewest whole bits.
package wire

import (
	"math/bits"

	"github.com/fairgossip/fairgossip/model"
)

// A sealed ballot is a hash of its value and a salt. The salt is as long as the
// hash, and travels with the value so that anyone can check the two against it.
const (
	commitmentBits = 256
	saltBits       = 256
)

// Sizes are in bits. A pull is one Label, and a push in Voting is one Residue.
type Sizes struct {
	Label     int64
	Residue   int64 // a vote's value, with its salt if it is sealed
	Intention int64 // q labels, each with a value or a commitment
	Opened    int64 // q labels, each with a Residue: an agent's own intention
	Head      int64 // a certificate without its votes
	Vote      int64 // in a certificate: voter, round and Residue
}

// Of returns the sizes in an instance.
func Of(cfg model.Config) Sizes {
	colors := len(cfg.Colors)
	if colors == 0 {
		colors = cfg.Active()
	}
	label, k, q := width(uint64(cfg.N)), width(uint64(cfg.M)), int64(cfg.Q)
	residue, declared := k, k
	if cfg.Sealed {
		residue, declared = k+saltBits, commitmentBits
	}
	return Sizes{
		Label: label, Residue: residue,
		Intention: q * (declared + label),
		Opened:    q * (residue + label),
		Head:      k + width(uint64(colors)) + label,
		Vote:      label + width(uint64(cfg.Q)) + residue,
	}
}

// Certificate returns the size of c.
func (s Sizes) Certificate(c model.Certificate) int64 { return s.Head + int64(c.NumVotes())*s.Vote }

// Messages returns the mean number in a cooperative execution on the complete
// graph without loss. In each phase every active agent sends q, and in two of
// them the active agents answer.
func Messages(cfg model.Config) float64 {
	a := float64(cfg.Active())
	return a * float64(cfg.Q) * (4 + 2*a/float64(cfg.N))
}

// width returns ⌈log₂ values⌉.
func width(values uint64) int64 { return int64(bits.Len64(values - 1)) }
