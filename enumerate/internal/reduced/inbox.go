package reduced

import (
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/inbox"
)

// giving is the addressing that gives the forgery's label an inbox. It includes the draw for that label.
func (v voting) giving(in inbox.Inbox) addressing {
	return func(labels int) *big.Int { return arith.Product(v.inboxAddresses(in, labels), v.inboxDraws(in)) }
}

// inboxAddresses returns the ways to address all votes to some labels, the
// forgery's among them, so that it has the voters of an inbox.
func (v voting) inboxAddresses(in inbox.Inbox, labels int) *big.Int {
	// The ways for one voter to avoid the label in all q rounds, and not to.
	misses := arith.IntPower(labels-1, v.cfg.Q)
	hits := arith.Difference(arith.IntPower(labels, v.cfg.Q), misses)

	// The ways for so many of the a − 1 agents beside the first member to hit it:
	// C(a − 1, hitting) · hits^hitting · misses^(a − 1 − hitting).
	others := v.cfg.Active() - 1
	othersWays := func(hitting int) *big.Int {
		if hitting < 0 || hitting > others {
			return new(big.Int)
		}
		who := arith.Choose(others, hitting)
		return arith.Product(who, arith.Power(hits, hitting), arith.Power(misses, others-hitting))
	}

	// The first member has one way to hit it in every round, and so hits − 1 to do so in only some.
	if in.EveryRound {
		return othersWays(in.Voters - 1)
	}
	memberHits := arith.Product(arith.Difference(hits, arith.Int(1)), othersWays(in.Voters-1))
	memberMisses := arith.Product(misses, othersWays(in.Voters))
	return arith.Sum(memberHits, memberMisses)
}

// inboxDraws returns how many of the m draws for the forgery's label give an inbox its sum.
func (v voting) inboxDraws(in inbox.Inbox) *big.Int {
	switch {
	case in.Voters == 0:
		return v.m // the draw is ignored
	case in.AddsToZero:
		return arith.Int(1)
	}
	return v.mAbove
}
