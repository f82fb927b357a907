package premises

import (
	"context"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Premises is the old name of [Examine].
//
//go:fix inline
func Premises(ctx context.Context, job properties.Job) (Findings, error) { return Examine(ctx, job) }

// Model is the old name of [ExamineQuickly].
//
//go:fix inline
func Model(ctx context.Context, p *model.Protocol) (string, error) { return ExamineQuickly(ctx, p) }

// Forgery is the old name of [ExamineForgeries].
//
//go:fix inline
func Forgery(ctx context.Context, p *model.Protocol) (string, error) { return ExamineForgeries(ctx, p) }

// Spoil is the old name of [ExamineSpoil].
//
//go:fix inline
func Spoil(ctx context.Context, p *model.Protocol, spoil model.Strategy) (string, error) {
	return ExamineSpoil(ctx, p, spoil)
}

// Realise is the old name of [Survey.Counterexample].
//
//go:fix inline
func (s Survey) Realise(ctx context.Context, want properties.Flaws) (counterexamples.Case, properties.Flaws) {
	return s.Counterexample(ctx, want)
}
