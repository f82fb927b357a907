package sample

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/internal/engines/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// run is what some trials of one strategy showed. Runs over different trials
// add up, in any order, which is all that workers, shards and restarts need.
type run struct {
	Strategy string          `json:"strategy,omitempty"`
	Done     spans           `json:"done"`
	Counts   *verdict.Counts `json:"counts"`
	// First is the earliest trial that shows each violation and risk.
	First map[properties.Name]int64 `json:"first"`
}

func newRun(s model.Strategy) *run {
	r := &run{Done: spans{}, Counts: verdict.NewCounts(), First: map[properties.Name]int64{}}
	if s != nil {
		r.Strategy = s.Name()
	}
	return r
}

func (r *run) add(other *run) {
	r.Done = r.Done.union(other.Done)
	verdict.AddCounts(r.Counts, other.Counts)
	for name, trial := range other.First {
		if first, ok := r.First[name]; !ok || trial < first {
			r.First[name] = trial
		}
	}
}

// valid checks a run that was read from a file.
func (r *run) valid(p *model.Protocol, trials int64) bool {
	if r.Counts == nil {
		return false
	}
	c, end := r.Counts, int64(0)
	ok := c.Total == r.Done.size() && c.Consensus+c.Failure+c.Split == c.Total
	for _, s := range r.Done {
		ok, end = ok && end <= s[0] && s[0] < s[1] && s[1] <= trials, s[1]
	}
	for _, count := range c.Scalars() {
		ok = ok && *count >= 0 && *count <= c.Total
	}
	for _, table := range c.Tables() {
		left := c.Total
		for color, count := range table {
			left -= count
			ok = ok && count >= 0 && left >= 0 && p.Supporters(color) > 0
		}
	}
	for _, trial := range r.First {
		ok = ok && r.Done.overlap(spans{{trial, trial + 1}}) == 1
	}
	return ok
}

// span is the trials from its first number up to, but not including, its second.
type span [2]int64

func (s span) size() int64 { return s[1] - s[0] }

// spans is a set of trials, as disjoint spans in order.
type spans []span

func (ss spans) size() (size int64) {
	for _, s := range ss {
		size += s.size()
	}
	return size
}

func (ss spans) union(other spans) spans {
	all, merged := slices.Concat(ss, other), spans{}
	slices.SortFunc(all, func(a, b span) int { return cmp.Compare(a[0], b[0]) })
	for _, s := range all {
		if last := len(merged) - 1; last >= 0 && s[0] <= merged[last][1] {
			merged[last][1] = max(merged[last][1], s[1])
		} else if s.size() > 0 {
			merged = append(merged, s)
		}
	}
	return merged
}

// overlap returns the number of trials in both sets.
func (ss spans) overlap(other spans) int64 { return ss.size() + other.size() - ss.union(other).size() }

// gaps returns the trials of whole that are not in ss.
func (ss spans) gaps(whole span) (gaps spans) {
	from := whole[0]
	for _, s := range append(slices.Clone(ss), span{whole[1], whole[1]}) {
		if to := min(s[0], whole[1]); from < to {
			gaps = append(gaps, span{from, to})
		}
		from = max(from, s[1])
	}
	return gaps
}
