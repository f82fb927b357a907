package sample

import (
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// run is what some trials of one strategy showed. Runs over different trials
// add up, in any order, which is all that workers, shards and restarts need.
type run struct {
	Strategy string          `json:"strategy,omitempty"` // "" for the cooperative run
	Done     trials.Spans    `json:"done"`
	Counts   *measure.Counts `json:"counts"`
	// First is the earliest trial that shows each violation and risk.
	First map[properties.Name]int64 `json:"first"`
}

func newRun(strategy string) *run {
	return &run{
		Strategy: strategy,
		Done:     trials.Spans{},
		Counts:   measure.NewCounts(),
		First:    map[properties.Name]int64{},
	}
}

func (r *run) add(other *run) {
	r.Done = r.Done.Union(other.Done)
	measure.AddCounts(r.Counts, other.Counts)
	for name, trial := range other.First {
		r.keepFirst(name, trial)
	}
}

// noteShown records which of some violations and risks a trial shows.
func (r *run) noteShown(names []properties.Name, trial int64, f properties.Facts) {
	for _, name := range names {
		if f.Shows(name) {
			r.keepFirst(name, trial)
		}
	}
}

func (r *run) keepFirst(name properties.Name, trial int64) {
	if first, ok := r.First[name]; !ok || trial < first {
		r.First[name] = trial
	}
}

// valid checks a run that was read from a file, for a job with so many trials.
func (r *run) valid(p *model.Protocol, total int64) bool {
	if r.Counts == nil || r.Counts.Total != r.Done.Size() {
		return false
	}
	for _, trial := range r.First {
		if !r.Done.Contains(trial) {
			return false
		}
	}
	return validSpans(r.Done, total) && validCounts(r.Counts, p)
}

// validSpans reports whether the spans are in order, disjoint, not empty and within the total.
func validSpans(spans trials.Spans, total int64) bool {
	var previousEnd int64
	for _, s := range spans {
		if s.Start() < previousEnd || s.End() <= s.Start() || s.End() > total {
			return false
		}
		previousEnd = s.End()
	}
	return true
}

func validCounts(c *measure.Counts, p *model.Protocol) bool {
	for _, count := range c.Scalars() {
		most := c.Total
		if count == &c.Local.Convinced {
			most = c.Local.Total * int64(len(p.Honest()))
		}
		if *count < 0 || *count > most {
			return false
		}
	}
	for _, wins := range c.Tables() {
		left := c.Total
		for color, count := range wins {
			if count < 0 || count > left || p.Supporters(color) == 0 {
				return false
			}
			left -= count
		}
	}
	localFits := c.Local.Disagreement <= c.Local.Misled && c.Local.Misled <= c.Failure+c.Split
	return localFits && c.Consensus+c.Failure+c.Split == c.Total
}
