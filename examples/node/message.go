package main

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"slices"
)

// Message goes from one agent to another.
type Message struct {
	Kind        string       `json:"kind"` // pull, list, vote, certificate or alarm
	List        []Entry      `json:"list,omitempty"`
	Value       *uint64      `json:"value,string,omitempty"`
	Salt        Bytes        `json:"salt,omitzero"`
	Certificate *Certificate `json:"certificate,omitempty"`
}

// Ballot is a vote that the agent will push.
type Ballot struct {
	To    int    `json:"to"`
	Value uint64 `json:"value,string"`
	Salt  Bytes  `json:"salt"`
}

// Entry is a ballot as others are shown it: with its value, or with a seal.
type Entry struct {
	To    int     `json:"to"`
	Value *uint64 `json:"value,string,omitempty"`
	Seal  Bytes   `json:"seal,omitzero"`
}

// Vote is a ballot that has been cast.
type Vote struct {
	Voter int    `json:"voter"`
	Round int    `json:"round"`
	Value uint64 `json:"value,string"`
	Salt  Bytes  `json:"salt,omitzero"`
}

// Certificate is an agent's claim to have the lowest k.
type Certificate struct {
	K     uint64 `json:"k,string"`
	Color int    `json:"color"`
	Owner int    `json:"owner"`
	Votes []Vote `json:"votes"`
}

// Equal compares everything but the order of the votes.
func (c Certificate) Equal(d Certificate) bool {
	return c.K == d.K && c.Color == d.Color && c.Owner == d.Owner && slices.Equal(sorted(c.Votes), sorted(d.Votes))
}

func sorted(votes []Vote) []Vote {
	return slices.SortedFunc(slices.Values(votes), func(a, b Vote) int {
		return cmp.Or(
			cmp.Compare(a.Voter, b.Voter),
			cmp.Compare(a.Round, b.Round),
			cmp.Compare(a.Value, b.Value),
			slices.Compare(a.Salt[:], b.Salt[:]),
		)
	})
}

// Seal binds a voter to one vote for one recipient in one election, and hides its value.
func Seal(election Bytes, vote Vote, to int) Bytes {
	text := append([]byte("fairgossip seal 1"), election[:]...)
	text = binary.BigEndian.AppendUint32(text, uint32(vote.Voter))
	text = binary.BigEndian.AppendUint32(text, uint32(vote.Round))
	text = binary.BigEndian.AppendUint32(text, uint32(to))
	text = binary.BigEndian.AppendUint64(text, vote.Value)
	return sha256.Sum256(append(text, vote.Salt[:]...))
}

// Bytes is a salt, a seal, or the name of an election.
type Bytes [32]byte

// MarshalText writes b in lower-case hex.
func (b Bytes) MarshalText() ([]byte, error) { //nolint:unparam // encoding/json asks for the error
	return hex.AppendEncode(nil, b[:]), nil
}

// UnmarshalText reads hex.
func (b *Bytes) UnmarshalText(text []byte) error {
	if len(text) != hex.EncodedLen(len(b)) {
		return errors.New("not 32 bytes in hex")
	}
	_, err := hex.Decode(b[:], text)
	return err
}
