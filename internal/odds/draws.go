package odds

import "math"

// This file bounds the chances of uniform draws from n values: the peers of a
// phase, or the sums of the votes.

// Avoid bounds the chance that none of some draws is among some given values: (1 − given/n)^draws.
func Avoid[Count ~int | ~uint64](given, n Count, draws int64) Bounds {
	switch {
	case given == 0 || draws == 0:
		return Certain
	case given == n:
		return Bounds{}
	}
	return Near(math.Exp(float64(draws) * logAvoid(given, n)))
}

// Hit bounds the opposite of [Avoid], and keeps its digits when it is small.
func Hit[Count ~int | ~uint64](given, n Count, draws int64) Bounds {
	switch {
	case given == 0 || draws == 0:
		return Bounds{}
	case given == n:
		return Certain
	}
	return Near(-math.Expm1(float64(draws) * logAvoid(given, n)))
}

// logAvoid returns ln(1 − given/n), within a few roundings. An exponent that does not
// underflow is above −700, so the error that it hands to [Near] is below 1e-12.
func logAvoid[Count ~int | ~uint64](given, n Count) float64 {
	if given > n/2 {
		return math.Log(float64(n-given) / float64(n))
	}
	return math.Log1p(-float64(given) / float64(n))
}

// mostLeftOut is the last term that [HitAll] takes. Where that is too few, the terms have cancelled all digits.
const mostLeftOut = 60

// HitAll bounds the chance that some draws from n labels hit each of some given labels.
func HitAll(given, n int, draws int64) Bounds {
	return HitAllAnd(given, n, draws, func(int) Bounds { return Certain })
}

// HitAllAnd is [HitAll] together with another event, which may depend on the same draws.
// That event must have the chance also(n − j) if the draws avoid any j of the given labels.
// By inclusion and exclusion, the result is
//
//	Σ for j = 0 … given of (−1)^j · C(given, j) · (1 − j/n)^draws · also(n − j)
//
// By Bonferroni's inequalities, the sum is too high after each even term and too low after
// each odd one. The best of each kind is kept. If many labels are likely to be missed,
// the terms cancel. But to hit one label makes it no likelier to hit another, so the
// chance is also at most that of hitting one, to the power of their number.
func HitAllAnd(given, n int, draws int64, also func(labels int) Bounds) Bounds {
	first := also(n)
	if given == 0 || first.IsZero() {
		return first
	}
	best := first.Part().Meet(Hit(1, n, draws).AllOf(given).Part())
	low, high := first.Low, first.High // of the sum so far, which need not be a chance
	sets := 1.0                        // C(given, j), whose roundings are within the slack
	for j := 1; j <= min(given, mostLeftOut); j++ {
		sets *= float64(given-j+1) / float64(j)
		each := Avoid(j, n, draws)
		if !each.IsZero() {
			each = each.Times(also(n - j))
		}
		least, most := sets*each.Low*(1-slack), sets*each.High*(1+slack)
		isOdd := j%2 == 1
		if isOdd {
			least, most = -most, -least
		}
		low = math.Nextafter(low+least, math.Inf(-1))
		high = math.Nextafter(high+most, math.Inf(1))

		if isOdd || j == given {
			best.Low = max(best.Low, low)
		}
		if !isOdd || j == given {
			best.High = min(best.High, high)
		}
		isSettled := !isOdd && most <= slack*best.Low
		if isSettled {
			break
		}
	}
	return outward(best.Low, best.High)
}

// Hitters bounds, for each v up to agents, the chance that exactly v of them hit a
// given label, if each makes some draws from n labels. With p the chance for one, it is
//
//	C(agents, v) · p^v · (1 − p)^(agents − v)
func Hitters(agents, n int, draws int64) []Bounds {
	law := make([]Bounds, agents+1)
	if n == 1 {
		law[agents] = Certain
		return law
	}
	logMiss := float64(draws) * logAvoid(1, n)
	logHit := math.Log(-math.Expm1(logMiss))
	logSets := 0.0 // ln C(agents, v)
	drift := 0.0   // bounds the error of logSets
	for v := range law {
		hits := float64(v) * logHit
		misses := float64(agents-v) * logMiss
		// Each of the v logarithms of p also has an error that does not shrink with it.
		margin := drift + 8*step*(math.Abs(logSets)-hits-misses+float64(v))
		exponent := logSets + hits + misses
		law[v] = Bounds{Low: Near(math.Exp(exponent - margin)).Low, High: Near(math.Exp(exponent + margin)).High}

		factor := math.Log(float64(agents-v) / float64(v+1))
		logSets += factor
		drift += step * (1 + math.Abs(factor) + math.Abs(logSets))
	}
	return law
}
