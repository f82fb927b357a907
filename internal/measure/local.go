package measure

import (
	"math/big"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// LocalEvents are those that say what single agents do.
type LocalEvents[T int64 | *big.Int] struct {
	// Total is below that of the run if some executions were counted without these events.
	Total         T `json:"total"`
	Misled        T `json:"misled"`
	Disagreement  T `json:"disagreement"`
	WinnerCrashed T `json:"winner_crashed"`
	// Convinced counts agents and not executions, so it can be above Total.
	Convinced T `json:"convinced"`
}

func countLocal(c *LocalEvents[int64], f *properties.Facts) {
	c.Total++
	c.Misled += oneIf(f.Misled)
	c.Disagreement += oneIf(f.TwoLeaders)
	c.WinnerCrashed += oneIf(f.WinnerCrashed)
	c.Convinced += int64(f.Convinced)
}

// Local returns what single agents do in a run, or nil if not all of it was counted.
func (r *Rates) Local(w *Weights) *properties.Local {
	if w.Local.Total.Cmp(w.Total) != 0 {
		return nil
	}
	local := &properties.Local{
		Misled:       r.Probability(w, w.Local.Misled),
		Disagreement: r.Probability(w, w.Local.Disagreement),
	}
	if r.protocol.Config().Crash > 0 {
		local.WinnerCrashed = new(r.Probability(w, w.Local.WinnerCrashed))
	}
	return local
}

// AttackLocal is [Rates.Local] for the run of a strategy, which also says how many agents it convinces.
func (r *Rates) AttackLocal(w *Weights) *properties.Local {
	local := r.Local(w)
	if local != nil {
		local.Convinced = new(r.convinced(w))
	}
	return local
}

// convinced is a share of all the honest agents, also of those that crash.
func (r *Rates) convinced(w *Weights) properties.Mean {
	var mean float64
	if w.Total.Sign() > 0 {
		honest := big.NewRat(int64(len(r.protocol.Honest())), 1)
		mean = toFloat(new(big.Rat).Quo(fraction(w, w.Local.Convinced), honest))
	}
	if !r.sampled {
		return properties.Mean{Value: mean, Low: mean, High: mean}
	}
	// The agents of one execution decide much alike, so it is one trial, however many they are.
	trials := w.Total.Int64()
	i := stats.MeanOfShares(mean, trials, stats.Tail95)
	return properties.Mean{Value: mean, Low: i.Low, High: i.High, Trials: trials}
}

// NeedsControl reports whether members fare differently in the cooperative run than by following the
// protocol as a coalition. In that run they are honest, and only honest agents crash or raise the alarm.
// A gain is then measured against a control: a run of the strategy follow. See [AsFollowing].
func NeedsControl(cfg model.Config) bool { return cfg.Crash > 0 || cfg.Alarm }

// AsFollowing returns the weights of a control in the form that a gain reads from a cooperative run.
func AsFollowing(control *Weights) *Weights {
	w := NewWeights()
	w.Total = control.Total
	w.FollowFailure = control.Failure
	w.FollowWins = control.Wins
	return w
}

// IsDown reports whether an agent is faulty, or has crashed by now.
func IsDown(x *model.Execution, u model.Agent) bool {
	return x.IsFaulty(u) || x.IsHonest(u) && x.Decision(u).Crashed
}
