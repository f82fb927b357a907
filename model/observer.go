package model

// Observer follows an execution as it runs. Any of its fields may be nil.
type Observer struct {
	// Message gets every message, lost or not, with any sealed values showing.
	// A round's pulls come before its answers.
	Message func(Message)
	// Action gets every deviation of the coalition.
	Action func(Action)
	// Round is called at the end of each round.
	Round func(Phase, Round)
}

// Message is one push, pull or answer. A pull that meets silence has no answer.
type Message struct {
	Phase    Phase
	Round    Round
	Kind     MessageKind
	From, To Agent
	Lost     bool // it never arrived
	Alarm    bool // it is a push in Coherence that has no certificate, as its sender has failed

	// serial counts the messages that its sender had already sent in the round,
	// so in Protocol P it is 0. An answer has that of its pull.
	serial uint16

	Intention   Intention   // an answer in Commitment
	Vote        Residue     // a push in Voting
	Certificate Certificate // an answer in Find-Min, or a push in Coherence
}

// MessageKind says how a message travels.
type MessageKind uint8

// The kinds of message.
const (
	Pull MessageKind = iota
	Answer
	Push
)

// hasListener reports whether anyone wants to be told of messages.
func (x *Execution) hasListener() bool {
	return x.Observer.Message != nil || x.coalitionListens()
}

func (x *Execution) coalitionListens() bool {
	return x.coalition != nil && x.coalition.moves.Hear != nil
}

// emit tells the observer of a message, and the strategy if it reaches a member.
func (x *Execution) emit(m Message) {
	if x.Observer.Message != nil {
		x.Observer.Message(m)
	}
	if x.coalitionListens() && x.IsMember(m.To) && !m.Lost {
		x.coalition.overhear(m)
	}
}
