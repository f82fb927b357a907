package enumerate

import (
	"context"
	"fmt"
	"math/big"

	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// ruleFairness compares each colour's counted weight of good wins with its share.
func ruleFairness(r *verdict.Report, wins map[model.Color]*big.Int, good *big.Int, how string) {
	if good.Sign() == 0 {
		r.Rule(properties.Fairness, properties.Unknown, noneGood)
		return
	}
	p := r.Protocol
	r.Rule(properties.Fairness, properties.Proved, overGood+how)
	for c := model.Color(1); int(c) <= p.Colors(); c++ {
		share, won := big.NewRat(int64(p.Supporters(c)), int64(len(p.Active()))), new(big.Rat)
		if wins[c] != nil {
			won.SetFrac(wins[c], good)
		}
		if won.Cmp(share) != 0 {
			r.Rule(properties.Fairness, properties.Violated, fmt.Sprintf("colour %q wins %v (%s) of good executions, and its share is %s",
				p.ColorName(c), properties.Exactly(won), won.RatString(), share.RatString()))
		}
	}
}

const (
	overGood = "over all good executions; "
	noneGood = "no execution of this instance is good"
)

// maxTallySteps bounds ruleFairnessOfTally.
const maxTallySteps = 1 << 24

// ruleFairnessOfTally settles fairness where Tally alone breaks its premise. In
// a good execution the sums are uniform and the minimum wins, and its chance of
// spreading is the same whoever has it. So it is enough to count, for each
// agent, the sums that give distinct k with that agent's the lowest.
func ruleFairnessOfTally(ctx context.Context, r *verdict.Report, tested string) {
	p, m := r.Protocol, r.Job.Config.M
	active := p.Active()
	if m > model.Residue(maxTallySteps>>len(active)/len(active)) {
		return
	}
	sums := make([][]int, m) // by k and agent: how many sums give it
	for k := range sums {
		sums[k] = make([]int, len(active))
	}
	for i, u := range active {
		for sum := range m {
			k := p.Rules().Tally(u, sum, m)
			if k >= m {
				return
			}
			sums[k][i]++
		}
	}
	wins, good := map[model.Color]*big.Int{}, new(big.Int)
	for _, u := range active {
		wins[p.Color(u)] = new(big.Int)
	}
	above := zeros(1 << len(active)) // by set of agents: the ways for them to have distinct k above this one
	above[0].SetInt64(1)
	for k := len(sums) - 1; k >= 0 && ctx.Err() == nil; k-- {
		for set := len(above) - 1; set > 0; set-- {
			for i, u := range active {
				if set&(1<<i) == 0 || sums[k][i] == 0 {
					continue
				}
				ways := product(above[set&^(1<<i)], integer(sums[k][i]))
				if grow(above[set], ways); set == len(above)-1 {
					grow(wins[p.Color(u)], ways)
					grow(good, ways)
				}
			}
		}
	}
	if ctx.Err() == nil {
		ruleFairness(r, wins, good, "the tallies counted, and the rest by symmetry"+tested)
	}
}
