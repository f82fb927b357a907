package sample

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/bestcheat"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// Merge returns the result of a job from those of its shards, in any order.
// Apart from timing it is what Check returns without shards. A trial that
// several parts hold is counted once. If trials are missing, the result is
// incomplete, names their shards, and can be resumed. Of changed rules it knows
// only the names, so the caller must see to it that they are the same.
//
// As in [Check], the error for a trace that cannot be written comes together with the result.
func Merge(ctx context.Context, job properties.Job, parts ...*properties.Result) (*properties.Result, error) {
	notSampled := func(r *properties.Result) bool { return r == nil || r.Sampling == nil }
	if len(parts) == 0 || slices.ContainsFunc(parts, notSampled) {
		return nil, errors.New("only sampled results can be merged: name at least one, and no exhaustive ones")
	}
	s, err := newSampler(job, Options{Trials: parts[0].Sampling.Trials, Seed: parts[0].Sampling.Seed})
	if err != nil {
		return nil, err
	}
	if err := s.addResults(parts...); err != nil {
		return nil, err
	}
	if err := s.ProbeTraceDir(); err != nil {
		return nil, err
	}
	s.cheat = bestcheat.Prepare(ctx, s.Report)
	if err := s.completeSpoilRun(ctx); err != nil {
		return nil, err
	}
	whyIncomplete, err := s.conclude(ctx)
	if err != nil {
		return nil, err
	}
	if missing := s.missingShards(parts); len(missing) > 0 {
		whyIncomplete = "missing or unfinished shards: " + words.List(missing, maxListedShards)
	}
	return s.Finish(whyIncomplete), s.TraceError()
}

const maxListedShards = 20

// completeSpoilRun is for parts that were saved before there was a best cheat, and so
// have no run of spoil. It makes up for that if all other trials are in, and it is quick.
// Otherwise spoil gets as many trials as the rest of the catalogue.
func (s *sampler) completeSpoilRun(ctx context.Context) error {
	if s.cheat.Extra == nil {
		return nil
	}
	if !s.haveAllShards(s.runs...) {
		s.wantsSpoil = true // whoever resumes the result will run it
		return nil
	}
	lacking := s.Trials - s.spoilRun.Counts.Total
	if lacking > bestcheat.MaxEffort*trials.Default(s.Job.Config) {
		return nil
	}
	s.wantsSpoil = true
	return s.sample(ctx)
}

// missingShards names those that lack trials, if the parts are shards.
func (s *sampler) missingShards(parts []*properties.Result) []string {
	shards := 0
	for _, part := range parts {
		var i, n int
		if _, err := fmt.Sscanf(part.Sampling.Shard, "%d/%d", &i, &n); err == nil && n <= maxShards {
			shards = max(shards, n)
		}
	}
	var names []string
	for shard := range shards {
		span := shardSpan(s.Trials, shard, shards)
		lacksTrials := func(r *run) bool { return len(r.Done.Gaps(span)) > 0 }
		if slices.ContainsFunc(s.runs, lacksTrials) {
			names = append(names, shardName(shard, shards))
		}
	}
	return names
}
