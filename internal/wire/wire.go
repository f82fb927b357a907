// Package wire gives the number and the sizes of messages, with each field packed into the fewest whole bits.
// Start at [Of].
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

// AlarmBits is the size of an alarm, which says nothing but that it is one.
const AlarmBits = 1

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
	label := width(uint64(cfg.N))
	value := width(uint64(cfg.M))
	// What stands for a value when it is sent as a vote, and when it is declared.
	sent, declared := value, value
	if cfg.Sealed {
		sent, declared = value+saltBits, commitmentBits
	}
	q := int64(cfg.Q)
	return Sizes{
		Label:     label,
		Residue:   sent,
		Intention: q * (declared + label),
		Opened:    q * (sent + label),
		Head:      value + width(uint64(colors)) + label,
		Vote:      label + width(uint64(q)) + sent,
	}
}

// Certificate returns the size of c.
func (s Sizes) Certificate(c model.Certificate) int64 { return s.Head + int64(c.NumVotes())*s.Vote }

// Messages returns the mean number in a cooperative execution on the complete
// graph without loss. In each phase every active agent sends q, and in two of
// them the active agents answer.
func Messages(cfg model.Config) float64 {
	const phases, pullPhases = 4, 2
	active := float64(cfg.Active())
	return active * float64(cfg.Q) * (phases + pullPhases*active/float64(cfg.N))
}

// MeanTries returns how often a message to another agent is expected to be sent, if that agent
// is up. The transport stops at the first try that arrives, so it is 1 + loss + loss² and so on.
func MeanTries(cfg model.Config) float64 {
	tries := 1.0
	for range cfg.Tries() - 1 {
		tries = 1 + float64(cfg.Loss*tries) // the conversion makes all machines round alike
	}
	return tries
}

// width returns ⌈log₂ values⌉.
func width(values uint64) int64 { return int64(bits.Len64(values - 1)) }
