package lines

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"strings"

	"github.com/fairgossip/fairgossip/model"
)

// Hex is 32 bytes in lower-case hex: a salt, a seal, or the name of an election.
type Hex string

// Digest returns the SHA-256 of some data.
func Digest(data []byte) Hex {
	sum := sha256.Sum256(data)
	return Hex(hex.EncodeToString(sum[:]))
}

// IsValid reports whether h has the right length and digits.
func (h Hex) IsValid() bool {
	return len(h) == 2*sha256.Size && strings.Trim(string(h), "0123456789abcdef") == ""
}

// Bytes decodes a valid h.
func (h Hex) Bytes() []byte {
	data, _ := hex.DecodeString(string(h))
	return data
}

// Seal binds a voter to one vote for one recipient in one election, and hides its value.
//
// The text keeps a hash that was made for another purpose from passing as a seal. Without the voter, a cheater
// could copy another's seal. Without the election, round or recipient, one seal could stand for another ballot.
// Without the salt, the m values could be tried in turn. The widths are fixed so that no seal opens in two ways.
func Seal(election Hex, vote Vote, to model.Agent) Hex {
	text := make([]byte, 0, 2*sha256.BlockSize)
	text = append(text, "fairgossip seal 1"...)
	text = append(text, election.Bytes()...)
	text = binary.BigEndian.AppendUint32(text, uint32(vote.Voter))
	text = binary.BigEndian.AppendUint32(text, uint32(vote.Round))
	text = binary.BigEndian.AppendUint32(text, uint32(to))
	text = binary.BigEndian.AppendUint64(text, uint64(vote.Value))
	return Digest(append(text, vote.Salt.Bytes()...))
}

// Cast returns the vote that a ballot becomes.
func (b Ballot) Cast(voter model.Agent, round model.Round) Vote {
	return Vote{Vote: model.Vote{Voter: voter, Round: round, Value: b.Value}, Salt: b.Salt}
}

// Declare returns the list that stands for a voter's ballots. Those with a salt are sealed.
func Declare(election Hex, voter model.Agent, ballots []Ballot) Message {
	list := make([]Entry, len(ballots))
	for i, b := range ballots {
		list[i].To = b.To
		if b.Salt == "" {
			list[i].Value = new(b.Value)
		} else {
			list[i].Seal = Seal(election, b.Cast(voter, model.Round(i+1)), b.To)
		}
	}
	return Message{Kind: KindList, List: list}
}

// Holds reports whether a vote has the entry's value, or opens its seal.
func (e Entry) Holds(election Hex, vote Vote) bool {
	if e.Seal == "" {
		return *e.Value == vote.Value
	}
	return e.Seal == Seal(election, vote, e.To)
}
