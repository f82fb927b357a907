package reduced

import (
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/model"
)

// voting counts the ways for Voting to go.
//
// Each vote goes into one sum only. So an agent that gets any vote has a uniform
// k, independent of the rest, and one that gets none has k = 0. The values of the
// votes can therefore be replaced by one draw from m for each agent, which an
// agent without votes ignores. The ways are those to address the votes, times
// those to make these draws.
type voting struct {
	cfg    model.Config
	agents int      // those whose k matters, as they compete with their own certificates
	m      *big.Int // the values of k
	mAbove *big.Int // m − 1: those above 0
}

func newVoting(cfg model.Config, agents int) voting {
	m := new(big.Int).SetUint64(uint64(cfg.M))
	return voting{cfg: cfg, agents: agents, m: m, mAbove: arith.Difference(m, arith.Int(1))}
}

// addressing returns the ways to address all the votes to some given labels.
type addressing func(labels int) *big.Int

// freeVoters is the addressing where some voters draw all their q peers: labels^(voters·q).
func (v voting) freeVoters(voters int) addressing {
	return func(labels int) *big.Int { return arith.IntPower(labels, voters*v.cfg.Q) }
}

// unvoted returns, for each u, the ways to address the votes so that exactly u of
// the agents get none. By inclusion and exclusion over the j agents that are avoided,
//
//	unvoted[u] = Σ_j (−1)^(j−u) · C(j, u) · C(agents, j) · address(n − j)
func (v voting) unvoted(address addressing) []*big.Int {
	exactly := arith.Zeros(v.agents + 1)
	for j := range v.agents + 1 {
		avoiding := arith.Product(arith.Choose(v.agents, j), address(v.cfg.N-j))
		for u := range j + 1 {
			arith.Add(exactly[u], arith.IntPower(-1, j-u), arith.Choose(j, u), avoiding)
		}
	}
	return exactly
}

// atZero returns, for each z, the ways for exactly z of the agents to have k = 0.
// Of those, u get no vote and may draw anything, and the other z − u draw 0:
//
//	atZero[z] = Σ_u unvoted[u] · m^u · C(agents − u, z − u)
//
// The draws of the agents with k above 0 are left for the caller to count.
func (v voting) atZero(address addressing) []*big.Int {
	unvoted := v.unvoted(address)
	ways := arith.Zeros(v.agents + 1)
	for z := range ways {
		for u := range z + 1 {
			arith.Add(ways[z], unvoted[u], arith.Power(v.m, u), arith.Choose(v.agents-u, z-u))
		}
	}
	return ways
}

// intoRanks returns the ways for some agents to draw k above 0 and fall into these
// ranks. That is to pick a k for each rank, and then who is in which:
//
//	C(m − 1, ranks) · (all their agents)! / Π (size of a rank)!
func (v voting) intoRanks(ranks []findmin.Rank) *big.Int {
	ways := arith.Binomial(v.mAbove, len(ranks))
	placed := 0
	for _, r := range ranks {
		placed += r.Size()
		ways.Mul(ways, arith.Choose(placed, r.Size()))
	}
	return ways
}

// inOrder returns the ways for some agents in a row to draw k above 0 that never
// fall, and that rise at some given places at least:
//
//	C((m − 1) + (agents − 1) − rises, agents)
func (v voting) inOrder(agents, rises int) *big.Int {
	return arith.Binomial(arith.Sum(v.mAbove, arith.Int(agents-1-rises)), agents)
}

// allDistinct returns the ways for every agent to get a vote, and for all k to differ:
//
//	unvoted[0] · m · (m − 1) ··· (m − agents + 1)
func (v voting) allDistinct(address addressing) *big.Int {
	return arith.Product(v.unvoted(address)[0], arith.Falling(v.m, v.agents))
}
