package odds

import (
	"context"
	"math"

	"github.com/fairgossip/fairgossip/model"
)

// completeNetwork is the complete graph, with loss.
type completeNetwork struct {
	cfg model.Config
}

func (c completeNetwork) Unspread(ctx context.Context, loss float64, rounds int) (Curve, error) {
	return NewLossySpread(c.cfg.N, c.cfg.Active(), loss).Curve(ctx, rounds)
}

func (c completeNetwork) Tie(loss float64, q int) Bounds {
	return tieGiven(c.cfg, c.voteless(loss, q))
}

func (c completeNetwork) WithModulus(m model.Residue) Network {
	c.cfg.M = m
	return c
}

func (c completeNetwork) Draws() Draws {
	n := float64(c.cfg.N)
	return Draws{Self: 1 / n, Active: float64(c.cfg.Active()-1) / n, Faulty: float64(c.cfg.Faulty) / n}
}

func (completeNetwork) Cut() (pair [2]model.Agent, isCut bool) { return pair, false }

// voteless returns the mean number of active agents that no vote reaches, rounded up.
func (c completeNetwork) voteless(loss float64, q int) float64 {
	n := float64(c.cfg.N)
	a := float64(c.cfg.Active())
	logMiss := math.Log1p(-1/n) + (a-1)*math.Log1p(-(1-loss)/n)
	return a * Near(math.Exp(float64(q)*logMiss)).High
}

// Lost starts from the chance that a given agent's certificate would be rejected. While
// every agent has a vote, all k are uniform, so the winner is as good as a given agent.
// One without a vote has k = 0. The upper bound lets it win for certain, and the lower
// bound gives up those executions.
func (c completeNetwork) Lost(loss float64, q int) Bounds {
	if lossIsHarmless(c.cfg) {
		return Bounds{}
	}
	n := float64(c.cfg.N)
	a := float64(c.cfg.Active())
	draws := float64(q) * (a - 1) / n // the mean number by the others, of one agent, in a phase
	voteless := c.voteless(loss, q)

	// A pull leaves one of j given agents silent with chance s·j/n, where s is eitherLost.
	// And (1 − s)^(j/n) ≤ 1 − s·j/n ≤ exp(−s·j/n).
	mostSilence := -2 * math.Log1p(-loss) * draws
	leastSilence := eitherLost(loss) * draws

	// Given that no vote arrives, a ballot is a lost one for that agent with chance loss/(n − 1 + loss).
	rejectedIfVoteless := min(1, mostSilence+draws*n*loss/(n-1+loss))
	high := Near(c.rejected(loss, q, mostSilence) + voteless*rejectedIfVoteless).High

	// A lost vote is not missed if nobody has read its voter's list.
	unread := math.Exp(float64(q) * a * math.Log1p(-bothArrive(loss)/n))
	unnoticed := Near(draws*loss*unread + voteless).High
	low := Near(c.rejected(loss, q, leastSilence)).Low - unnoticed
	return Bounds{Low: max(low, 0), High: high}
}

// rejected returns the chance, to the nearest, that a given agent's certificate fails a check,
// if every lost vote is missed, and each agent is silent in no ledger with chance exp(−silence).
// The agents then spoil it independently:
//
//	another agent   by a lost vote (omissions), or by a vote that arrives while it is silent (votes)
//	its owner       by being silent (owner), or by being so with a vote for itself (votes)
func (c completeNetwork) rejected(loss float64, q int, silence float64) float64 {
	n := float64(c.cfg.N)
	someOf := func(each float64) float64 { return -math.Expm1(float64(q) * math.Log1p(-each)) }
	silent := -math.Expm1(-silence)

	omitted := ifChecked(c.cfg, model.Omissions, loss/n) // by one ballot
	arrives := (1 - loss) / n / (1 - omitted)            // given that it is not omitted
	byOmission := someOf(omitted)
	byVoter := byOmission + (1-byOmission)*ifChecked(c.cfg, model.Votes, someOf(arrives)*silent)

	byOwner := max(
		ifChecked(c.cfg, model.Owner, silent),
		ifChecked(c.cfg, model.Votes, someOf(1/n)*silent),
	)
	others := float64(c.cfg.Active() - 1)
	return -math.Expm1(math.Log1p(-byOwner) + others*math.Log1p(-min(byVoter, 1)))
}
