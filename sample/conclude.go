package sample

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"

	"github.com/fairgossip/fairgossip/internal/base/blame"
	"github.com/fairgossip/fairgossip/internal/base/stats"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/engines/measure"
	"github.com/fairgossip/fairgossip/internal/engines/trials"
	"github.com/fairgossip/fairgossip/internal/engines/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// conclude makes the result. All of it follows from the job and the runs, so a
// merged or resumed result is the same as that of a single go.
func (s *study) conclude(ctx context.Context) (_ *properties.Result, err error) {
	defer blame.Recover(&err)
	if err := s.judge(ctx); err != nil {
		return nil, err
	}
	if done, total := s.progress(); done < total {
		return s.Finish(s.shortfall()), nil
	}
	err = s.witness(ctx)
	if err == nil && s.wanted().Size() > 0 {
		s.Result.Costs, err = trials.Costs(ctx, s.Protocol, s.Seed, s.wanted())
	}
	switch {
	case ctx.Err() != nil:
		return s.Finish("interrupted while traces and costs were being made"), nil //nolint:nilerr // an interruption is a result
	case err != nil:
		return nil, err
	}
	return s.Finish(""), nil
}

// checkpoint hands over an incomplete result without traces.
func (s *study) checkpoint() error {
	job := s.Job
	job.Out = ""
	now, err := newStudy(job, s.Options)
	if err != nil {
		return err
	}
	now.runs = s.runs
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
	if s.Result.Sampling.Counts, err = json.Marshal(s.runs); err != nil {
		return err
	}
	var weights []*measure.Weights
	var executions, premise int64
	unverified := "; no forgery got as far as Verification"
	for i, strategy := range s.Runs() {
		r := s.runs[i]
		weights, executions, premise = append(weights, measure.Weigh(r.Counts)), executions+r.Counts.Total, premise+r.Counts.Premise
		if r.Counts.Accepted > 0 || r.Counts.Caught != [4]int64{} {
			unverified = ""
		}
		for _, name := range verdict.Invariants {
			if trial, ok := r.First[name]; ok {
				detail := fmt.Sprintf("in trial %d %s", trial, verdict.Under(strategy))
				err = cmp.Or(err, s.Violate(ctx, name, s.Case(strategy, Choices(s.Seed, strategy, trial)), detail))
			}
		}
	}
	s.Measure(weights, nil)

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
	pass(properties.Agreement, min(cooperative.Good, 1)*executions, fmt.Sprintf(", %s of them good and with no coalition", words.Commas(cooperative.Good)), noneGood)
	s.ruleFairness(cooperative)
	return err
}

const noneGood = "no sampled execution was good"

func (s *study) ruleFairness(c *measure.Counts) {
	wins, supporters := make([]int64, s.Protocol.Colors()), make([]int64, s.Protocol.Colors())
	for i := range wins {
		color := model.Color(i + 1)
		wins[i], supporters[i] = c.GoodWins[color], int64(s.Protocol.Supporters(color))
	}
	fit := stats.Pearson(wins, supporters)
	figures := fmt.Sprintf("χ² = %.1f, df = %d, p = %s", fit.Statistic, fit.Degrees, pValue(fit.PValue))
	verdict, detail := properties.Passed, fmt.Sprintf("%s; would catch a share of %.3g off by %s", figures, fit.Share, words.Bound(fit.Detectable, 2, math.Ceil))
	switch {
	case len(c.GoodWins) == 0:
		s.Rule(properties.Fairness, properties.Unknown, noneGood+" and had a winner")
		return
	case len(wins) == 1:
		detail, fit.Share = "there is one colour, and it won", 1
	case fit.PValue < stats.Significance:
		verdict, detail = properties.Violated, fmt.Sprintf("%s, below %g", figures, stats.Significance)
	case fit.Degrees == 0 || fit.Detectable >= max(fit.Share, 1-fit.Share):
		s.Rule(properties.Fairness, properties.Unknown, fmt.Sprintf("too few good executions (%d) to catch any bias: use more trials", c.Good))
		return
	}
	s.Rule(properties.Fairness, verdict, detail)
	s.Property(properties.Fairness).ChiSquare = &properties.ChiSquare{
		Statistic: fit.Statistic, Degrees: fit.Degrees, PValue: fit.PValue, Share: fit.Share, DetectableBias: fit.Detectable,
	}
}

func pValue(p float64) string {
	if p < 1e-300 {
		return "less than 1e-300"
	}
	return fmt.Sprintf("%.2g", p)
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
