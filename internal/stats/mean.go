package stats

import "math"

// MeanOfShares bounds the mean of a variable that lies between 0 and 1, from its mean in so many
// independent trials. Each bound is wrong with a chance of at most tail, whatever the distribution.
//
// It is Hoeffding's bound in its strong form: it keeps every mean whose relative
// entropy from the observed one is at most ln(1/tail) / trials.
func MeanOfShares(mean float64, trials int64, tail float64) Interval {
	if trials == 0 {
		return Interval{Value: 0, Low: 0, High: 1}
	}
	limit := -math.Log(tail) / float64(trials)
	return Interval{Value: mean, Low: firstRejected(mean, 0, limit), High: firstRejected(mean, 1, limit)}
}

// firstRejected bisects from the mean towards an end. It stops on a coarse grid, on the
// outer side, so that the last digit of a logarithm does not make machines differ.
func firstRejected(mean, end, limit float64) float64 {
	const halvings = 36
	kept, rejected := mean, end
	for range halvings {
		middle := (kept + rejected) / 2
		if relativeEntropy(mean, middle) > limit {
			rejected = middle
		} else {
			kept = middle
		}
	}
	return rejected
}

// relativeEntropy is that of a coin with bias p from one with bias q.
func relativeEntropy(p, q float64) float64 {
	var heads, tails float64
	if p > 0 {
		heads = p * math.Log(p/q)
	}
	if p < 1 {
		tails = (1 - p) * (math.Log1p(-p) - math.Log1p(-q))
	}
	return heads + tails
}
