package enumerate

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// examine tests the premises. The unreduced engine has none on changed rules, or on the network.
func (c *checker) examine(ctx context.Context) (err error) {
	job := c.Job
	if c.unreduced {
		job.Rules, job.Config.Loss, job.Config.Graph = model.Rules{}, 0, nil
	}
	if c.found, err = premises.Premises(ctx, job); err != nil || c.unreduced || c.found.Mismatch != "" {
		return err
	}
	if i := slices.IndexFunc(job.Strategies, func(s model.Strategy) bool { return isSpoil(s, job.Config) }); i >= 0 && c.broken() == "" {
		c.found.Mismatch, err = premises.Spoil(ctx, c.Protocol, job.Strategies[i])
	}
	if err == nil && c.broken() == "" && c.found.Mismatch == "" {
		c.found.Mismatch, err = crossCheck(ctx, job.Config, c.found.ByLabel)
	}
	if err := fitsReduced(job.Config, c.found.ByLabel); err != nil && c.broken() == "" {
		c.found.Rule = fmt.Sprintf("Adopt breaks ties, and more than %d agents share colours", maxLined)
	}
	return err
}

// broken says which rule breaks its premise, or is "".
func (c *checker) broken() string { return cmp.Or(c.found.Tally, c.found.Rule) }

func (c *checker) mismatch() string {
	return "the model is not as the exact method assumes: " + c.found.Mismatch
}

// tested ends the detail of a verdict that rests on the examination.
func (c *checker) tested() string {
	if c.found.Scope != "" {
		return ", given premises tested " + c.found.Scope
	}
	return ", given tested premises"
}

// crossCheck weighs a tiny instance with the checks and options of cfg by the
// reduction and by counting the definition. It names a run in which they differ.
func crossCheck(ctx context.Context, cfg model.Config, byLabel bool) (mismatch string, err error) {
	faulty := min(cfg.Faulty, 1)
	tiny := model.Config{
		N: 2 + faulty, Q: 1, M: 2, Faulty: faulty, Coalition: min(cfg.Coalition, 1),
		Verify: cfg.Verify, Sealed: cfg.Sealed, TieBreak: byLabel,
	}
	p, err := model.New(tiny, model.Rules{})
	if err != nil {
		return "", err
	}
	strategies, quiet := strategy.Forgers(tiny), func(float64) {}
	if spoil, _ := strategy.Parse("spoil", tiny); faulty == 0 && !tiny.Sealed {
		strategies = append(strategies, spoil...)
	}
	runs, _, err := newReducer(p, premises.Behavior{ByLabel: byLabel, Tied: true, Untied: true}, 1, quiet).weigh(ctx, strategies, 0)
	if err != nil {
		return "", err
	}
	for i, s := range append([]model.Strategy{nil}, strategies...) {
		counted, err := newCensus(p, s, 1, quiet).weigh(ctx, true)
		if err != nil {
			return "", err
		}
		if !sameRates(runs[i], counted) {
			return fmt.Sprintf("at n = %d, q = 1, m = 2 %s, counting the definition gives other fractions", tiny.N, verdict.Under(s)), nil
		}
	}
	return "", nil
}

// sameRates compares all that the reduced engine gives of a run with two colours.
func sameRates(v, w *measure.Weights) bool {
	parts := func(w *measure.Weights) []*big.Int {
		return []*big.Int{w.Failure, w.Split, w.Good, w.Accepted, cmp.Or(w.Wins[1], new(big.Int)), cmp.Or(w.Wins[2], new(big.Int))}
	}
	return slices.EqualFunc(parts(v), parts(w), func(a, b *big.Int) bool { return product(a, w.Total).Cmp(product(b, v.Total)) == 0 })
}
