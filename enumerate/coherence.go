package enumerate

import (
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/model"
)

// ending is all that the later phases depend on, of a final Find-Min state.
type ending struct {
	shape
	// A camp is agents whose certificates do not conflict.
	forgedCamp uint8
	camps      [findmin.MaxAgents]uint8 // the sizes of the others, in order, then zeros
}

// shape is the part of an ending that still matters after Coherence.
type shape struct {
	lowest uint8  // genuine certificates in the lowest rank. None of them can die out.
	live   uint8  // genuine certificates
	places places // where those stood at the start, if ties are broken by label
	forged uint8  // holders of the forgery, members included
}

func (r *reducer) ending(state findmin.State) ending {
	e := ending{shape: shape{lowest: uint8(len(state[0].Holders)), forged: uint8(state[0].Forged)}}
	e.forgedCamp = e.forged
	camps, camp := 0, &e.forgedCamp
	open := e.forged > 0 // the next certificate may join the last camp
	for i, rank := range state {
		open = open && (i == 0 || !r.Untied)
		for _, holders := range rank.Holders {
			if !open || r.Tied {
				camp, camps = &e.camps[camps], camps+1
			}
			*camp += uint8(holders)
			open = true
			e.live++
		}
	}
	slices.Sort(e.camps[:camps])
	return e
}

// coherence counts the ways to push in which no honest agent meets a conflict.
type coherence struct {
	model.Config
	ways map[[2]int]*big.Int
}

func newCoherence(cfg model.Config) coherence { return coherence{cfg, map[[2]int]*big.Int{}} }

// pushes returns the ways for a camp to push only to itself, to the faulty and to some members outside it.
func (c coherence) pushes(camp, members int) *big.Int {
	key := [2]int{camp, members}
	if c.ways[key] == nil {
		c.ways[key] = power(integer(camp+members+c.Faulty), camp*c.Q)
	}
	return c.ways[key]
}

// silent is for t members that all hold the forgery.
func (c coherence) silent(e ending, t int) *big.Int {
	ways := product(c.pushes(int(e.forgedCamp), 0))
	for _, camp := range e.camps {
		ways.Mul(ways, c.pushes(int(camp), t))
	}
	return ways
}

// silentFollowing is for t members that follow the protocol, summed over the
// C(a, t) sets of agents that they may be.
func (c coherence) silentFollowing(e ending, t int) *big.Int {
	ways := zeros(t + 1) // by members placed so far
	ways[0].SetInt64(1)
	for _, size := range e.camps {
		camp, next := int(size), zeros(t+1)
		if camp == 0 {
			break
		}
		for placed, w := range ways {
			for inside := range min(camp, t-placed) + 1 {
				grow(next[placed+inside], w, choose(camp, inside), c.pushes(camp, t-inside))
			}
		}
		ways = next
	}
	return ways[t]
}
