package verdict

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/stats"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// DefaultEpsilon is 1/n².
func DefaultEpsilon(n int) *big.Rat { return big.NewRat(1, int64(n)*int64(n)) }

func (r *Report) epsilon() *big.Rat {
	if r.Job.Epsilon != nil {
		return words.Decimal(*r.Job.Epsilon)
	}
	return DefaultEpsilon(r.Job.Config.N)
}

// tail is the chance of a false alarm that one strategy may use up.
func (r *Report) tail() float64 { return stats.Significance / float64(len(r.Job.Strategies)) }

func (r *Report) share(a *properties.Attack, w *Weights) {
	wins, supporters := new(big.Int), 0
	for c := model.Color(1); c <= MemberColors(r.Protocol); c++ {
		wins.Add(wins, orZero(w.Wins[c]))
		supporters += r.Protocol.Supporters(c)
	}
	fair := big.NewRat(int64(supporters), int64(r.Job.Config.Active()))
	a.CoalitionWins = r.probability(w, wins)
	a.FairShare, _ = fair.Float64()
	if r.sampled() {
		a.BeatsShare = r.interval(w, wins, r.tail()).Low > a.FairShare
	} else {
		a.BeatsShare = a.CoalitionWins.Exact.Cmp(fair) > 0
	}
}

// gain compares a strategy with following the protocol, both judged by the
// agents outside the coalition.
func (r *Report) gain(w, cooperative *Weights, slack *big.Int) properties.Gain {
	best := r.leastGain(w, cooperative, slack, 0)
	gain := best
	if r.Job.Chi > 0 {
		gain = r.leastGain(w, cooperative, slack, r.Job.Chi)
	}
	var moreFailures float64
	if r.sampled() {
		more := stats.Difference(r.interval(w, w.Failure, 0.025), r.interval(cooperative, cooperative.FollowFailure, 0.025))
		if more.Low > 0 {
			moreFailures = more.Value
		}
	} else {
		more := fraction(w, w.Failure)
		moreFailures, _ = more.Sub(more, fraction(cooperative, cooperative.FollowFailure)).Float64()
	}
	if !best.Pays {
		gain.BreakEvenChi = new(0.0)
	} else if chi := (best.Value - r.Result.Epsilon) / moreFailures; moreFailures > 0 && !math.IsInf(chi, 0) {
		gain.BreakEvenChi = &chi
	}
	return gain
}

// leastGain needs no correction for the number of members on the low side: a
// false alarm takes a false lower bound for the one member who does not gain.
func (r *Report) leastGain(w, cooperative *Weights, slack *big.Int, chi float64) properties.Gain {
	least := properties.Gain{Value: math.Inf(1), Low: math.Inf(1), High: math.Inf(1), Pays: true}
	last := model.Color(0)
	for _, member := range r.Protocol.Members() {
		c := r.Protocol.Color(member)
		if c == last {
			continue
		}
		last = c
		var gain stats.Interval
		var pays bool
		if r.sampled() {
			gain = r.sampledGain(w, cooperative, c, chi, r.tail())
			gain.High = r.sampledGain(w, cooperative, c, chi, r.tail()/float64(MemberColors(r.Protocol))).High
			pays = gain.Low > r.Result.Epsilon
		} else {
			gain, pays = r.exactGain(w, cooperative, c, chi, slack)
		}
		if gain.Value < least.Value {
			least.Member, least.Value = member, gain.Value
		}
		least.Low, least.High, least.Pays = min(least.Low, gain.Low), min(least.High, gain.High), least.Pays && pays
	}
	return least
}

func (r *Report) sampledGain(w, cooperative *Weights, c model.Color, chi, tail float64) stats.Interval {
	if chi > 0 {
		tail /= 2 // a utility then rests on two rates
	}
	utility := func(w *Weights, wins, failures *big.Int) stats.Interval {
		return r.interval(w, wins, tail).Less(chi, r.interval(w, failures, tail))
	}
	return stats.Difference(utility(w, w.Wins[c], w.Failure), utility(cooperative, cooperative.FollowWins[c], cooperative.FollowFailure))
}

func (r *Report) exactGain(w, cooperative *Weights, c model.Color, chi float64, slack *big.Int) (stats.Interval, bool) {
	utility := func(w *Weights, wins, failures *big.Int) *big.Rat {
		penalty := fraction(w, failures)
		return penalty.Sub(fraction(w, wins), penalty.Mul(penalty, words.Decimal(chi)))
	}
	high := utility(w, w.Wins[c], w.Failure)
	high.Sub(high, utility(cooperative, cooperative.FollowWins[c], cooperative.FollowFailure))
	low := new(big.Rat).Sub(high, fraction(cooperative, slack))
	var gain stats.Interval
	gain.Low, _ = low.Float64()
	gain.High, _ = high.Float64()
	gain.Value = (gain.Low + gain.High) / 2
	return gain, low.Cmp(r.epsilon()) > 0
}

// blind reports whether a run is too short to tell winning half of the time from never winning.
func (r *Report) blind(w *Weights) bool {
	return stats.Difference(r.interval(w, new(big.Int).Rsh(w.Total, 1), r.tail()), r.interval(w, nil, r.tail())).Low <= 0
}

func (r *Report) ruleEquilibrium(runs []*Weights) {
	var paying, open []string
	for _, a := range r.Result.Attacks {
		switch g := a.Gain; {
		case g.Pays:
			paying = append(paying, fmt.Sprintf("%s pays: every member gains at least %s", a.Strategy, words.Bound(g.Low, 3, math.Floor)))
		case !r.sampled() && g.Low < g.High && g.High > r.Result.Epsilon:
			open = append(open, a.Strategy)
		}
	}
	limit := fmt.Sprintf("ε = %.3g at χ = %g", r.Result.Epsilon, r.Job.Chi)
	switch {
	case len(paying) > 0:
		r.Rule(properties.Equilibrium, properties.Violated, strings.Join(paying, "; ")+", above "+limit)
	case len(open) > 0:
		r.Rule(properties.Equilibrium, properties.Unknown,
			fmt.Sprintf("the bounds on the gain of %s lie on both sides of %s: sample instead", strings.Join(open, ", "), limit))
	case r.sampled() && slices.ContainsFunc(runs, r.blind):
		r.Rule(properties.Equilibrium, properties.Unknown, "too few trials to show even a gain of one half: use more")
	case r.sampled():
		widest := slices.MaxFunc(r.Result.Attacks, func(a, b properties.Attack) int { return cmp.Compare(a.Gain.High, b.Gain.High) })
		r.Rule(properties.Equilibrium, properties.Passed,
			fmt.Sprintf("no strategy tried is shown to gain over %s; a gain up to %s could be missed", limit,
				words.Bound(max(widest.Gain.High, r.Result.Epsilon), 2, math.Ceil)))
	default:
		r.Rule(properties.Equilibrium, properties.Passed, "no strategy tried gains over "+limit+"; others might")
	}
}
