package premises

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Findings is what an examination found. Each text is "" if all is as assumed.
type Findings struct {
	Difference
	Behavior

	// Tally says how that rule breaks its premise, be it changed or standard.
	Tally string
	// Rule says how any other rule that the job changes breaks its premise.
	Rule string
	// Scope says what was tested, if that was less than every round, sum and agent of the instance.
	Scope string
}

// Difference is between the model and what is assumed of it.
type Difference struct {
	// Mismatch names the step at which the model, with its standard rules, is not as assumed.
	Mismatch string
	// InDefinition is whether the definition itself takes that step, and not only the fast path or
	// the random source. Counting the definition's executions then still tells what samples should give.
	InDefinition bool
	// Misjudged is whether the fault is the judge's, whose word on a violation is then worth nothing.
	Misjudged bool
	// Case is the test case that showed the mismatch. It has no choices if none did.
	Case counterexamples.Case
}

// Behavior is what the rules do, where the premises leave them a choice.
type Behavior struct {
	ByLabel       bool // on equal k, Adopt takes the lower label
	RejectsTied   bool // Conflict rejects a different certificate with the same k
	RejectsUntied bool // Conflict rejects a certificate with another k
}

// Examine tests the model and the rules of a valid job, for an engine that counts by formulas.
// Above 16 active agents that takes a while, and it tells the job's Progress how much of it is done.
func Examine(ctx context.Context, job properties.Job) (found Findings, err error) {
	defer panics.Recover(&err)
	standIn, b := plan(job.Config)
	found, err = examineModel(ctx, job, standIn, b)
	if err != nil || found.Mismatch != "" || len(job.Rules.Changed()) == 0 {
		return found, err
	}

	e, err := newExaminer(job.Config, job.Rules, b, job.Workers)
	if err != nil {
		return found, err
	}
	found.Tally = e.checkTally()
	found.Behavior, found.Rule, err = e.checkRules(ctx)
	if err != nil || found.Tally != "" || found.Rule != "" {
		return found, err
	}
	// The backends must apply a changed rule as they do a standard one.
	e.behavior = found.Behavior
	difference, err := e.runCases(ctx, e.randomCases(e.affordable(e.budget.randomCases)))
	found.Rule = difference.Mismatch
	return found, err
}

// ExamineQuickly tests the model with its standard rules, on a small instance if
// p is large. It returns the step that is not as assumed, or "".
func ExamineQuickly(ctx context.Context, p *model.Protocol) (mismatch string, err error) {
	defer panics.Recover(&err)
	found, err := examineModel(ctx, properties.Job{Config: p.Config()}, smallInstance(p.Config()), quick)
	return cmp.Or(found.Mismatch, found.Tally), err
}

// examineModel tests the model with its standard rules. It makes every test on
// standIn, which is the job's instance or a smaller one, and then a few on the job's own.
func examineModel(ctx context.Context, job properties.Job, standIn model.Config, b budget) (Findings, error) {
	cfg := job.Config
	declined := options.Declined(cfg, options.Sealed, options.TieBreak, options.Alarm)
	if len(declined) > 0 {
		flags := strings.Join(declined, " and ")
		return Findings{}, fmt.Errorf("the examination does not model %s: leave that out", flags)
	}
	found, err := cached(fmt.Sprint(b), standIn, func() (Findings, error) {
		e, err := newExaminer(standIn, model.Rules{}, b, job.Workers)
		if err != nil {
			return Findings{}, err
		}
		if job.Progress != nil {
			e.progress = job.Progress
		}
		return e.checkEverything(ctx)
	})
	sameSize := standIn.N == cfg.N && standIn.Q == cfg.Q
	if err != nil || found.Mismatch != "" || sameSize {
		return found, err
	}

	if standIn.N < cfg.N {
		found.Scope = joinLimits(fmt.Sprintf("with %d of the faulty agents", standIn.Faulty), found.Scope)
	}
	e, err := newExaminer(cfg, model.Rules{}, b, job.Workers)
	if err != nil {
		return found, err
	}
	found.Mismatch = e.checkRoles()
	tooLargeToRun := messagesIn(cfg) > b.messages
	if found.Mismatch != "" || tooLargeToRun {
		return found, ctx.Err()
	}
	if found.Tally == "" {
		found.Tally = e.checkTally()
	}
	found.Difference, err = e.runCases(ctx, e.randomCases(leastCases))
	return found, err
}

// examiner tests one instance. Each of its check methods says what is not as assumed, or returns "".
type examiner struct {
	instance
	given   model.Rules // as the caller gave them, so that it can be told which are changed
	budget  budget
	workers int

	progress func(done float64) // told only of a large instance's cases
}

func newExaminer(cfg model.Config, rules model.Rules, b budget, workers int) (*examiner, error) {
	p, err := model.New(cfg, rules)
	if err != nil {
		return nil, err
	}
	standard := Behavior{ByLabel: cfg.TieBreak, RejectsTied: true, RejectsUntied: true}
	return &examiner{
		instance: instance{Protocol: p, cfg: cfg, behavior: standard},
		given:    rules,
		budget:   b,
		workers:  max(1, workers),
		progress: func(float64) {},
	}, nil
}

// checkEverything makes the tests that the package comment lists, in order, and stops at the first mismatch.
func (e *examiner) checkEverything(ctx context.Context) (Findings, error) {
	found := Findings{Behavior: e.behavior, Scope: e.scope()}
	var err error

	found.Mismatch = e.checkRoles()
	if found.Mismatch != "" {
		return found, nil
	}
	found.Mismatch = e.checkRandom()
	if found.Mismatch != "" {
		return found, nil
	}

	// The prediction takes Tally as it is, so the rest can go on even if that is broken.
	found.Tally = e.checkTally()
	found.Mismatch, err = e.checkStandardRules(ctx)
	if err == nil && found.Mismatch == "" {
		found.Mismatch, err = e.checkVerifier(ctx)
	}
	if err != nil || found.Mismatch != "" {
		found.InDefinition = true // both backends call the same rules
		return found, err
	}

	found.Difference, err = e.runCases(ctx, e.families()...)
	if err != nil || found.Mismatch != "" {
		return found, err
	}
	found.Mismatch, err = checkJudge(ctx)
	if err != nil || found.Mismatch != "" {
		found.Misjudged = true
		return found, err
	}
	found.Mismatch, err = e.checkCoalition(ctx)
	return found, err
}
