// Package bestcheat rules on the best cheat, for every engine alike: it sets the
// best strategy that was run against the ceiling that none can pass.
package bestcheat

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Spoil names the strategy that is run unasked, as it nearly meets the ceiling.
const Spoil = "spoil"

// Inquiry is what is known of a job's best cheat before anything is run.
type Inquiry struct {
	// Unasked is to be run as well as the job's strategies, unless it is nil.
	Unasked model.Strategy

	bound   ceiling.Bound
	lacking error // why there is no ceiling
}

// Begin finds the ceiling of a report's job.
func Begin(ctx context.Context, r *verdict.Report) Inquiry {
	var in Inquiry
	if r.Result.BestCheat == nil {
		return in
	}
	in.bound, in.lacking = ceiling.Confirmed(ctx, r.Job)
	if !in.safe(r) && !slices.Contains(r.Result.Strategies, Spoil) {
		if spoil, err := strategy.Parse(Spoil, r.Job.Config); err == nil {
			in.Unasked = spoil[0]
		}
	}
	return in
}

func (in Inquiry) safe(r *verdict.Report) bool {
	return in.lacking == nil && in.bound.Safe(r.Result.Epsilon)
}

// attempt is how often a strategy made some member's colour win.
type attempt struct {
	model.Strategy
	wins properties.Probability
}

// Rule fills in the best cheat of a report whose properties have their verdicts.
// The wins of Unasked are nil unless all its trials were run. Rule also saves the
// trace of a violated equilibrium, and fails if a strategy is above the ceiling.
func (in Inquiry) Rule(ctx context.Context, r *verdict.Report, unasked *properties.Probability) error {
	best := r.Result.BestCheat
	if best == nil {
		return nil
	}
	if bug, ok := errors.AsType[*panics.Bug](in.lacking); ok {
		return bug
	}
	// Its premises imply every property but equilibrium, so a violation shows that the running model breaks one.
	for _, p := range r.Result.Properties {
		if in.lacking == nil && p.Verdict == properties.Violated && p.Name != properties.Equilibrium {
			in.lacking = fmt.Errorf("the ceiling needs the %s property, which is violated", p.Name)
		}
	}
	var tried []attempt
	for i, a := range r.Result.Attacks {
		tried = append(tried, attempt{r.Job.Strategies[i], a.CoalitionWins})
	}
	if unasked != nil {
		tried = append(tried, attempt{in.Unasked, *unasked})
	}
	if in.lacking == nil {
		best.Ceiling = &in.bound.Ceiling
		if a := highest(tried, new(big.Rat).SetFloat64(in.bound.Ceiling), ceiling.ImpossibleTail); a != nil {
			return fmt.Errorf("%s wins %v of elections, above the ceiling of %s that no strategy can pass: this is a bug in fairgossip, so please report it, with the flags",
				a.Name(), a.wins, words.AtMost(in.bound.Ceiling, 6))
		}
	}
	if r.Rates.Partial {
		tried = nil
	}
	share, tail := measure.Share(r.Protocol), stats.Significance/float64(max(1, len(tried)))
	exposing := highest(tried, new(big.Rat).Add(share, measure.Epsilon(r.Job)), tail)
	switch {
	case in.safe(r):
		best.Verdict = properties.Safe
	case exposing != nil:
		best.Verdict = properties.Exposed
	}
	a := cmp.Or(exposing, highest(tried, share, tail))
	if a != nil {
		best.Strategy, best.Wins = a.Name(), &a.wins
	}
	best.Detail = in.explain(ctx, r, in.Unasked != nil && unasked == nil)
	return trace(ctx, r, a)
}

// highest returns the attempt that wins most of those shown to be above a limit, or nil.
func highest(tried []attempt, limit *big.Rat, tail float64) (best *attempt) {
	for _, a := range tried {
		if measure.Above(a.wins, limit, tail) && (best == nil || a.wins.Value > best.wins.Value) {
			best = &a
		}
	}
	return best
}

// trace saves an election that the best cheat steals, and one for the strategy that pays most.
func trace(ctx context.Context, r *verdict.Report, best *attempt) (err error) {
	if best != nil {
		if r.Result.BestCheat.Trace, err = r.SaveStolenElection(ctx, best.Strategy); err != nil {
			return err
		}
	}
	equilibrium, paying := r.Property(properties.Equilibrium), -1
	for i, a := range r.Result.Attacks {
		if a.Gain.Pays && (paying < 0 || a.Gain.Value > r.Result.Attacks[paying].Gain.Value) {
			paying = i
		}
	}
	switch {
	case paying < 0:
	case r.Result.Strategies[paying] == r.Result.BestCheat.Strategy:
		equilibrium.Trace = r.Result.BestCheat.Trace
	default:
		equilibrium.Trace, err = r.SaveStolenElection(ctx, r.Job.Strategies[paying])
	}
	return err
}
