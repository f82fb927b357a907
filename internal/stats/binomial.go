package stats

import "math"

// In this file a rate p is kept as its log-odds, ln(p/(1-p)), which has all its digits near 0 and near 1.

func rateOf(logOdds float64) float64 { return 1 / (1 + math.Exp(-logOdds)) }

// lowestLogOdds returns the log-odds at which k or more events in n trials have the
// probability tail. The logarithm of that probability is concave in them, so
// Newton's method converges. gonum's beta quantile does not, in small tails.
func lowestLogOdds(k, n, tail float64) float64 {
	const (
		maxSteps  = 100
		tolerance = 1e-9
	)
	switch k {
	case 0:
		return math.Inf(-1)
	case n:
		return -math.Log(math.Expm1(-math.Log(tail) / n)) // solves pⁿ = tail
	}
	logOdds := math.Log(k / (n - k))
	for range maxSteps {
		logTail, slope := upperTail(k, n, logOdds)
		step := (logTail - math.Log(tail)) / slope
		logOdds -= step
		if math.Abs(step) < tolerance {
			break
		}
	}
	return logOdds
}

// upperTail returns the logarithm of the probability of k or more events in n
// trials, and its derivative in the log-odds. k must not be below their mean.
func upperTail(k, n, logOdds float64) (logTail, slope float64) {
	const negligible = 1e-17
	odds := math.Exp(logOdds)

	// Each term is the probability of j events, over that of k. They only fall.
	sum := 0.0
	term := 1.0
	for j := k; term > negligible*sum; j++ {
		sum += term
		term *= (n - j) / (j + 1) * odds
	}
	logExactlyK := logChoose(n, k) - k*math.Log1p(1/odds) - (n-k)*math.Log1p(odds)
	return logExactlyK + math.Log(sum), k / (1 + odds) / sum
}

// bothTails returns the probability that the events in n trials, at the rate p, are as far from their mean as k.
func bothTails(k, n, p float64) float64 {
	atLeast := func(events, logOdds float64) float64 {
		if events > n {
			return 0
		}
		logTail, _ := upperTail(events, n, logOdds)
		return math.Exp(logTail)
	}
	logOdds := math.Log(p / (1 - p))
	distance := math.Abs(k-n*p) * (1 - 1e-9) // a little less, so that rounding cannot leave out k itself
	tooMany := atLeast(math.Ceil(n*p+distance), logOdds)
	tooFew := atLeast(math.Ceil(n-n*p+distance), -logOdds) // that is, too many of the other trials
	return min(tooMany+tooFew, 1)
}

func logChoose(n, k float64) float64 {
	const stirlingFrom = 1e4
	k = min(k, n-k)
	if n < stirlingFrom {
		return logFactorial(n) - logFactorial(n-k) - logFactorial(k)
	}
	// Stirling's series for n!/(n-k)!, where a difference of two large logarithms would lose digits.
	return k*math.Log(n) - (n-k+0.5)*math.Log1p(-k/n) - k + (1/n-1/(n-k))/12 - logFactorial(k)
}

func logFactorial(n float64) float64 {
	value, _ := math.Lgamma(n + 1)
	return value
}
