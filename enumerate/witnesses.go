package enumerate

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/properties"
)

// saveWitnesses saves a trace for each risk that can happen, and one with two leaders if there can be.
func (c *checker) saveWitnesses(ctx context.Context) error {
	if len(c.Result.Risks) == 0 {
		return nil // no engine gave figures
	}
	next := 0 // the result lists the risks run by run
	for _, s := range c.Runs() {
		for range verdict.Risks(s) {
			risk := c.Result.Risks[next]
			next++
			if !canHappen(risk.Probability) {
				continue
			}
			// A case without choices has an execution hunted for.
			if err := c.SaveWitness(ctx, risk.Name, c.Case(s, nil)); err != nil {
				return err
			}
		}
	}
	local := c.Result.Local
	if local == nil || !canHappen(local.Disagreement) {
		return nil
	}
	return c.SaveWitness(ctx, properties.Disagreement, c.Case(nil, nil))
}

// canHappen reports whether p may be above 0.
func canHappen(p properties.Probability) bool {
	if p.Exact != nil {
		return p.Exact.Sign() > 0 // its Value may have underflowed
	}
	return p.High > 0
}
