package bestcheat

import (
	"context"
	"errors"
	"math/big"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// An exhaustive check has no seed and no number of trials, so it samples with these.
const (
	seed        = 1
	firstTrials = 1_000
	allTrials   = 20_000
)

// DecideExhaustive rules on the best cheat, as the last step of an exhaustive check. If spoil
// is needed, exact gives its wins. Where exact is nil or returns nil, they are sampled.
func DecideExhaustive(ctx context.Context, r *verdict.Report, exact func() (*big.Rat, error)) error {
	in := Begin(ctx, r)
	if in.Unasked == nil {
		return in.Rule(ctx, r, nil)
	}
	if exact != nil {
		switch wins, err := exact(); {
		case err != nil:
			return err
		case wins != nil:
			return in.Rule(ctx, r, new(properties.Exactly(wins)))
		}
	}
	wins, err := sampleWins(ctx, r, in.Unasked)
	switch {
	case errors.Is(err, trials.ErrDiffer):
		in.lacking, in.Unasked = err, nil // the check goes on, to say what it has found of the model
		return in.Rule(ctx, r, nil)
	case err != nil:
		return err
	}
	return in.Rule(ctx, r, &wins)
}

// DecideWithoutCeiling is DecideExhaustive for a model that is not the standard protocol. It runs nothing
// more, and rules on the strategies that were counted.
func DecideWithoutCeiling(ctx context.Context, r *verdict.Report) error {
	return Inquiry{lacking: errEdited}.Rule(ctx, r, nil)
}

var errEdited = errors.New("there is no ceiling, as the model is not the standard protocol")

// sampleWins stops early only if the strategy is plainly below its share, which can raise no false alarm.
func sampleWins(ctx context.Context, r *verdict.Report, s model.Strategy) (wins properties.Probability, _ error) {
	if err := trials.Compare(ctx, r.Protocol, r.Job.Rules, []model.Strategy{s}, seed, trials.Span{0, firstTrials}); err != nil {
		return wins, err
	}
	sum, scale := measure.NewCounts(), measure.NewRates(r.Job, r.Protocol, properties.Sampled)
	task := trials.Task{Protocol: r.Protocol, Strategy: s, Seed: seed, Block: func() (trials.Visit, func(trials.Span) error) {
		counts := measure.NewCounts()
		return func(_ int64, x *model.Execution, f properties.Facts) { measure.Count(counts, r.Protocol, x, f) },
			func(trials.Span) error { measure.AddCounts(sum, counts); return nil }
	}}
	for _, more := range []trials.Span{{0, firstTrials}, {firstTrials, allTrials}} {
		task.Todo = trials.Spans{more}
		if err := trials.Run(ctx, r.Job.Workers, []trials.Task{task}, nil); err != nil {
			return wins, err
		}
		wins = scale.CoalitionWins(measure.Weigh(sum))
		if stats.ClopperPearson(wins.Count, wins.Trials, stats.Significance).High < r.Result.BestCheat.Share {
			break
		}
	}
	return wins, nil
}
