package reduced

import (
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/model"
)

// coherence counts the ways to push in Coherence so that no honest agent meets a
// conflict. That is when every agent pushes only to its own camp, to members or to
// faulty agents. Agents choose independently, so the ways of the camps multiply.
type coherence struct {
	q, faulty int
	known     map[campKey]*big.Int
}

type campKey struct{ size, membersOutside int }

func newCoherence(cfg model.Config) coherence {
	return coherence{q: cfg.Q, faulty: cfg.Faulty, known: map[campKey]*big.Int{}}
}

// campWays returns the ways for one camp, which the caller must not change:
//
//	(size + members outside it + faulty)^(size·q)
func (c coherence) campWays(size, membersOutside int) *big.Int {
	key := campKey{size, membersOutside}
	if c.known[key] == nil {
		c.known[key] = arith.IntPower(size+membersOutside+c.faulty, size*c.q)
	}
	return c.known[key]
}

// passing returns the ways for all camps, where the members all hold the forgery.
// With no members, it is the ways in which no agent at all fails.
func (c coherence) passing(end ending, members int) *big.Int {
	ways := new(big.Int).Set(c.campWays(int(end.forgedCamp), 0))
	for _, size := range end.camps {
		ways.Mul(ways, c.campWays(int(size), members))
	}
	return ways
}

// passingWithFollowers is for t members that follow the protocol. An ending does
// not say which agents they are, so this is the sum over all C(a, t) sets of them.
// That is the sum, over the numbers of members inside each camp, of
//
//	Π C(size, inside) · campWays(size, t − inside)
func (c coherence) passingWithFollowers(end ending, t int) *big.Int {
	ways := arith.Zeros(t + 1) // for the camps so far, by the number of members placed in them
	ways[0].SetInt64(1)
	for _, camp := range end.camps {
		size := int(camp)
		if size == 0 {
			break
		}
		next := arith.Zeros(t + 1)
		for placed, soFar := range ways {
			for inside := range min(size, t-placed) + 1 {
				arith.Add(next[placed+inside], soFar, arith.Choose(size, inside), c.campWays(size, t-inside))
			}
		}
		ways = next
	}
	return ways[t]
}
