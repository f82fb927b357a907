// Package verdict turns what an engine measured into a result, so that all
// engines define rates, gains and verdicts alike.
package verdict

import (
	"encoding"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"time"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Report is a result in the making.
type Report struct {
	Job      properties.Job // with its defaults filled in
	Protocol *model.Protocol
	Result   *properties.Result
	Scale    *measure.Scale

	start time.Time
}

// New validates a job and starts its result, with every property unknown.
func New(job properties.Job, mode properties.Mode) (*Report, error) {
	if err := job.Validate(); err != nil {
		return nil, err
	}
	if job.Strategies == nil {
		job.Strategies = strategy.Forgers(job.Config)
	}
	if job.Workers == 0 {
		job.Workers = runtime.GOMAXPROCS(0)
	}
	if job.Progress == nil {
		job.Progress = func(float64) {}
	}
	p, err := model.New(job.Config, job.Rules)
	if err != nil {
		return nil, err
	}
	r := &Report{Job: job, Protocol: p, Scale: measure.NewScale(job, p, mode), start: time.Now()}
	epsilon, _ := measure.Epsilon(job).Float64()
	r.Result = &properties.Result{
		Format: options.Format(job.Config), Mode: mode, Config: job.Config, Rules: job.Rules.Changed(),
		Chi: job.Chi, Epsilon: epsilon, MaxRisk: job.MaxRisk, RequireSafe: job.RequireSafe,
		Strategies: []string{}, Attacks: []properties.Attack{}, Risks: []properties.Risk{}, Witnesses: []properties.Witness{},
	}
	for _, s := range job.Strategies {
		r.Result.Strategies = append(r.Result.Strategies, s.Name())
		if program, ok := s.(encoding.TextMarshaler); ok {
			text, err := program.MarshalText()
			if err != nil {
				return nil, fmt.Errorf("strategy %s: %w", s.Name(), err)
			}
			r.Result.Programs = append(r.Result.Programs, string(text))
		}
	}
	names := []properties.Name{properties.Termination, properties.Agreement, properties.Validity, properties.Fairness}
	if job.Config.Coalition > 0 {
		names = append(names, properties.Forgery)
		share, _ := measure.Share(p).Float64()
		r.Result.BestCheat = &properties.BestCheat{Verdict: properties.Open, Share: share}
	}
	if len(job.Strategies) > 0 {
		names = append(names, properties.Equilibrium)
	}
	for _, name := range names {
		r.Result.Properties = append(r.Result.Properties, properties.Property{Name: name, Verdict: properties.Unknown})
	}
	return r, nil
}

// Draft returns a copy of a report that has no verdicts yet, for a checkpoint. It saves no traces.
func (r *Report) Draft() *Report {
	draft, result := *r, *r.Result
	result.Properties, result.Sampling = slices.Clone(result.Properties), new(*result.Sampling)
	if result.BestCheat != nil {
		result.BestCheat = new(*result.BestCheat)
	}
	draft.Job.Out, draft.Result, draft.Scale = "", &result, measure.NewScale(r.Job, r.Protocol, result.Mode)
	return &draft
}

// ProbeOut fails if traces could not be saved. Call it once the job is accepted.
func (r *Report) ProbeOut() error {
	if r.Job.Out == "" {
		return nil
	}
	return files.ProbeDir(r.Job.Out)
}

// Runs returns nil for the cooperative run, then the strategies.
func (r *Report) Runs() []model.Strategy {
	return append([]model.Strategy{nil}, r.Job.Strategies...)
}

// Scope names the runs, for a verdict.
func (r *Report) Scope() string {
	switch names := r.Result.Strategies; {
	case len(names) == 0:
		return "with no coalition"
	case len(names) == 1:
		return "with no coalition and under " + names[0]
	default:
		return fmt.Sprintf("with no coalition and under %d strategies", len(names))
	}
}

// Property returns a property to be filled in, or nil if it does not apply.
func (r *Report) Property(name properties.Name) *properties.Property {
	for i := range r.Result.Properties {
		if p := &r.Result.Properties[i]; p.Name == name {
			return p
		}
	}
	return nil
}

// Rule gives a verdict, unless the property does not apply or is violated already.
func (r *Report) Rule(name properties.Name, verdict properties.Verdict, detail string) {
	if p := r.Property(name); p != nil && p.Verdict != properties.Violated {
		p.Verdict, p.Detail = verdict, detail
	}
}

// Finish returns the result. If there is a reason why it is incomplete, that
// replaces every verdict short of a violation.
func (r *Report) Finish(incomplete string) *properties.Result {
	r.Result.Complete = incomplete == ""
	for _, p := range r.Result.Properties {
		if !r.Result.Complete {
			r.Rule(p.Name, properties.Unknown, incomplete)
		}
	}
	if best := r.Result.BestCheat; best != nil && best.Detail == "" && !r.Result.Complete {
		best.Detail = "The check was interrupted before the best cheat was judged."
	}
	r.Result.Timing.Seconds = time.Since(r.start).Seconds()
	return r.Result
}

// Measure fills in the rates and rules on equilibrium, from the weights of each
// of the Runs. The slack is that of [measure.Scale.Attack].
func (r *Report) Measure(runs []*measure.Weights, slack *big.Int) {
	cooperative, result := runs[0], r.Result
	outcomes, good := r.Scale.Outcomes(cooperative), r.Scale.Probability(cooperative, cooperative.Good)
	result.Outcomes, result.Good, result.Wins = &outcomes, &good, r.Scale.Wins(cooperative)
	r.risk(properties.Failure, "", outcomes.Failure)
	r.risk(properties.Split, "", outcomes.Split)
	for i, w := range runs[1:] {
		a := r.Scale.Attack(result.Strategies[i], w, cooperative, slack)
		result.Attacks = append(result.Attacks, a)
		r.risk(properties.ForgeryAccepted, a.Strategy, a.ForgeryAccepted)
	}
	if len(result.Attacks) > 0 {
		r.ruleEquilibrium(runs)
	}
}

func (r *Report) risk(name properties.Name, strategy string, p properties.Probability) {
	limit := r.Job.MaxRisk
	tooHigh := limit != nil && !r.Scale.Partial && measure.Above(p, words.Decimal(*limit), 0.025)
	r.Result.Risks = append(r.Result.Risks, properties.Risk{Name: name, Strategy: strategy, Probability: p, TooHigh: tooHigh})
}
