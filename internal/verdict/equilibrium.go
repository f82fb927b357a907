package verdict

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// AwaitsMerge is why a shard leaves a verdict that rests on statistics unknown.
const AwaitsMerge = "one shard does not decide it: merge them all"

// equilibrium returns the verdict that follows from the gains of the attacks, and its detail.
func (r *Report) equilibrium(runs []*measure.Weights) (properties.Verdict, string) {
	if r.Rates.Partial {
		return properties.Unknown, AwaitsMerge
	}
	limit := fmt.Sprintf("ε = %.3g at χ = %g", r.Result.Epsilon, r.Job.Chi)
	if paying := r.payingAttacks(); len(paying) > 0 {
		return properties.Violated, strings.Join(paying, "; ") + ", above " + limit
	}
	if r.Result.Mode == properties.Sampled {
		return r.sampledEquilibrium(runs, limit)
	}
	return r.exactEquilibrium(limit)
}

// payingAttacks describes each strategy that is shown to gain more than ε.
func (r *Report) payingAttacks() []string {
	var paying []string
	for _, a := range r.Result.Attacks {
		if a.Gain.Pays {
			gain := words.AtLeast(a.Gain.Low, 3)
			paying = append(paying, fmt.Sprintf("%s pays: every member gains at least %s", a.Strategy, gain))
		}
	}
	return paying
}

// sampledEquilibrium is for a sampled check in which no strategy is shown to pay.
func (r *Report) sampledEquilibrium(runs []*measure.Weights, limit string) (properties.Verdict, string) {
	if slices.ContainsFunc(runs, r.Rates.TooFewTrials) {
		return properties.Unknown, "too few trials to show even a gain of one half: use more"
	}
	couldMiss := r.Result.Epsilon
	for _, a := range r.Result.Attacks {
		couldMiss = max(couldMiss, a.Gain.High)
	}
	const format = "no strategy tried is shown to gain over %s; a gain up to %s could be missed"
	return properties.Passed, fmt.Sprintf(format, limit, words.AtMost(couldMiss, 2))
}

// exactEquilibrium is for an exhaustive check in which no strategy is shown to pay.
func (r *Report) exactEquilibrium(limit string) (properties.Verdict, string) {
	var undecided []string
	for _, a := range r.Result.Attacks {
		onlyBounded := a.Gain.Low < a.Gain.High
		if onlyBounded && a.Gain.High > r.Result.Epsilon {
			undecided = append(undecided, a.Strategy)
		}
	}
	if len(undecided) > 0 {
		const format = "the bounds on the gain of %s lie on both sides of %s: sample instead"
		return properties.Unknown, fmt.Sprintf(format, strings.Join(undecided, ", "), limit)
	}
	return properties.Passed, "no strategy tried gains over " + limit + "; others might"
}
