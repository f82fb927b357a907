// Package stats has the intervals and tests behind sampled verdicts.
//
// [ClopperPearson] bounds one rate, and [Difference] the gap between two.
// [Pearson] tests whether several counts are in given proportions.
package stats

import "math"

const (
	// Significance is the highest chance of a false alarm in any one sampled verdict.
	Significance = 0.001
	// Tail95 is the chance that each end of a 95% interval misses the true rate.
	Tail95 = 0.025
)

// Interval is an estimate with its bounds.
type Interval struct{ Value, Low, High float64 }

// ClopperPearson returns the rate count/trials, with bounds that each miss the
// true rate with probability at most tail, which is below one half.
func ClopperPearson(count, trials int64, tail float64) Interval {
	if trials == 0 {
		return Interval{Value: 0, Low: 0, High: 1}
	}
	k, n := float64(count), float64(trials)
	return Interval{
		Value: k / n,
		Low:   rateOf(lowestLogOdds(k, n, tail)),
		High:  rateOf(-lowestLogOdds(n-k, n, tail)), // from the lower bound for the other trials
	}
}

// Less returns i - weight·j, with bounds that hold however the two are correlated.
func (i Interval) Less(weight float64, j Interval) Interval {
	return Interval{
		Value: i.Value - weight*j.Value,
		Low:   i.Low - weight*j.High,
		High:  i.High - weight*j.Low,
	}
}

// Difference returns i - j for independent estimates. Each margin is the root of the
// sum of two squared margins (the MOVER interval). That is an approximation, so a
// test sums its rate of false alarms exactly, on a grid of sizes and rates.
func Difference(i, j Interval) Interval {
	value := i.Value - j.Value
	return Interval{
		Value: value,
		Low:   value - math.Hypot(i.Value-i.Low, j.High-j.Value),
		High:  value + math.Hypot(i.High-i.Value, j.Value-j.Low),
	}
}
