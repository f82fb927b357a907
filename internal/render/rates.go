package render

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// isMeasured reports whether any execution stands behind a probability.
func isMeasured(p properties.Probability) bool { return p.Exact != nil || p.Trials > 0 }

// isUnseen is true of what no sample showed. That is no reason to call it 0.
func isUnseen(p properties.Probability) bool { return p.Exact == nil && p.Count == 0 }

// happens reports whether an event is known to be possible.
func happens(p properties.Probability) bool {
	return p.Count > 0 || p.Exact != nil && p.Exact.Sign() > 0
}

// counted returns a sampled rate with its 95% interval.
func counted(count, trials int64) properties.Probability {
	const eachTail = 0.025
	i := stats.ClopperPearson(count, trials, eachTail)
	return properties.Probability{Value: i.Value, Count: count, Trials: trials, Low: i.Low, High: i.High}
}

// rate writes a probability for the full text, with its interval if it was sampled.
func rate(p properties.Probability) string {
	switch {
	case !isMeasured(p):
		return "-"
	case p.Exact != nil || isUnseen(p):
		return p.String()
	}
	return p.String() + " " + words.Interval(p.Low, p.High)
}

// The significant digits of a percentage on a screen.
const (
	riskDigits = 2
	winDigits  = 3
)

// leastPercent is the smallest exact probability that reads well as a percentage.
const leastPercent = 1e-6

// percent writes a probability for a screen.
func percent(p properties.Probability, digits int) string {
	switch {
	case !isMeasured(p):
		return "-"
	case isUnseen(p):
		return "under " + percentUp(p.High, riskDigits)
	case p.Exact != nil && happens(p) && p.Value < leastPercent:
		return oneIn(p.Exact)
	case p.Exact != nil && p.Value == 1 && !p.Exact.IsInt():
		return "almost 100%"
	}
	return words.Percent(p.Value, digits)
}

// percentUp writes an upper bound.
func percentUp(bound float64, digits int) string {
	return words.Percent(words.Up(bound, digits), digits)
}

// percentOrRange writes a sampled rate as its interval, rounded outwards, since
// a few samples would not bear out one figure.
func percentOrRange(p properties.Probability) string {
	if p.Exact != nil || isUnseen(p) {
		return percent(p, riskDigits)
	}
	return words.Percent(words.Down(p.Low, riskDigits), riskDigits) + " to " + percentUp(p.High, riskDigits)
}

// oneIn writes a tiny probability, even one that a float64 cannot hold, as "1 in 1.5 × 10^11".
func oneIn(p *big.Rat) string {
	inverse := new(big.Float).SetPrec(64).SetRat(new(big.Rat).Inv(p))
	mantissa, exponent, _ := strings.Cut(inverse.Text('e', 1), "e+")
	return fmt.Sprintf("1 in %s × 10^%s", mantissa, strings.TrimLeft(exponent, "0"))
}
