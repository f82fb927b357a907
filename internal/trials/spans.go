package trials

import (
	"cmp"
	"slices"
)

// Span is the trials from its first number up to, but not including, its second.
// It is an array because saved results hold it as one.
type Span [2]int64

// Start returns the number of the first trial.
func (s Span) Start() int64 { return s[0] }

// End returns the number after that of the last trial.
func (s Span) End() int64 { return s[1] }

// Size returns the number of trials.
func (s Span) Size() int64 { return s.End() - s.Start() }

// Spans is a set of trials, as disjoint spans in order.
type Spans []Span

// Size returns the number of trials.
func (ss Spans) Size() int64 {
	var size int64
	for _, s := range ss {
		size += s.Size()
	}
	return size
}

// Contains reports whether a trial is in the set.
func (ss Spans) Contains(trial int64) bool {
	return slices.ContainsFunc(ss, func(s Span) bool { return s.Start() <= trial && trial < s.End() })
}

// Union returns the trials in either set.
func (ss Spans) Union(other Spans) Spans {
	all := slices.Concat(ss, other)
	slices.SortFunc(all, func(a, b Span) int { return cmp.Compare(a.Start(), b.Start()) })
	merged := Spans{}
	for _, s := range all {
		last := len(merged) - 1
		touchesLast := last >= 0 && s.Start() <= merged[last].End()
		if touchesLast {
			merged[last] = Span{merged[last].Start(), max(merged[last].End(), s.End())}
		} else if s.Size() > 0 {
			merged = append(merged, s)
		}
	}
	return merged
}

// Overlap returns the number of trials in both sets.
func (ss Spans) Overlap(other Spans) int64 { return ss.Size() + other.Size() - ss.Union(other).Size() }

// Gaps returns the trials of whole that are not in ss.
func (ss Spans) Gaps(whole Span) Spans {
	var gaps Spans
	from := whole.Start()
	for _, s := range ss {
		to := min(s.Start(), whole.End())
		if from < to {
			gaps = append(gaps, Span{from, to})
		}
		from = max(from, s.End())
	}
	if from < whole.End() {
		gaps = append(gaps, Span{from, whole.End()})
	}
	return gaps
}
