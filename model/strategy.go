package model

// Strategy is how a coalition deviates.
type Strategy interface {
	Name() string
	// Start begins an execution. Engines call it from several goroutines, so
	// keep an execution's state in the moves that it returns. It must depend on
	// c alone: it keeps no intention or certificate from another execution, and
	// takes its randomness from [Coalition.Draw].
	Start(c *Coalition) Moves
}

// Moves are the points at which a strategy has a say. Members follow the
// protocol wherever it says nothing, so any of the fields may be nil.
type Moves struct {
	// Before and After are called around each round, and may call the methods
	// of the coalition that act. A round's operations are set in Before.
	Before, After func(Phase, Round)

	// Declare returns a member's answer to an honest pull in Commitment, in
	// place of its intention. A malformed answer counts as silence.
	Declare func(member, asker Agent) Intention

	// Offer returns a member's answer to an honest pull in Find-Min, in place
	// of the certificate that it holds.
	Offer func(member, asker Agent) (c Certificate, answers bool)

	// Hear gets every message that is sent to a member. It slows a run, since
	// no round can then be skipped.
	Hear func(Message)
}

// Action is one deviation, as data: a call that a strategy made, or an answer
// that differs from the protocol's.
type Action struct {
	Phase  Phase
	Round  Round
	After  bool // made in Moves.After
	Kind   ActionKind
	Member Agent

	Peer        Agent // whom it pulls, pushes to or answers
	Value       Residue
	Intention   Intention
	Certificate Certificate
}

// ActionKind is the method of [Coalition], or the field of [Moves], behind an [Action].
type ActionKind string

// The kinds of action.
const (
	DoIntend  ActionKind = "intend"
	DoDeclare ActionKind = "declare"
	DoPull    ActionKind = "pull"
	DoVote    ActionKind = "vote"
	DoIdle    ActionKind = "idle"
	DoHold    ActionKind = "hold"
	DoInsist  ActionKind = "insist"
	DoOffer   ActionKind = "offer"
	DoIgnore  ActionKind = "ignore" // Offer gave no answer
	DoPush    ActionKind = "push"
)
