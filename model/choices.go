package model

import (
	"math"
	"math/bits"

	"github.com/fairgossip/fairgossip/internal/chance"
)

// Slot says what a choice is for.
type Slot uint8

// The slots.
const (
	PeerSlot  Slot = iota // whom to pull or push: a place in [Protocol.Peers], from 0
	ValueSlot             // a vote; in Voting only
	CoinSlot              // a strategy's own draw; Round counts the draws, and Agent is 0

	// The rest decide an event. Each has the bound 10^18, and its highest values make the event happen.
	LossSlot       // the agent's pull or push is lost
	AnswerLossSlot // the answer to its pull is lost
	CrashSlot      // it stops before this round, unless it has already
)

// A variant may have an agent send several messages in a round. Each is lost on
// its own, so each has its own range of slots: the second starts at chance.SlotsPerMessage.
// Package counterexamples has a copy of that number, and of lossBound.
const (
	maxLossyMessages = (math.MaxUint8 + 1) / chance.SlotsPerMessage
)

// Address names one choice, so that changing it shifts no other.
type Address struct {
	Phase Phase
	Round Round
	Agent Agent
	Slot  Slot
}

// Choices is all the randomness of an execution. The model asks for choices in
// any order, some twice, and not at all for those that cannot affect the result.
type Choices interface {
	// Choose returns a number below bound, always the same for one address.
	Choose(at Address, bound uint64) uint64
}

// Random is uniform, independent choices: a keyed hash of their addresses.
type Random struct {
	Seed, Stream, Trial uint64
}

// Choose implements [Choices].
func (r *Random) Choose(at Address, bound uint64) uint64 {
	row := rowOf(r.key(), at.Phase, at.Round, at.Slot)
	return draw(row, at.Agent, bound)
}

func (r *Random) key() uint64 {
	return mix(mix(mix(r.Seed+golden)+r.Stream*golden) + r.Trial*golden)
}

// The hash is SplitMix64, read at a position that the address gives. Think of its
// outputs as a table, with a row for each round, phase and slot, and a column
// for each agent. Saved results depend on it, so it may never change.
const (
	golden    = 0x9e3779b97f4a7c15
	rowLength = 2_000_003 // odd, and above any label

	phasesPerRound = 4
	slotsPerPhase  = 3 // PeerSlot, ValueSlot and CoinSlot
)

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// rowOf returns the state of the generator at the start of a row.
func rowOf(key uint64, phase Phase, round Round, slot Slot) uint64 {
	if slot >= slotsPerPhase {
		// The first three slots fill the table, so each later one gets a table of its own.
		key = mix(key ^ uint64(slot)*golden)
		slot = 0
	}
	row := (uint64(round)*phasesPerRound+uint64(phase))*slotsPerPhase + uint64(slot)
	return key + row*rowLength*golden
}

// scale maps u's hash in a row to high, which is below bound. That is unbiased unless low < bound.
func scale(row uint64, u Agent, bound uint64) (high, low uint64) {
	return bits.Mul64(mix(row+uint64(u)*golden), bound)
}

// draw is scale with Lemire's rejection step, which matters when m is near 2^63.
func draw(row uint64, u Agent, bound uint64) uint64 {
	high, low := scale(row, u, bound)
	for low < bound && low < -bound%bound {
		row = mix(row + golden)
		high, low = scale(row, u, bound)
	}
	return high
}

// source is Choices, with [Random] inlined.
type source struct {
	other Choices // nil for Random
	key   uint64
}

func newSource(choices Choices) source {
	if r, ok := choices.(*Random); ok {
		return source{key: r.key()}
	}
	return source{other: choices}
}

func (s *source) choose(at Address, bound uint64) uint64 {
	if s.other != nil {
		return s.other.Choose(at, bound) % bound
	}
	row := rowOf(s.key, at.Phase, at.Round, at.Slot)
	return draw(row, at.Agent, bound)
}
