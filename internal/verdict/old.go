package verdict

import (
	"context"
	"math/big"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/properties"
)

// Rule is the old name of SetVerdict.
//
//go:fix inline
func (r *Report) Rule(name properties.Name, verdict properties.Verdict, detail string) {
	r.SetVerdict(name, verdict, detail)
}

// Violate is the old name of SetViolated.
//
//go:fix inline
func (r *Report) Violate(ctx context.Context, name properties.Name, c counterexamples.Case, detail string) error {
	return r.SetViolated(ctx, name, c, detail)
}

// Witness is the old name of SaveWitness.
//
//go:fix inline
func (r *Report) Witness(ctx context.Context, name properties.Name, c counterexamples.Case) error {
	return r.SaveWitness(ctx, name, c)
}

// Measure is the old name of SetRates.
//
//go:fix inline
func (r *Report) Measure(runs []*measure.Weights, slack *big.Int) { r.SetRates(runs, slack) }

// ProbeOut is the old name of ProbeTraceDir.
//
//go:fix inline
func (r *Report) ProbeOut() error { return r.ProbeTraceDir() }
