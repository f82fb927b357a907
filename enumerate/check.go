package enumerate

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/enumerate/internal/bounded"
	"github.com/fairgossip/fairgossip/enumerate/internal/reduced"
	"github.com/fairgossip/fairgossip/enumerate/internal/unreduced"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/properties"
)

// Check covers every execution of a job.
//
// It uses the reduced engine if that models the options and the strategies, and
// the rules meet its premises; otherwise the unreduced one. If the rules are the
// obstacle and the instance is too large for that, it reports the violations
// that it can find and leaves the rest unknown. It does the same if the running
// model is not as the reduction assumes.
//
// Past the reach of the reduced engine, up to 10,000 agents, every probability is
// [properties.Probability.Bounded] and has no fraction. That needs the standard
// rules, and no strategies but single forgers.
//
// A job that is too large is refused at once. If ctx ends, the result is incomplete
// and the error is nil. If a trace cannot be written, the check goes on, and
// returns that error together with its result.
func Check(ctx context.Context, job properties.Job) (*properties.Result, error) {
	return check(ctx, job, chooseEngine)
}

// Unreduced is Check by running the model on its choice sequences, which assumes
// nothing of the rules but suits only tiny instances. Where it can, it merges
// sequences or takes the fast path, and tests that shortcut on the definition.
func Unreduced(ctx context.Context, job properties.Job) (*properties.Result, error) {
	return check(ctx, job, chooseUnreduced)
}

// Validate returns the error with which Check would refuse a job, without running it.
func Validate(job properties.Job) error {
	_, err := newChecker(job, chooseEngine)
	return err
}

// The engines, as a result names them.
const (
	noEngine        = "none"
	reducedEngine   = "reduced"
	boundedEngine   = "bounded"
	unreducedEngine = "unreduced"
)

// engineChooser names the engine for a job, or refuses the job.
type engineChooser func(*verdict.Report) (engine string, err error)

func chooseEngine(r *verdict.Report) (string, error) {
	declined := reduced.Declines(r.Job)
	hasFractions := reduced.Fits(r.Job.Config, r.Job.Config.TieBreak)
	if declined == "" && hasFractions {
		return reducedEngine, nil
	}
	if declined == "" {
		return boundedEngine, bounded.Accepts(r.Job)
	}
	err := unreduced.Fits(r.Protocol, r.Job.Strategies)
	switch {
	case err == nil:
		return unreducedEngine, nil
	case !hasFractions:
		return boundedEngine, bounded.Accepts(r.Job) // it declines at least as much, and its remedy suits the size
	}
	return "", fmt.Errorf("%s, so this needs the unreduced engine, and %w", declined, err)
}

func chooseUnreduced(r *verdict.Report) (string, error) {
	return unreducedEngine, unreduced.Fits(r.Protocol, r.Job.Strategies)
}

// checker is a check in the making.
type checker struct {
	*verdict.Report
	planned string            // the engine that was chosen before the examination
	found   premises.Findings // by the examination

	tooLarge string // why the rules, as they turn out to behave, take the instance past the reduced engine's size
}

func newChecker(job properties.Job, choose engineChooser) (*checker, error) {
	report, err := verdict.New(job, properties.Exhaustive)
	if err != nil {
		return nil, err
	}
	engine, err := choose(report)
	if err != nil {
		return nil, err
	}
	return &checker{Report: report, planned: engine}, nil
}

func check(ctx context.Context, job properties.Job, choose engineChooser) (_ *properties.Result, err error) {
	defer panics.Recover(&err)
	c, err := newChecker(job, choose)
	if err != nil {
		return nil, err
	}
	if err := c.ProbeTraceDir(); err != nil {
		return nil, err
	}
	return c.run(ctx)
}

func (c *checker) run(ctx context.Context) (*properties.Result, error) {
	c.Result.Coverage = &properties.Coverage{Engine: noEngine, ExecutionsLog10: unreduced.SequencesLog10(c.Protocol)}
	if c.planned == unreducedEngine {
		c.Result.Coverage.Engine = unreducedEngine // now, so that a check which is cut short resumes with it
	}
	steps := []func(context.Context) error{
		c.examine,
		c.coverExecutions,
		c.sampleLocal,
		c.decideForgery,
		c.saveWitnesses,
		c.decideBestCheat,
	}
	for _, step := range steps {
		err := step(ctx)
		if ctx.Err() != nil {
			return c.Finish("interrupted before the check was complete"), c.TraceError()
		}
		if err != nil {
			return nil, err
		}
	}
	return c.Finish(""), c.TraceError()
}
