package measure

import (
	"math"
	"math/big"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// gain compares a strategy with following the protocol, both judged by the
// agents outside the coalition.
func (s *Rates) gain(w, cooperative *Weights, slack *big.Int) properties.Gain {
	best := s.leastGain(w, cooperative, slack, 0)
	gain := best
	if s.chi > 0 {
		gain = s.leastGain(w, cooperative, slack, s.chi)
	}
	var moreFailures float64
	if s.sampled {
		more := stats.Difference(s.interval(w, w.Failure, 0.025), s.interval(cooperative, cooperative.FollowFailure, 0.025))
		if more.Low > 0 {
			moreFailures = more.Value
		}
	} else {
		more := fraction(w, w.Failure)
		moreFailures = float(more.Sub(more, fraction(cooperative, cooperative.FollowFailure)))
	}
	if !best.Pays {
		gain.BreakEvenChi = new(0.0)
	} else if chi := (best.Value - float(s.epsilon)) / moreFailures; moreFailures > 0 && !math.IsInf(chi, 0) {
		gain.BreakEvenChi = &chi
	}
	return gain
}

// leastGain needs no correction for the number of members on the low side: a
// false alarm takes a false lower bound for the one member who does not gain.
func (s *Rates) leastGain(w, cooperative *Weights, slack *big.Int, chi float64) properties.Gain {
	least := properties.Gain{Value: math.Inf(1), Low: math.Inf(1), High: math.Inf(1), Pays: !s.Partial}
	last, seenLoser := model.Color(0), false
	for _, member := range s.protocol.Members() {
		// All colours that never won gain alike, and they can be a million.
		c := s.protocol.Color(member)
		loser := w.Wins[c] == nil && cooperative.FollowWins[c] == nil
		if c == last || loser && seenLoser {
			continue
		}
		last, seenLoser = c, seenLoser || loser
		var gain stats.Interval
		var pays bool
		if s.sampled {
			gain = s.sampledGain(w, cooperative, c, chi, s.tail)
			gain.High = s.sampledGain(w, cooperative, c, chi, s.tail/float64(MemberColors(s.protocol))).High
			pays = gain.Low > float(s.epsilon)
		} else {
			gain, pays = s.exactGain(w, cooperative, c, chi, slack)
		}
		if gain.Value < least.Value {
			least.Member, least.Value = member, gain.Value
		}
		least.Low, least.High, least.Pays = min(least.Low, gain.Low), min(least.High, gain.High), least.Pays && pays
	}
	return least
}

func (s *Rates) sampledGain(w, cooperative *Weights, c model.Color, chi, tail float64) stats.Interval {
	if chi > 0 {
		tail /= 2 // a utility then rests on two rates
	}
	utility := func(w *Weights, wins, failures *big.Int) stats.Interval {
		return s.interval(w, wins, tail).Less(chi, s.interval(w, failures, tail))
	}
	return stats.Difference(utility(w, w.Wins[c], w.Failure), utility(cooperative, cooperative.FollowWins[c], cooperative.FollowFailure))
}

func (s *Rates) exactGain(w, cooperative *Weights, c model.Color, chi float64, slack *big.Int) (stats.Interval, bool) {
	utility := func(w *Weights, wins, failures *big.Int) *big.Rat {
		penalty := fraction(w, failures)
		return penalty.Sub(fraction(w, wins), penalty.Mul(penalty, words.Decimal(chi)))
	}
	high := utility(w, w.Wins[c], w.Failure)
	high.Sub(high, utility(cooperative, cooperative.FollowWins[c], cooperative.FollowFailure))
	low := new(big.Rat).Sub(high, fraction(cooperative, slack))
	return stats.Interval{Value: (float(low) + float(high)) / 2, Low: float(low), High: float(high)}, low.Cmp(s.epsilon) > 0
}

// TooFewTrials reports whether a sampled run is too short to tell winning half of the time from never winning.
func (s *Rates) TooFewTrials(w *Weights) bool {
	return stats.Difference(s.interval(w, new(big.Int).Rsh(w.Total, 1), s.tail), s.interval(w, nil, s.tail)).Low <= 0
}
