package enumerate

import (
	"cmp"
	"context"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Skewed executions are hunted for about this many votes.
const (
	standardBudget = 20_000
	changedBudget  = 400_000
)

// hunt looks for real violations in each run, harder where a rule is changed or a premise has failed.
func (c *checker) hunt(ctx context.Context) error {
	if c.found.Misjudged {
		return nil
	}
	budget := standardBudget
	if len(c.Result.Rules) > 0 || c.broken() != "" || c.found.Mismatch != "" {
		budget = changedBudget
	} else if c.Job.Config.Verify == model.Strict {
		return nil // the examination has judged such executions already
	}
	for _, s := range c.Runs() {
		if err := c.huntRun(ctx, s, budget); err != nil {
			return err
		}
	}
	if c.found.Mismatch == "" {
		return nil
	}
	if err := c.huntCatalogue(ctx); err != nil || c.found.Scene.Config.N != c.Job.Config.N {
		return err
	}
	return c.judgeScene(ctx)
}

func (c *checker) huntCatalogue(ctx context.Context) error {
	catalogue, err := strategy.Parse("all", c.Job.Config)
	for _, s := range catalogue {
		if err == nil && c.Property(properties.Forgery).Verdict != properties.Violated {
			err = c.huntRun(ctx, s, changedBudget)
		}
	}
	return err
}

// huntRun reports each violation that it sees.
func (c *checker) huntRun(ctx context.Context, s model.Strategy, budget int) error {
	cfg := c.Job.Config
	x := model.NewExecution(c.Protocol)
	if c.found.Mismatch != "" {
		// Only what the definition does is a violation of the protocol.
		if cfg.N*cfg.Q > budget {
			return nil
		}
		x, budget = model.NewDefinition(c.Protocol), budget/8
	}
	first, stolen := map[properties.Name]model.Choices{}, false
	err := hunt.Search(ctx, x, s, hunt.Tries(cfg, budget), func(f hunt.Sighting, choices model.Choices) bool {
		for _, name := range f.Violated() {
			// A forgery that steals the win tells the story best.
			better := name == properties.Forgery && f.Stolen && !stolen
			if stolen = stolen || better; better || first[name] == nil {
				first[name] = choices
			}
		}
		return true
	})
	for _, name := range properties.Invariants() {
		if choices := first[name]; choices != nil {
			err = cmp.Or(err, c.violate(ctx, name, s, choices))
		}
	}
	return err
}

// judgeScene reports what the execution that showed a mismatch violates.
func (c *checker) judgeScene(ctx context.Context) error {
	scene, x := c.found.Scene, model.NewDefinition(c.Protocol)
	err := x.Run(ctx, scene.Strategy, scene.Choices)
	if err == nil {
		for _, name := range new(properties.Judge).Facts(x).Violated() {
			err = cmp.Or(err, c.violate(ctx, name, scene.Strategy, scene.Choices))
		}
	}
	return err
}

func (c *checker) violate(ctx context.Context, name properties.Name, s model.Strategy, choices model.Choices) error {
	return c.Violate(ctx, name, c.Case(s, choices), "in an execution "+verdict.Under(s))
}
