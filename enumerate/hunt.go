package enumerate

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// A hunt runs skewed executions with about this many votes in all.
const (
	lightHunt = 20_000
	hardHunt  = 400_000
)

// definitionCost is about how many times slower the definition is than the fast path.
const definitionCost = 8

// mostSkewedVotes bounds the votes of an execution that a hunt runs on the definition. They may
// all be for one label, and then every agent compares each of its q lists with all of them.
const mostSkewedVotes = 16_000

// huntViolations looks for executions that violate a property. It can show that
// one exists, and never that none does.
func (c *checker) huntViolations(ctx context.Context) error {
	switch {
	case c.found.Misjudged:
		return nil // the code that tells a violation is itself at fault
	case c.isTooLongToRun():
		return nil // a skewed execution may put all n·q votes in one certificate
	case c.hasMismatch():
		return c.huntInEditedModel(ctx)
	case c.hasChangedRules() || c.brokenPremise() != "":
		return c.huntInRuns(ctx, hardHunt)
	case c.Job.Config.Verify != model.Strict:
		return c.huntInRuns(ctx, lightHunt)
	}
	return nil // the examination has judged such executions already
}

func (c *checker) huntInEditedModel(ctx context.Context) error {
	if err := c.huntInRuns(ctx, hardHunt); err != nil {
		return err
	}
	if err := c.huntForgery(ctx); err != nil {
		return err
	}
	return c.judgeMismatch(ctx)
}

func (c *checker) huntInRuns(ctx context.Context, votes int) error {
	for _, s := range c.Runs() {
		if err := c.huntUnder(ctx, s, votes); err != nil {
			return err
		}
	}
	return nil
}

// huntForgery tries every strategy of the catalogue, until one violates forgery.
func (c *checker) huntForgery(ctx context.Context) error {
	catalogue, err := strategy.Parse("all", c.Job.Config)
	if err != nil {
		return err
	}
	for _, s := range catalogue {
		if c.isForgeryViolated() {
			break
		}
		if err := c.huntUnder(ctx, s, hardHunt); err != nil {
			return err
		}
	}
	return nil
}

// huntUnder records the violations that it finds under one strategy.
func (c *checker) huntUnder(ctx context.Context, s model.Strategy, votes int) error {
	cfg := c.Job.Config
	x := model.NewExecution(c.Protocol)
	if c.hasMismatch() {
		// Only what the definition does is a violation of the protocol.
		if cfg.N*cfg.Q > votes || cfg.Active()*cfg.Q > mostSkewedVotes {
			return nil
		}
		x = model.NewDefinition(c.Protocol)
		votes /= definitionCost
	}

	found := map[properties.Name]model.Choices{}
	hasTheft := false
	searchErr := hunt.Search(ctx, x, s, hunt.Tries(cfg, votes), func(seen hunt.Summary, choices model.Choices) bool {
		for _, name := range seen.Violated() {
			if found[name] == nil {
				found[name] = choices
			}
			// A forgery that steals the win tells the story best.
			if name == properties.Forgery && seen.Stolen && !hasTheft {
				found[name] = choices
				hasTheft = true
			}
		}
		return true
	})
	// A violation stands even if the search was cut short.
	if err := c.setViolations(ctx, s, found); err != nil {
		return err
	}
	return searchErr
}

// judgeMismatch records what is violated by the execution in which the examination saw the mismatch.
func (c *checker) judgeMismatch(ctx context.Context) error {
	shown := c.found.Case
	if shown.Config.N != c.Job.Config.N {
		return nil // there is none, or it is of a smaller instance
	}
	x := model.NewDefinition(c.Protocol)
	if err := x.Run(ctx, shown.Strategy, shown.Choices); err != nil {
		return err
	}
	var judge properties.Judge
	found := map[properties.Name]model.Choices{}
	for _, name := range judge.Facts(x).Violated() {
		found[name] = shown.Choices
	}
	return c.setViolations(ctx, shown.Strategy, found)
}
