// Package findmin carries an exact distribution through the Find-Min phase,
// for agents that adopt a certificate exactly when it ranks lower.
//
// Agents are then interchangeable, and a state is just how many hold each live
// certificate, rank by rank: a [Phase]. A [Lineup] is slower for its size, but
// also tells certificates apart and breaks ties. docs/method.md has the argument.
package findmin

import "slices"

// Rank is the live certificates with one k.
type Rank struct {
	// Forged counts the holders of the coalition's certificate, members
	// included. That has k = 0, so it is in the lowest rank or nowhere.
	Forged int
	// Holders has the count for each other certificate, largest first.
	Holders []int
}

// Size returns the number of agents in r.
func (r Rank) Size() int {
	size := r.Forged
	for _, h := range r.Holders {
		size += h
	}
	return size
}

// State is the ranks, lowest k first.
type State []Rank

// code identifies a rank: a product of one prime for each certificate, by its holders.
type code struct {
	forged  int
	holders uint64
}

var primes = [...]uint64{1, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71}

// MaxAgents is the most active agents that a space can have.
const MaxAgents = len(primes) - 1

func (r Rank) code() code {
	c := code{r.Forged, 1}
	for _, h := range r.Holders {
		c.holders *= primes[h]
	}
	return c
}

// ranks are all of one kind, by size.
type ranks struct {
	bySize [][]Rank
	place  map[code]place
}

type place struct{ size, index int }

// allRanks lists the ranks of up to a agents in which at least t hold the forgery, or none if t is 0.
func allRanks(a, t int) ranks {
	all := ranks{make([][]Rank, a+1), map[code]place{}}
	var grow func(r Rank, size, most int)
	grow = func(r Rank, size, most int) {
		all.place[r.code()] = place{size, len(all.bySize[size])}
		all.bySize[size] = append(all.bySize[size], r)
		for h := 1; h <= min(most, a-size); h++ {
			grow(Rank{r.Forged, append(slices.Clone(r.Holders), h)}, size+h, h)
		}
	}
	for forged := t; forged == t || t > 0 && forged <= a; forged++ {
		grow(Rank{Forged: forged}, forged, a)
	}
	return all
}

// Space numbers the states of a agents, and the parts of states that arise in
// the middle of a round.
//
// A stack is the lowest ranks of a state. Stacks of p agents are numbered by
// their top rank and then by the stack below it, so those with one top rank are
// consecutive; those that are only a lowest rank come first. A cap is the
// highest ranks of a state, numbered in the same way from its bottom rank.
type Space struct {
	a, t          int
	lowest, upper ranks
	stacks, caps  []int   // how many there are, by agents
	stackAt       [][]int // by agents and size of top rank: the first number
	capAt         [][]int // by agents and size of bottom rank
}

// NewSpace returns the states of a active agents, t of whom insist on a forgery.
func NewSpace(a, t int) *Space {
	s := &Space{a: a, t: t, lowest: allRanks(a, t), upper: allRanks(a, 0), stacks: []int{0}, caps: []int{1}}
	s.stackAt, s.capAt = make([][]int, a+1), make([][]int, a+1)
	for p := 1; p <= a; p++ {
		stacks, caps := len(s.lowest.bySize[p]), 0
		s.stackAt[p], s.capAt[p] = make([]int, p+1), make([]int, p+1)
		for size := 1; size <= p; size++ {
			s.stackAt[p][size], s.capAt[p][size] = stacks, caps
			stacks += len(s.upper.bySize[size]) * s.stacks[p-size]
			caps += len(s.upper.bySize[size]) * s.caps[p-size]
		}
		s.stacks, s.caps = append(s.stacks, stacks), append(s.caps, caps)
	}
	return s
}

// States returns the number of states.
func (s *Space) States() int { return s.stacks[s.a] }

// Cells returns the number of partial states in a round. Time and memory go with it.
func (s *Space) Cells() int {
	cells := 0
	for p := 1; p <= s.a; p++ {
		for agents := 0; p+agents <= s.a; agents++ {
			cells += s.stacks[p] * s.caps[agents]
		}
	}
	return cells
}

// starts reports whether no certificate has spread yet.
func (s *Space) starts(state State) bool {
	return state[0].Forged == s.t && !slices.ContainsFunc(state, func(r Rank) bool { return len(r.Holders) > 0 && r.Holders[0] > 1 })
}

// stackRange returns the first number of the stacks of p agents with a given top rank.
func (s *Space) stackRange(p int, top place) int {
	return s.stackAt[p][top.size] + top.index*s.stacks[p-top.size]
}

// capRange returns the first number of the caps made by putting a rank under a cap of some agents.
func (s *Space) capRange(agents int, bottom place) int {
	if bottom.size == 0 {
		return 0
	}
	return s.capAt[agents+bottom.size][bottom.size] + bottom.index*s.caps[agents]
}

// each visits every state with its number as a stack: by size of the lowest
// rank, then by that rank, then by the number of the cap above it.
func (s *Space) each(visit func(state State, number int)) {
	var grow func(state State, p, number int)
	grow = func(state State, p, number int) {
		if p == s.a {
			visit(state, number)
		}
		for size := 1; p+size <= s.a; size++ {
			for i, r := range s.upper.bySize[size] {
				grow(append(state, r), p+size, s.stackRange(p+size, place{size, i})+number)
			}
		}
	}
	state := make(State, 0, s.a)
	for size := 1; size <= s.a; size++ {
		for i, r := range s.lowest.bySize[size] {
			grow(append(state, r), size, i)
		}
	}
}
