package claims

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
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

const (
	smallestN = 32
	largestN  = 1 << 16
	maxGamma  = 100
	maxTrials = 100_000_000

	defaultTrials = 4000
	defaultVotes  = 120_000_000 // in one run at the largest size, at most

	costReach = 16 // costs need few executions, so they go this many times further
)

// The coalition's colour comes first.
const red model.Color = 1

func (o Options) validate() error {
	switch {
	case o.N < 2*smallestN || o.N > largestN:
		return fmt.Errorf("n = %d is out of range: use a largest size from %d to %d", o.N, 2*smallestN, largestN)
	case o.Trials < 0 || o.Trials > maxTrials:
		return fmt.Errorf("%d trials is out of range: use 1 to %d", o.Trials, maxTrials)
	case !(o.Gamma > 0 && o.Gamma <= maxGamma):
		return fmt.Errorf("γ = %v is out of range: use a number above 0, up to %d", o.Gamma, maxGamma)
	case !(o.Alpha >= 0 && o.Alpha <= 0.9):
		return fmt.Errorf("α = %v is out of range: use 0 to 0.9, which leaves 4 active agents at n = %d", o.Alpha, smallestN)
	}
	for _, id := range o.Only {
		if !slices.Contains(IDs(), id) {
			return fmt.Errorf("unknown row %q: use a comma list of %s", id, strings.Join(IDs(), ", "))
		}
	}
	return properties.Job{Config: model.Default(o.N), Workers: o.Workers}.Validate()
}

// sizes returns the powers of two from the smallest size, and then the largest.
func sizes(largest int) (ns []int) {
	for n := smallestN; n < largest; n *= 2 {
		ns = append(ns, n)
	}
	return append(ns, largest)
}

// config returns leader election with no coalition.
func (o Options) config(n int, verify model.Checks) model.Config {
	// It fails only on what validate has refused.
	cfg, _ := request.Request{N: &n, Alpha: &o.Alpha, Gamma: &o.Gamma, Verify: &verify, Coalition: new(0)}.Config()
	return cfg
}

// instance adds a coalition that is o(n/log n), and small enough for "hidden" to
// hold at these sizes. As many honest agents share its colour, or Claim 3 would
// have nothing to say about the executions that it spares.
func (o Options) instance(n int, verify model.Checks) model.Config {
	cfg := o.config(n, verify)
	cfg.Coalition = max(1, int(math.Sqrt(float64(cfg.Active())))/4)
	rest := cfg.Active() - 2*cfg.Coalition
	green := max(1, rest/3)
	cfg.Colors = []model.Group{{Name: "red", Count: 2 * cfg.Coalition}, {Name: "green", Count: green}, {Name: "blue", Count: rest - green}}
	return cfg
}

// trials grow as n falls, since small sizes are cheap.
func (o Options) trials(n int) int64 {
	atLargest := cmp.Or(o.Trials, int64(min(defaultTrials, defaultVotes/(o.N*model.Rounds(o.N, o.Gamma)))))
	return int64(float64(atLargest) * math.Sqrt(float64(o.N)/float64(n)))
}

// evidence is all that is measured under one preset of checks, in order of size.
type evidence struct {
	Options
	cooperative, coalition, growing []*run
	costs                           []*meter
}

// need is a set of the kinds of evidence.
type need uint8

const (
	needCooperative need = 1 << iota
	needCoalition
	needGrowing
	needCosts
)

func (o Options) plan(verify model.Checks, needs need) *evidence {
	e := &evidence{Options: o}
	for _, n := range sizes(o.N) {
		cfg := o.instance(n, verify)
		if needs&needCooperative != 0 {
			e.cooperative = append(e.cooperative, newRun(o, cfg, nil, o.trials(n)))
		}
		if needs&needCoalition != 0 {
			for _, s := range strategies("all", cfg) {
				e.coalition = append(e.coalition, newRun(o, cfg, s, o.trials(n)))
			}
		}
	}
	if needs&needGrowing != 0 {
		e.growing = o.growingCoalitions(verify)
	}
	if needs&needCosts != 0 {
		for _, n := range sizes(min(costReach*o.N, largestN)) {
			e.costs = append(e.costs, &meter{cfg: o.config(n, verify)})
		}
	}
	return e
}

func strategies(list string, cfg model.Config) []model.Strategy {
	chosen, _ := strategy.Parse(list, cfg) // these apply to any coalition
	return chosen
}

// Measure runs the study. If ctx ends, the result is incomplete, no row is
// supported, and the error is nil.
func Measure(ctx context.Context, o Options) (*Result, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	start, needs := time.Now(), need(0)
	chosen := slices.DeleteFunc(slices.Clone(catalogue), func(c claim) bool { return len(o.Only) > 0 && !slices.Contains(o.Only, c.id) })
	for _, c := range chosen {
		needs |= c.needs
	}
	paper, strict := o.plan(model.Paper, needs), o.plan(model.Strict, needs)
	paper.costs = strict.costs // Verification sends nothing and keeps nothing
	done, err := o.gather(ctx, strict.costs, slices.Concat(strict.runs(), paper.runs()))
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	r := o.describe()
	r.Complete = err == nil
	find := func(c claim, e *evidence) Finding {
		f := c.judge(e)
		if f.Series == nil {
			f.Series = []Series{} // never null in JSON
		}
		if !r.Complete && (f.Verdict != Contradicted || c.statistical()) {
			f.Verdict, f.Command, f.Measurement = Unknown, "", fmt.Sprintf("stopped after %d%% of the work", int(100*done))
		}
		return f
	}
	for _, c := range chosen {
		r.Rows = append(r.Rows, Row{c.id, c.title, c.text, c.rule, find(c, paper), find(c, strict)})
	}
	r.Timing.Seconds = time.Since(start).Seconds()
	return r, nil
}

func (o Options) describe() *Result {
	r := &Result{Format: 1, Alpha: o.Alpha, Gamma: o.Gamma, Seed: o.Seed}
	for _, n := range sizes(o.N) {
		cfg := o.instance(n, model.Strict)
		r.Sizes = append(r.Sizes, Size{n, cfg.Q, cfg.Faulty, cfg.Coalition, o.trials(n)})
	}
	for _, s := range strategies("all", o.instance(o.N, model.Strict)) {
		r.Strategies = append(r.Strategies, s.Name())
	}
	return r
}
