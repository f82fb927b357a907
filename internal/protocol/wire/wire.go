// Package wire gives the number and the sizes of messages, with each field packed into the fewest whole bits.
package wire

import (
	"math/bits"

	"github.com/fairgossip/fairgossip/model"
)

// Sizes are in bits. A pull is one Label, and a push in Voting is one Residue.
type Sizes struct {
	Label, Residue int64
	Intention      int64 // q residues and labels
	Head           int64 // a certificate without its votes
	Vote           int64 // in a certificate: voter, round and value
}

// Of returns the sizes in an instance.
func Of(cfg model.Config) Sizes {
	colors := len(cfg.Colors)
	if colors == 0 {
		colors = cfg.Active()
	}
	label, residue := width(uint64(cfg.N)), width(uint64(cfg.M))
	return Sizes{
		Label: label, Residue: residue,
		Intention: int64(cfg.Q) * (residue + label),
		Head:      residue + width(uint64(colors)) + label,
		Vote:      label + width(uint64(cfg.Q)) + residue,
	}
}

// Certificate returns the size of c.
func (s Sizes) Certificate(c model.Certificate) int64 { return s.Head + int64(c.NumVotes())*s.Vote }

// Messages returns the mean number in a cooperative execution. In each phase
// every active agent sends q, and in two of them the active agents answer.
func Messages(cfg model.Config) float64 {
	a := float64(cfg.Active())
	return a * float64(cfg.Q) * (4 + 2*a/float64(cfg.N))
}

// width returns ⌈log₂ values⌉.
func width(values uint64) int64 { return int64(bits.Len64(values - 1)) }
