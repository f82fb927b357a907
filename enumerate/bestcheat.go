package enumerate

import (
	"context"
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/reduced"
	"github.com/fairgossip/fairgossip/enumerate/internal/unreduced"
	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// Past this many sequences, the unreduced engine weighs spoil only if the job asks for it.
const maxUnaskedSequences = 2e5

// maxSamplingBytes is for all the workers that sample the cheats which the bounds do not cover. Garbage may double it.
const maxSamplingBytes = 400 << 20

// decideBestCheat gives that verdict, with the exact wins of spoil where an engine can compute them.
func (c *checker) decideBestCheat(ctx context.Context) error {
	// The ceiling's own examination is a quick one, and may not see what the full one has.
	standardTallyIsEdited := c.found.Tally != "" && !c.hasChangedRules()
	if c.hasMismatch() || standardTallyIsEdited {
		return bestcheat.DecideWithoutCeiling(ctx, c.Report)
	}
	if c.planned == boundedEngine {
		affordable := int(maxSamplingBytes / trials.Bytes(c.Job.Config))
		c.Job.Workers = max(1, min(c.Job.Workers, affordable))
	}
	return bestcheat.DecideExhaustive(ctx, c.Report, func() (*big.Rat, error) { return c.exactSpoilWins(ctx) })
}

// exactSpoilWins returns nil if no engine can give them, and they are then sampled.
func (c *checker) exactSpoilWins(ctx context.Context) (*big.Rat, error) {
	spoil, err := strategy.Parse("spoil", c.Job.Config)
	if err != nil {
		return nil, err
	}
	switch {
	case c.Result.Coverage.Engine == reducedEngine && reduced.DeclinesSpoil(c.Job) == "":
		return c.spoilWinsByReduced(ctx, spoil[0])
	case unreduced.HasAtMost(c.Protocol, maxUnaskedSequences):
		return c.spoilWinsByUnreduced(ctx, spoil[0])
	}
	return nil, nil
}

// spoilWinsByReduced returns nil if the strategy does not play as the formulas assume.
func (c *checker) spoilWinsByReduced(ctx context.Context, spoil model.Strategy) (*big.Rat, error) {
	mismatch, err := premises.ExamineSpoil(ctx, c.Protocol, spoil)
	if err != nil || mismatch != "" {
		return nil, err
	}
	w, err := reduced.New(c.Protocol, c.found.Behavior, c.Job.Workers, nil).WeighSpoil(ctx)
	if err != nil {
		return nil, err
	}
	return c.Rates.CoalitionWins(w).Exact, nil
}

func (c *checker) spoilWinsByUnreduced(ctx context.Context, spoil model.Strategy) (*big.Rat, error) {
	run := unreduced.Run{Protocol: c.Protocol, Strategy: spoil, Examined: true, Workers: c.Job.Workers}
	figures, err := unreduced.Weigh(ctx, run)
	if err != nil {
		return nil, err
	}
	return c.Rates.CoalitionWins(figures.Weights).Exact, nil
}
