package results

import (
	"encoding/json"

	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/properties"
)

// work is how far a check, or a cell of a sweep, has got.
type work struct {
	finished   bool
	sampling   *properties.Sampling // nil if it is exact, or needs no more trials
	properties []properties.Property
}

// workByCell takes a check for a sweep of one cell.
func (r Run) workByCell() map[int]work {
	if r.Sweep == nil {
		only := work{finished: r.Check.Complete, sampling: r.Check.Sampling, properties: r.Check.Properties}
		return map[int]work{0: only}
	}
	cells := map[int]work{}
	for _, row := range r.Sweep.Rows {
		cells[row.Index] = work{finished: row.Status == sweep.Done, sampling: row.Sampling, properties: row.Properties}
	}
	return cells
}

// hasWorkOf reports whether r has all the work of an earlier result of its run.
func (r Run) hasWorkOf(old Run) bool {
	now := r.workByCell()
	isMerge := r.shard() != old.shard()
	for cell, before := range old.workByCell() {
		if isMerge && before.sampling != nil {
			before.finished = false // a finished shard is only some of the cell's trials
		}
		if !now[cell].includes(before) {
			return false
		}
	}
	return true
}

func (w work) includes(before work) bool {
	switch {
	case w.finished:
		return true
	case before.finished:
		return false
	case before.sampling == nil:
		return w.verdictsKnown() >= before.verdictsKnown()
	}
	done := w.trialsDone()
	for strategy, spans := range before.trialsDone() {
		if done[strategy].Overlap(spans) < spans.Size() {
			return false
		}
	}
	return true
}

func (w work) verdictsKnown() int {
	known := 0
	for _, p := range w.properties {
		if p.Verdict != properties.Unknown {
			known++
		}
	}
	return known
}

// trialsDone is by strategy.
func (w work) trialsDone() map[string]trials.Spans {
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
