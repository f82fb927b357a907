package enumerate

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/verdict"
)

// saveWitnesses saves a trace for each risk whose probability is above 0.
func (c *checker) saveWitnesses(ctx context.Context) error {
	if len(c.Result.Risks) == 0 {
		return nil // no engine gave figures
	}
	next := 0 // the result lists the risks run by run
	for _, s := range c.Runs() {
		for range verdict.Risks(s) {
			risk := c.Result.Risks[next]
			next++
			if risk.Probability.Exact.Sign() == 0 {
				continue
			}
			// A case without choices has an execution hunted for.
			if err := c.SaveWitness(ctx, risk.Name, c.Case(s, nil)); err != nil {
				return err
			}
		}
	}
	return nil
}
