package model

import (
	"cmp"
	"slices"
)

// Vote is a residue that Voter pushed in Round.
type Vote struct {
	Voter Agent   `json:"voter"`
	Round Round   `json:"round"`
	Value Residue `json:"value,string"`
}

func compareVotes(a, b Vote) int {
	switch {
	case a.Round != b.Round:
		return cmp.Compare(a.Round, b.Round)
	case a.Voter != b.Voter:
		return cmp.Compare(a.Voter, b.Voter)
	}
	return cmp.Compare(a.Value, b.Value)
}

// Certificate is the paper's CE = (k, W, c, u). Its votes W cannot be changed,
// only replaced, so a copy shares nothing that matters. One that comes from an
// [Execution] is valid until that runs again; WithVotes(c.Votes()) detaches it.
type Certificate struct {
	K     Residue
	Color Color
	Owner Agent
	votes *voteSet
}

// voteSet is a list of votes, by round and then by voter. On the fast path it may
// stand for those that an agent received, and list them only when they are read.
type voteSet struct {
	list     []Vote
	fast     *fast // if set, the votes are in its mail
	receiver Agent // if they are those that an agent received
	onRead   func()
}

// WithVotes returns c with a copy of votes in place of its own.
func (c Certificate) WithVotes(votes []Vote) Certificate {
	list := slices.Clone(votes)
	if !inOrder(list) {
		slices.SortFunc(list, compareVotes)
	}
	c.votes = &voteSet{list: list}
	return c
}

// inOrder is true of most lists, and is several times cheaper than sorting.
func inOrder(votes []Vote) bool {
	for i := 1; i < len(votes); i++ {
		a, b := votes[i-1], votes[i]
		if a.Round > b.Round || a.Round == b.Round && a.Voter >= b.Voter {
			return false
		}
	}
	return true
}

// Watched returns c, calling onRead whenever its votes are looked at. An engine
// learns from it whether a rule depends on them.
func (c Certificate) Watched(onRead func()) Certificate {
	c.votes = &voteSet{list: c.Votes(), onRead: onRead}
	return c
}

// Votes returns a copy of the votes, by round and then by voter.
func (c Certificate) Votes() []Vote {
	if s := c.inMail(); s != nil {
		return s.fast.appendChained(nil, s.receiver)
	}
	return slices.Clone(c.list())
}

// NumVotes returns len(c.Votes()) without listing them.
func (c Certificate) NumVotes() int {
	if s := c.inMail(); s != nil {
		return int(s.fast.inbox(s.receiver).count)
	}
	return len(c.list())
}

// inMail returns the votes of c if they are in the fast path's mail, and otherwise nil.
func (c Certificate) inMail() *voteSet {
	s := c.votes
	if s == nil || s.fast == nil {
		return nil
	}
	s.fast.guardVotes(s.receiver)
	return s
}

// list is Votes without the copy.
func (c Certificate) list() []Vote {
	s := c.votes
	switch {
	case s == nil:
		return nil
	case s.onRead != nil:
		s.onRead()
	case c.inMail() != nil:
		return s.fast.received(s.receiver)
	}
	return s.list
}

// Equal compares all four fields by content.
func (c Certificate) Equal(d Certificate) bool {
	return c.K == d.K && c.Color == d.Color && c.Owner == d.Owner &&
		(c.votes == d.votes || slices.Equal(c.list(), d.list()))
}

// Sum returns the sum of the votes mod m.
func (c Certificate) Sum(m Residue) Residue {
	if s := c.inMail(); s != nil && m == s.fast.cfg.M {
		return s.fast.sum(s.receiver)
	}
	var sum Residue
	for _, v := range c.list() {
		value := v.Value
		if value >= m { // only in a forgery, so the others are spared a division
			value %= m
		}
		sum = add(sum, value, m)
	}
	return sum
}

// add returns a + b mod m. If the sum is below m, taking m off wraps to a larger number.
func add(a, b, m Residue) Residue { return min(a+b, a+b-m) }

// WellFormed reports whether every field of c is in range, and no two of its
// votes have one voter and round.
func (p *Protocol) WellFormed(c Certificate) bool {
	var last Vote
	for _, v := range c.list() {
		repeated := v.Voter == last.Voter && v.Round == last.Round
		if repeated || !p.isLabel(v.Voter) || !p.isRound(v.Round) || v.Value >= p.cfg.M {
			return false
		}
		last = v
	}
	return c.K < p.cfg.M && p.Supporters(c.Color) > 0 && p.isLabel(c.Owner)
}
