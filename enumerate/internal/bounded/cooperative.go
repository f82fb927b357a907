package bounded

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/odds"
)

// cooperative bounds the run in which all follow the protocol.
func (e *engine) cooperative(ctx context.Context) (*measure.Bounded, error) {
	holders, err := e.holders(ctx, chain{agents: e.a, start: 1})
	if err != nil {
		return nil, err
	}
	spreads := holders.Finished()
	divided := odds.Divided(e.cfg, holders.Unfinished())
	unnoticed := divided.Times(odds.Unnoticed(e.n, e.a, e.q))
	someoneIsFirst, colorIsFirst := e.first()

	run := &measure.Bounded{
		Consensus: someoneIsFirst.Times(spreads).Plus(unnoticed),
		Failure:   odds.Failure(e.cfg, holders.Unfinished()),
		Split:     onlyIf(e.protocol.Colors() > 1, unnoticed),
		Good:      odds.AllDistinct(e.cfg).Times(spreads),
		Wins:      make([]odds.Bounds, len(colorIsFirst)),
	}
	for color := 1; color < len(run.Wins); color++ {
		run.Wins[color] = colorIsFirst[color].Times(spreads).Plus(unnoticed)
	}

	unnoticedByHonest := e.unnoticedByHonest()
	run.FollowFailure = divided.Times(unnoticedByHonest.Not())
	run.FollowSlack = divided.Times(unnoticedByHonest)

	run.Misled = divided.Times(e.someoneDecides(holders, e.a))
	run.Disagreement = onlyIf(e.protocol.Colors() > 1, divided.Times(e.twoDecide(e.a)).Meet(run.Misled))
	return run, nil
}

// first bounds the chance that some agent's certificate is preferred to all others, and that by its colour.
func (e *engine) first() (someone odds.Bounds, byColor []odds.Bounds) {
	byColor = make([]odds.Bounds, e.protocol.Colors()+1)
	alone := odds.Lowest(e.cfg, e.a-1)
	for lowerLabels, u := range e.protocol.Active() {
		chance := alone
		if e.cfg.TieBreak {
			chance = odds.Lowest(e.cfg, lowerLabels)
		}
		color := e.protocol.Color(u)
		byColor[color] = byColor[color].Plus(chance)
		someone = someone.Plus(chance)
	}
	// The sum has the digits of a small chance, and the tie those of one near 1.
	return someone.Meet(odds.Tie(e.cfg).Not()), byColor
}

// unnoticedByHonest bounds the chance that no honest agent fails, given that the agents, with members
// that follow the protocol, are divided. Either the honest agents are, or some member differs from them all.
func (e *engine) unnoticedByHonest() odds.Bounds {
	memberMissesAll := onlyIf(e.t > 0, e.miss(1, e.h))
	return either(odds.Unnoticed(e.n, e.h, e.q), memberMissesAll)
}
