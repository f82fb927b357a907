package bestcheat

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/properties"
)

// DecideExhaustive decides the best cheat, as the last step of an exhaustive check. If spoil
// is needed, exact gives its wins. Where exact is nil or returns nil, they are sampled.
func DecideExhaustive(ctx context.Context, r *verdict.Report, exact func() (*big.Rat, error)) error {
	a := Prepare(ctx, r)
	var spoilWins *properties.Probability
	if a.Extra != nil && exact != nil {
		wins, err := exact()
		if err != nil {
			return err
		}
		if wins != nil {
			spoilWins = new(properties.Exactly(wins))
		}
	}
	err := a.Decide(ctx, r, spoilWins)
	if errors.Is(err, trials.ErrDiffer) {
		// The check goes on, to say what it has found of the model.
		return Analysis{Extra: a.Extra, noCeiling: err, cannotSample: true}.Decide(ctx, r, spoilWins)
	}
	return cmp.Or(err, ctx.Err())
}

// DecideWithoutCeiling is [DecideExhaustive] for a model that is not the standard
// protocol. It runs nothing more, and goes by the strategies that were counted.
func DecideWithoutCeiling(ctx context.Context, r *verdict.Report) error {
	return Analysis{noCeiling: errEditedModel, cannotSample: true}.Decide(ctx, r, nil)
}

var errEditedModel = errors.New("there is no ceiling, as the model is not the standard protocol")
