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
func (k *check) saveTrials(ctx context.Context, c console, job properties.Job) error {
	trial := *k.saveTrial
	var paths []string
	for _, s := range append([]model.Strategy{nil}, job.Strategies...) {
		t, err := counterexamples.Record(ctx, counterexamples.Case{Config: job.Config, Strategy: s, Choices: sample.Choices(k.seed, s, trial)})
		if err != nil {
			return err
		}
		path := filepath.Join(job.Out, witness.FileName(fmt.Sprint("trial-", trial), t.Strategy, t.Config, fmt.Sprint(k.seed)))
		if err := files.Trace.MayReplace(path); err != nil {
			return err
		}
		if err := t.Save(ctx, path, job.Rules); err != nil {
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
