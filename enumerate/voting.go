package enumerate

import (
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/model"
)

// Voting comes down to who gets no vote. Every other agent has a uniform k,
// independent of the rest, and later phases only compare k.

// voting counts the ways for Voting to go, for the agents that compete with
// their own certificates.
type voting struct {
	model.Config
	m      *big.Int
	agents int
}

func newVoting(cfg model.Config, agents int) voting {
	return voting{cfg, new(big.Int).SetUint64(uint64(cfg.M)), agents}
}

// unvoted returns, for each z, the ways in which exactly z of the agents get no
// vote. The ways to address all votes to some given labels are ways(labels).
// This is inclusion and exclusion.
func (v voting) unvoted(ways func(labels int) *big.Int) []*big.Int {
	exactly := zeros(v.agents + 1)
	for j := range exactly {
		atLeast := product(choose(v.agents, j), ways(v.N-j))
		for z := range j + 1 {
			grow(exactly[z], atLeast, choose(j, z), power(integer(-1), j-z))
		}
	}
	return exactly
}

// unvotedBy is unvoted where some voters draw all their peers.
func (v voting) unvotedBy(voters int) []*big.Int {
	return v.unvoted(func(labels int) *big.Int { return power(integer(labels), voters*v.Q) })
}

// atZero turns unvoted into the ways for exactly z agents to have k = 0. It
// counts m values of k for an agent without votes, to keep one denominator, and
// leaves the k of the other agents to be counted by ranked.
func (v voting) atZero(unvoted []*big.Int) []*big.Int {
	ways := zeros(v.agents + 1)
	for z := range ways {
		for none := range z + 1 {
			grow(ways[z], unvoted[none], power(v.m, none), choose(v.agents-none, z-none))
		}
	}
	return ways
}

// ranked returns the ways to give some agents a k above 0 so that they fall into these ranks.
func (v voting) ranked(ranks []findmin.Rank) *big.Int {
	ways, placed := binomial(difference(v.m, integer(1)), len(ranks)), 0
	for _, r := range ranks {
		placed += r.Size()
		ways.Mul(ways, choose(placed, r.Size()))
	}
	return ways
}

// inbox is all that a single forger's fate depends on, of the votes for its label.
type inbox struct {
	voters     int  // distinct
	allOwn     bool // the first member is one of them in every round
	addsToZero bool
}

// inboxes lists those that can occur.
func (v voting) inboxes() []inbox {
	all := []inbox{{addsToZero: true}}
	for voters := 1; voters <= v.Active(); voters++ {
		for _, allOwn := range []bool{false, true} {
			all = append(all, inbox{voters, allOwn, true})
			if v.M > 1 {
				all = append(all, inbox{voters, allOwn, false})
			}
		}
	}
	return all
}

// ways returns the ways to address all votes to some given labels, the forger's
// among them, and to draw the sum of its votes, that give it this inbox.
func (v voting) ways(in inbox, labels int) *big.Int {
	misses := power(integer(labels-1), v.Q)
	hits := difference(power(integer(labels), v.Q), misses)
	others := func(voters int) *big.Int {
		if voters < 0 || voters > v.Active()-1 {
			return new(big.Int)
		}
		return product(choose(v.Active()-1, voters), power(hits, voters), power(misses, v.Active()-1-voters))
	}
	ways := others(in.voters - 1)
	if !in.allOwn {
		ways = sum(product(ways, difference(hits, integer(1))), product(others(in.voters), misses))
	}
	switch {
	case in.voters == 0:
		return product(ways, v.m)
	case !in.addsToZero:
		return product(ways, difference(v.m, integer(1)))
	}
	return ways
}
