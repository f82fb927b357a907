package enumerate

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/reduced"
	"github.com/fairgossip/fairgossip/enumerate/internal/unreduced"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// examine tests the premises of the planned engine, and fills in c.found.
func (c *checker) examine(ctx context.Context) error {
	switch c.planned {
	case unreducedEngine:
		return c.examineForUnreduced(ctx)
	case boundedEngine:
		return c.examineForBounded(ctx)
	}
	return c.examineForReduced(ctx)
}

// examineForUnreduced tests the standard model, which the engine's shortcuts rely
// on. They assume nothing of changed rules, or of the network.
func (c *checker) examineForUnreduced(ctx context.Context) error {
	job := c.Job
	job.Rules = model.Rules{}
	job.Config.Loss = 0
	job.Config.Graph = nil
	var err error
	c.found, err = premises.Examine(ctx, job)
	return err
}

func (c *checker) examineForReduced(ctx context.Context) error {
	var err error
	c.found, err = premises.Examine(ctx, c.Job)
	if err != nil || !c.mayUseFormulas() {
		return err
	}
	c.found.Mismatch, err = c.examineFormulas(ctx)

	// The size was accepted before it was known that a changed Adopt breaks ties.
	if !reduced.Fits(c.Job.Config, c.found.ByLabel) {
		c.tooLarge = fmt.Sprintf("Adopt breaks ties, and more than %d agents share colours", reduced.MaxToldApart)
	}
	return err
}

// examinationShare is about how much of a bounded check's time the examination takes.
const examinationShare = 0.9

func (c *checker) examineForBounded(ctx context.Context) error {
	job := c.Job
	job.Progress = func(done float64) { c.Job.Progress(examinationShare * done) }
	examine := premises.Examine
	if c.isTooLongToRun() {
		examine = premises.ExamineInParts
	}
	var err error
	c.found, err = examine(ctx, job)
	if err != nil || !c.mayUseFormulas() {
		return err
	}
	// The two engines with formulas assume the same of the forgers, so this tests that for both.
	c.found.Mismatch, err = compareEngines(ctx, job.Config, job.Config.TieBreak)
	return err
}

// isTooLongToRun reports whether the instance has so many rounds that smaller ones must stand in for it.
func (c *checker) isTooLongToRun() bool {
	return c.planned == boundedEngine && !premises.Affordable(c.Job.Config)
}

// examineFormulas tests what the reduced engine assumes beyond the steps of the protocol.
func (c *checker) examineFormulas(ctx context.Context) (mismatch string, err error) {
	cfg := c.Job.Config
	i := slices.IndexFunc(c.Job.Strategies, func(s model.Strategy) bool { return reduced.IsSpoil(s, cfg) })
	if i >= 0 {
		mismatch, err := premises.ExamineSpoil(ctx, c.Protocol, c.Job.Strategies[i])
		if err != nil || mismatch != "" {
			return mismatch, err
		}
	}
	return compareEngines(ctx, cfg, c.found.ByLabel)
}

// hasMismatch reports whether the model itself, with its standard rules, is not as assumed.
func (c *checker) hasMismatch() bool { return c.found.Mismatch != "" }

// brokenPremise says which rule breaks its premise, or is "".
func (c *checker) brokenPremise() string { return cmp.Or(c.found.Tally, c.found.Rule) }

// obstacle says what about the rules keeps the engines with formulas out, or is "".
func (c *checker) obstacle() string { return cmp.Or(c.brokenPremise(), c.tooLarge) }

func (c *checker) mayUseFormulas() bool { return !c.hasMismatch() && c.obstacle() == "" }

func (c *checker) hasChangedRules() bool { return len(c.Result.Rules) > 0 }

// mismatchDetail is the detail of a verdict that a mismatch leaves unknown.
func (c *checker) mismatchDetail() string {
	return "the model is not as the exact method assumes: " + c.found.Mismatch
}

// givenPremises ends the detail of a verdict that rests on the examination.
func (c *checker) givenPremises() string {
	if c.found.Scope != "" {
		return ", given premises tested " + c.found.Scope
	}
	return ", given tested premises"
}

// compareEngines has both engines weigh an instance of two active agents, with the
// checks and options of cfg. It names a run in which they differ, or returns "".
func compareEngines(ctx context.Context, cfg model.Config, byLabel bool) (mismatch string, err error) {
	faulty := min(cfg.Faulty, 1)
	tiny := resize.To(cfg, resize.Size{N: 2 + faulty, Q: 1, M: 2, Faulty: faulty, Coalition: min(cfg.Coalition, 1)})
	tiny.TieBreak = byLabel
	p, err := model.New(tiny, model.Rules{})
	if err != nil {
		return "", err
	}
	strategies := strategy.Forgers(tiny)
	if faulty == 0 && !tiny.Sealed {
		spoil, _ := strategy.Parse("spoil", tiny) // there is none without a coalition
		strategies = append(strategies, spoil...)
	}

	standard := premises.Behavior{ByLabel: byLabel, RejectsTied: true, RejectsUntied: true}
	byFormula, err := reduced.New(p, standard, 1, nil).Weigh(ctx, strategies, 0)
	if err != nil {
		return "", err
	}
	for i, s := range append([]model.Strategy{nil}, strategies...) {
		counted, err := unreduced.Weigh(ctx, unreduced.Run{Protocol: p, Strategy: s, Examined: true, Workers: 1})
		if err != nil {
			return "", err
		}
		if !sameFractions(byFormula.Runs[i], counted.Weights, s == nil) {
			return fmt.Sprintf("at n = %d, q = 1, m = 2 %s, counting the definition gives other fractions",
				tiny.N, verdict.Under(s)), nil
		}
	}
	return "", nil
}

// sameFractions compares all that the reduced engine gives of a run with two colours.
func sameFractions(v, w *measure.Weights, withLocal bool) bool {
	parts := func(w *measure.Weights) []*big.Int {
		never := new(big.Int)
		all := []*big.Int{w.Failure, w.Split, w.Good, w.Accepted, cmp.Or(w.Wins[1], never), cmp.Or(w.Wins[2], never)}
		if withLocal {
			all = append(all, w.Local.Misled, w.Local.Disagreement)
		}
		return all
	}
	return slices.EqualFunc(parts(v), parts(w), func(ofV, ofW *big.Int) bool {
		return arith.Product(ofV, w.Total).Cmp(arith.Product(ofW, v.Total)) == 0 // ofV / v.Total = ofW / w.Total
	})
}
