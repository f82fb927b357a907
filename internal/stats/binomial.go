// Package stats has the intervals and tests behind sampled verdicts.
package stats

import "math"

// Interval is an estimate with its bounds.
type Interval struct{ Value, Low, High float64 }

// ClopperPearson returns the rate count/trials, with bounds that each miss the
// true rate with probability at most tail, which is below one half.
func ClopperPearson(count, trials int64, tail float64) Interval {
	if trials == 0 {
		return Interval{0, 0, 1}
	}
	k, n := float64(count), float64(trials)
	// The upper bound for the events is the lower one for the other trials.
	return Interval{k / n, rate(lowestOdds(k, n, tail)), rate(-lowestOdds(n-k, n, tail))}
}

// A rate is kept as the logarithm of its odds, which has all its digits near 0 and near 1.
func rate(odds float64) float64 { return 1 / (1 + math.Exp(-odds)) }

// lowestOdds returns the odds at which k or more events in n trials have the
// probability tail. The logarithm of that probability is concave in them, so
// Newton's method converges. gonum's beta quantile does not, in small tails.
func lowestOdds(k, n, tail float64) float64 {
	switch k {
	case 0:
		return math.Inf(-1)
	case n:
		return -math.Log(math.Expm1(-math.Log(tail) / n))
	}
	odds := math.Log(k / (n - k))
	for range 100 {
		logTail, slope := atLeast(k, n, odds)
		step := (logTail - math.Log(tail)) / slope
		if odds -= step; math.Abs(step) < 1e-9 {
			break
		}
	}
	return odds
}

// atLeast returns the logarithm of the probability of k or more events, where k
// is not below their mean, and its derivative in the odds.
func atLeast(k, n, odds float64) (logTail, slope float64) {
	ratio, sum := math.Exp(odds), 0.0
	for j, term := k, 1.0; term > 1e-17*sum; j++ {
		sum += term
		term *= (n - j) / (j + 1) * ratio
	}
	logMass := logChoose(n, k) - k*math.Log1p(1/ratio) - (n-k)*math.Log1p(ratio)
	return logMass + math.Log(sum), k / (1 + ratio) / sum
}

func logChoose(n, k float64) float64 {
	k = min(k, n-k)
	if n < 1e4 {
		return logFactorial(n) - logFactorial(n-k) - logFactorial(k)
	}
	// Stirling's series for n!/(n-k)!, where a difference of two large logarithms would lose digits.
	return k*math.Log(n) - (n-k+0.5)*math.Log1p(-k/n) - k + (1/n-1/(n-k))/12 - logFactorial(k)
}

func logFactorial(n float64) float64 {
	value, _ := math.Lgamma(n + 1)
	return value
}

// Less returns i - weight·j, with bounds that hold however the two are correlated.
func (i Interval) Less(weight float64, j Interval) Interval {
	return Interval{i.Value - weight*j.Value, i.Low - weight*j.High, i.High - weight*j.Low}
}

// Difference returns i - j for independent estimates. Their margins add in
// quadrature (the MOVER interval).
func Difference(i, j Interval) Interval {
	d := i.Value - j.Value
	return Interval{d, d - math.Hypot(i.Value-i.Low, j.High-j.Value), d + math.Hypot(i.High-i.Value, j.Value-j.Low)}
}

// Tail95 is the chance that each end of a 95% interval misses the true rate.
const Tail95 = 0.025
