package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/properties"
)

// ErrBehind says that a file holds the same run, with work that the new result lacks.
var ErrBehind = errors.New("holds work of this run that the new result lacks, so it is left as it is")

// Probe fails if path holds anything but the run that r is the start of, or cannot be written.
func (r Run) Probe(path string) error { return r.kind(false).Probe(path) }

// MayReplace fails if saving r at path would lose work.
func (r Run) MayReplace(path string) error { return r.kind(true).MayReplace(path) }

// Save writes r, unless that would lose work.
func (r Run) Save(path string) error {
	data, err := r.encode()
	if err != nil {
		return err
	}
	return r.kind(true).Write(path, data)
}

func (r Run) encode() ([]byte, error) {
	if r.Sweep != nil {
		return files.Encode(r.Sweep)
	}
	return files.Encode(r.Check)
}

// kind lets r replace a result of the same run. Once r has run, it must also have all of that one's work.
func (r Run) kind(ran bool) files.Kind {
	return files.Kind{Noun: "a result", Start: `^\s*\{`, Loses: func(data []byte) error {
		old, err := parseEither(data)
		if err != nil {
			return errors.New("exists and is not a result that check can read: name another file, or remove it")
		}
		flags, saved := r.Flags(), old.Flags()
		if ran && r.shard() == "" {
			saved = saved.Without("-shard") // a merge may take the place of one of its parts
		}
		what := "an unfinished run"
		if old.Complete() {
			what = "a finished run"
		}
		switch differ := flags.Differ(saved); {
		case (r.Sweep == nil) != (old.Sweep == nil):
			return fmt.Errorf("holds %s of another command: name another file, or remove it", what)
		case len(differ) > 0:
			return fmt.Errorf("holds %s that differs in %s: name another file, or remove it", what, strings.Join(differ, ", "))
		case ran && !r.covers(old):
			return ErrBehind
		}
		return nil
	}}
}

// Complete is false if the run was interrupted, or lacks a shard.
func (r Run) Complete() bool {
	if r.Sweep != nil {
		return r.Sweep.Complete
	}
	return r.Check.Complete
}

// Exhaustive is false if the run is sampled.
func (r Run) Exhaustive() bool {
	if r.Sweep != nil {
		return r.Sweep.Grid.Exhaustive
	}
	return r.Check.Sampling == nil
}

func (r Run) shard() string {
	switch {
	case r.Sweep != nil:
		return r.Sweep.Shard
	case r.Check.Sampling != nil:
		return r.Check.Sampling.Shard
	}
	return ""
}

// work is how far a check, or a cell of a sweep, has got.
type work struct {
	finished bool
	sampling *properties.Sampling // nil if it is exact, or needs no more trials
	verdicts []properties.Property
}

func (r Run) cells() map[int]work {
	if r.Sweep == nil {
		return map[int]work{0: {r.Check.Complete, r.Check.Sampling, r.Check.Properties}}
	}
	cells := map[int]work{}
	for _, row := range r.Sweep.Rows {
		cells[row.Index] = work{row.Status == sweep.Done, row.Sampling, row.Properties}
	}
	return cells
}

// covers reports whether r has all the work of an earlier result of its run.
func (r Run) covers(old Run) bool {
	now := r.cells()
	for cell, before := range old.cells() {
		after, merged := now[cell], r.shard() != old.shard() && before.sampling != nil
		switch {
		case after.finished:
		case before.finished && !merged, before.sampling == nil && decided(after) < decided(before):
			return false
		default:
			has := done(after)
			for strategy, spans := range done(before) {
				if has[strategy].Overlap(spans) < spans.Size() {
					return false
				}
			}
		}
	}
	return true
}

func decided(w work) (verdicts int) {
	for _, p := range w.verdicts {
		if p.Verdict != properties.Unknown {
			verdicts++
		}
	}
	return verdicts
}

// done returns the trials that were run, by strategy.
func done(w work) map[string]trials.Spans {
	var runs []struct {
		Strategy string
		Done     trials.Spans
	}
	if w.sampling != nil {
		_ = json.Unmarshal(w.sampling.Counts, &runs) // counts that cannot be read hold no work
	}
	spans := map[string]trials.Spans{}
	for _, run := range runs {
		spans[run.Strategy] = run.Done
	}
	return spans
}
