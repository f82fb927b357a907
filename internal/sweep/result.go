package sweep

import (
	"errors"
	"reflect"
	"slices"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
)

// Result is what a sweep found. Its JSON is that of `check sweep -json`.
type Result struct {
	Format   int             `json:"format"`
	Mode     properties.Mode `json:"mode"`
	Complete bool            `json:"complete"` // no row is unfinished
	Grid     Grid            `json:"grid"`
	Shard    string          `json:"shard,omitempty"`   // "I/N" if this is one part
	Missing  []string        `json:"missing,omitempty"` // the shards that a merge lacked, in whole or in part
	// Rows has one for each cell, in order. A shard of an exact sweep has only its own.
	Rows   []Row             `json:"rows"`
	Timing properties.Timing `json:"timing"`
}

// Verdict sums the rows up: Violated if one is; otherwise Unknown if one is, or
// is unfinished or impossible; otherwise Passed.
func (r *Result) Verdict() properties.Verdict {
	for _, v := range []properties.Verdict{properties.Violated, properties.Unknown} {
		if slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Verdict == v }) {
			return v
		}
	}
	return properties.Passed
}

// Count returns the number of rows with a status.
func (r *Result) Count(status Status) int {
	rows := 0
	for _, row := range r.Rows {
		if row.Status == status {
			rows++
		}
	}
	return rows
}

// lacksLocal reports whether some cell was measured before it was counted what single agents do.
func (r *Result) lacksLocal() bool {
	return slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Outcomes != nil && row.Local == nil })
}

// Part returns which shard r is. Its Count is 0 if r is the whole sweep.
func (r *Result) Part() parse.Shard {
	shard, _ := parse.ParseShard(r.Shard)
	return shard
}

func validateShard(s parse.Shard) error {
	return sample.Options{Shard: s.Index, Shards: s.Count}.Validate()
}

var errDamaged = errors.New("the rows of the sweep do not fit its grid: use the file as check wrote it")

// Validate checks a result that was read from a file.
func (r *Result) Validate() error {
	if err := r.Grid.Validate(); err != nil {
		return err
	}
	if err := validateShard(r.Part()); err != nil {
		return err
	}
	unstarted := r.restart().result
	if r.Mode != unstarted.Mode || r.Shard != unstarted.Shard || !r.hasCellsOf(unstarted) {
		return errDamaged
	}
	if r.Complete != (r.Count(Unfinished) == 0) {
		return errDamaged
	}
	for _, row := range r.Rows {
		if !r.couldHave(row) {
			return errDamaged
		}
	}
	return nil
}

func (r *Result) hasCellsOf(other *Result) bool {
	return slices.EqualFunc(r.Rows, other.Rows, func(a, b Row) bool { return reflect.DeepEqual(a.Cell, b.Cell) })
}

// restart returns r's sweep with no cell started. One that was begun before spoil keeps the cells that it had.
func (r *Result) restart() *runner {
	today := newRunner(r.Grid, r.Grid.requests(), r.Part())
	if r.hasCellsOf(today.result) {
		return today
	}
	requests, _ := r.Grid.requestsBeforeSpoil()
	return newRunner(r.Grid, requests, r.Part())
}

// couldHave is false of a row that a run could not have written. Above all, one
// shard's trials must never pass for those of the whole cell.
func (r *Result) couldHave(row Row) bool {
	if len(row.Properties) == 0 {
		notRun := row.Status == Unfinished || row.Status == Impossible
		return notRun && row.Verdict == properties.Unknown && row.Sampling == nil
	}
	check := properties.Result{
		Properties:  row.Properties,
		Risks:       []properties.Risk{{TooHigh: row.TooRisky}},
		BestCheat:   row.BestCheat,
		RequireSafe: r.Grid.RequireSafe,
	}
	isShard := r.Shard != ""
	switch {
	case row.Verdict != check.Verdict():
		return false
	case row.Sampling != nil:
		awaitsTrials := row.Status == Unfinished || row.Status == Done && isShard
		return awaitsTrials && r.couldSample(row.Sampling)
	case r.Grid.Exhaustive:
		return row.Status == Done || row.Status == Unfinished
	}
	return row.Status == Done && !isShard
}

func (r *Result) couldSample(s *properties.Sampling) bool {
	sameTrials := r.Grid.Trials == 0 || s.Trials == r.Grid.Trials
	return !r.Grid.Exhaustive && sameTrials && s.Shard == r.Shard && s.Seed == r.Grid.Seed
}
