package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

var mergeCommand = command{
	name:     "merge",
	operands: "FILE...",
	summary:  "join the parts of a check or a sweep that was split with -shard",
	examples: []string{
		"check -n 64 -shard 0/2 -results part-0.json",
		"check -n 64 -shard 1/2 -results part-1.json",
		"check merge part-0.json part-1.json",
	},
	define: func(f *flagSet) action {
		var m merger
		m.outputFlags(f)
		m.csvFlag(f)
		return m.run
	},
}

type merger struct{ output }

func (m *merger) run(ctx context.Context, c console, patterns []string) (int, error) {
	paths := expandPatterns(patterns)
	checks, sweeps, err := results.LoadParts(paths)
	if err != nil {
		return 0, err
	}
	if m.csv && len(checks) > 0 {
		return 0, errors.New("-csv is for the rows of a sweep, and this is a single check: use -json")
	}
	if err := m.validate(paths...); err != nil {
		return 0, err
	}
	var merged results.Run
	if len(sweeps) > 0 {
		merged.Sweep, err = sweep.Merge(ctx, m.traces, sweeps...)
	} else {
		merged.Check, err = mergeChecks(ctx, checks, m.traces)
	}
	if merged == (results.Run{}) {
		return 0, err
	}
	if err := m.mayReplace(merged); err != nil {
		return 0, err
	}
	c.warnOfStaleFiles(merged)
	if merged.Sweep != nil {
		return m.emitSweep(c, merged.Sweep, err)
	}
	return m.emitCheck(c, merged.Check, err)
}

func (m *merger) mayReplace(merged results.Run) error {
	if m.results == "" {
		return nil
	}
	err := merged.MayReplace(m.results)
	if errors.Is(err, results.ErrBehind) {
		return fmt.Errorf("%w: give -results a new file, and name that one among the parts", err)
	}
	return err
}

func mergeChecks(ctx context.Context, parts []*properties.Result, out string) (*properties.Result, error) {
	// The parts agree, but those of the first release lack spoil, and each may have found its files by another path.
	oldest := slices.MinFunc(parts, func(a, b *properties.Result) int { return len(a.Strategies) - len(b.Strategies) })
	for _, part := range parts {
		part.Config.Graph = oldest.Config.Graph
		part.Programs = oldest.Programs
	}
	r, err := request.Of(oldest)
	if err != nil {
		return nil, err
	}
	job, err := r.Job()
	if err != nil {
		return nil, err
	}
	job.Out = out
	return sample.Merge(ctx, job, parts...)
}

// expandPatterns does for part-*.json what the shells of Windows do not.
func expandPatterns(patterns []string) []string {
	var paths []string
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern) // a bad pattern is a plain name
		if _, err := os.Stat(pattern); err == nil || len(matches) == 0 {
			matches = []string{pattern}
		}
		paths = append(paths, matches...)
	}
	return paths
}
