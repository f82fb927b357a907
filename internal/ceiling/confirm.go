package ceiling

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/parallel"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

const notAsAssumed = "the model is not as the ceiling assumes"

// Confirmed is [Of] for a job, once the running model has shown that it behaves
// as the argument assumes.
func Confirmed(ctx context.Context, job properties.Job) (Bound, error) {
	if changed := job.Rules.Changed(); len(changed) > 0 {
		list := strings.Join(changed, ", ")
		return Bound{}, fmt.Errorf("the ceiling needs the standard rules, and this run changes %s", list)
	}
	bound, err := OfContext(ctx, job.Config)
	if err != nil {
		return Bound{}, err
	}
	err = confirm(ctx, job.Config)
	if ctx.Err() != nil {
		return Bound{}, ctx.Err() // an examination that was cut short shows nothing
	}
	if err != nil {
		return Bound{}, err
	}
	return bound, nil
}

// confirm tests all that the argument assumes of the running model.
func confirm(ctx context.Context, cfg model.Config) error {
	if err := confirmReliable(ctx, cfg); err != nil || !OnNetwork(cfg) {
		return err
	}
	probe := probeOf(cfg)
	if err := confirmChances(ctx, probe, probe); err != nil {
		return err
	}
	return confirmForgery(ctx, probe)
}

// confirmReliable tests cfg on the complete graph without loss, as that is all that the examination models.
func confirmReliable(ctx context.Context, cfg model.Config) error {
	cfg.Graph = nil
	cfg.Loss = 0
	for cfg.Q > 1 && cfg.Validate() != nil {
		cfg.Q /= 2 // a plan may pass the limit on n·q
	}
	if err := confirmPremises(ctx, cfg); err != nil {
		return err
	}
	return confirmSeal(ctx, cfg)
}

// confirmPremises examines the mechanics, on which every step rests, and forgery, which step 3 needs.
func confirmPremises(ctx context.Context, cfg model.Config) error {
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return err
	}
	// Neither is cancelled by the other's error, so the reason given does not depend on timing.
	var inMechanics, inForgery string
	err = parallel.Do(ctx,
		func(context.Context) (err error) {
			inMechanics, err = premises.ExamineQuickly(ctx, p)
			return err
		},
		func(context.Context) (err error) {
			inForgery, err = premises.ExamineForgeries(ctx, p)
			return err
		},
	)
	if mismatch := cmp.Or(inMechanics, inForgery); mismatch != "" {
		return fmt.Errorf("%s: %s", notAsAssumed, mismatch)
	}
	return err
}
