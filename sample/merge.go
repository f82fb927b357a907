package sample

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Merge returns the result of a job from those of its shards, in any order.
// Apart from timing it is what Check returns without shards. A trial that
// several parts hold is counted once. If trials are missing, the result is
// incomplete, names their shards, and can be resumed. Of changed rules it knows
// only the names, so the caller must see to it that they are the same.
func Merge(ctx context.Context, job properties.Job, parts ...*properties.Result) (*properties.Result, error) {
	if len(parts) == 0 || slices.ContainsFunc(parts, func(r *properties.Result) bool { return r == nil || r.Sampling == nil }) {
		return nil, errors.New("only sampled results can be merged: name at least one, and no exhaustive ones")
	}
	s, err := newStudy(job, Options{Trials: parts[0].Sampling.Trials, Seed: parts[0].Sampling.Seed})
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(s.absorb(parts...), s.ProbeOut()); err != nil {
		return nil, err
	}
	// Parts from before there was a best cheat have no run of spoil. Merge makes up for a short one.
	s.cheat = bestcheat.Begin(ctx, s.Report)
	lacking := s.Trials - s.unasked.Counts.Total
	s.spoiling = s.cheat.Unasked != nil && (!s.whole(s.runs...) || lacking <= 4*trials.Default(job.Config))
	if s.spoiling && s.whole(s.runs...) {
		if err := s.sample(ctx); err != nil && ctx.Err() == nil {
			return nil, err
		}
	}
	result, err := s.conclude(ctx)
	if missing := s.missing(parts); err == nil && missing != "" {
		result = s.Finish(missing)
	}
	return result, err
}

// absorb takes in the trials of earlier results.
func (s *study) absorb(parts ...*properties.Result) error {
	sums := append(slices.Clip(s.runs), s.unasked)
	byRun := make([][]*run, len(sums))
	for _, part := range parts {
		runs, err := s.open(part, sums)
		if err != nil {
			return err
		}
		for i, r := range runs {
			byRun[i] = append(byRun[i], r)
		}
	}
	for i, runs := range byRun {
		// Largest first, so that an older checkpoint of a shard finds its trials counted.
		slices.SortStableFunc(runs, func(a, b *run) int { return cmp.Compare(b.Counts.Total, a.Counts.Total) })
		for _, r := range runs {
			switch sums[i].Done.Overlap(r.Done) {
			case 0:
				sums[i].add(r)
			case r.Done.Size():
			default:
				return fmt.Errorf("the result with trials from %d shares some of them with another, but not all: merge shards of one split I/N", r.Done[0][0])
			}
		}
	}
	return nil
}

var errDamaged = errors.New("the counts in the result do not fit together: use the file as check wrote it")

// open returns the runs of a result, if it is part of this study. It may lack the last of the sums.
func (s *study) open(part *properties.Result, sums []*run) ([]*run, error) {
	if part.Sampling == nil {
		return nil, errors.New("the result is not a sampled one: name one that is")
	}
	ours := s.Result
	for _, aspect := range []struct {
		name string
		same bool
	}{
		{"format", part.Format == ours.Format},
		{"configuration", same(part.Config, ours.Config)},
		{"rules", slices.Equal(part.Rules, ours.Rules)},
		{"seed", part.Sampling.Seed == s.Seed},
		{"number of trials", part.Sampling.Trials == s.Trials},
		{"strategies", slices.Equal(part.Strategies, ours.Strategies) || s.allWithSpoil(part)},
		{"χ, ε or risk limit", part.Chi == ours.Chi && part.Epsilon == ours.Epsilon && same(part.MaxRisk, ours.MaxRisk)},
	} {
		if !aspect.same {
			return nil, fmt.Errorf("the results differ in their %s: combine only runs with the same flags", aspect.name)
		}
	}
	var runs []*run
	if json.Unmarshal(part.Sampling.Counts, &runs) != nil || len(runs) < len(s.runs) || len(runs) > len(sums) {
		return nil, errDamaged
	}
	for i, r := range runs {
		if r == nil || r.Strategy != sums[i].Strategy || !r.valid(s.Protocol, s.Trials) {
			return nil, errDamaged
		}
		if r.Done.Overlap(trials.Spans{s.wanted()}) != r.Done.Size() {
			return nil, errors.New("the result has trials from outside this shard: use the same -shard")
		}
	}
	return runs, nil
}

// allWithSpoil is true of a part that ran all strategies, if the job is what "all" meant before spoil.
func (s *study) allWithSpoil(part *properties.Result) bool {
	all, _ := strategy.Parse("all", s.Job.Config)
	return len(all) == len(part.Strategies) && slices.Equal(part.Strategies, append(slices.Clip(s.Result.Strategies), bestcheat.Spoil))
}

// same compares as a file would, so that nil and empty lists are alike.
func same[T any](a, b T) bool {
	x, errX := json.Marshal(a)
	y, errY := json.Marshal(b)
	return errX == nil && errY == nil && string(x) == string(y)
}

// missing names the shards that lack trials, if the parts are shards.
func (s *study) missing(parts []*properties.Result) string {
	shards := 0
	for _, p := range parts {
		var i, n int
		if _, err := fmt.Sscanf(p.Sampling.Shard, "%d/%d", &i, &n); err == nil && n <= maxShards {
			shards = max(shards, n)
		}
	}
	var names []string
	for i := range shards {
		if slices.ContainsFunc(s.runs, func(r *run) bool { return len(r.Done.Gaps(part(s.Trials, i, shards))) > 0 }) {
			names = append(names, fmt.Sprintf("%d/%d", i, shards))
		}
	}
	if len(names) == 0 {
		return ""
	}
	return "missing or unfinished shards: " + words.List(names, 20)
}
