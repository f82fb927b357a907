// Package enumerate accounts for every execution of an instance, in exact
// fractions. docs/method.md says why each reduction is exact.
package enumerate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/internal/engines/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Check covers every execution of a job.
//
// It uses the reduced engine if the strategies are single forgers and the rules
// meet its premises, and otherwise the unreduced one. If the rules are the
// obstacle and the instance is too large for that, it reports the violations
// that it can find and leaves the rest unknown. A job that is too large is
// refused at once. If ctx ends, the result is incomplete and the error is nil.
func Check(ctx context.Context, job properties.Job) (*properties.Result, error) {
	return check(ctx, job, false)
}

// Unreduced is Check by running the model on every choice sequence, which
// assumes nothing of the rules but suits only tiny instances.
func Unreduced(ctx context.Context, job properties.Job) (*properties.Result, error) {
	return check(ctx, job, true)
}

// Validate returns the error with which Check would refuse a job, without running it.
func Validate(job properties.Job) error {
	_, _, err := accept(job, false)
	return err
}

func accept(job properties.Job, unreduced bool) (*verdict.Report, bool, error) {
	r, err := verdict.New(job, properties.Exhaustive)
	if err != nil {
		return nil, false, err
	}
	forgers := strategy.Forgers(job.Config)
	other := slices.IndexFunc(r.Job.Strategies, func(s model.Strategy) bool { return !slices.Contains(forgers, s) })
	switch {
	case unreduced:
		err = fitsUnreduced(job.Config)
	case other < 0:
		err = fitsReduced(r.Job)
	default:
		if err = fitsUnreduced(job.Config); err != nil {
			err = fmt.Errorf("strategy %s is not a single forger, so it needs the unreduced engine, and %w", r.Job.Strategies[other].Name(), err)
		}
	}
	return r, unreduced || other >= 0, err
}

func check(ctx context.Context, job properties.Job, unreduced bool) (_ *properties.Result, err error) {
	defer verdict.Survive(&err)
	r, unreduced, err := accept(job, unreduced)
	if err != nil {
		return nil, err
	}
	if err := r.ProbeOut(); err != nil {
		return nil, err
	}
	r.Result.Coverage = &properties.Coverage{Engine: "none", ExecutionsLog10: log10Executions(job.Config)}
	err = cover(ctx, r, unreduced)
	if err == nil && job.Config.Coalition > 0 {
		err = ruleForgery(ctx, r)
	}
	if err == nil {
		err = witnessRisks(ctx, r)
	}
	switch {
	case ctx.Err() != nil:
		return r.Finish("interrupted before the check was complete"), nil //nolint:nilerr // an interruption is a result
	case err != nil:
		return nil, err
	}
	return r.Finish(""), nil
}

// log10Executions counts four peers and one vote for each active agent and round.
func log10Executions(cfg model.Config) float64 {
	return float64(cfg.Active()*cfg.Q) * (4*math.Log10(float64(cfg.N)) + math.Log10(float64(cfg.M)))
}

func cover(ctx context.Context, r *verdict.Report, unreduced bool) error {
	if unreduced {
		return coverUnreduced(ctx, r)
	}
	found, err := testPremises(ctx, r)
	switch {
	case err != nil:
		return err
	case found.tally == "" && found.others == "":
		return coverReduced(ctx, r, found.conflicts)
	case fitsUnreduced(r.Job.Config) == nil:
		return coverUnreduced(ctx, r)
	}
	for _, p := range r.Result.Properties {
		r.Rule(p.Name, properties.Unknown,
			"the reduction does not apply, as "+cmp.Or(found.tally, found.others)+": sample, or take a tiny instance")
	}
	if found.others == "" {
		ruleFairnessOfTally(ctx, r)
	}
	return nil
}

// prove gives the verdicts of an engine that has accounted for every execution
// and has already reported the violations among them.
func prove(r *verdict.Report, runs []*verdict.Weights, slack *big.Int) error {
	for _, w := range runs {
		if sum(w.Consensus, w.Failure, w.Split).Cmp(w.Total) != 0 {
			return errLostWeight
		}
	}
	r.Measure(runs, slack)
	everywhere := "in every execution, " + r.Scope()
	r.Rule(properties.Termination, properties.Proved, everywhere)
	r.Rule(properties.Validity, properties.Proved, "in every execution with no coalition")
	r.Rule(properties.Agreement, properties.Proved, everywhere)
	if runs[0].Good.Sign() == 0 {
		r.Rule(properties.Agreement, properties.Unknown, noneGood)
	}
	ruleFairness(r, runs[0].GoodWins, runs[0].Good)
	return nil
}

func witnessRisks(ctx context.Context, r *verdict.Report) error {
	risks := r.Result.Risks // in the order of the runs; none if nothing was measured
	for _, s := range r.Runs() {
		for _, name := range verdict.Risks(s) {
			if len(risks) == 0 {
				return nil
			}
			if risks[0].Probability.Exact.Sign() > 0 {
				if err := r.Witness(ctx, name, r.Case(s, nil)); err != nil {
					return err
				}
			}
			risks = risks[1:]
		}
	}
	return nil
}
