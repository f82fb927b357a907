package sample

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// conclude makes the result. All of it follows from the job and the runs, so a
// merged or resumed result is the same as that of a single go.
func (s *study) conclude(ctx context.Context) (_ *properties.Result, err error) {
	defer panics.Recover(&err)
	if err := s.judge(ctx); err != nil {
		return nil, err
	}
	if done, total := s.progress(); done < total {
		return s.Finish(s.shortfall()), s.TraceError()
	}
	err = s.witness(ctx)
	if err == nil && s.wanted().Size() > 0 {
		s.Result.Costs, err = trials.Costs(ctx, s.Protocol, s.Seed, s.wanted())
	}
	switch {
	case ctx.Err() != nil:
		return s.Finish("interrupted while traces and costs were being made"), s.TraceError()
	case err != nil:
		return nil, err
	}
	return s.Finish(""), s.TraceError()
}

// checkpoint hands over an incomplete result without traces.
func (s *study) checkpoint() error {
	now := *s
	now.Report = s.Draft()
	if err := now.judge(context.Background()); err != nil {
		return err
	}
	return s.Checkpoint(now.Finish(s.shortfall()))
}

func (s *study) shortfall() string {
	done, total := s.progress()
	return fmt.Sprintf("stopped after %s of %s executions", words.Commas(done), words.Commas(total))
}

func (s *study) judge(ctx context.Context) (err error) {
	saved := s.runs
	if s.unasked.Counts.Total > 0 {
		saved = append(slices.Clip(saved), s.unasked)
	}
	if s.Result.Sampling.Counts, err = json.Marshal(saved); err != nil {
		return err
	}
	s.Rates.Partial = !s.whole(s.runs...) || s.spoiling && !s.whole(s.unasked)
	var weights []*measure.Weights
	for _, r := range s.runs {
		weights = append(weights, measure.Weigh(r.Counts))
	}
	s.Measure(weights, nil)
	if done, total := s.progress(); done == total {
		s.ruleFairness(s.runs[0].Counts)
	}
	var unasked *properties.Probability
	if s.spoiling && s.whole(s.unasked) {
		unasked = new(s.Rates.CoalitionWins(measure.Weigh(s.unasked.Counts)))
	}
	return cmp.Or(s.ruleInvariants(ctx), s.cheat.Rule(ctx, s.Report, unasked))
}

// ruleInvariants leaves out the unasked run, which changes no property's verdict.
func (s *study) ruleInvariants(ctx context.Context) (err error) {
	var executions, premise int64
	unverified := "; no forgery got as far as Verification"
	for i, strategy := range s.Runs() {
		r := s.runs[i]
		executions, premise = executions+r.Counts.Total, premise+r.Counts.Premise
		if r.Counts.Accepted > 0 || r.Counts.Caught != [4]int64{} {
			unverified = ""
		}
		for _, name := range properties.Invariants() {
			if trial, ok := r.First[name]; ok {
				detail := fmt.Sprintf("in trial %d %s", trial, verdict.Under(strategy))
				err = cmp.Or(err, s.Violate(ctx, name, s.Case(strategy, Choices(s.Seed, strategy, trial)), detail))
			}
		}
	}
	cooperative := s.runs[0].Counts
	pass := func(name properties.Name, samples int64, which, otherwise string) {
		if samples == 0 {
			s.Rule(name, properties.Unknown, otherwise)
		} else {
			s.Rule(name, properties.Passed, fmt.Sprintf("in %s%s", words.Count(samples, "sampled execution"), which))
		}
	}
	pass(properties.Termination, executions, ", "+s.Scope(), "no execution was sampled")
	pass(properties.Validity, cooperative.Total, " with no coalition", "no execution was sampled")
	pass(properties.Forgery, premise, ", audited and coherent"+unverified, "no sampled execution was audited and coherent")
	pass(properties.Agreement, min(cooperative.Good, 1)*executions, fmt.Sprintf(", %s of them good and with no coalition", words.Commas(cooperative.Good)), s.noneGood())
	return err
}

func (s *study) witness(ctx context.Context) error {
	for i, strategy := range s.Runs() {
		for _, name := range verdict.Risks(strategy) {
			if trial, ok := s.runs[i].First[name]; ok {
				if err := s.Witness(ctx, name, s.Case(strategy, Choices(s.Seed, strategy, trial))); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
