// Package bestcheat decides the best cheat, for every engine alike: it sets the
// best strategy that was run against the ceiling that none can pass.
//
// The verdict is safe if the ceiling is within ε of the coalition's share, exposed
// if some strategy is shown to win more than that, and otherwise open.
//
// Start at [Prepare], which finds the ceiling and says whether spoil must be run
// too. Once it has been, [Analysis.Decide] fills in the result. remedy.go looks for
// flags that would make the instance safe, and detail.go puts the facts into words.
package bestcheat

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Spoil names the strategy that is run even if the job does not name it, as it nearly meets the ceiling.
const Spoil = "spoil"

// Analysis is what is known of a job's best cheat before anything is run.
type Analysis struct {
	// Extra is spoil, if that is to be run as well as the job's strategies, and otherwise nil.
	Extra model.Strategy

	bound     ceiling.Bound
	eachAgent *float64
	noCeiling error // why the bound does not hold, or nil if it does
}

// Prepare finds the ceiling of a report's job.
func Prepare(ctx context.Context, r *verdict.Report) Analysis {
	var a Analysis
	if r.Result.BestCheat == nil {
		return a
	}
	a.bound, a.noCeiling = ceiling.Confirmed(ctx, r.Job)
	if a.noCeiling == nil {
		a.eachAgent, a.noCeiling = a.bound.EachAgent(ctx)
	}
	if a.isSafe(r) || slices.Contains(r.Result.Strategies, Spoil) {
		return a
	}
	if spoil, err := strategy.Parse(Spoil, r.Job.Config); err == nil {
		a.Extra = spoil[0]
	}
	return a
}

func (a Analysis) isSafe(r *verdict.Report) bool {
	return a.noCeiling == nil && a.bound.Safe(r.Result.Epsilon)
}

// attempt is how often a strategy made some member's colour win.
type attempt struct {
	strategy model.Strategy
	wins     properties.Probability
}

// Decide fills in the best cheat of a report whose properties have their verdicts.
// The wins of Extra are nil unless all its trials were run. Decide also saves the
// trace of a violated equilibrium, and fails if a strategy is above the ceiling.
func (a Analysis) Decide(ctx context.Context, r *verdict.Report, extraWins *properties.Probability) error {
	best := r.Result.BestCheat
	if best == nil {
		return nil
	}
	if bug, ok := errors.AsType[*panics.Bug](a.noCeiling); ok {
		return bug
	}
	if a.noCeiling == nil {
		a.noCeiling = brokenPremise(r.Result, ceiling.OnNetwork(r.Job.Config))
	}
	tried := a.attempts(r, extraWins)
	if a.noCeiling == nil {
		best.Ceiling = new(a.bound.Ceiling)
		best.EachAgent = a.eachAgent
		if err := checkBelowCeiling(tried, a.bound.Ceiling); err != nil {
			return err
		}
	}

	cheat, exposes := bestAttempt(r, tried)
	if a.isSafe(r) {
		best.Verdict = properties.Safe
	} else if exposes {
		best.Verdict = properties.Exposed
	}
	if cheat != nil {
		best.Strategy = cheat.strategy.Name()
		best.Wins = &cheat.wins
	}
	best.Detail = a.gatherFacts(ctx, r, extraWins).detail()

	if err := saveCheatTrace(ctx, r, cheat); err != nil {
		return err
	}
	return saveEquilibriumTrace(ctx, r)
}

// brokenPremise fails if a property other than equilibrium is violated. The
// ceiling's premises imply those properties, so the running model breaks one.
// On a network they do not imply fairness, as a good execution can favour some positions.
func brokenPremise(result *properties.Result, onNetwork bool) error {
	for _, p := range result.Properties {
		mayFail := p.Name == properties.Equilibrium || onNetwork && p.Name == properties.Fairness
		if p.Verdict == properties.Violated && !mayFail {
			return fmt.Errorf("the ceiling needs the %s property, which is violated", p.Name)
		}
	}
	return nil
}

func (a Analysis) attempts(r *verdict.Report, extraWins *properties.Probability) []attempt {
	var tried []attempt
	for i, attack := range r.Result.Attacks {
		tried = append(tried, attempt{strategy: r.Job.Strategies[i], wins: attack.CoalitionWins})
	}
	if extraWins != nil {
		tried = append(tried, attempt{strategy: a.Extra, wins: *extraWins})
	}
	return tried
}

func checkBelowCeiling(tried []attempt, limit float64) error {
	above := highestAbove(tried, new(big.Rat).SetFloat64(limit), ceiling.ImpossibleTail)
	if above == nil {
		return nil
	}
	return fmt.Errorf("%s wins %v of elections, above the ceiling of %s that no strategy can pass: "+
		"this is a bug in fairgossip, so please report it, with the flags",
		above.strategy.Name(), above.wins, words.AtMost(limit, 6))
}

// bestAttempt returns the best of those shown to beat the share, or nil, and whether it does so by more than ε.
func bestAttempt(r *verdict.Report, tried []attempt) (best *attempt, exposes bool) {
	if r.Rates.Partial {
		return nil, false
	}
	tail := stats.Significance / float64(max(1, len(tried)))
	share := measure.Share(r.Protocol)
	tolerated := new(big.Rat).Add(share, measure.Epsilon(r.Job))
	if exposing := highestAbove(tried, tolerated, tail); exposing != nil {
		return exposing, true
	}
	return highestAbove(tried, share, tail), false
}

// highestAbove returns the attempt that wins most of those shown to be above a limit, or nil.
func highestAbove(tried []attempt, limit *big.Rat, tail float64) *attempt {
	var best *attempt
	for _, a := range tried {
		if !measure.Above(a.wins, limit, tail) {
			continue
		}
		if best == nil || a.wins.Value > best.wins.Value {
			best = &a
		}
	}
	return best
}

// saveCheatTrace saves an election that the best cheat steals, if there is such a cheat.
func saveCheatTrace(ctx context.Context, r *verdict.Report, cheat *attempt) error {
	if cheat == nil {
		return nil
	}
	path, err := r.SaveStolenElection(ctx, cheat.strategy)
	r.Result.BestCheat.Trace = path
	return err
}

// saveEquilibriumTrace saves an election that is stolen by the strategy that pays most, if any pays.
func saveEquilibriumTrace(ctx context.Context, r *verdict.Report) error {
	var paysMost model.Strategy
	var highestGain float64
	for i, attack := range r.Result.Attacks {
		if attack.Gain.Pays && (paysMost == nil || attack.Gain.Value > highestGain) {
			paysMost = r.Job.Strategies[i]
			highestGain = attack.Gain.Value
		}
	}
	if paysMost == nil {
		return nil
	}
	equilibrium := r.Property(properties.Equilibrium)
	if best := r.Result.BestCheat; paysMost.Name() == best.Strategy {
		equilibrium.Trace = best.Trace
		return nil
	}
	path, err := r.SaveStolenElection(ctx, paysMost)
	equilibrium.Trace = path
	return err
}
