// Package enumerate accounts for every execution of an instance, in exact
// fractions. docs/method.md says why each reduction is exact.
package enumerate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Check covers every execution of a job.
//
// It uses the reduced engine if that models the options and the strategies, and
// the rules meet its premises; otherwise the unreduced one. If the rules are the
// obstacle and the instance is too large for that, it reports the violations
// that it can find and leaves the rest unknown. It does the same if the running
// model is not as the reduction assumes. A job that is too large is refused at
// once. If ctx ends, the result is incomplete and the error is nil.
func Check(ctx context.Context, job properties.Job) (*properties.Result, error) {
	return check(ctx, job, false)
}

// Unreduced is Check by running the definition of the protocol on its choice
// sequences, which assumes nothing of the rules but suits only tiny instances.
func Unreduced(ctx context.Context, job properties.Job) (*properties.Result, error) {
	return check(ctx, job, true)
}

// Validate returns the error with which Check would refuse a job, without running it.
func Validate(job properties.Job) error {
	_, err := accept(job, false)
	return err
}

// checker is a check in the making.
type checker struct {
	*verdict.Report
	unreduced bool
	found     premises.Findings
}

func accept(job properties.Job, unreduced bool) (*checker, error) {
	r, err := verdict.New(job, properties.Exhaustive)
	if err != nil {
		return nil, err
	}
	declined := declines(r.Job)
	c := &checker{Report: r, unreduced: unreduced || declined != ""}
	if !c.unreduced {
		return c, fitsReduced(job.Config, job.Config.TieBreak)
	}
	if err = fitsUnreduced(r.Protocol, r.Job.Strategies); err != nil && !unreduced {
		err = fmt.Errorf("%s, so this needs the unreduced engine, and %w", declined, err)
	}
	return c, err
}

func check(ctx context.Context, job properties.Job, unreduced bool) (_ *properties.Result, err error) {
	defer panics.Recover(&err)
	c, err := accept(job, unreduced)
	if err != nil {
		return nil, err
	}
	if err := c.ProbeOut(); err != nil {
		return nil, err
	}
	c.Result.Coverage = &properties.Coverage{Engine: "none", ExecutionsLog10: executions(c.Protocol)}
	if c.unreduced {
		c.Result.Coverage.Engine = "unreduced" // now, so that a check which is cut short resumes with it
	}
	for _, step := range []func(context.Context) error{c.examine, c.cover, c.ruleForgery, c.witnessRisks, c.settle} {
		err := step(ctx)
		if ctx.Err() != nil {
			return c.Finish("interrupted before the check was complete"), nil //nolint:nilerr // an interruption is a result
		}
		if err != nil {
			return nil, err
		}
	}
	return c.Finish(""), nil
}

func (c *checker) cover(ctx context.Context) error {
	sound := c.found.Mismatch == ""
	if c.unreduced && (sound || c.found.Defined) || sound && c.broken() != "" && fitsUnreduced(c.Protocol, c.Job.Strategies) == nil {
		if err := c.count(ctx); !errors.Is(err, errShortcut) {
			return err
		}
	}
	if err := c.hunt(ctx); err != nil {
		return err
	}
	if sound && !c.unreduced && c.broken() == "" {
		return c.reduce(ctx)
	}
	const small = "a tiny instance, such as n = 2, q = 2, m = 3"
	reason := "the reduction does not apply, as " + c.broken() + ": sample, or enumerate " + small
	switch {
	case c.found.Defined:
		reason = c.mismatch() + "; -unreduced counts the definition as it is, on " + small
	case !sound:
		reason = c.mismatch()
	case c.unreduced:
		reason = "with these rules the executions cannot be merged, and they are too many to run: sample, or enumerate " + small
	}
	for _, p := range c.Result.Properties {
		c.Rule(p.Name, properties.Unknown, reason)
	}
	if sound && !c.unreduced && c.found.Rule == "" {
		ruleFairnessOfTally(ctx, c.Report, c.tested())
	}
	return nil
}

// reduce gives the verdicts of the reduced engine.
func (c *checker) reduce(ctx context.Context) error {
	r := newReducer(c.Protocol, c.found.Behavior, c.Job.Workers, c.Job.Progress)
	runs, slack, err := r.weigh(ctx, c.Job.Strategies, c.Job.Chi)
	if err != nil {
		return err
	}
	c.Result.Coverage.Engine, c.Result.Coverage.States = "reduced", r.states
	if err := c.prove(runs, slack, "by construction"+c.tested()); err != nil {
		return err
	}
	// The k of a good execution all differ, so no label is told from another, and each has the minimum equally often.
	if c.Rule(properties.Fairness, properties.Proved, overGood+"by symmetry"+c.tested()); runs[0].Good.Sign() == 0 {
		c.Rule(properties.Fairness, properties.Unknown, noneGood)
	}
	if (!r.Tied || !r.Untied) && c.Protocol.Colors() > 1 {
		c.Rule(properties.Agreement, properties.Unknown, "Conflict lets different certificates pass, though no disagreement was found")
	}
	return nil
}

// count gives the verdicts of the unreduced engine.
func (c *checker) count(ctx context.Context) error {
	var runs []*measure.Weights
	var shortcuts []string
	for i, s := range c.Runs() {
		census := newCensus(c.Protocol, s, c.Job.Workers, func(done float64) { c.Job.Progress((float64(i) + done) / float64(len(c.Runs()))) })
		w, err := census.weigh(ctx, c.found.Mismatch == "")
		for _, name := range properties.Invariants() {
			if f, ok := census.first[name]; ok {
				err = cmp.Or(err, c.violate(ctx, name, s, f.choices))
			}
		}
		if err != nil {
			return err
		}
		if runs = append(runs, w); census.how != none && !slices.Contains(shortcuts, string(census.how)) {
			shortcuts = append(shortcuts, string(census.how))
		}
		c.Result.Coverage.States += census.runs
	}
	c.Result.Coverage.Engine = "unreduced"
	how := "counted"
	if c.found.Mismatch != "" {
		how += " on an edited definition: " + c.found.Mismatch
	} else if len(shortcuts) > 0 {
		how += " " + strings.Join(shortcuts, " or ") + c.tested()
	}
	ruleFairness(c.Report, runs[0].GoodWins, runs[0].Good, how)
	return c.prove(runs, nil, how)
}

// prove gives the verdicts of an engine that has accounted for every execution
// and has already reported the violations among them.
func (c *checker) prove(runs []*measure.Weights, slack *big.Int, how string) error {
	for _, w := range runs {
		if sum(w.Consensus, w.Failure, w.Split).Cmp(w.Total) != 0 {
			return errLostWeight
		}
	}
	c.Measure(runs, slack)
	everywhere := "in every execution, " + c.Scope() + "; " + how
	c.Rule(properties.Termination, properties.Proved, everywhere)
	c.Rule(properties.Validity, properties.Proved, "in every execution with no coalition; "+how)
	if c.Rule(properties.Agreement, properties.Proved, everywhere); runs[0].Good.Sign() == 0 {
		c.Rule(properties.Agreement, properties.Unknown, noneGood)
	}
	return nil
}

func (c *checker) witnessRisks(ctx context.Context) error {
	risks := c.Result.Risks // in the order of the runs; none if nothing was measured
	for _, s := range c.Runs() {
		for _, name := range verdict.Risks(s) {
			if len(risks) == 0 {
				return nil
			}
			if risks[0].Probability.Exact.Sign() > 0 {
				if err := c.Witness(ctx, name, c.Case(s, nil)); err != nil {
					return err
				}
			}
			risks = risks[1:]
		}
	}
	return nil
}

// Past this many sequences, spoil is sampled unless it was asked for.
const maxUnasked = 2e5

// settle rules on the best cheat, with the exact wins of spoil where an engine can give them.
func (c *checker) settle(ctx context.Context) error {
	// The ceiling's own examination is a quick one, and may not have seen this.
	if c.found.Mismatch != "" || c.found.Tally != "" && len(c.Result.Rules) == 0 {
		return bestcheat.Unbounded(ctx, c.Report)
	}
	return bestcheat.Settle(ctx, c.Report, func() (*big.Rat, error) {
		spoil, err := strategy.Parse("spoil", c.Job.Config)
		if err != nil {
			return nil, err
		}
		var w *measure.Weights
		quiet := func(float64) {}
		if c.Result.Coverage.Engine == "reduced" && unspoilable(c.Job) == "" {
			if mismatch, err := premises.Spoil(ctx, c.Protocol, spoil[0]); err != nil || mismatch != "" {
				return nil, err
			}
			w, err = newReducer(c.Protocol, c.found.Behavior, c.Job.Workers, quiet).spoil(ctx)
		} else if executions(c.Protocol) <= math.Log10(maxUnasked) {
			w, err = newCensus(c.Protocol, spoil[0], c.Job.Workers, quiet).weigh(ctx, true)
		}
		if w == nil {
			return nil, err
		}
		return c.Scale.CoalitionWins(w).Exact, nil
	})
}
