package model

import (
	"iter"
	"slices"
)

// declaredIndex finds the votes that were declared for a label, without looking
// at any ledger. It is built when it is first asked.
type declaredIndex struct {
	built   bool
	ballots voteChains
}

// find returns the votes that the voters declared for a label, by round and then by voter.
func (ix *declaredIndex) find(cfg Config, voters []Agent, label Agent, declaration func(Agent) Intention) []Vote {
	if !ix.built {
		ix.build(cfg, voters, declaration)
	}
	var votes []Vote
	for place, round := range ix.ballots.of(label) {
		voter := voters[place]
		votes = append(votes, Vote{voter, round, declaration(voter).vote(round)})
	}
	slices.SortFunc(votes, compareVotes)
	return votes
}

func (ix *declaredIndex) build(cfg Config, voters []Agent, declaration func(Agent) Intention) {
	ix.built = true
	ix.ballots.reset(cfg.N, len(voters), cfg.Q)
	for place, voter := range voters {
		in := declaration(voter)
		last := Round(in.Len())
		for round := Round(1); round <= last; round++ {
			ix.ballots.add(in.target(round), place, round)
		}
	}
}

// voteChains is a linked list of votes for each label, in four bytes a vote. A
// vote is its round and its voter's place, from 0. These give its cell in a
// table. A link is a cell plus one, and 0 ends the list.
type voteChains struct {
	voters  int
	last    []int32 // by label: the link to its latest vote
	earlier []int32 // by cell: the link to the vote before
}

func (c *voteChains) reset(n, voters, rounds int) {
	c.voters = voters
	c.last = extend(c.last, n+1)
	c.earlier = extend(c.earlier, voters*rounds)
	clear(c.last)
}

// add must be given each vote only once, or the list would become a loop.
func (c *voteChains) add(label Agent, place int, round Round) {
	cell := (int(round)-1)*c.voters + place
	c.earlier[cell] = c.last[label]
	c.last[label] = int32(cell + 1)
}

func (c *voteChains) has(label Agent) bool { return c.last[label] != 0 }

// of yields the place and round of the votes for a label, latest first.
func (c *voteChains) of(label Agent) iter.Seq2[int, Round] {
	return func(yield func(int, Round) bool) {
		for link := c.last[label]; link != 0; link = c.earlier[link-1] {
			cell := int(link - 1)
			if !yield(cell%c.voters, Round(cell/c.voters+1)) {
				return
			}
		}
	}
}

// extend returns s with at least n elements, the new ones zero.
func extend[T any](s []T, n int) []T {
	if len(s) >= n {
		return s
	}
	return append(s, make([]T, n-len(s))...)
}
