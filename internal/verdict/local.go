package verdict

import (
	"context"
	"errors"
	"slices"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// An exhaustive check has no seed and no number of trials, so it samples with these.
const (
	localSeed      = 1
	localWork      = 2_500_000 // for all the runs together, as [trials.Work] counts it
	maxLocalTrials = 10_000
)

// SampleLocal is for an exhaustive check, after [Report.SetRates]. It samples what single agents do
// in each run that lacks those figures. They carry their number of trials, which marks them.
//
// It takes a fraction of a second, and so makes fewer trials of a larger instance. It leaves
// the figures out if it cannot afford one, or if the fast path differs from the definition.
func (r *Report) SampleLocal(ctx context.Context) error {
	lacking := r.runsWithoutLocal()
	if len(lacking) == 0 {
		return nil
	}
	affordable := localWork / int64(len(lacking)) / trials.Work(r.Job.Config)
	if affordable == 0 {
		return nil
	}
	span := trials.Span{0, min(affordable, maxLocalTrials)}
	rates := measure.NewRates(r.Job, r.Protocol, properties.Sampled)
	for _, i := range lacking {
		counts, err := r.countTrials(ctx, r.Runs()[i], span)
		switch {
		case errors.Is(err, trials.ErrDiffer):
			// The check goes on, to say what it has found of the model.
		case err != nil:
			return err
		case i == 0:
			r.Result.Local = rates.Local(measure.Weigh(counts))
		default:
			r.Result.Attacks[i-1].Local = rates.AttackLocal(measure.Weigh(counts))
		}
	}
	return nil
}

// runsWithoutLocal returns the places, in [Report.Runs], of those that have all other rates.
func (r *Report) runsWithoutLocal() []int {
	var places []int
	if r.Result.Outcomes != nil && r.Result.Local == nil {
		places = append(places, 0)
	}
	for i, attack := range r.Result.Attacks {
		if attack.Local == nil {
			places = append(places, i+1)
		}
	}
	return places
}

// countTrials runs some trials of a strategy, after the shortest comparison of the two engines.
func (r *Report) countTrials(ctx context.Context, s model.Strategy, span trials.Span) (*measure.Counts, error) {
	err := trials.Compare(ctx, r.Protocol, r.Job.Rules, []model.Strategy{s}, localSeed, trials.Span{0, 1})
	if err != nil {
		return nil, err
	}
	sum := measure.NewCounts()
	task := trials.Task{Protocol: r.Protocol, Strategy: s, Seed: localSeed, Todo: trials.Spans{span}}
	return sum, trials.Count(ctx, r.Job.Workers, task, sum)
}

// DropLocal takes what single agents do out of a result, for one that was saved without it.
func DropLocal(result *properties.Result) {
	result.Local = nil
	result.Witnesses = WithoutTwoLeaders(result.Witnesses)
	for i := range result.Attacks {
		result.Attacks[i].Local = nil
	}
}

// WithoutTwoLeaders returns the other witnesses.
func WithoutTwoLeaders(witnesses []properties.Witness) []properties.Witness {
	return slices.DeleteFunc(slices.Clone(witnesses), isOfTwoLeaders)
}

func isOfTwoLeaders(w properties.Witness) bool { return w.Risk == properties.Disagreement }

// AddWitness keeps that of two leaders last, so the others have the same places with it and without.
func AddWitness(result *properties.Result, w properties.Witness) {
	place := slices.IndexFunc(result.Witnesses, isOfTwoLeaders)
	if place < 0 {
		place = len(result.Witnesses)
	}
	result.Witnesses = slices.Insert(result.Witnesses, place, w)
}
