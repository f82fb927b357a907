package claims

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Options say what to measure. Start from [Default].
type Options struct {
	N            int   // the largest size that is sampled
	Trials       int64 // of each run at that size; 0 means a fixed amount of work
	Alpha, Gamma float64
	Seed         uint64
	Only         []string // the IDs of the rows; none means all
	Rules        model.Rules

	Workers  int                // 0 means all cores. The result does not depend on it.
	Progress func(done float64) // called by one goroutine at a time
}

// Default returns the options of a bare `check claims`.
func Default() Options { return Options{N: 1024, Alpha: 0.25, Gamma: 4, Seed: 1} }

// Limits on the options.
const (
	smallestN = 32
	largestN  = 1 << 16
	maxAlpha  = 0.9
	maxGamma  = 100
	maxTrials = 100_000_000
)

// Measure runs the study. If ctx ends, the result is incomplete, no row is
// supported, and the error is nil.
func Measure(ctx context.Context, o Options) (*Result, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	start := time.Now()
	chosen := lists.Filter(catalogue, o.includes)
	var needs need
	for _, c := range chosen {
		needs |= c.needs
	}
	paper := newEvidence(o, model.Paper, needs)
	strict := newEvidence(o, model.Strict, needs)
	paper.costs = strict.costs // Verification sends nothing and keeps nothing

	done, err := o.gather(ctx, strict.costs, slices.Concat(strict.runs(), paper.runs()))
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	result := o.newResult()
	result.Complete = err == nil
	for _, c := range chosen {
		row := Row{ID: c.id, Title: c.title, Claim: c.text, Criterion: c.criterion}
		row.Paper = c.finding(paper)
		row.Strict = c.finding(strict)
		if !result.Complete {
			row.Paper = c.interrupted(row.Paper, done)
			row.Strict = c.interrupted(row.Strict, done)
		}
		result.Rows = append(result.Rows, row)
	}
	result.Timing.Seconds = time.Since(start).Seconds()
	return result, nil
}

func (c claim) finding(e *evidence) Finding {
	f := c.find(e)
	if f.Series == nil {
		f.Series = []Series{} // never null in JSON
	}
	return f
}

// interrupted returns what is left of a finding when only a part of the work was done.
// That is no verdict, except for a contradiction that more trials could not undo.
func (c claim) interrupted(f Finding, done float64) Finding {
	if f.Verdict == Contradicted && !c.isStatistical() {
		return f
	}
	return Finding{
		Verdict:     Unknown,
		Measurement: fmt.Sprintf("stopped after %d%% of the work", int(100*done)),
		Series:      f.Series,
	}
}

func (o Options) includes(c claim) bool {
	return len(o.Only) == 0 || slices.Contains(o.Only, c.id)
}

func (o Options) validate() error {
	// These are false for NaN.
	gammaInRange := o.Gamma > 0 && o.Gamma <= maxGamma
	alphaInRange := o.Alpha >= 0 && o.Alpha <= maxAlpha
	switch {
	case o.N < 2*smallestN || o.N > largestN:
		return fmt.Errorf("n = %d is out of range: use a largest size from %d to %d", o.N, 2*smallestN, largestN)
	case o.Trials < 0 || o.Trials > maxTrials:
		return fmt.Errorf("%d trials is out of range: use 1 to %d", o.Trials, maxTrials)
	case !gammaInRange:
		return fmt.Errorf("γ = %v is out of range: use a number above 0, up to %d", o.Gamma, maxGamma)
	case !alphaInRange:
		return fmt.Errorf("α = %v is out of range: use 0 to %v, which leaves 4 active agents at n = %d",
			o.Alpha, maxAlpha, smallestN)
	}
	for _, id := range o.Only {
		if !slices.Contains(IDs(), id) {
			return fmt.Errorf("unknown row %q: use a comma list of %s", id, strings.Join(IDs(), ", "))
		}
	}
	return properties.Job{Config: model.Default(o.N), Workers: o.Workers}.Validate()
}

// newResult describes the study, and has no rows yet.
func (o Options) newResult() *Result {
	result := &Result{Format: 1, Alpha: o.Alpha, Gamma: o.Gamma, Seed: o.Seed}
	for _, n := range sizes(o.N) {
		cfg := o.instance(n, model.Strict)
		size := Size{N: n, Q: cfg.Q, Faulty: cfg.Faulty, Coalition: cfg.Coalition, Trials: o.trials(n)}
		result.Sizes = append(result.Sizes, size)
	}
	for _, s := range strategies("all", o.instance(o.N, model.Strict)) {
		result.Strategies = append(result.Strategies, s.Name())
	}
	return result
}
