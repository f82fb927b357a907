package trials

import (
	"cmp"
	"slices"
)

// Span is the trials from its first number up to, but not including, its second.
type Span [2]int64

// Size returns the number of trials.
func (s Span) Size() int64 { return s[1] - s[0] }

// Spans is a set of trials, as disjoint spans in order.
type Spans []Span

// Size returns the number of trials.
func (ss Spans) Size() (size int64) {
	for _, s := range ss {
		size += s.Size()
	}
	return size
}

// Union returns the trials in either set.
func (ss Spans) Union(other Spans) Spans {
	all, merged := slices.Concat(ss, other), Spans{}
	slices.SortFunc(all, func(a, b Span) int { return cmp.Compare(a[0], b[0]) })
	for _, s := range all {
		if last := len(merged) - 1; last >= 0 && s[0] <= merged[last][1] {
			merged[last][1] = max(merged[last][1], s[1])
		} else if s.Size() > 0 {
			merged = append(merged, s)
		}
	}
	return merged
}

// Overlap returns the number of trials in both sets.
func (ss Spans) Overlap(other Spans) int64 { return ss.Size() + other.Size() - ss.Union(other).Size() }

// Gaps returns the trials of whole that are not in ss.
func (ss Spans) Gaps(whole Span) (gaps Spans) {
	from := whole[0]
	for _, s := range append(slices.Clone(ss), Span{whole[1], whole[1]}) {
		if to := min(s[0], whole[1]); from < to {
			gaps = append(gaps, Span{from, to})
		}
		from = max(from, s[1])
	}
	return gaps
}
