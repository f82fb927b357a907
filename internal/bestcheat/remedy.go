package bestcheat

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// remedy is a change to an instance that is not safe, and what the change achieves.
type remedy struct {
	kind          remedyKind
	flags         []string
	standardRules bool // the job's changed rules must go too

	ceiling        float64 // after the change, for lowersCeiling
	whyUnconfirmed error   // for unconfirmed
}

type remedyKind int

const (
	noneFound      remedyKind = iota // no change that was tried helps
	makesSafe                        // the ceiling is then within ε of the share
	lowersCeiling                    // but not that far
	unconfirmed                      // the running model does not bear out the new ceiling
	interrupted                      // before it could be confirmed
	worthTrying                      // the network has no ceiling, but the flags stop the cheat that was found
	noneForNetwork                   // the network has no ceiling, and no flag is known to help
)

// findRemedy looks for the least change that the ceiling shows to be safe. It turns on
// all the checks, then seals the votes, then adds rounds, and stops as soon as that is enough.
func findRemedy(ctx context.Context, r *verdict.Report) remedy {
	cfg := r.Job.Config
	best := r.Result.BestCheat
	epsilon := r.Result.Epsilon

	var flags []string
	if cfg.Verify != model.Strict {
		cfg.Verify = model.Strict
		flags = append(flags, "-verify strict")
	}
	if _, err := ceiling.Of(cfg); err != nil {
		return remedyWithoutCeiling(cfg, best.Strategy, flags)
	}
	if !cfg.Sealed && !safeAndWorking(cfg, epsilon) {
		cfg.Sealed = true
		flags = append(flags, "-sealed")
	}
	if !safeAndWorking(cfg, epsilon) {
		if q, ok := fewestSafeRounds(cfg, epsilon); ok {
			cfg.Q = q
			flags = append(flags, fmt.Sprint("-q ", q))
		}
	}

	bound, _ := ceiling.Of(cfg) // neither sealing nor more rounds takes the ceiling away
	lower := bound.Ceiling < 1 && (best.Ceiling == nil || bound.Ceiling < *best.Ceiling)
	found := remedy{flags: flags, standardRules: len(r.Result.Rules) > 0, ceiling: bound.Ceiling}
	switch {
	case safeAndWorking(cfg, epsilon):
		found.kind = makesSafe
	case lower && len(flags) > 0:
		found.kind = lowersCeiling
	default:
		return remedy{kind: noneFound}
	}
	return found.confirmedOn(ctx, cfg)
}

// remedyWithoutCeiling names only what stops the cheat that was found.
func remedyWithoutCeiling(cfg model.Config, cheat string, flags []string) remedy {
	readsVotes := cheat == Spoil || cheat == "late-commit"
	if readsVotes && !cfg.Sealed {
		flags = append(flags, "-sealed")
	}
	if len(flags) == 0 {
		return remedy{kind: noneForNetwork}
	}
	return remedy{kind: worthTrying, flags: flags}
}

// confirmedOn keeps a remedy's promise only if the running model bears out the ceiling of the changed instance.
func (r remedy) confirmedOn(ctx context.Context, changed model.Config) remedy {
	_, err := ceiling.Confirmed(ctx, properties.Job{Config: changed})
	if ctx.Err() != nil {
		r.kind = interrupted
	} else if err != nil {
		r.kind = unconfirmed
		r.whyUnconfirmed = err
	}
	return r
}

// safeAndWorking is false of an instance that is safe only because its elections fail, which is no remedy.
func safeAndWorking(cfg model.Config, epsilon float64) bool {
	bound, err := ceiling.Of(cfg)
	return err == nil && bound.Safe(epsilon) && !bound.Unspread(epsilon)
}

// fewestSafeRounds returns the least q above cfg's that makes a sealed instance safe.
// More rounds never hurt there, so it doubles q and then bisects.
func fewestSafeRounds(cfg model.Config, epsilon float64) (int, bool) {
	const giveUpAbove = 1000
	withRounds := func(q int) model.Config {
		changed := cfg
		changed.Q = q
		return changed
	}
	tooFew, enough := cfg.Q, 2*cfg.Q
	for !safeAndWorking(withRounds(enough), epsilon) {
		if enough > giveUpAbove {
			return 0, false
		}
		tooFew = enough
		enough *= 2
	}
	for enough-tooFew > 1 {
		middle := (tooFew + enough) / 2
		if safeAndWorking(withRounds(middle), epsilon) {
			enough = middle
		} else {
			tooFew = middle
		}
	}
	return enough, withRounds(enough).Validate() == nil
}
