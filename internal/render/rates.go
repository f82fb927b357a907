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
func isMeasured(p properties.Probability) bool { return !p.Sampled() || p.Trials > 0 }

// isUnseen is true of what no sample showed. That is no reason to call it 0.
func isUnseen(p properties.Probability) bool { return p.Sampled() && p.Count == 0 }

// happens reports whether an event is known to be possible.
func happens(p properties.Probability) bool {
	return p.Count > 0 || p.Low > 0 || p.Exact != nil && p.Exact.Sign() > 0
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
	case !p.Sampled() || isUnseen(p):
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
	case p.Bounded:
		return boundedPercent(p, digits)
	case isUnseen(p):
		return "under " + percentUp(p.High, riskDigits)
	case p.Exact != nil && happens(p) && p.Value < leastPercent:
		return oneIn(p.Exact)
	case p.Exact != nil && p.Value == 1 && !p.Exact.IsInt():
		return "almost 100%"
	}
	return words.Percent(p.Value, digits)
}

// boundedPercent gives one figure only if both bounds round to it, and otherwise rounds outwards.
func boundedPercent(p properties.Probability, digits int) string {
	figure := func(bound float64) string { return percent(properties.Exactly(words.Decimal(bound)), digits) }
	low := words.Percent(words.Down(p.Low, digits), digits)
	switch {
	case figure(p.Low) == figure(p.High):
		return figure(p.Low)
	case p.High < leastPercent:
		const leastInvertible = 1e-300
		inverse := words.Down(1/max(p.High, leastInvertible), riskDigits)
		return "at most " + oneIn(new(big.Rat).Inv(words.Decimal(inverse)))
	case p.Low < leastPercent && words.Up(p.High, digits) >= 1:
		return "between 0% and 100%"
	case p.Low < leastPercent:
		return "at most " + percentUp(p.High, digits)
	case words.Up(p.High, digits) >= 1:
		return "at least " + low
	}
	return "between " + low + " and " + percentUp(p.High, digits)
}

// elections writes a part of them, such as "3% of elections" or "1 in 1.4 × 10^6 elections".
func elections(part string) string {
	if strings.Contains(part, "1 in ") {
		return part + " elections"
	}
	return part + " of elections"
}

// sampledMark follows a figure that rests on trials, in a check that is otherwise exhaustive.
func sampledMark(mode properties.Mode, trials int64) string {
	if mode == properties.Exhaustive && trials > 0 {
		return " (sampled)"
	}
	return ""
}

// boundedMark follows a figure of the full text that is known only to lie between two bounds.
func boundedMark(p properties.Probability) string {
	if p.Bounded {
		return " (bounded)"
	}
	return ""
}

// percentUp writes an upper bound.
func percentUp(bound float64, digits int) string {
	return words.Percent(words.Up(bound, digits), digits)
}

// percentOrRange writes a sampled rate as its interval, rounded outwards, since
// a few samples would not bear out one figure.
func percentOrRange(p properties.Probability) string {
	if !p.Sampled() || isUnseen(p) {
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
