package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/studies/request"
	"github.com/fairgossip/fairgossip/internal/studies/results"
	"github.com/fairgossip/fairgossip/internal/studies/sweep"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

var mergeCommand = command{
	name: "merge", operands: "FILE...",
	summary: "combine the shards of a check or a sweep into the result of a single run",
	examples: []string{
		"check -n 64 -shard 0/2 -results part-0.json",
		"check -n 64 -shard 1/2 -results part-1.json",
		"check merge part-0.json part-1.json",
	},
	define: func(f *flagSet) action {
		var m merger
		m.define(f)
		return m.run
	},
}

type merger struct{ tableOutput }

func (m *merger) run(ctx context.Context, c console, paths []string) (int, error) {
	checks, sweeps, err := results.LoadAll(paths)
	switch {
	case err != nil:
		return 0, err
	case m.csv && len(checks) > 0:
		return 0, errors.New("-csv is for the rows of a sweep, and this is a single check: use -json")
	}
	if err := m.probe(paths...); err != nil {
		return 0, err
	}
	if len(sweeps) > 0 {
		result, err := mergeSweeps(ctx, paths, sweeps, m.traces)
		if err != nil {
			return 0, err
		}
		return m.emitSweep(c, result)
	}
	result, err := mergeChecks(ctx, paths, checks, m.traces)
	if err != nil {
		return 0, err
	}
	return m.emit(c, result)
}

func mergeSweeps(ctx context.Context, paths []string, parts []*sweep.Result, out string) (*sweep.Result, error) {
	for i, part := range parts {
		if err := parts[0].Conflict(part); err != nil {
			return nil, fmt.Errorf("%s and %s: %w", paths[0], paths[i], err)
		}
	}
	return sweep.Merge(ctx, out, parts...)
}

func mergeChecks(ctx context.Context, paths []string, parts []*properties.Result, out string) (*properties.Result, error) {
	if i := slices.IndexFunc(parts, func(r *properties.Result) bool { return r.Sampling == nil }); i >= 0 {
		return nil, fmt.Errorf("%s is an exhaustive check, which has no shards: merge only sampled checks, or sweeps", paths[i])
	}
	r, err := request.Of(parts[0])
	if err != nil {
		return nil, fmt.Errorf("%s: %w", paths[0], err)
	}
	job, err := r.Job()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", paths[0], err)
	}
	job.Out = out
	result, err := sample.Merge(ctx, job, parts...)
	// Among hundreds of files, the odd one is worth naming.
	if i := slices.IndexFunc(parts, func(r *properties.Result) bool { return unsharded(*r) != unsharded(*parts[0]) }); err != nil && i > 0 {
		err = fmt.Errorf("%s and %s: %w", paths[0], paths[i], err)
	}
	return result, err
}

// unsharded returns the command of which a sampled result is a part.
func unsharded(r properties.Result) string {
	r.Sampling = &properties.Sampling{Seed: r.Sampling.Seed, Trials: r.Sampling.Trials}
	return request.Command(&r)
}
