package bestcheat

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// remedy is a change to an instance that is not safe, and what the change achieves.
type remedy struct {
	kind          remedyKind
	flags         []string
	changed       model.Config // the instance with them
	standardRules bool         // the job's changed rules must go too

	ceiling        float64 // after the change, for lowersCeiling
	whyUnconfirmed error   // for unconfirmed
	whyNoCeiling   error   // for noneForNetwork, if sealing the lists would only bring out another cause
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

const (
	sealFlag   = "-sealed"
	mostRounds = 2000 // that a remedy asks for, unless it only doubles q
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
	bound, err := ceiling.OfContext(ctx, cfg)
	if !cfg.Sealed && (err != nil || !safeAndWorking(bound, epsilon)) {
		cfg.Sealed = true
		flags = append(flags, sealFlag)
		bound, err = ceiling.OfContext(ctx, cfg)
	}
	if err != nil && errors.Is(err, ctx.Err()) {
		return remedy{kind: interrupted}
	}
	if err != nil {
		found := remedyWithoutCeiling(r.Job.Config, best.Strategy, flags, err)
		found.changed = cfg
		return found
	}
	if !safeAndWorking(bound, epsilon) {
		more := cfg
		more.Q = bound.FewestSafeRounds(epsilon, max(mostRounds, 2*cfg.Q))
		if more.Validate() == nil {
			cfg = more
			bound = bound.WithRounds(cfg.Q)
			flags = append(flags, fmt.Sprint("-q ", cfg.Q))
		}
	}

	lower := bound.Ceiling < 1 && (best.Ceiling == nil || bound.Ceiling < *best.Ceiling)
	found := remedy{flags: flags, changed: cfg, standardRules: len(r.Result.Rules) > 0, ceiling: bound.Ceiling}
	switch {
	case safeAndWorking(bound, epsilon):
		found.kind = makesSafe
	case lower && len(flags) > 0:
		found.kind = lowersCeiling
	default:
		return remedy{kind: noneFound}
	}
	return found.confirmed(ctx)
}

// remedyWithoutCeiling is for an instance that has no ceiling even with the flags.
// It names only those that stop the cheat that was found.
func remedyWithoutCeiling(cfg model.Config, cheat string, flags []string, why error) remedy {
	readsVotes := cheat == Spoil || cheat == "late-commit"
	helpful := slices.DeleteFunc(slices.Clone(flags), func(flag string) bool { return flag == sealFlag && !readsVotes })
	if len(helpful) > 0 {
		return remedy{kind: worthTrying, flags: helpful}
	}
	isNewCause := len(flags) > 0 && len(ceiling.Uncovered(cfg)) == 0
	if isNewCause {
		return remedy{kind: noneForNetwork, flags: flags, whyNoCeiling: why}
	}
	return remedy{kind: noneForNetwork}
}

// confirmed keeps a remedy's promise only if the running model bears out the ceiling of the changed instance.
func (r remedy) confirmed(ctx context.Context) remedy {
	_, err := ceiling.Confirmed(ctx, properties.Job{Config: r.changed})
	if ctx.Err() != nil {
		r.kind = interrupted
	} else if err != nil {
		r.kind = unconfirmed
		r.whyUnconfirmed = err
	}
	return r
}

// safeAndWorking is false of an instance that is safe only because its elections fail, which is no remedy.
func safeAndWorking(bound ceiling.Bound, epsilon float64) bool {
	return bound.Safe(epsilon) && !bound.Unspread(epsilon)
}
