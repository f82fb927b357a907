package main

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/witness"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// saveTrials saves one sampled execution of each run, and prints the paths.
func (k *checker) saveTrials(ctx context.Context, c console, job properties.Job) error {
	var paths []string
	cooperative := []model.Strategy{nil}
	for _, s := range append(cooperative, job.Strategies...) {
		path, err := saveTrial(ctx, job, s, k.Seed, *k.saveTrial)
		if err != nil {
			return err
		}
		paths = append(paths, path)
	}
	if k.json {
		return printJSON(c, map[string][]string{"traces": paths})
	}
	var text string
	for _, path := range paths {
		text += words.Safe(path) + "\n"
	}
	return c.print(text)
}

func saveTrial(ctx context.Context, job properties.Job, s model.Strategy, seed uint64, trial int64) (string, error) {
	execution := counterexamples.Case{Config: job.Config, Strategy: s, Choices: sample.Choices(seed, s, trial)}
	trace, err := counterexamples.Record(ctx, execution)
	if err != nil {
		return "", err
	}
	name := witness.FileName(fmt.Sprint("trial-", trial), trace.Strategy, trace.Config, fmt.Sprint(seed))
	path := filepath.Join(job.Out, name)
	if err := files.Trace.MayReplace(path); err != nil {
		return "", err
	}
	return path, trace.Save(ctx, path, job.Rules)
}
