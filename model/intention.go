package model

import (
	"iter"
	"slices"

	"github.com/fairgossip/fairgossip/internal/panics"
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
	*ballots
	// Most cheats change one ballot. It is kept here, and then needs no new list.
	changedRound Round // 0 if there is none
	changedTo    Agent
	changedValue Residue
}

// ballots is a list, or on the fast path stands for those that voter draws.
type ballots struct {
	list  []Ballot
	fast  *fast
	voter Agent
}

// NewIntention returns an intention with a copy of list.
func NewIntention(list []Ballot) Intention {
	if len(list) == 0 {
		return Intention{}
	}
	return Intention{ballots: &ballots{list: slices.Clone(list)}}
}

// Len returns the number of ballots.
func (in Intention) Len() int {
	switch {
	case in.ballots == nil:
		return 0
	case in.fast != nil:
		in.fast.guardList(in.voter)
		return in.fast.cfg.Q
	}
	return len(in.list)
}

// At returns the ballot for a round, or the zero Ballot if there is none.
func (in Intention) At(round Round) Ballot {
	if round < 1 || int(round) > in.Len() {
		return Ballot{}
	}
	return in.ballot(round)
}

// ballot, target and vote take a round that the list has. The last two save the fast path a draw.
func (in Intention) ballot(round Round) Ballot {
	switch {
	case round == in.changedRound:
		return Ballot{in.changedTo, in.changedValue}
	case in.fast != nil:
		return in.fast.drawBallot(round, in.voter)
	}
	return in.list[round-1]
}

func (in Intention) target(round Round) Agent {
	switch {
	case round == in.changedRound:
		return in.changedTo
	case in.fast != nil:
		return in.fast.drawPeer(Voting, round, in.voter)
	}
	return in.list[round-1].To
}

func (in Intention) vote(round Round) Residue {
	switch {
	case round == in.changedRound:
		return in.changedValue
	case in.fast != nil:
		return in.fast.drawValue(round, in.voter)
	}
	return in.list[round-1].Value
}

// Ballots returns a copy of the ballots, in round order.
func (in Intention) Ballots() []Ballot {
	list := make([]Ballot, in.Len())
	for i := range list {
		list[i] = in.ballot(Round(i + 1))
	}
	return list
}

// For yields the round and value of each ballot that is addressed to u.
func (in Intention) For(u Agent) iter.Seq2[Round, Residue] {
	return func(yield func(Round, Residue) bool) {
		last := Round(in.Len())
		for round := Round(1); round <= last; round++ {
			if in.target(round) == u && !yield(round, in.vote(round)) {
				return
			}
		}
	}
}

// With returns in with b as its ballot for a round. It panics if in has no such round.
func (in Intention) With(round Round, b Ballot) Intention {
	if round < 1 || int(round) > in.Len() {
		panic(panics.Misuse("the intention has no such round"))
	}
	if in.changedRound != 0 && in.changedRound != round {
		in.ballots = &ballots{list: in.Ballots()} // there is room for only one change
	}
	return Intention{ballots: in.ballots, changedRound: round, changedTo: b.To, changedValue: b.Value}
}

// isIntention reports whether in is well formed: q ballots, each in range.
func (p *Protocol) isIntention(in Intention) bool {
	if in.Len() != p.cfg.Q {
		return false
	}
	fits := func(b Ballot) bool { return p.isLabel(b.To) && b.Value < p.cfg.M }
	for i, b := range in.list {
		if !fits(b) && Round(i+1) != in.changedRound {
			return false
		}
	}
	return in.changedRound == 0 || fits(Ballot{in.changedTo, in.changedValue})
}
