package measure

import (
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/properties"
)

// Exceeds reports whether p is shown to be above q, which comes from another run. The tail is as in [Above].
func Exceeds(p, q properties.Probability, tail float64) bool {
	if p.Exact != nil && q.Exact != nil {
		return p.Exact.Cmp(q.Exact) > 0
	}
	return stats.Difference(intervalOf(p, tail), intervalOf(q, tail)).Low > 0
}

func intervalOf(p properties.Probability, tail float64) stats.Interval {
	switch {
	case p.Sampled():
		return stats.ClopperPearson(p.Count, p.Trials, tail)
	case p.Bounded:
		return stats.Interval{Value: p.Value, Low: p.Low, High: p.High}
	}
	return stats.Interval{Value: p.Value, Low: p.Value, High: p.Value}
}
