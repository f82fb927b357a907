package measure

import (
	"math"
	"math/big"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// comparison sets a strategy against following the protocol. Both are judged by
// the agents outside the coalition. A member's utility is the chance that its
// colour wins, less χ times the chance of failure. Its gain is the difference.
type comparison interface {
	// colorGain returns the gain of the members with one colour, and whether it is shown to be above ε.
	colorGain(color model.Color, chi float64) (gain stats.Interval, pays bool)
	// extraFailure returns how much more often elections are shown to fail under the strategy.
	extraFailure() float64
	// neverWon reports whether a colour is known to have won in neither run.
	neverWon(color model.Color) bool
}

// weighedComparison is a comparison of runs that were counted or sampled.
type weighedComparison struct {
	*Rates
	deviating   *Weights
	cooperative *Weights
	slack       *big.Int // as in [Rates.Attack]
}

// gain returns that of the member who gains least, at the job's χ.
func (r *Rates) gain(c comparison) properties.Gain {
	withoutPenalty := r.leastGain(c, 0)
	gain := withoutPenalty
	if r.chi > 0 {
		gain = r.leastGain(c, r.chi)
	}
	gain.BreakEvenChi = r.breakEvenChi(c, withoutPenalty)
	return gain
}

// breakEvenChi returns the χ that brings the gain down to ε, or nil if none is shown to.
func (r *Rates) breakEvenChi(c comparison, withoutPenalty properties.Gain) *float64 {
	if !withoutPenalty.Pays {
		return new(0.0)
	}
	extraFailure := c.extraFailure()
	if extraFailure <= 0 {
		return nil
	}
	chi := (withoutPenalty.Value - toFloat(r.epsilon)) / extraFailure
	if math.IsInf(chi, 0) {
		return nil
	}
	return &chi
}

// extraFailure is 0 in a sample, unless it is above sampling error.
func (c weighedComparison) extraFailure() float64 {
	if !c.sampled {
		deviating := fraction(c.deviating, c.deviating.Failure)
		following := fraction(c.cooperative, c.cooperative.FollowFailure)
		return toFloat(new(big.Rat).Sub(deviating, following))
	}
	deviating := c.interval(c.deviating, c.deviating.Failure, stats.Tail95)
	following := c.interval(c.cooperative, c.cooperative.FollowFailure, stats.Tail95)
	if extra := stats.Difference(deviating, following); extra.Low > 0 {
		return extra.Value
	}
	return 0
}

// leastGain returns the gain of the member who gains least. It pays only if every member's does.
func (r *Rates) leastGain(c comparison, chi float64) properties.Gain {
	least := properties.Gain{Value: math.Inf(1), Low: math.Inf(1), High: math.Inf(1), Pays: !r.Partial}
	for _, member := range r.distinctMembers(c) {
		gain, pays := c.colorGain(r.protocol.Color(member), chi)
		if gain.Value < least.Value {
			least.Member = member
			least.Value = gain.Value
		}
		least.Low = min(least.Low, gain.Low)
		least.High = min(least.High, gain.High)
		least.Pays = least.Pays && pays
	}
	return least
}

// distinctMembers returns the first member of each colour. Of the colours that
// never won it takes only one, since they gain alike and can be a million.
func (r *Rates) distinctMembers(c comparison) []model.Agent {
	var distinct []model.Agent
	var previous model.Color
	haveLoser := false
	for _, member := range r.protocol.Members() {
		color := r.protocol.Color(member)
		neverWon := c.neverWon(color)
		if color == previous || (neverWon && haveLoser) {
			continue
		}
		distinct = append(distinct, member)
		previous = color
		haveLoser = haveLoser || neverWon
	}
	return distinct
}

func (c weighedComparison) neverWon(color model.Color) bool {
	return c.deviating.Wins[color] == nil && c.cooperative.FollowWins[color] == nil
}

func (c weighedComparison) colorGain(color model.Color, chi float64) (gain stats.Interval, pays bool) {
	if !c.sampled {
		low, high := c.exactGain(color, chi)
		gain = stats.Interval{Value: (toFloat(low) + toFloat(high)) / 2, Low: toFloat(low), High: toFloat(high)}
		return gain, low.Cmp(c.epsilon) > 0
	}
	// The least gain's upper bound is wrong if any colour's is, so the colours share that tail.
	// Its lower bound is wrong only if that of the one member who gains least is.
	sharedTail := c.tail / float64(MemberColors(c.protocol))
	gain = c.sampledGain(color, chi, c.tail)
	gain.High = c.sampledGain(color, chi, sharedTail).High
	return gain, gain.Low > toFloat(c.epsilon)
}

func (c weighedComparison) sampledGain(color model.Color, chi, tail float64) stats.Interval {
	if chi > 0 {
		tail /= 2 // a utility then rests on two rates
	}
	utility := func(w *Weights, wins, failures *big.Int) stats.Interval {
		return c.interval(w, wins, tail).Less(chi, c.interval(w, failures, tail))
	}
	deviating := utility(c.deviating, c.deviating.Wins[color], c.deviating.Failure)
	following := utility(c.cooperative, c.cooperative.FollowWins[color], c.cooperative.FollowFailure)
	return stats.Difference(deviating, following)
}

// exactGain returns bounds that differ by the slack.
func (c weighedComparison) exactGain(color model.Color, chi float64) (low, high *big.Rat) {
	utility := func(w *Weights, wins, failures *big.Int) *big.Rat {
		penalty := new(big.Rat).Mul(fraction(w, failures), words.Decimal(chi))
		return new(big.Rat).Sub(fraction(w, wins), penalty)
	}
	deviating := utility(c.deviating, c.deviating.Wins[color], c.deviating.Failure)
	following := utility(c.cooperative, c.cooperative.FollowWins[color], c.cooperative.FollowFailure)
	high = new(big.Rat).Sub(deviating, following)
	low = new(big.Rat).Sub(high, fraction(c.cooperative, c.slack))
	return low, high
}

// TooFewTrials reports whether a sampled run is too short to tell winning half of the time from never winning.
func (r *Rates) TooFewTrials(w *Weights) bool {
	half := r.interval(w, new(big.Int).Rsh(w.Total, 1), r.tail)
	never := r.interval(w, nil, r.tail)
	return stats.Difference(half, never).Low <= 0
}
