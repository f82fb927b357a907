package stats

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// The chi-square curve is too thin far out, where alarms are raised: with a pool
// that expects five, it gives a quarter of the true probability.

const (
	simulations = 10_000
	beyondDoubt = 1e-8 // the curve is never wrong by the factor between this and Significance
)

// confirmed returns the p-value of the pools. It is the curve's, unless that would
// raise an alarm and the true distribution of the counts gives a higher one.
func confirmed(pools []pool, total pool, statistic, curve float64) float64 {
	switch {
	case curve >= Significance:
		return curve
	case len(pools) == 2:
		return max(curve, twoSided(pools[0].count, total.count, pools[0].weight/total.weight))
	case curve < beyondDoubt:
		return curve
	}
	// An alarm must stand up to simulation, with a margin for that simulation's own error.
	random, drawn, as := rand.NewPCG(math.Float64bits(statistic), uint64(total.count)), make([]pool, len(pools)), int64(0)
	for range simulations {
		left := total
		for i, p := range pools {
			drawn[i] = pool{left.count, p.weight}
			if left.count > 0 && p.weight < left.weight {
				drawn[i].count = distuv.Binomial{N: left.count, P: p.weight / left.weight, Src: random}.Rand()
			}
			left = pool{left.count - drawn[i].count, left.weight - p.weight}
		}
		if chiSquare(drawn, total) >= statistic*(1-1e-12) {
			as++
		}
	}
	if as == 0 {
		return curve
	}
	return max(curve, ClopperPearson(as, simulations, 0.05).High)
}

// twoSided returns the probability that the events in n trials are as far from their mean as k.
func twoSided(k, n, p float64) (sum float64) {
	odds, off := math.Log(p/(1-p)), math.Abs(k-n*p)*(1-1e-9)
	for _, side := range [...]struct{ mean, odds float64 }{{n * p, odds}, {n - n*p, -odds}} {
		if from := math.Ceil(side.mean + off); from <= n {
			logTail, _ := atLeast(from, n, side.odds)
			sum += math.Exp(logTail)
		}
	}
	return min(sum, 1)
}
