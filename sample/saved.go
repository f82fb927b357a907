package sample

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// addResults takes in the trials of earlier results, to resume or merge them.
func (s *sampler) addResults(parts ...*properties.Result) error {
	sums := s.runsWithSpoil()
	savedByRun := make([][]*run, len(sums))
	for _, part := range parts {
		if err := s.checkSameJob(part); err != nil {
			return err
		}
		saved, err := s.savedRuns(part)
		if err != nil {
			return err
		}
		for i, r := range saved {
			savedByRun[i] = append(savedByRun[i], r)
		}
	}
	for i, saved := range savedByRun {
		if err := addEachTrialOnce(sums[i], saved); err != nil {
			return err
		}
	}
	return nil
}

// addEachTrialOnce skips a run whose trials are all counted already. Counts
// cannot be taken apart, so it fails if only some of them are.
func addEachTrialOnce(sum *run, runs []*run) error {
	// Largest first, so that an older checkpoint of a shard finds its trials counted.
	slices.SortStableFunc(runs, func(a, b *run) int { return cmp.Compare(b.Counts.Total, a.Counts.Total) })
	for _, r := range runs {
		counted := sum.Done.Overlap(r.Done)
		if counted == 0 {
			sum.add(r)
		} else if counted != r.Done.Size() {
			return fmt.Errorf("the result with trials from %d shares some of them with another, but not all: "+
				"merge shards of one split I/N", r.Done[0].Start())
		}
	}
	return nil
}

// checkSameJob fails unless a result is a part of this sample.
func (s *sampler) checkSameJob(part *properties.Result) error {
	if part.Sampling == nil {
		return errors.New("the result is not a sampled one: name one that is")
	}
	if what := s.difference(part); what != "" {
		return fmt.Errorf("the results differ in their %s: combine only runs with the same flags", what)
	}
	return nil
}

// difference names the first thing in which a sampled result's job is not ours, or returns "".
func (s *sampler) difference(part *properties.Result) string {
	ours := s.Result
	switch {
	case part.Format != ours.Format:
		return "format"
	case !sameJSON(part.Config, ours.Config):
		return "configuration"
	case !slices.Equal(part.Rules, ours.Rules):
		return "rules"
	case part.Sampling.Seed != s.Seed:
		return "seed"
	case part.Sampling.Trials != s.Trials:
		return "number of trials"
	case !s.sameStrategies(part.Strategies):
		return "strategies"
	case part.Chi != ours.Chi, part.Epsilon != ours.Epsilon, !sameJSON(part.MaxRisk, ours.MaxRisk):
		return "χ, ε or risk limit"
	}
	return ""
}

// sameStrategies also accepts all the strategies, if the job is what "all" meant before there was spoil.
func (s *sampler) sameStrategies(names []string) bool {
	if slices.Equal(names, s.Result.Strategies) {
		return true
	}
	all, err := strategy.Parse("all", s.Job.Config)
	if err != nil {
		return false
	}
	withSpoil := append(slices.Clone(s.Result.Strategies), bestcheat.Spoil)
	return len(names) == len(all) && slices.Equal(names, withSpoil)
}

// sameJSON compares as a file would, so that nil and empty lists are alike.
func sameJSON[T any](a, b T) bool {
	jsonA, errA := json.Marshal(a)
	jsonB, errB := json.Marshal(b)
	return errA == nil && errB == nil && bytes.Equal(jsonA, jsonB)
}

var errDamaged = errors.New("the counts in the result do not fit together: use the file as check wrote it")

// savedRuns returns the runs that a result of this job holds. That of spoil, the last, may be absent.
func (s *sampler) savedRuns(part *properties.Result) ([]*run, error) {
	var saved []*run
	if err := json.Unmarshal(part.Sampling.Counts, &saved); err != nil {
		return nil, errDamaged
	}
	expected := s.runsWithSpoil()
	if len(saved) < len(s.runs) || len(saved) > len(expected) {
		return nil, errDamaged
	}
	for i, r := range saved {
		if r == nil || r.Strategy != expected[i].Strategy || !r.valid(s.Protocol, s.Trials) {
			return nil, errDamaged
		}
		withinShard := r.Done.Overlap(trials.Spans{s.wantedTrials()})
		if withinShard != r.Done.Size() {
			return nil, errors.New("the result has trials from outside this shard: use the same -shard")
		}
	}
	return saved, nil
}
