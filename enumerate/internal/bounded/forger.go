package bounded

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/model"
)

// forgedColor is that of the first member, and so of any forgery.
const forgedColor model.Color = 1

// attack is a run against a single forger.
type attack struct {
	verification
	holders  odds.Holders // of the forgery, members included, if no rival has k = 0
	spreads  odds.Bounds  // that those are everyone
	resisted odds.Bounds  // that it does not sweep
}

// againstForger bounds the run against a single forger.
func (e *engine) againstForger(ctx context.Context, s model.Strategy) (*measure.Bounded, error) {
	v, err := e.newVerification(ctx, s)
	if err != nil {
		return nil, err
	}
	holders, err := e.holders(ctx, chain{agents: e.a, start: e.t})
	if err != nil {
		return nil, err
	}
	x := attack{verification: v, holders: holders, spreads: holders.Finished(), resisted: holders.Unfinished()}
	if v.rivals > 0 {
		x.resisted = odds.SomeAtZero(e.cfg, v.rivals).Or(x.resisted)
	}
	run := x.outcomes()
	return run, x.addLocal(ctx, run)
}

// inSweep bounds the chance of an event together with a sweep.
func (x attack) inSweep(of average) odds.Bounds { return of.unrivalled.Times(x.spreads) }

// outsideSweep bounds the chance of an event, or of a part of it, without a sweep.
func (x attack) outsideSweep(of average) odds.Bounds {
	return of.always.Minus(x.inSweep(of)).Part().Meet(x.resisted.Part())
}

// unnoticed bounds the chance that no honest agent fails in Coherence, given that s ≥ 1 of them
// lack the forgery. The others and the members must not push to those, nor those to the honest holders:
//
//	(1 − s/n)^(q·(a − s)) · (1 − (h − s)/n)^(q·s)
//
// Its logarithm is convex in s, so it is highest at s = 1 or at s = h.
func (x attack) unnoticed() odds.Bounds {
	lacking := func(s int) odds.Bounds { return x.miss(x.a-s, s).Times(x.miss(s, x.h-s)) }
	return either(lacking(1), lacking(x.h))
}

// outcomes bounds all but what single agents do.
func (x attack) outcomes() *measure.Bounded {
	caught := x.inSweep(x.average(func(r reception) odds.Bounds { return x.catches(x.h, r) }))
	elected := x.inSweep(x.average(func(r reception) odds.Bounds { return x.passes(x.h, r) }))
	elected = elected.Meet(x.resisted.Plus(caught).Not())
	stray := x.resisted.Times(x.unnoticed()) // nobody fails, though there is no sweep

	run := &measure.Bounded{
		Consensus:     elected.Plus(stray),
		Failure:       x.resisted.Times(x.unnoticed().Not()).Plus(caught).Meet(elected.Plus(stray).Not()),
		Split:         onlyIf(x.honestMayDiffer(), stray),
		Accepted:      x.accepted(),
		CoalitionWins: elected.Plus(onlyIf(x.hasHonestAlly(), stray)),
		Wins:          make([]odds.Bounds, len(x.honestSupporters)),
	}
	// Without a sweep some honest agent holds an honest one's certificate, so only such a colour can win.
	for color, supporters := range x.honestSupporters {
		run.Wins[color] = onlyIf(supporters > 0, stray)
	}
	run.Wins[forgedColor] = run.Wins[forgedColor].Plus(elected)
	return run
}

// accepted needs every honest agent to pass in a sweep, and at least one holder to do so outside one.
func (x attack) accepted() odds.Bounds {
	fools := func(holders int) average {
		return x.average(func(r reception) odds.Bounds { return onlyIf(r.forged, x.passes(holders, r)) })
	}
	return x.inSweep(fools(x.h)).Plus(x.outsideSweep(fools(1)).Times(x.unnoticed()))
}

// honestMayDiffer reports whether two honest agents can hold certificates of different colours.
func (e *engine) honestMayDiffer() bool { return e.h > 1 && e.honestSupporters[forgedColor] < e.h }

// hasHonestAlly reports whether an honest agent has a member's colour. If any has, the last member's is such.
func (e *engine) hasHonestAlly() bool {
	return e.honestSupporters[measure.MemberColors(e.protocol)] > 0
}
