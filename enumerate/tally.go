package enumerate

import (
	"context"
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/model"
)

// maxTallySteps bounds m · a · 2^a, for a active agents.
const maxTallySteps = 1 << 24

// decideFairnessOfTally settles fairness where Tally alone breaks its premise. In
// a good execution the sums are uniform and the minimum wins, and its chance of
// spreading is the same whoever has it. So it is enough to count, for each agent,
// the sums that give distinct k with that agent's the lowest. If the instance is
// too large for that, it gives no verdict.
func (c *checker) decideFairnessOfTally(ctx context.Context) error {
	p := c.Protocol
	active := p.Active()
	stepsForEachK := len(active) << len(active)
	if p.Config().M > model.Residue(maxTallySteps/stepsForEachK) {
		return nil
	}
	sums, inRange := countSums(p)
	if !inRange {
		return nil
	}
	lowest, err := waysToBeLowest(ctx, sums, len(active))
	if err != nil {
		return err
	}
	wins := map[model.Color]*big.Int{}
	for i, u := range active {
		arith.AddAt(wins, p.Color(u), lowest[i])
	}
	c.decideFairness(wins, arith.Sum(lowest...), "the tallies counted, and the rest by symmetry"+c.givenPremises())
	return nil
}

// countSums returns, by k and then by active agent, how many sums Tally turns into
// that k. It gives up if some k is not below m.
func countSums(p *model.Protocol) (sums [][]int, inRange bool) {
	m := p.Config().M
	sums = make([][]int, m)
	for k := range sums {
		sums[k] = make([]int, len(p.Active()))
	}
	for i, u := range p.Active() {
		for sum := range m {
			k := p.Rules().Tally(u, sum, m)
			if k >= m {
				return nil, false
			}
			sums[k][i]++
		}
	}
	return sums, true
}

// waysToBeLowest returns, for each agent, the ways for all to have distinct k with
// that agent's the lowest. It hands out the values of k from the highest down, each
// to at most one agent:
//
//	placed[set] += placed[set without i] · sums[k][i], for each agent i in the set
//
// The agent that completes the set of all has the lowest k.
func waysToBeLowest(ctx context.Context, sums [][]int, agents int) ([]*big.Int, error) {
	everyone := 1<<agents - 1
	placed := arith.Zeros(everyone + 1) // by set of agents, as bits: the ways for them to have distinct k so far
	placed[0].SetInt64(1)
	lowest := arith.Zeros(agents)
	for k := len(sums) - 1; k >= 0; k-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// A set comes before its subsets, so those have not used this k yet.
		for set := everyone; set > 0; set-- {
			for i := range agents {
				if set&(1<<i) == 0 || sums[k][i] == 0 {
					continue
				}
				ways := arith.Product(placed[set&^(1<<i)], arith.Int(sums[k][i]))
				arith.Add(placed[set], ways)
				if set == everyone {
					arith.Add(lowest[i], ways)
				}
			}
		}
	}
	return lowest, nil
}
