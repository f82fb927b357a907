package verdict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// AwaitsMerge is why a shard leaves a verdict that rests on statistics unknown.
const AwaitsMerge = "one shard does not decide it: merge them all"

func (r *Report) ruleEquilibrium(runs []*measure.Weights) {
	sampled := r.Result.Mode == properties.Sampled
	var paying, open []string
	for _, a := range r.Result.Attacks {
		switch g := a.Gain; {
		case g.Pays:
			paying = append(paying, fmt.Sprintf("%s pays: every member gains at least %s", a.Strategy, words.AtLeast(g.Low, 3)))
		case !sampled && g.Low < g.High && g.High > r.Result.Epsilon:
			open = append(open, a.Strategy)
		}
	}
	limit := fmt.Sprintf("ε = %.3g at χ = %g", r.Result.Epsilon, r.Job.Chi)
	switch {
	case r.Scale.Partial:
		r.Rule(properties.Equilibrium, properties.Unknown, AwaitsMerge)
	case len(paying) > 0:
		r.Rule(properties.Equilibrium, properties.Violated, strings.Join(paying, "; ")+", above "+limit)
	case len(open) > 0:
		r.Rule(properties.Equilibrium, properties.Unknown,
			fmt.Sprintf("the bounds on the gain of %s lie on both sides of %s: sample instead", strings.Join(open, ", "), limit))
	case sampled && slices.ContainsFunc(runs, r.Scale.Blind):
		r.Rule(properties.Equilibrium, properties.Unknown, "too few trials to show even a gain of one half: use more")
	case sampled:
		widest := slices.MaxFunc(r.Result.Attacks, func(a, b properties.Attack) int { return cmp.Compare(a.Gain.High, b.Gain.High) })
		r.Rule(properties.Equilibrium, properties.Passed,
			fmt.Sprintf("no strategy tried is shown to gain over %s; a gain up to %s could be missed", limit,
				words.AtMost(max(widest.Gain.High, r.Result.Epsilon), 2)))
	default:
		r.Rule(properties.Equilibrium, properties.Passed, "no strategy tried gains over "+limit+"; others might")
	}
}
