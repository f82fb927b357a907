package enumerate

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/enumerate/internal/bounded"
	"github.com/fairgossip/fairgossip/enumerate/internal/reduced"
	"github.com/fairgossip/fairgossip/enumerate/internal/unreduced"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// coverExecutions gives the figures and their verdicts, by the engine that the examination allows.
func (c *checker) coverExecutions(ctx context.Context) error {
	switch {
	case c.planned == reducedEngine && c.mayUseFormulas():
		return c.coverByReduced(ctx)
	case c.planned == boundedEngine && c.mayUseFormulas():
		return c.coverByBounded(ctx)
	case c.mayUseUnreduced():
		err := c.coverByUnreduced(ctx)
		if errors.Is(err, unreduced.ErrNoShortcut) {
			return c.coverByNoEngine(ctx)
		}
		return err
	}
	return c.coverByNoEngine(ctx)
}

func (c *checker) mayUseUnreduced() bool {
	if c.planned == unreducedEngine {
		// It runs the definition, so it can count an edit to that. Any other mismatch puts the count in doubt.
		return !c.hasMismatch() || c.found.InDefinition
	}
	// It takes over where only a rule is at fault.
	return !c.hasMismatch() && unreduced.Fits(c.Protocol, c.Job.Strategies) == nil
}

func (c *checker) coverByReduced(ctx context.Context) error {
	if err := c.huntViolations(ctx); err != nil {
		return err
	}
	engine := reduced.New(c.Protocol, c.found.Behavior, c.Job.Workers, c.Job.Progress)
	figures, err := engine.Weigh(ctx, c.Job.Strategies, c.Job.Chi)
	if err != nil {
		return err
	}
	c.Result.Coverage.Engine = reducedEngine
	c.Result.Coverage.States = figures.States
	if err := c.setFigures(figures.Runs, figures.Runs[0], figures.Slack); err != nil {
		return err
	}
	c.boundLocal()
	c.setVerdictsByConstruction(figures.Runs[0].Good.Sign() > 0)
	return nil
}

func (c *checker) coverByBounded(ctx context.Context) error {
	if err := c.huntViolations(ctx); err != nil {
		return err
	}
	runs, err := bounded.Enclose(ctx, c.Protocol, c.Job.Strategies)
	if err != nil {
		return err
	}
	c.Result.Coverage.Engine = boundedEngine
	c.SetBounds(runs)
	// A lower bound may have underflowed. But the votes and the pulls can always go well, so it is up to the k.
	allKCanDiffer := model.Residue(c.Job.Config.Active()) <= c.Job.Config.M
	c.setVerdictsByConstruction(allKCanDiffer)
	return nil
}

func (c *checker) coverByUnreduced(ctx context.Context) error {
	var runs []*measure.Weights
	var shortcuts []unreduced.Shortcut
	strategies := c.Runs()
	for i, s := range strategies {
		figures, weighErr := unreduced.Weigh(ctx, unreduced.Run{
			Protocol: c.Protocol,
			Strategy: s,
			Examined: !c.hasMismatch(),
			Workers:  c.Job.Workers,
			Progress: func(done float64) { c.Job.Progress((float64(i) + done) / float64(len(strategies))) },
		})
		// A violation stands even if the count was cut short.
		if err := c.setViolations(ctx, s, figures.Violations); err != nil {
			return err
		}
		if weighErr != nil {
			return weighErr
		}
		runs = append(runs, figures.Weights)
		shortcuts = append(shortcuts, figures.Shortcut)
		c.Result.Coverage.States += figures.Executions
	}
	following, err := c.weighFollowing(ctx, runs[0])
	if err != nil {
		return err
	}
	c.Result.Coverage.Engine = unreducedEngine
	if err := c.setFigures(runs, following, nil); err != nil {
		return err
	}
	c.setVerdictsByCounting(runs[0], c.howCounted(shortcuts))
	return nil
}

// weighFollowing returns what gains are measured against: the cooperative run, or else the job's control.
func (c *checker) weighFollowing(ctx context.Context, cooperative *measure.Weights) (*measure.Weights, error) {
	control := c.Control()
	if control == nil {
		return cooperative, nil
	}
	figures, err := unreduced.Weigh(ctx, unreduced.Run{
		Protocol: c.Protocol,
		Strategy: control,
		Follows:  true,
		Examined: !c.hasMismatch(),
		Workers:  c.Job.Workers,
	})
	if err != nil {
		return nil, err
	}
	return measure.AsFollowing(figures.Weights), nil
}

var shortcutPhrases = map[unreduced.Shortcut]string{
	unreduced.Merging:  "with merging",
	unreduced.FastPath: "on the fast path, in part repeated on the definition",
}

// howCounted ends the detail of a verdict of the unreduced engine, given the shortcut of each run.
func (c *checker) howCounted(shortcuts []unreduced.Shortcut) string {
	if c.hasMismatch() {
		return "counted on an edited definition: " + c.found.Mismatch
	}
	var phrases []string
	for _, shortcut := range shortcuts {
		phrase := shortcutPhrases[shortcut]
		if shortcut != unreduced.NoShortcut && !slices.Contains(phrases, phrase) {
			phrases = append(phrases, phrase)
		}
	}
	if len(phrases) == 0 {
		return "counted"
	}
	return "counted " + strings.Join(phrases, " or ") + c.givenPremises()
}

// coverByNoEngine gives no figures. What it does not find violated is unknown.
func (c *checker) coverByNoEngine(ctx context.Context) error {
	if err := c.huntViolations(ctx); err != nil {
		return err
	}
	reason := c.whyNoEngine()
	for _, p := range c.Result.Properties {
		c.SetVerdict(p.Name, properties.Unknown, reason)
	}
	onlyTallyIsAtFault := c.planned == reducedEngine && !c.hasMismatch() && c.found.Tally != "" && c.found.Rule == ""
	if onlyTallyIsAtFault {
		return c.decideFairnessOfTally(ctx)
	}
	return nil
}

func (c *checker) whyNoEngine() string {
	const tiny = "a tiny instance, such as n = 2, q = 2, m = 3"
	switch {
	case c.found.InDefinition:
		return c.mismatchDetail() + "; -unreduced counts the definition as it is, on " + tiny
	case c.hasMismatch():
		return c.mismatchDetail()
	case c.planned == unreducedEngine:
		return "with these rules the executions cannot be merged, and they are too many to run: " +
			"sample, or enumerate " + tiny
	}
	return "the reduction does not apply, as " + c.obstacle() + ": sample, or enumerate " + tiny
}
