// Package model is Protocol P of Clementi, Gualà, Proietti and Scornavacca,
// "Rational Fair Consensus in the GOSSIP Model" (Algorithm 1).
//
// An execution is a pure function of a [Config], the [Rules], a [Strategy] and
// its [Choices]. The package has no I/O, clock or global state; the engines
// differ only in where the choices come from.
//
// To read the protocol, open algorithm.go: it is the definition, and follows
// the paper step by step. Around it:
//
//   - rules.go has the decisions that a variant may change.
//   - delivery.go plays the rounds and carries the messages, crash.go says when agents stop,
//     and record.go notes what was carried.
//   - coalition.go is what a strategy may see and do. moves.go calls the strategy,
//     and members.go puts what it does in place of what the members would send.
//   - execution.go runs either the definition or the fast path, and reads the result.
//
// The fast path, which starts at fast.go, gives the same executions from tables.
// It defines nothing, and you can skip it.
package model

// Agent is a label, 1 to n.
type Agent int32

// nobody is the peer of an agent that sits a round out.
const nobody Agent = 0

// Round counts from 1 to q within a phase.
type Round int32

// Residue is a vote or a tally, 0 to m-1.
type Residue uint64

// Color counts from 1, in the order of [Config.Colors]. In leader election an
// agent's colour is its rank among the active agents.
type Color int32

// Phase is a stretch of q rounds. Verification follows the last and is local.
type Phase uint8

// The phases, in order.
const (
	Commitment Phase = iota
	Voting
	FindMin
	Coherence
)

var phaseNames = [...]string{"Commitment", "Voting", "Find-Min", "Coherence"}

func (p Phase) String() string {
	if p > Coherence {
		return "no phase"
	}
	return phaseNames[p]
}
