package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
)

// rare tests a claim that bad executions are avoided "with high probability", at the
// largest size. The paper names no exponent, so there is room between the two verdicts:
// a rate shown to be below 1/√n supports it, and one shown to be above 1/2 contradicts it.
func rare(what string, runs []*run, bad event) Finding {
	set := collect(what, "1/√n", runs, func(r *run) []rate {
		return []rate{r.rate(bad, always, 1/math.Sqrt(float64(r.cfg.N)))}
	})
	atLargest := set.atSize(set.largestSize())
	small := highest(set.atSize(smallestN), stats.Tail95)
	large := highest(atLargest, stats.Tail95)
	f := Finding{
		Verdict: Supported,
		Measurement: fmt.Sprintf("%s: %v %s, and %v %s, where 1/√n = %.2g",
			what, small, small.run.where(), large, large.run.where(), large.bound),
		Series: set.series(AgainstN),
	}
	// Each rate at the largest size could err on either side.
	shown := large.interval(stats.Significance / float64(2*len(atLargest)))
	switch {
	case shown.Low > 0.5:
		f.Verdict = Contradicted
		f.Command = large.run.command("")
	case shown.High > large.bound:
		f.Verdict = Unknown
		f.Measurement += "; that is not shown to be below it: use more trials, or a larger n or γ"
	}
	return f
}

// highest returns the rate whose interval reaches furthest up.
func highest(rates []rate, tail float64) rate {
	return slices.MaxFunc(rates, func(a, b rate) int {
		return cmp.Compare(a.interval(tail).High, b.interval(tail).High)
	})
}

// sides is the number of sides on which a rate can break its claim.
type sides int

const (
	atMost  sides = 1
	exactly sides = 2
)

// compare tests every rate against its bound. Each side of each interval gets
// level/(sides · rates), so all together raise a false alarm with chance at most level.
func (s rateSet) compare(claimed sides, level float64) Finding {
	tail := level / float64(int(claimed)*len(s.rates))
	// gap is how far a rate is shown to lie from what is claimed, if that is positive.
	gap := func(r rate) float64 {
		shown := r.interval(tail)
		if claimed == exactly {
			return max(shown.Low-r.bound, r.bound-shown.High)
		}
		return shown.Low - r.bound
	}
	broken := lists.Filter(s.rates, func(r rate) bool { return gap(r) > 0 })
	if len(broken) == 0 {
		return s.uncontradicted(tail)
	}
	// The largest size says most about a claim for large n.
	worst := slices.MaxFunc(broken, func(a, b rate) int {
		return cmp.Or(cmp.Compare(a.run.cfg.N, b.run.cfg.N), cmp.Compare(gap(a), gap(b)))
	})
	return Finding{
		Verdict:     Contradicted,
		Measurement: s.describe(worst) + "; at some size it fails for " + listStrategies(broken),
		Command:     worst.run.command(""),
		Series:      s.series(AgainstN),
	}
}

// uncontradicted is the finding when no rate breaks the claim. That supports it only
// if a run at the largest size had enough trials. The rate that could be missed is rounded up.
func (s rateSet) uncontradicted(tail float64) Finding {
	tested := lists.Filter(s.atSize(s.largestSize()), func(r rate) bool {
		return r.hasEnoughTrials() && !r.isOfRivalColor()
	})
	if len(tested) == 0 {
		return s.tooFewTrials()
	}
	top := highest(tested, tail)
	text := fmt.Sprintf("%s; a rate up to %s could be missed",
		s.describe(top), words.AtMost(top.interval(tail).High, 2))
	if top.run.strategy != nil {
		text = fmt.Sprintf("the highest of %s: %s", words.Count(len(tested), "run"), text)
	}
	return Finding{Verdict: Supported, Measurement: text, Series: s.series(AgainstN)}
}

func (s rateSet) tooFewTrials() Finding {
	const text = "the premise held in too few executions at n = %d: use more trials, or a larger γ"
	return Finding{Verdict: Unknown, Measurement: fmt.Sprintf(text, s.largestSize()), Series: s.series(AgainstN)}
}

// both is the finding on a claim in two parts.
func both(a, b Finding) Finding {
	return Finding{
		Verdict:     worstOf(a.Verdict, b.Verdict),
		Measurement: a.Measurement + "; " + b.Measurement,
		Command:     cmp.Or(a.Command, b.Command),
		Series:      slices.Concat(a.Series, b.Series),
	}
}
