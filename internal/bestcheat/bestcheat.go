// Package bestcheat decides the best cheat, for every engine alike: it sets the
// best strategy that was run against the ceiling that none can pass.
//
// The verdict is safe if the ceiling is within ε of the coalition's share, exposed
// if some strategy is shown to win more than that, and otherwise open.
//
// Start at [Prepare], which finds the ceiling and says whether the engine should run
// spoil too. Then [Analysis.Decide] fills in the result. Unless the instance is safe,
// it first samples whatever is left of the catalogue (catalogue.go), and picks the best
// of all (contest.go). remedy.go looks for flags that would make the instance safe, and
// detail.go puts the facts into words.
//
// A strategy that was not named is dropped once it is hopeless: even at the high end of
// its interval so far, all its trials would not show it to beat the share plus ε, or a
// cheat that already does. That is looked at after 32 trials, and each time that they
// double. Dropping a strategy can raise no false alarm. One that is above the ceiling
// beyond doubt (a chance of 10⁻⁹) is a bug, and stops the check with an error.
package bestcheat

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// The strategies that have a part of their own.
const (
	// Spoil nearly meets the ceiling, so an engine measures it as well as it can, even if the job does not name it.
	Spoil = "spoil"
	// Follow is honest play. It is the best cheat where the instance itself favours the members.
	Follow = "follow"
)

// Analysis is what is known of a job's best cheat before anything is run.
type Analysis struct {
	// Extra is spoil, if that is to be run as well as the job's strategies, and otherwise nil.
	Extra model.Strategy

	bound     ceiling.Bound
	eachAgent *float64
	noCeiling error // why the bound does not hold, or nil if it does

	cannotSample bool // trials would not run the model that was checked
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

// Decide fills in the best cheat of a report whose properties have their verdicts.
// The wins of Extra are nil unless all its trials were run. Decide also saves the
// trace of a violated equilibrium, and fails if a strategy is above the ceiling.
// If ctx ends, it goes by the strategies that it has tried so far.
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
	c := a.newContest(r, extraWins)
	if !r.Rates.Partial && !r.IsDraft() {
		if err := c.tryRest(ctx); err != nil && ctx.Err() == nil {
			return err
		}
	}
	if a.noCeiling == nil {
		best.Ceiling = new(a.bound.Ceiling)
		best.EachAgent = a.eachAgent
		if err := c.checkBelowCeiling(a.bound.Ceiling); err != nil {
			return err
		}
	}

	cheat, exposes := c.best()
	if a.isSafe(r) {
		best.Verdict = properties.Safe
	} else if exposes {
		best.Verdict = properties.Exposed
	}
	if cheat != nil {
		best.Strategy = cheat.strategy.Name()
		best.Wins = &cheat.wins
	}
	best.Detail = a.gatherFacts(ctx, c).detail()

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

// saveCheatTrace saves an election that the best cheat steals, if there is such a cheat.
func saveCheatTrace(ctx context.Context, r *verdict.Report, cheat *attempt) error {
	if cheat == nil {
		return nil
	}
	save := r.SaveStolenElection
	if cheat.strategy.Name() == Follow {
		save = r.SaveWonElection // honest play steals nothing
	}
	path, err := save(ctx, cheat.strategy)
	r.Result.BestCheat.Trace = path
	return err
}

// saveEquilibriumTrace saves an election that is stolen by the strategy that pays most, if any pays.
func saveEquilibriumTrace(ctx context.Context, r *verdict.Report) error {
	i := paysMost(r.Result.Attacks)
	if i < 0 {
		return nil
	}
	paying := r.Job.Strategies[i]
	equilibrium := r.Property(properties.Equilibrium)
	if best := r.Result.BestCheat; paying.Name() == best.Strategy {
		equilibrium.Trace = best.Trace
		return nil
	}
	path, err := r.SaveStolenElection(ctx, paying)
	equilibrium.Trace = path
	return err
}

// paysMost returns the index of the attack with the highest gain of those that pay, or -1.
func paysMost(attacks []properties.Attack) int {
	most := -1
	for i, attack := range attacks {
		if attack.Gain.Pays && (most < 0 || attack.Gain.Value > attacks[most].Gain.Value) {
			most = i
		}
	}
	return most
}
