package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// Significance is the highest chance of a false alarm in any one sampled verdict.
const Significance = 0.001

const (
	leastExpected = 5
	power         = 0.9
	powerQuantile = 1.2816 // of the normal distribution
)

// Fit is Pearson's test of counts against weights.
type Fit struct {
	Statistic float64
	Degrees   int // 0 if the counts are too few to make two pools
	PValue    float64
	// Moving the heaviest pool's Share by Detectable is caught about nine times in ten.
	Share, Detectable float64
}

type pool struct{ count, weight float64 }

// Pearson tests whether counts are in proportion to weights. Neighbours are
// pooled until each pool expects five, by the weights and the total alone.
// A p-value is below Significance by chance at most that often.
func Pearson(counts, weights []int64) Fit {
	pools, total := pooled(counts, weights)
	if pools == nil {
		return Fit{PValue: 1}
	}
	fit := Fit{Degrees: len(pools) - 1, Statistic: chiSquare(pools, total)}
	fit.PValue = confirmed(pools, total, fit.Statistic, survival(float64(fit.Degrees), fit.Statistic))
	fit.Share = slices.MaxFunc(pools, func(a, b pool) int { return int(a.weight - b.weight) }).weight / total.weight
	// Moving a share s by δ, and the others in proportion, gives noncentrality N·δ²/(s(1-s)).
	deviation := func(share float64) float64 { return math.Sqrt(share * (1 - share) / total.count) }
	rarer := min(fit.Share, 1-fit.Share)
	plain := math.Sqrt(noncentrality(float64(fit.Degrees))) * deviation(rarer)
	// That takes the spread to be unchanged, but a rare pool that wins more also varies more.
	for range 8 {
		fit.Detectable = plain + powerQuantile*(deviation(min(0.5, rarer+fit.Detectable))-deviation(rarer))
	}
	return fit
}

// pooled returns no pools unless there are at least two.
func pooled(counts, weights []int64) (pools []pool, total pool) {
	var open pool
	for i := range counts {
		total = pool{total.count + float64(counts[i]), total.weight + float64(weights[i])}
	}
	for i := range counts {
		open = pool{open.count + float64(counts[i]), open.weight + float64(weights[i])}
		if total.count*open.weight >= leastExpected*total.weight {
			pools, open = append(pools, open), pool{}
		}
	}
	if len(pools) < 2 {
		return nil, total
	}
	last := &pools[len(pools)-1]
	*last = pool{last.count + open.count, last.weight + open.weight}
	return pools, total
}

func chiSquare(pools []pool, total pool) (statistic float64) {
	for _, p := range pools {
		expected := total.count * p.weight / total.weight
		statistic += (p.count - expected) * (p.count - expected) / expected
	}
	return statistic
}

func survival(degrees, x float64) float64 { return mathext.GammaIncRegComp(degrees/2, x/2) }

// noncentrality returns the λ at which the test reaches its power. A noncentral
// chi-square is a Poisson(λ/2) mixture of central ones.
func noncentrality(degrees float64) float64 {
	critical := 2 * mathext.GammaIncRegCompInv(degrees/2, Significance)
	low, high := 0.0, 50+10*math.Sqrt(degrees)
	for range 40 {
		mean, rejected := (low+high)/4, 0.0
		spread := 10 + 8*math.Sqrt(mean)
		for j := max(0, math.Floor(mean-spread)); j < mean+spread; j++ {
			rejected += math.Exp(j*math.Log(mean)-mean-logFactorial(j)) * survival(degrees+2*j, critical)
		}
		if rejected < power {
			low = 2 * mean
		} else {
			high = 2 * mean
		}
	}
	return high
}
