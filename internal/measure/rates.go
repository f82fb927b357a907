package measure

import (
	"math/big"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Above this many colours, wins are listed for the coalition's only.
const maxListedColors = 1000

// DefaultEpsilon is 1/n².
func DefaultEpsilon(n int) *big.Rat { return big.NewRat(1, int64(n)*int64(n)) }

// Epsilon returns the gain that a job tolerates.
func Epsilon(job properties.Job) *big.Rat {
	if job.Epsilon != nil {
		return words.Decimal(*job.Epsilon)
	}
	return DefaultEpsilon(job.Config.N)
}

// Share returns the part of the active agents that start with a member's colour.
func Share(p *model.Protocol) *big.Rat {
	supporters := 0
	for c := range MemberColors(p) {
		supporters += p.Supporters(c + 1)
	}
	return big.NewRat(int64(supporters), int64(len(p.Active())))
}

// Rates turns the weights of one job's runs into rates.
type Rates struct {
	// Partial says that some trials are still to come. Nothing is then shown
	// beyond sampling error, since every look would be another chance of a false alarm.
	Partial bool

	protocol  *model.Protocol
	sampled   bool
	chi       float64
	epsilon   *big.Rat
	tail      float64 // the chance of a false alarm that one strategy may use up
	intervals map[intervalKey]stats.Interval
}

type intervalKey struct {
	count, trials int64
	tail          float64
}

// NewRates returns those of a job, whose protocol is p.
func NewRates(job properties.Job, p *model.Protocol, mode properties.Mode) *Rates {
	return &Rates{
		protocol:  p,
		sampled:   mode == properties.Sampled,
		chi:       job.Chi,
		epsilon:   Epsilon(job),
		tail:      stats.Significance / float64(max(1, len(job.Strategies))),
		intervals: map[intervalKey]stats.Interval{},
	}
}

// Attack returns how a strategy fared, from the weights of its run and of the cooperative one.
// Where there is a control, [AsFollowing] gives the latter.
//
// The reduced engine gives a slack: the members' utility when they follow the protocol may be
// higher by that weight. It also does not know which check caught what, so that is left out.
// The other engines pass nil.
func (r *Rates) Attack(strategy string, w, cooperative *Weights, slack *big.Int) properties.Attack {
	share := Share(r.protocol)
	wins := r.CoalitionWins(w)
	a := properties.Attack{
		Strategy:        strategy,
		Outcomes:        r.Outcomes(w),
		Wins:            r.Wins(w),
		ForgeryAccepted: r.Probability(w, w.Accepted),
		Local:           r.AttackLocal(w),
		CoalitionWins:   wins,
		FairShare:       toFloat(share),
		BeatsShare:      !r.Partial && Above(wins, share, r.tail),
		Gain:            r.gain(weighedComparison{Rates: r, deviating: w, cooperative: cooperative, slack: slack}),
	}
	if slack != nil {
		return a
	}
	a.Caught = map[string]properties.Probability{"coherence": r.Probability(w, w.Clashed)}
	for i, caught := range w.Caught {
		a.Caught[model.Checks(1<<i).String()] = r.Probability(w, caught)
	}
	a.Events = map[string]properties.Probability{
		"audited":  r.Probability(w, w.Audited),
		"coherent": r.Probability(w, w.Coherent),
		"hidden":   r.Probability(w, w.Hidden),
		"all":      r.Probability(w, w.AllThree),
	}
	return a
}

// Above reports whether p is shown to be above a limit: for certain or, if it is
// sampled, with a chance of at most tail that it is not.
func Above(p properties.Probability, limit *big.Rat, tail float64) bool {
	if p.Exact != nil {
		return p.Exact.Cmp(limit) > 0
	}
	if p.Bounded {
		return new(big.Rat).SetFloat64(p.Low).Cmp(limit) > 0
	}
	return stats.ClopperPearson(p.Count, p.Trials, tail).Low > toFloat(limit)
}

// Outcomes returns those of a run.
func (r *Rates) Outcomes(w *Weights) properties.Outcomes {
	return properties.Outcomes{
		Consensus: r.Probability(w, w.Consensus),
		Failure:   r.Probability(w, w.Failure),
		Split:     r.Probability(w, w.Split),
	}
}

// Wins returns how often each colour wins, by its name.
func (r *Rates) Wins(w *Weights) map[string]properties.Probability {
	listed := r.listedColors()
	wins := map[string]properties.Probability{}
	if listed > maxListedColors && r.Partial {
		// To list a million zeros would keep an interrupted run from ending.
		for c, won := range w.Wins {
			if c <= listed {
				wins[r.protocol.ColorName(c)] = r.Probability(w, won)
			}
		}
		return wins
	}
	for c := model.Color(1); c <= listed; c++ {
		wins[r.protocol.ColorName(c)] = r.Probability(w, w.Wins[c])
	}
	return wins
}

// listedColors returns the last colour whose wins a result lists.
func (r *Rates) listedColors() model.Color {
	if r.protocol.Colors() > maxListedColors {
		return MemberColors(r.protocol)
	}
	return model.Color(r.protocol.Colors())
}

// CoalitionWins returns how often some member's colour wins.
func (r *Rates) CoalitionWins(w *Weights) properties.Probability {
	wins := new(big.Int)
	lastMemberColor := MemberColors(r.protocol)
	for c, won := range w.Wins {
		if c <= lastMemberColor {
			wins.Add(wins, orZero(won))
		}
	}
	return r.Probability(w, wins)
}

// Probability returns a part of a run's weight, where nil is none.
func (r *Rates) Probability(w *Weights, part *big.Int) properties.Probability {
	if !r.sampled {
		return properties.Exactly(fraction(w, part))
	}
	i := r.interval(w, part, stats.Tail95)
	return properties.Probability{
		Value:  i.Value,
		Count:  orZero(part).Int64(),
		Trials: w.Total.Int64(),
		Low:    i.Low,
		High:   i.High,
	}
}

// interval remembers its answers, since many colours have equal counts.
func (r *Rates) interval(w *Weights, part *big.Int, tail float64) stats.Interval {
	key := intervalKey{count: orZero(part).Int64(), trials: w.Total.Int64(), tail: tail}
	i, ok := r.intervals[key]
	if !ok {
		i = stats.ClopperPearson(key.count, key.trials, tail)
		r.intervals[key] = i
	}
	return i
}

// fraction returns a part of a run's weight over the whole.
func fraction(w *Weights, part *big.Int) *big.Rat { return new(big.Rat).SetFrac(orZero(part), w.Total) }

func toFloat(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

func orZero(x *big.Int) *big.Int {
	if x == nil {
		return new(big.Int)
	}
	return x
}
