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

// DecideExhaustive decides the best cheat, as the last step of an exhaustive check. If spoil
// is needed, exact gives its wins. Where exact is nil or returns nil, they are sampled.
func DecideExhaustive(ctx context.Context, r *verdict.Report, exact func() (*big.Rat, error)) error {
	a := Prepare(ctx, r)
	if a.Extra == nil {
		return a.Decide(ctx, r, nil)
	}
	if exact != nil {
		wins, err := exact()
		if err != nil {
			return err
		}
		if wins != nil {
			return a.Decide(ctx, r, new(properties.Exactly(wins)))
		}
	}
	wins, err := sampleWins(ctx, r, a.Extra)
	if errors.Is(err, trials.ErrDiffer) {
		// The check goes on, to say what it has found of the model.
		return Analysis{noCeiling: err}.Decide(ctx, r, nil)
	}
	if err != nil {
		return err
	}
	return a.Decide(ctx, r, wins)
}

// DecideWithoutCeiling is [DecideExhaustive] for a model that is not the standard
// protocol. It runs nothing more, and goes by the strategies that were counted.
func DecideWithoutCeiling(ctx context.Context, r *verdict.Report) error {
	return Analysis{noCeiling: errEditedModel}.Decide(ctx, r, nil)
}

var errEditedModel = errors.New("there is no ceiling, as the model is not the standard protocol")

// sampleWins stops early only if the strategy is plainly below its share, which can raise no false alarm.
func sampleWins(ctx context.Context, r *verdict.Report, s model.Strategy) (*properties.Probability, error) {
	first := trials.Span{0, firstTrials}
	rest := trials.Span{firstTrials, allTrials}
	if err := trials.Compare(ctx, r.Protocol, r.Job.Rules, []model.Strategy{s}, seed, first); err != nil {
		return nil, err
	}
	rates := measure.NewRates(r.Job, r.Protocol, properties.Sampled)
	sum := measure.NewCounts()
	var wins properties.Probability
	for _, span := range []trials.Span{first, rest} {
		if err := count(ctx, r, s, span, sum); err != nil {
			return nil, err
		}
		wins = rates.CoalitionWins(measure.Weigh(sum))
		atMost := stats.ClopperPearson(wins.Count, wins.Trials, stats.Significance).High
		if atMost < r.Result.BestCheat.Share {
			break
		}
	}
	return &wins, nil
}

// count adds some trials of a strategy to sum.
func count(ctx context.Context, r *verdict.Report, s model.Strategy, span trials.Span, sum *measure.Counts) error {
	task := trials.Task{Protocol: r.Protocol, Strategy: s, Seed: seed, Todo: trials.Spans{span}}
	task.Block = func() (trials.Visit, trials.EndBlock) {
		counts := measure.NewCounts()
		visit := func(_ int64, x *model.Execution, f properties.Facts) {
			measure.Count(counts, r.Protocol, x, f)
		}
		end := func(trials.Span) error {
			measure.AddCounts(sum, counts)
			return nil
		}
		return visit, end
	}
	return trials.Run(ctx, r.Job.Workers, []trials.Task{task}, nil)
}
