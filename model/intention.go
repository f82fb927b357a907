package model

import (
	"iter"
	"slices"
)

// Ballot is one line of an intention: the vote to push, and to whom.
type Ballot struct {
	To    Agent   `json:"to"`
	Value Residue `json:"value,string"`
}

// Intention is the paper's H_u: a ballot for each round of Voting. It cannot be
// changed. The zero Intention is silence. One that comes from an [Execution] is
// valid until that runs again.
type Intention struct {
	list *[]Ballot
	// Without a list, the ballots are those that voter draws in x.
	x     *Execution
	voter Agent
}

// NewIntention returns an intention with a copy of ballots.
func NewIntention(ballots []Ballot) Intention {
	list := slices.Clone(ballots)
	return Intention{list: &list}
}

// Len returns the number of ballots.
func (in Intention) Len() int {
	switch {
	case in.list != nil:
		return len(*in.list)
	case in.x != nil:
		return in.x.cfg.Q
	}
	return 0
}

// At returns the ballot for a round, or the zero Ballot if there is none.
func (in Intention) At(round Round) Ballot {
	switch {
	case round < 1 || int(round) > in.Len():
		return Ballot{}
	case in.list != nil:
		return (*in.list)[round-1]
	}
	return Ballot{in.x.Peer(Voting, round, in.voter), in.x.drawValue(round, in.voter)}
}

// Ballots returns a copy of the ballots, in round order.
func (in Intention) Ballots() []Ballot {
	ballots := make([]Ballot, in.Len())
	for i := range ballots {
		ballots[i] = in.At(Round(i + 1))
	}
	return ballots
}

// With returns in with b as its ballot for a round, which must be one of its own.
func (in Intention) With(round Round, b Ballot) Intention {
	list := in.Ballots()
	list[round-1] = b
	return Intention{list: &list}
}

func (p *Protocol) isBallot(b Ballot) bool { return p.isLabel(b.To) && b.Value < p.cfg.M }

func (p *Protocol) isIntention(in Intention) bool {
	if in.list != nil && slices.ContainsFunc(*in.list, func(b Ballot) bool { return !p.isBallot(b) }) {
		return false
	}
	return in.Len() == p.cfg.Q
}

// For yields the round and value of each ballot that is addressed to u.
func (in Intention) For(u Agent) iter.Seq2[Round, Residue] {
	return func(yield func(Round, Residue) bool) {
		for round := Round(1); int(round) <= in.Len(); round++ {
			if in.list == nil && in.x.Peer(Voting, round, in.voter) != u {
				continue // without drawing the value
			}
			if b := in.At(round); b.To == u && !yield(round, b.Value) {
				return
			}
		}
	}
}
