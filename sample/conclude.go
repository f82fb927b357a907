package sample

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// conclude fills in the result, and says why it is incomplete, if it is. All of it follows from
// the job and the runs, so a merged or resumed result is the same as that of a single go.
func (s *sampler) conclude(ctx context.Context) (whyIncomplete string, err error) {
	defer panics.Recover(&err)
	if err := s.setVerdicts(ctx); err != nil {
		return "", err
	}
	if !s.shardDone() {
		return s.stoppedAfter(), nil
	}
	err = s.saveWitnesses(ctx)
	if err == nil && s.wantedTrials().Size() > 0 {
		s.Result.Costs, err = trials.Costs(ctx, s.Protocol, s.Seed, s.wantedTrials())
	}
	if ctx.Err() != nil {
		return "interrupted while traces and costs were being made", nil //nolint:nilerr // that is a result
	}
	return "", err
}

// setVerdicts fills in the counts, the rates, the verdicts and the best cheat.
func (s *sampler) setVerdicts(ctx context.Context) error {
	s.dropPartialLocal()
	if err := s.storeCounts(); err != nil {
		return err
	}
	s.Rates.Partial = !s.haveAllShards(s.wantedRuns()...)
	s.setRates()
	if s.shardDone() {
		s.setFairness()
	}
	if err := s.setViolations(ctx); err != nil {
		return err
	}
	s.passInvariants()
	return s.cheat.Decide(ctx, s.Report, s.spoilWins())
}

// lacksLocal reports whether some trials were saved before it was counted what single agents do.
func (s *sampler) lacksLocal() bool {
	return slices.ContainsFunc(s.runsWithSpoil(), func(r *run) bool { return r.Counts.Local.Total < r.Counts.Total })
}

// dropPartialLocal forgets what single agents did, unless that is known of every trial.
func (s *sampler) dropPartialLocal() {
	if !s.lacksLocal() {
		return
	}
	for _, r := range s.runsWithSpoil() {
		r.Counts.Local = measure.LocalEvents[int64]{}
		delete(r.First, properties.Disagreement)
	}
}

func (s *sampler) setRates() {
	var weights []*measure.Weights
	for _, r := range s.judgedRuns() {
		weights = append(weights, measure.Weigh(r.Counts))
	}
	following := weights[0]
	if s.Control() != nil {
		control := s.runs[len(s.runs)-1]
		following = measure.AsFollowing(measure.Weigh(control.Counts))
	}
	s.SetRatesAgainst(weights, following, nil)
	if s.lacksLocal() {
		verdict.DropLocal(s.Result) // also from a run that has no trials yet
	}
}

// storeCounts puts the runs in the result, to be resumed or merged.
func (s *sampler) storeCounts() error {
	runs := s.runs
	if s.spoilRun.Counts.Total > 0 {
		runs = s.runsWithSpoil()
	}
	counts, err := json.Marshal(runs)
	s.Result.Sampling.Counts = counts
	return err
}

// spoilWins returns nil unless spoilRun is wanted and has all its trials.
func (s *sampler) spoilWins() *properties.Probability {
	if !s.wantsSpoil || !s.haveAllShards(s.spoilRun) {
		return nil
	}
	return new(s.Rates.CoalitionWins(measure.Weigh(s.spoilRun.Counts)))
}

func (s *sampler) trialCase(strategy model.Strategy, trial int64) counterexamples.Case {
	return s.Case(strategy, Choices(s.Seed, strategy, trial))
}

// setViolations leaves out the control and spoilRun, which change no property's verdict.
func (s *sampler) setViolations(ctx context.Context) error {
	for i, strategy := range s.Runs() {
		for _, name := range properties.Invariants() {
			trial, seen := s.runs[i].First[name]
			if !seen {
				continue
			}
			detail := fmt.Sprintf("in trial %d %s", trial, verdict.Under(strategy))
			if err := s.SetViolated(ctx, name, s.trialCase(strategy, trial), detail); err != nil {
				return err
			}
		}
	}
	return nil
}

// passInvariants passes each one that is not violated, if some execution met its premise.
func (s *sampler) passInvariants() {
	const noneSampled = "no execution was sampled"
	cooperative := s.runs[0].Counts
	all := measure.NewCounts()
	for _, r := range s.judgedRuns() {
		measure.AddCounts(all, r.Counts)
	}

	if all.Total == 0 {
		s.SetVerdict(properties.Termination, properties.Unknown, noneSampled)
	} else {
		s.pass(properties.Termination, all.Total, ", "+s.Scope())
	}

	if cooperative.Total == 0 {
		s.SetVerdict(properties.Validity, properties.Unknown, noneSampled)
	} else {
		s.pass(properties.Validity, cooperative.Total, " with no coalition")
	}

	if cooperative.Good == 0 {
		s.SetVerdict(properties.Agreement, properties.Unknown, s.noneGood())
	} else {
		good := words.Commas(cooperative.Good)
		s.pass(properties.Agreement, all.Total, ", "+good+" of them good and with no coalition")
	}

	reachedVerification := all.Accepted > 0 || slices.Max(all.Caught[:]) > 0
	switch {
	case all.Premise == 0:
		s.SetVerdict(properties.Forgery, properties.Unknown, "no sampled execution was audited and coherent")
	case reachedVerification:
		s.pass(properties.Forgery, all.Premise, ", audited and coherent")
	default:
		s.pass(properties.Forgery, all.Premise, ", audited and coherent; no forgery got as far as Verification")
	}
}

// pass says in how many executions a property held, and in which.
func (s *sampler) pass(name properties.Name, executions int64, which string) {
	s.SetVerdict(name, properties.Passed, "in "+words.Count(executions, "sampled execution")+which)
}

// saveWitnesses saves the first trial that showed each risk, and the first with two leaders.
func (s *sampler) saveWitnesses(ctx context.Context) error {
	for i, strategy := range s.Runs() {
		for _, risk := range verdict.Witnessed(strategy) {
			trial, seen := s.runs[i].First[risk]
			if !seen {
				continue
			}
			if err := s.SaveWitness(ctx, risk, s.trialCase(strategy, trial)); err != nil {
				return err
			}
		}
	}
	return nil
}
