package measure

import (
	"math/big"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Above this many colours, wins are listed for the coalition's only.
const listedColors = 1000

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

// NewRates returns that of a job, whose protocol is p.
func NewRates(job properties.Job, p *model.Protocol, mode properties.Mode) *Rates {
	return &Rates{
		protocol: p, sampled: mode == properties.Sampled, chi: job.Chi, epsilon: Epsilon(job),
		tail: stats.Significance / float64(max(1, len(job.Strategies))), intervals: map[intervalKey]stats.Interval{},
	}
}

// Attack returns how a strategy fared. The reduced engine knows the members' wins
// when they follow only to within a slack, and nothing of who caught what; the
// other engines pass a nil slack.
func (s *Rates) Attack(strategy string, w, cooperative *Weights, slack *big.Int) properties.Attack {
	a := properties.Attack{
		Strategy: strategy, Outcomes: s.Outcomes(w), Wins: s.Wins(w), ForgeryAccepted: s.Probability(w, w.Accepted),
		CoalitionWins: s.CoalitionWins(w), Gain: s.gain(w, cooperative, slack),
	}
	share := Share(s.protocol)
	a.FairShare, a.BeatsShare = float(share), !s.Partial && Above(a.CoalitionWins, share, s.tail)
	if slack != nil {
		return a
	}
	a.Caught = map[string]properties.Probability{"coherence": s.Probability(w, w.Clashed)}
	for i, caught := range w.Caught {
		a.Caught[model.Checks(1<<i).String()] = s.Probability(w, caught)
	}
	a.Events = map[string]properties.Probability{
		"audited":  s.Probability(w, w.Audited),
		"coherent": s.Probability(w, w.Coherent),
		"hidden":   s.Probability(w, w.Hidden),
		"all":      s.Probability(w, w.AllThree),
	}
	return a
}

// Above reports whether p is shown to be above a limit: exactly or, if it is
// sampled, with a chance of at most tail that it is not.
func Above(p properties.Probability, limit *big.Rat, tail float64) bool {
	if p.Exact != nil {
		return p.Exact.Cmp(limit) > 0
	}
	return stats.ClopperPearson(p.Count, p.Trials, tail).Low > float(limit)
}

// Outcomes returns those of a run.
func (s *Rates) Outcomes(w *Weights) properties.Outcomes {
	return properties.Outcomes{
		Consensus: s.Probability(w, w.Consensus),
		Failure:   s.Probability(w, w.Failure),
		Split:     s.Probability(w, w.Split),
	}
}

// Wins returns how often each colour wins, by its name.
func (s *Rates) Wins(w *Weights) map[string]properties.Probability {
	listed := model.Color(s.protocol.Colors())
	if listed > listedColors {
		listed = MemberColors(s.protocol)
	}
	wins := map[string]properties.Probability{}
	if listed > listedColors && s.Partial {
		// To list a million zeros would keep an interrupted run from ending.
		for c, won := range w.Wins {
			if c <= listed {
				wins[s.protocol.ColorName(c)] = s.Probability(w, won)
			}
		}
		return wins
	}
	for c := model.Color(1); c <= listed; c++ {
		wins[s.protocol.ColorName(c)] = s.Probability(w, w.Wins[c])
	}
	return wins
}

// CoalitionWins returns how often some member's colour wins.
func (s *Rates) CoalitionWins(w *Weights) properties.Probability {
	wins, last := new(big.Int), MemberColors(s.protocol)
	for c, won := range w.Wins {
		if c <= last {
			wins.Add(wins, orZero(won))
		}
	}
	return s.Probability(w, wins)
}

// Probability returns a part of a run's weight, where nil is none.
func (s *Rates) Probability(w *Weights, part *big.Int) properties.Probability {
	if !s.sampled {
		return properties.Exactly(fraction(w, part))
	}
	i := s.interval(w, part, 0.025)
	return properties.Probability{Value: i.Value, Count: orZero(part).Int64(), Trials: w.Total.Int64(), Low: i.Low, High: i.High}
}

// interval remembers its answers, since many colours have equal counts.
func (s *Rates) interval(w *Weights, part *big.Int, tail float64) stats.Interval {
	key := intervalKey{orZero(part).Int64(), w.Total.Int64(), tail}
	i, ok := s.intervals[key]
	if !ok {
		i = stats.ClopperPearson(key.count, key.trials, tail)
		s.intervals[key] = i
	}
	return i
}

func fraction(w *Weights, part *big.Int) *big.Rat { return new(big.Rat).SetFrac(orZero(part), w.Total) }

func float(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

func orZero(x *big.Int) *big.Int {
	if x == nil {
		return new(big.Int)
	}
	return x
}
