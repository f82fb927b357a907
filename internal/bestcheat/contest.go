package bestcheat

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// attempt is how often a strategy made some member's colour win.
type attempt struct {
	strategy model.Strategy
	wins     properties.Probability
	tail     float64 // the chance of a false alarm that it may use up
}

func (a attempt) beats(limit *big.Rat) bool { return measure.Above(a.wins, limit, a.tail) }

// contest is the strategies from which the best cheat is picked.
type contest struct {
	report *verdict.Report
	tried  []attempt
	left   []attempt // still to be tried

	share     *big.Rat
	tolerated *big.Rat // the share plus ε
}

// newContest starts with what the engine has measured. Unless it is safe, the rest of the catalogue takes part too.
func (a Analysis) newContest(r *verdict.Report, extraWins *properties.Probability) *contest {
	c := &contest{report: r, share: measure.Share(r.Protocol)}
	c.tolerated = new(big.Rat).Add(c.share, measure.Epsilon(r.Job))
	for i, attack := range r.Result.Attacks {
		c.tried = append(c.tried, attempt{strategy: r.Job.Strategies[i], wins: attack.CoalitionWins})
	}
	if extraWins != nil {
		c.tried = append(c.tried, attempt{strategy: a.Extra, wins: *extraWins})
	}
	if !a.isSafe(r) && !a.cannotSample && !isTooLargeToSample(r) {
		for _, s := range untried(r.Job.Config, c.tried) {
			c.left = append(c.left, attempt{strategy: s})
		}
	}
	c.shareFalseAlarms()
	return c
}

// shareFalseAlarms divides one chance of a false alarm among spoil and the job's strategies, and
// another among the rest of the catalogue. So a larger catalogue never hides what the former show.
func (c *contest) shareFalseAlarms() {
	var leading, rest []*attempt
	for i := range c.tried {
		leading = append(leading, &c.tried[i])
	}
	for i, a := range c.left {
		if a.strategy.Name() == Spoil {
			leading = append(leading, &c.left[i])
		} else {
			rest = append(rest, &c.left[i])
		}
	}
	for _, group := range [][]*attempt{leading, rest} {
		for _, a := range group {
			a.tail = stats.Significance / float64(len(group))
		}
	}
}

func find(tried []attempt, name string) *attempt {
	i := slices.IndexFunc(tried, func(a attempt) bool { return a.strategy.Name() == name })
	if i < 0 {
		return nil
	}
	return &tried[i]
}

func (c *contest) checkBelowCeiling(limit float64) error {
	for _, a := range c.tried {
		if measure.Above(a.wins, new(big.Rat).SetFloat64(limit), ceiling.ImpossibleTail) {
			return fmt.Errorf("%s wins %v of elections, above the ceiling of %s that no strategy can pass: "+
				"this is a bug in fairgossip, so please report it, with the flags",
				a.strategy.Name(), a.wins, words.AtMost(limit, 6))
		}
	}
	return nil
}

// best returns the best of those shown to beat the share, or nil, and whether it does so by more than ε.
func (c *contest) best() (best *attempt, exposes bool) {
	if c.report.Rates.Partial {
		return nil, false
	}
	leader := highestAbove(c.tried, c.tolerated)
	if leader == nil {
		return highestAbove(c.tried, c.share), false
	}
	// A cheat gets no credit for what honest play wins as well.
	honest := find(c.tried, Follow)
	if c.honestPlayExposes() && !measure.Exceeds(leader.wins, honest.wins, leader.tail) {
		return honest, true
	}
	return leader, true
}

func (c *contest) honestPlayExposes() bool {
	honest := find(c.tried, Follow)
	return honest != nil && !c.report.Rates.Partial && honest.beats(c.tolerated)
}

// favoured reports whether the members beat their share by more than ε in the cooperative run.
// That only explains a verdict and never gives one, so it uses up none of the chance of a false alarm.
func (c *contest) favoured() bool {
	r := c.report
	if r.Rates.Partial {
		return false
	}
	var sum properties.Probability
	for color := range measure.MemberColors(r.Protocol) {
		wins := r.Result.Wins[r.Protocol.ColorName(color+1)]
		sum.Value += wins.Value
		sum.Count += wins.Count
		sum.Trials = wins.Trials
	}
	if r.Result.Mode == properties.Sampled {
		return measure.Above(sum, c.tolerated, stats.Significance)
	}
	return new(big.Rat).SetFloat64(sum.Value).Cmp(c.tolerated) > 0
}

// highestAbove returns the attempt that wins most of those shown to be above a limit, or nil.
func highestAbove(tried []attempt, limit *big.Rat) *attempt {
	var best *attempt
	for _, a := range tried {
		if !a.beats(limit) {
			continue
		}
		if best == nil || a.wins.Value > best.wins.Value {
			best = &a
		}
	}
	return best
}
