package main

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

var mergeCommand = command{
	name: "merge", operands: "FILE...",
	summary: "combine the results of shards into that of a single run",
	examples: []string{
		"check -n 64 -shard 0/2 -results part-0.json",
		"check -n 64 -shard 1/2 -results part-1.json",
		"check merge part-0.json part-1.json",
	},
	define: func(f *flagSet) action {
		var o output
		o.define(f)
		return func(ctx context.Context, c console, paths []string) (int, error) {
			if err := o.probe(); err != nil {
				return 0, err
			}
			result, err := merge(ctx, paths, o.traces)
			if err != nil {
				return 0, err
			}
			return o.emit(c, result)
		}
	},
}

func merge(ctx context.Context, paths []string, out string) (*properties.Result, error) {
	var parts []*properties.Result
	for _, path := range paths {
		part, err := results.Load(path)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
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
	return sample.Merge(ctx, job, parts...)
}
