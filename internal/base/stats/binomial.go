// Package stats has the intervals and tests behind sampled verdicts.
package stats

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Interval is an estimate with its bounds.
type Interval struct{ Value, Low, High float64 }

// ClopperPearson returns the rate count/trials, with bounds that each miss the
// true rate with probability at most tail.
func ClopperPearson(count, trials int64, tail float64) Interval {
	if trials == 0 {
		return Interval{0, 0, 1}
	}
	k, n := float64(count), float64(trials)
	// The two ends have closed forms, where the beta quantile has none.
	switch count {
	case 0:
		return Interval{0, 0, -math.Expm1(math.Log(tail) / n)}
	case trials:
		return Interval{1, math.Exp(math.Log(tail) / n), 1}
	}
	return Interval{k / n, mathext.InvRegIncBeta(k, n-k+1, tail), mathext.InvRegIncBeta(k+1, n-k, 1-tail)}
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
