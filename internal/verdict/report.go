// Package verdict turns what an engine measured into a result, so that all
// engines define rates, gains and verdicts alike.
//
// An engine calls [New] for a [Report] in which every property is unknown. It
// hands its counts to [Report.SetRates], gives verdicts with [Report.SetVerdict]
// and [Report.SetViolated], and ends with [Report.Finish].
package verdict

import (
	"encoding"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Report is a result in the making.
type Report struct {
	Job      properties.Job // with its defaults filled in
	Protocol *model.Protocol
	Result   *properties.Result
	Rates    *measure.Rates

	start    time.Time
	isDraft  bool
	traceErr error // why the first trace that could not be written was not
}

// New validates a job and starts its result, with every property unknown.
func New(job properties.Job, mode properties.Mode) (*Report, error) {
	if err := job.Validate(); err != nil {
		return nil, err
	}
	job = withDefaults(job)
	protocol, err := model.New(job.Config, job.Rules)
	if err != nil {
		return nil, err
	}
	result, err := newResult(job, protocol, mode)
	if err != nil {
		return nil, err
	}
	rates := measure.NewRates(job, protocol, mode)
	return &Report{Job: job, Protocol: protocol, Result: result, Rates: rates, start: time.Now()}, nil
}

func withDefaults(job properties.Job) properties.Job {
	if job.Strategies == nil {
		job.Strategies = strategy.Forgers(job.Config)
	}
	if job.Workers == 0 {
		job.Workers = runtime.GOMAXPROCS(0)
	}
	if job.Progress == nil {
		job.Progress = func(float64) {}
	}
	return job
}

func newResult(job properties.Job, protocol *model.Protocol, mode properties.Mode) (*properties.Result, error) {
	epsilon, _ := measure.Epsilon(job).Float64()
	result := &properties.Result{
		Format:      options.Format(job.Config),
		Mode:        mode,
		Config:      job.Config,
		Rules:       job.Rules.Changed(),
		Chi:         job.Chi,
		Epsilon:     epsilon,
		MaxRisk:     job.MaxRisk,
		RequireSafe: job.RequireSafe,
		Properties:  unknownProperties(job),

		// JSON shows these as [], and never as null.
		Strategies: []string{},
		Attacks:    []properties.Attack{},
		Risks:      []properties.Risk{},
		Witnesses:  []properties.Witness{},
	}
	for _, s := range job.Strategies {
		result.Strategies = append(result.Strategies, s.Name())
		if program, ok := s.(encoding.TextMarshaler); ok {
			text, err := program.MarshalText()
			if err != nil {
				return nil, fmt.Errorf("strategy %s: %w", s.Name(), err)
			}
			result.Programs = append(result.Programs, string(text))
		}
	}
	if job.Config.Coalition > 0 {
		share, _ := measure.Share(protocol).Float64()
		result.BestCheat = &properties.BestCheat{Verdict: properties.Open, Share: share}
	}
	return result, nil
}

// unknownProperties lists the properties that apply to a job.
func unknownProperties(job properties.Job) []properties.Property {
	names := []properties.Name{properties.Termination, properties.Agreement, properties.Validity, properties.Fairness}
	if job.Config.Coalition > 0 {
		names = append(names, properties.Forgery)
	}
	if len(job.Strategies) > 0 {
		names = append(names, properties.Equilibrium)
	}
	var all []properties.Property
	for _, name := range names {
		all = append(all, properties.Property{Name: name, Verdict: properties.Unknown})
	}
	return all
}

// Draft returns a copy of a sampled report that has no verdicts yet, for a checkpoint. It saves no traces.
func (r *Report) Draft() *Report {
	result := *r.Result
	result.Properties = slices.Clone(result.Properties)
	result.Sampling = new(*result.Sampling)
	if result.BestCheat != nil {
		result.BestCheat = new(*result.BestCheat)
	}
	draft := *r
	draft.isDraft = true
	draft.Job.Out = ""
	draft.Result = &result
	draft.Rates = measure.NewRates(r.Job, r.Protocol, result.Mode)
	return &draft
}

// IsDraft reports whether r is for a checkpoint, which must be quick and so runs nothing more.
func (r *Report) IsDraft() bool { return r.isDraft }

// Runs returns nil for the cooperative run, then the strategies.
func (r *Report) Runs() []model.Strategy {
	return append([]model.Strategy{nil}, r.Job.Strategies...)
}

// Scope names all the runs, for the detail of a verdict.
func (r *Report) Scope() string {
	names := r.Result.Strategies
	switch len(names) {
	case 0:
		return "with no coalition"
	case 1:
		return "with no coalition and under " + names[0]
	default:
		return fmt.Sprintf("with no coalition and under %d strategies", len(names))
	}
}

// Under names one run, for the detail of a verdict.
func Under(s model.Strategy) string {
	if s == nil {
		return "with no coalition"
	}
	return "under " + s.Name()
}

// Property returns a property to be filled in, or nil if it does not apply.
func (r *Report) Property(name properties.Name) *properties.Property {
	for i, p := range r.Result.Properties {
		if p.Name == name {
			return &r.Result.Properties[i]
		}
	}
	return nil
}

// SetVerdict gives a verdict, unless the property does not apply or is violated already.
func (r *Report) SetVerdict(name properties.Name, verdict properties.Verdict, detail string) {
	p := r.Property(name)
	if p == nil || p.Verdict == properties.Violated {
		return
	}
	p.Verdict = verdict
	p.Detail = detail
}

// Finish returns the result. If there is a reason why it is incomplete, that
// replaces every verdict short of a violation. Return [Report.TraceError] with it.
func (r *Report) Finish(whyIncomplete string) *properties.Result {
	r.Result.Complete = whyIncomplete == ""
	if !r.Result.Complete {
		for _, p := range r.Result.Properties {
			r.SetVerdict(p.Name, properties.Unknown, whyIncomplete)
		}
		if best := r.Result.BestCheat; best != nil && best.Detail == "" {
			best.Detail = "The check was interrupted before the best cheat was judged."
		}
	}
	r.Result.Timing.Seconds = time.Since(r.start).Seconds()
	return r.Result
}
