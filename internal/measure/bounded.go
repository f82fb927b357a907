package measure

import (
	"math"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Bounded is what stands for the [Weights] of a run where only certain bounds on its chances are known.
type Bounded struct {
	Consensus, Failure, Split odds.Bounds
	Misled, Disagreement      odds.Bounds
	Wins                      []odds.Bounds // by colour, from 1

	// These are of the cooperative run. The last two are as the agents outside the coalition see it.
	Good          odds.Bounds
	FollowFailure odds.Bounds
	FollowSlack   odds.Bounds // what they see a colour win, beyond its Wins

	// These are of an attack.
	Accepted      odds.Bounds
	CoalitionWins odds.Bounds
	Convinced     odds.Bounds
}

// boundDigits drops the last bits of a bound, which differ between processors.
const boundDigits = 10

// Enclosed returns bounds as a result gives them.
func Enclosed(b odds.Bounds) properties.Probability {
	b = b.Rounded(boundDigits)
	return properties.Between(b.Low, b.High)
}

// Outcomes returns those of the run.
func (b *Bounded) Outcomes() properties.Outcomes {
	return properties.Outcomes{Consensus: Enclosed(b.Consensus), Failure: Enclosed(b.Failure), Split: Enclosed(b.Split)}
}

// Local returns what single agents do in the run, but for how many are convinced.
func (b *Bounded) Local() *properties.Local {
	return &properties.Local{Misled: Enclosed(b.Misled), Disagreement: Enclosed(b.Disagreement)}
}

// BoundedWins is [Rates.Wins] for a bounded run.
func (r *Rates) BoundedWins(b *Bounded) map[string]properties.Probability {
	wins := map[string]properties.Probability{}
	for c := model.Color(1); c <= r.listedColors(); c++ {
		wins[r.protocol.ColorName(c)] = Enclosed(b.Wins[c])
	}
	return wins
}

// BoundedAttack is [Rates.Attack] for bounded runs. It does not know which check caught what.
func (r *Rates) BoundedAttack(strategy string, b, cooperative *Bounded) properties.Attack {
	share := Share(r.protocol)
	wins := Enclosed(b.CoalitionWins)
	local := b.Local()
	convinced := Enclosed(b.Convinced)
	local.Convinced = &properties.Mean{Value: convinced.Value, Low: convinced.Low, High: convinced.High}
	return properties.Attack{
		Strategy:        strategy,
		Outcomes:        b.Outcomes(),
		Wins:            r.BoundedWins(b),
		ForgeryAccepted: Enclosed(b.Accepted),
		Local:           local,
		CoalitionWins:   wins,
		FairShare:       toFloat(share),
		BeatsShare:      Above(wins, share, r.tail),
		Gain:            r.gain(boundedComparison{Rates: r, deviating: b, cooperative: cooperative}),
	}
}

// boundedComparison is a [comparison] of bounded runs.
type boundedComparison struct {
	*Rates
	deviating, cooperative *Bounded
}

func (c boundedComparison) neverWon(model.Color) bool { return false }

// extraFailure is 0 unless the bounds show that there is some.
func (c boundedComparison) extraFailure() float64 {
	extra := difference(c.deviating.Failure, c.cooperative.FollowFailure)
	if extra.Low > 0 {
		return extra.Value
	}
	return 0
}

func (c boundedComparison) colorGain(color model.Color, chi float64) (gain stats.Interval, pays bool) {
	following := c.cooperative.Wins[color].Plus(c.cooperative.FollowSlack)
	wins := difference(c.deviating.Wins[color], following)
	failures := difference(c.deviating.Failure, c.cooperative.FollowFailure)
	low := lessPenalty(wins.Low, chi*failures.High).Low
	high := lessPenalty(wins.High, chi*failures.Low).High
	shown := odds.Bounds{Low: low, High: high}.Rounded(boundDigits)
	gain = stats.Interval{Value: shown.Low/2 + shown.High/2, Low: shown.Low, High: shown.High}
	return gain, gain.Low > toFloat(c.epsilon)
}

// difference returns b − c, with each end to the nearest.
func difference(b, c odds.Bounds) stats.Interval {
	low, high := b.Low-c.High, b.High-c.Low
	return stats.Interval{Value: (low + high) / 2, Low: low, High: high}
}

// lessPenalty encloses wins − penalty, where each has been rounded a few times.
func lessPenalty(wins, penalty float64) stats.Interval {
	const fewRoundings = 0x1p-50
	margin := fewRoundings * (math.Abs(wins) + math.Abs(penalty))
	net := wins - penalty
	return stats.Interval{Value: net, Low: max(net-margin, -math.MaxFloat64), High: min(net+margin, math.MaxFloat64)}
}
