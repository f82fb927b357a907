// Package lines is what the checker and a node say to each other: one JSON
// object to a line, in Maelstrom's envelope. docs/conform.md is its specification.
//
// message.go has what agents send each other, and seal.go the seal. request.go
// writes the checker's lines, and reply.go reads the node's.
package lines

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Kind says what a message is.
type Kind string

// The kinds of message.
const (
	KindPull        Kind = "pull"
	KindList        Kind = "list"
	KindVote        Kind = "vote"
	KindCertificate Kind = "certificate"
	KindAlarm       Kind = "alarm"
)

// Message goes from one agent to another. It has only the fields of its kind.
type Message struct {
	Kind        Kind           `json:"kind"`
	List        []Entry        `json:"list,omitzero"`
	Value       *model.Residue `json:"value,string,omitempty"`
	Salt        Hex            `json:"salt,omitempty"`
	Certificate *Certificate   `json:"certificate,omitempty"`
}

// Ballot is a vote that an agent intends to push, with the salt of its seal if it has one.
type Ballot struct {
	To    model.Agent   `json:"to"`
	Value model.Residue `json:"value,string"`
	Salt  Hex           `json:"salt,omitempty"`
}

// Entry is a ballot as it is declared: with its value, or with a seal.
type Entry struct {
	To    model.Agent    `json:"to"`
	Value *model.Residue `json:"value,string,omitempty"`
	Seal  Hex            `json:"seal,omitempty"`
	Salt  Hex            `json:"salt,omitempty"` // only from a node that gives it away
}

// Vote is one in a certificate.
type Vote struct {
	model.Vote
	Salt Hex `json:"salt,omitempty"`
}

// Certificate has its votes in any order.
type Certificate struct {
	K     model.Residue `json:"k,string"`
	Color model.Color   `json:"color"`
	Owner model.Agent   `json:"owner"`
	Votes []Vote        `json:"votes"`
}

// VoteMessage returns the message that casts a ballot.
func VoteMessage(value model.Residue, salt Hex) Message {
	return Message{Kind: KindVote, Value: &value, Salt: salt}
}

// Message returns one that carries a copy of c.
func (c Certificate) Message() Message {
	return Message{Kind: KindCertificate, Certificate: c.Clone()}
}

// Clone returns a copy with votes of its own. They are never nil, which JSON would write as null.
func (c Certificate) Clone() *Certificate {
	c.Votes = append([]Vote{}, c.Votes...)
	return &c
}

// Sum returns that of the votes, mod m.
func (c Certificate) Sum(m model.Residue) model.Residue {
	votes := make([]model.Vote, len(c.Votes))
	for i, v := range c.Votes {
		votes[i] = v.Vote
	}
	return model.Certificate{}.WithVotes(votes).Sum(m)
}

// SortedVotes returns the votes by round, and then by voter.
func (c Certificate) SortedVotes() []Vote {
	votes := slices.Clone(c.Votes)
	slices.SortFunc(votes, func(a, b Vote) int {
		return cmp.Or(
			cmp.Compare(a.Round, b.Round),
			cmp.Compare(a.Voter, b.Voter),
			cmp.Compare(a.Value, b.Value),
			cmp.Compare(a.Salt, b.Salt),
		)
	})
	return votes
}

// Equal compares everything but the order of the votes.
func (c Certificate) Equal(d Certificate) bool {
	return c.K == d.K && c.Color == d.Color && c.Owner == d.Owner && slices.Equal(c.SortedVotes(), d.SortedVotes())
}

// Clone returns a copy with a list and a certificate of its own.
func (m Message) Clone() Message {
	m.List = slices.Clone(m.List)
	if m.Certificate != nil {
		m.Certificate = m.Certificate.Clone()
	}
	return m
}

// Equal reports whether two messages mean the same.
func (m Message) Equal(other Message) bool {
	if m.Kind != other.Kind {
		return false
	}
	switch m.Kind {
	case KindList:
		return slices.EqualFunc(m.List, other.List, Entry.Equal)
	case KindVote:
		return *m.Value == *other.Value && m.Salt == other.Salt
	case KindCertificate:
		return m.Certificate.Equal(*other.Certificate)
	}
	return true
}

// Equal reports whether two entries declare the same.
func (e Entry) Equal(other Entry) bool {
	if e.Seal != "" || other.Seal != "" {
		return e.To == other.To && e.Seal == other.Seal
	}
	return e.To == other.To && *e.Value == *other.Value
}
