package stats

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	simulations    = 10_000
	simulationTail = 0.05 // the chance that the simulation's own error is above the margin allowed for it
	beyondDoubt    = 1e-8 // the curve is never wrong by the factor between this and Significance
)

// confirmedPValue returns the p-value of the pools. It is the chi-square curve's, unless
// that would raise an alarm and the true distribution of the counts gives a higher one.
//
// The curve is too thin far out, where alarms are raised: with a pool that
// expects five, it gives a quarter of the true probability. With two pools the
// true one can be summed. With more it is simulated.
func confirmedPValue(pools []pool, total pool, statistic, byCurve float64) float64 {
	if byCurve >= Significance {
		return byCurve
	}
	if len(pools) == 2 {
		exact := bothTails(pools[0].count, total.count, pools[0].weight/total.weight)
		return max(byCurve, exact)
	}
	if byCurve < beyondDoubt {
		return byCurve
	}
	asUneven := simulate(pools, total, statistic)
	if asUneven == 0 {
		return byCurve
	}
	return max(byCurve, ClopperPearson(asUneven, simulations, simulationTail).High)
}

// simulate draws fair samples, and counts those whose χ² reaches the statistic.
// Its seed comes from the data, so the same counts always get the same p-value.
func simulate(pools []pool, total pool, statistic float64) int64 {
	const roundingError = 1e-12
	random := rand.NewPCG(math.Float64bits(statistic), uint64(total.count))
	drawn := make([]pool, len(pools))
	var asUneven int64
	for range simulations {
		// Each pool in turn takes a binomial part of what is left.
		left := total
		for i, p := range pools {
			count := left.count
			if left.count > 0 && p.weight < left.weight {
				count = distuv.Binomial{N: left.count, P: p.weight / left.weight, Src: random}.Rand()
			}
			drawn[i] = pool{count: count, weight: p.weight}
			left.add(-count, -p.weight)
		}
		if chiSquare(drawn, total) >= statistic*(1-roundingError) {
			asUneven++
		}
	}
	return asUneven
}
