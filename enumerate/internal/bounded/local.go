package bounded

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/odds"
)

// twoDecide bounds the chance that two of some agents decide although their certificates differ.
func (e *engine) twoDecide(agents int) odds.Bounds {
	pairs := agents * (agents - 1) / 2
	return e.miss(e.a, 1).AnyOf(pairs)
}

// someoneDecides bounds the chance that one of some honest agents decides, given that for each of them
// some agent holds another certificate. Only the alarm makes that rare. Its reach is among those agents.
func (e *engine) someoneDecides(reach odds.Holders, agents int) odds.Bounds {
	if !e.cfg.Alarm {
		return odds.Certain.Part()
	}
	return unreached(reach, agents).AnyOf(agents)
}

// unreached bounds the chance that a given agent does not reach another given one. Those who do are a
// uniform choice of the others. A member does no worse than an honest agent, as it has one more to relay its push.
func unreached(reach odds.Holders, agents int) odds.Bounds {
	if agents == 1 {
		return odds.Certain.Part()
	}
	return reach.UnfinishedAnd(func(reaching int) odds.Bounds { return odds.Ratio(agents-reaching, agents-1) }).Part()
}

// addLocal bounds what single agents do under an attack.
func (x attack) addLocal(ctx context.Context, run *measure.Bounded) error {
	run.Misled = x.inSweep(x.average(x.someButNotAllPass)).Plus(x.resisted.Part())
	run.Convinced = x.decidesOnForgery()
	if x.cfg.Alarm {
		if err := x.addAlarm(ctx, run); err != nil {
			return err
		}
	}
	run.Disagreement = onlyIf(x.honestMayDiffer(), x.resisted.Times(x.twoDecide(x.h)).Meet(run.Misled.Part()))

	// An agent may also decide on an ally's certificate, if no member pushes to it.
	decidesOnAlly := x.resisted.Times(x.miss(x.t, 1)).Part()
	run.Convinced = run.Convinced.Plus(onlyIf(x.hasHonestAlly(), decidesOnAlly))
	return nil
}

// someButNotAllPass bounds the chance of that, if every honest agent holds the certificate.
func (x attack) someButNotAllPass(r reception) odds.Bounds {
	allCatch := x.catches(1, r).AllOf(x.h)
	return x.catches(x.h, r).Minus(allCatch).Meet(x.passes(1, r).AnyOf(x.h))
}

// decidesOnForgery bounds the chance that an honest agent, picked at random, does so without the alarm.
// It must hold the forgery, get no push from those who do not, and pass Verification. A rival
// with k = 0 can only make the holders fewer, and so the first two less likely.
func (x attack) decidesOnForgery() odds.Bounds {
	holdsUnchallenged := x.spreads.Plus(x.holders.UnfinishedAnd(func(holders int) odds.Bounds {
		return odds.Ratio(holders-x.t, x.h).Times(x.miss(x.a-holders, 1))
	}))
	passes := x.average(func(r reception) odds.Bounds { return x.passes(1, r) })
	return odds.Bounds{Low: passes.unrivalled.Low, High: passes.always.High}.Times(holdsUnchallenged)
}

// addAlarm replaces the bounds that hold without the alarm. Their upper ends still hold, as it only adds failures.
func (x attack) addAlarm(ctx context.Context, run *measure.Bounded) error {
	reach, err := x.engine.holders(ctx, chain{agents: x.h, start: 1})
	if err != nil {
		return err
	}
	// An agent decides although another has caught the forgery only if not all reach it, and those who do pass.
	known := map[reception]odds.Bounds{}
	unwarned := func(r reception) odds.Bounds {
		if _, ok := known[r]; !ok {
			known[r] = reach.UnfinishedAndAll(x.passes(1, r))
		}
		return known[r]
	}
	reachedByAll := reach.Finished()
	decides := x.average(func(r reception) odds.Bounds {
		return unwarned(r).Plus(reachedByAll.Times(x.passes(x.h, r)))
	})
	misleads := x.average(func(r reception) odds.Bounds {
		return unwarned(r).AnyOf(x.h).Meet(x.catches(x.h, r).Part())
	})

	overlooksDivide := x.resisted.Times(unreached(reach, x.h))
	convinced := x.inSweep(decides).Plus(x.outsideSweep(decides).Meet(overlooksDivide))
	run.Convinced = convinced.Meet(run.Convinced.Part())
	misled := x.inSweep(misleads).Plus(x.resisted.Times(x.someoneDecides(reach, x.h)))
	run.Misled = misled.Meet(run.Misled.Part())
	return nil
}
