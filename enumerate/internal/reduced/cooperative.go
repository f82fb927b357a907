package reduced

import (
	"context"
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/model"
)

// newCooperativeWeights returns the weights of a cooperative run, with only their
// total. Commitment is left out, as a genuine certificate passes every check.
func (e *Engine) newCooperativeWeights(v voting) *measure.Weights {
	w := measure.NewWeights()
	w.Total = arith.Product(
		e.phaseWays, arith.Power(v.m, v.agents), // Voting: the peers, and a draw for each agent
		e.phaseWays, // Find-Min
		e.phaseWays, // Coherence
		e.scale,
	)
	// A member that follows the protocol wins at least when all agents agree. The slack covers the rest.
	w.FollowWins = w.Wins
	return w
}

// cooperativeByRank weighs the cooperative run, where an agent keeps its certificate on equal k.
func (e *Engine) cooperativeByRank(ctx context.Context) (w *measure.Weights, slack *big.Int, err error) {
	v := newVoting(e.cfg, e.cfg.Active())
	atZero := v.atZero(v.freeVoters(v.agents))
	endings, err := e.rankedEndings(ctx, 0, func(state findmin.State) *big.Int {
		// Either no agent has k = 0, or those of the lowest rank have.
		noneAtZero := arith.Product(atZero[0], v.intoRanks(state))
		lowestAtZero := arith.Product(atZero[state[0].Size()], v.intoRanks(state[1:]))
		return arith.Sum(noneAtZero, lowestAtZero)
	})
	if err != nil {
		return nil, nil, err
	}

	w = e.newCooperativeWeights(v)
	counted := new(big.Int)
	for end, weight := range endings {
		arith.Add(counted, weight, e.phaseWays, e.scale)
		passing := arith.Product(weight, e.coherence.passing(end, 0))
		for winner, share := range e.winnerShares(e.protocol.Active(), end.survivors) {
			addDecided(w, model.Color(winner), arith.Product(passing, share))
		}
	}
	setFailure(w, counted)
	if err := e.setLocal(ctx, w, endings, e.uniformColoring(arith.Int(1))); err != nil {
		return nil, nil, err
	}
	w.Good = e.goodWeight(v, e.spreadingWays(endings))
	w.FollowFailure = arith.Difference(w.Total, e.honestPassingWeight(endings))

	// A member's wins are judged by the honest agents alone. So beyond those that
	// all agree on, it may win where only members fail, and in a split.
	onlyMembersFail := arith.Difference(w.Failure, w.FollowFailure)
	return w, arith.Sum(onlyMembersFail, w.Split), nil
}

// spreadingWays returns the ways for Find-Min to bring a unique minimum to every
// agent. They are the same however the other agents rank, so they are
//
//	n^(a·q) · weight(the minimum is unique and reaches all) / weight(it is unique)
func (e *Engine) spreadingWays(endings map[ending]*big.Int) *big.Int {
	unique := new(big.Int)
	reachesAll := new(big.Int)
	for end, weight := range endings {
		if end.lowest != 1 {
			continue
		}
		arith.Add(unique, weight)
		if end.live == 1 {
			arith.Add(reachesAll, weight)
		}
	}
	if unique.Sign() == 0 {
		return new(big.Int)
	}
	return arith.Quotient(arith.Product(e.phaseWays, reachesAll), unique)
}

// goodWeight returns the weight of the good executions: every agent gets a vote,
// all k differ, the minimum reaches all, and Coherence goes in any way.
func (e *Engine) goodWeight(v voting, spreadingWays *big.Int) *big.Int {
	return arith.Product(v.allDistinct(v.freeVoters(v.agents)), spreadingWays, e.phaseWays, e.scale)
}

// honestPassingWeight returns the weight of the executions in which no honest agent
// fails, though a member may. Each set of t agents is equally often the members.
func (e *Engine) honestPassingWeight(endings map[ending]*big.Int) *big.Int {
	t := e.cfg.Coalition
	total := new(big.Int)
	for end, weight := range endings {
		arith.Add(total, weight, e.coherence.passingWithFollowers(end, t))
	}
	return arith.Product(total, e.scaledShare(e.cfg.Active(), t))
}
