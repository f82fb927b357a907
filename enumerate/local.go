package enumerate

import (
	"context"
	"math"
	"math/big"

	"github.com/fairgossip/fairgossip/properties"
)

// sampleLocal samples the local figures of the attacks, which the reduced engine does not give.
func (c *checker) sampleLocal(ctx context.Context) error {
	if c.Result.Coverage.Engine != reducedEngine {
		return nil
	}
	return c.SampleLocal(ctx)
}

// boundLocal gives the reduced engine's cooperative local figures as bounds, where a result has no fractions for them.
func (c *checker) boundLocal() {
	local := c.Result.Local
	switch {
	case local == nil:
		// A changed Conflict keeps them from being counted. Both happen in a split, and neither in a consensus.
		outcomes := c.Result.Outcomes
		noConsensus := new(big.Rat).Add(outcomes.Split.Exact, outcomes.Failure.Exact)
		bounds := enclose(outcomes.Split.Exact, noConsensus)
		c.Result.Local = &properties.Local{Misled: bounds, Disagreement: bounds}
	case c.Job.Config.Alarm:
		local.Misled = enclose(local.Misled.Exact, local.Misled.Exact)
		local.Disagreement = enclose(local.Disagreement.Exact, local.Disagreement.Exact)
	}
}

// enclose rounds two bounds outwards. What cannot happen, or must, stays exact.
func enclose(low, high *big.Rat) properties.Probability {
	if low.IsInt() && low.Cmp(high) == 0 {
		return properties.Exactly(low)
	}
	nearLow, _ := low.Float64()
	nearHigh, _ := high.Float64()
	return properties.Between(math.Nextafter(nearLow, 0), math.Nextafter(nearHigh, 1))
}
