package stats

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

const (
	leastExpected = 5      // the count that each pool must expect
	power         = 0.9    // the chance of catching a bias that is called detectable
	powerQuantile = 1.2816 // the standard normal distribution's quantile at that chance
)

// Fit is Pearson's test of counts against weights.
type Fit struct {
	Statistic float64
	Degrees   int // 0 if the counts are too few to make two pools
	PValue    float64
	// Moving the heaviest pool's Share by Detectable is caught about nine times in ten.
	Share, Detectable float64
}

// pool is some neighbouring counts and their weights, added up.
type pool struct{ count, weight float64 }

func (p *pool) add(count, weight float64) {
	p.count += count
	p.weight += weight
}

// Pearson tests whether counts are in proportion to weights. Neighbours are
// pooled until each pool expects five, by the weights and the total alone.
// A p-value is below Significance by chance at most that often.
func Pearson(counts, weights []int64) Fit {
	pools, total := makePools(counts, weights)
	if pools == nil {
		return Fit{PValue: 1}
	}
	degrees := len(pools) - 1
	statistic := chiSquare(pools, total)
	heaviest := 0.0
	for _, p := range pools {
		heaviest = max(heaviest, p.weight)
	}
	share := heaviest / total.weight
	return Fit{
		Statistic:  statistic,
		Degrees:    degrees,
		PValue:     confirmedPValue(pools, total, statistic, survival(float64(degrees), statistic)),
		Share:      share,
		Detectable: detectableBias(share, total.count, degrees),
	}
}

// makePools returns no pools unless there are at least two.
func makePools(counts, weights []int64) (pools []pool, total pool) {
	for i := range counts {
		total.add(float64(counts[i]), float64(weights[i]))
	}
	var filling pool
	for i := range counts {
		filling.add(float64(counts[i]), float64(weights[i]))
		expectsEnough := total.count*filling.weight >= leastExpected*total.weight
		if expectsEnough {
			pools = append(pools, filling)
			filling = pool{}
		}
	}
	if len(pools) < 2 {
		return nil, total
	}
	pools[len(pools)-1].add(filling.count, filling.weight) // what is left over
	return pools, total
}

func chiSquare(pools []pool, total pool) float64 {
	statistic := 0.0
	for _, p := range pools {
		expected := total.count * p.weight / total.weight
		statistic += (p.count - expected) * (p.count - expected) / expected
	}
	return statistic
}

// survival returns the chance that a chi-square variable is above x.
func survival(degrees, x float64) float64 { return mathext.GammaIncRegComp(degrees/2, x/2) }

// detectableBias returns how far one pool's share must move for the test to reach its power.
func detectableBias(share, samples float64, degrees int) float64 {
	deviation := func(share float64) float64 { return math.Sqrt(share * (1 - share) / samples) }
	rarer := min(share, 1-share)

	// Moving a share s by δ, and the others in proportion, gives the noncentrality samples·δ²/(s(1-s)).
	firstGuess := math.Sqrt(noncentrality(float64(degrees))) * deviation(rarer)

	// That takes the spread to be unchanged, but a rare pool that wins more also varies more.
	const refinements = 8
	bias := 0.0
	for range refinements {
		extraSpread := deviation(min(0.5, rarer+bias)) - deviation(rarer)
		bias = firstGuess + powerQuantile*extraSpread
	}
	return bias
}

// noncentrality finds by bisection the λ at which the test reaches its power.
func noncentrality(degrees float64) float64 {
	const bisections = 40
	critical := 2 * mathext.GammaIncRegCompInv(degrees/2, Significance)
	low, high := 0.0, 50+10*math.Sqrt(degrees)
	for range bisections {
		middle := (low + high) / 2
		if noncentralSurvival(degrees, middle, critical) < power {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// noncentralSurvival is survival for a noncentral chi-square variable, which is
// a Poisson(λ/2) mixture of central ones. Terms far from the mean are left out.
func noncentralSurvival(degrees, lambda, x float64) float64 {
	mean := lambda / 2
	reach := 10 + 8*math.Sqrt(mean)
	sum := 0.0
	for j := max(0, math.Floor(mean-reach)); j < mean+reach; j++ {
		poisson := math.Exp(j*math.Log(mean) - mean - logFactorial(j))
		sum += poisson * survival(degrees+2*j, x)
	}
	return sum
}
