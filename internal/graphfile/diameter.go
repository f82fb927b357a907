package graphfile

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/subgraph"
)

// bounds enclose a number of edges.
type bounds struct{ low, high int }

func (b bounds) isExact() bool { return b.low == b.high }

// After a few searches, more are made only while they have followed few edges.
const (
	fewSearches = 4
	fewEdges    = 500_000
)

// diameterOf bounds the longest shortest path of a connected subgraph.
// It stops once that is known to be at most enough.
//
// An agent's eccentricity is its distance to the farthest, and the diameter is the largest
// eccentricity. One search gives that of its start, and bounds all the others. The next
// search starts, in turn, from the agent that may be outermost, which can raise the
// lower bound, and from the one that may be central, which can cut the upper bound.
func diameterOf(ctx context.Context, g *subgraph.Graph, enough int) bounds {
	search := g.NewSearch()
	distances := search.From(0)
	if g.IsSymmetric() {
		farthest := int(slices.Max(distances))
		return bounds{low: farthest, high: farthest}
	}
	unknown := bounds{low: 0, high: math.MaxInt}
	eccentricities := slices.Repeat([]bounds{unknown}, g.Size())
	for searches := 1; ; searches++ {
		diameter := narrow(eccentricities, distances)
		answered := diameter.isExact() || diameter.high <= enough
		tooCostly := searches >= fewSearches && searches*g.Links > fewEdges
		if answered || tooCostly || ctx.Err() != nil {
			return diameter
		}
		wantOutermost := searches%2 == 1
		distances = search.From(nextStart(eccentricities, wantOutermost))
	}
}

// narrow tightens the eccentricities by one search, and returns the bounds that they put
// on the diameter. If the start has eccentricity e, and an agent is d from it, then by
// the triangle inequality
//
//	max(d, e − d) ≤ the agent's eccentricity ≤ e + d
func narrow(eccentricities []bounds, distances []int32) bounds {
	farthest := int(slices.Max(distances))
	var diameter bounds
	for u := range eccentricities {
		distance := int(distances[u])
		own := &eccentricities[u]
		own.low = max(own.low, distance, farthest-distance)
		own.high = min(own.high, farthest+distance)
		diameter.low = max(diameter.low, own.low)
		diameter.high = max(diameter.high, own.high)
	}
	return diameter
}

// nextStart picks an agent whose eccentricity is not yet known: the one for which
// it may be highest, or else the one for which it may be lowest.
func nextStart(eccentricities []bounds, wantOutermost bool) int32 {
	var open []int32
	for u, eccentricity := range eccentricities {
		if !eccentricity.isExact() {
			open = append(open, int32(u))
		}
	}
	if wantOutermost {
		return slices.MaxFunc(open, func(u, v int32) int {
			return cmp.Compare(eccentricities[u].high, eccentricities[v].high)
		})
	}
	return slices.MinFunc(open, func(u, v int32) int {
		return cmp.Compare(eccentricities[u].low, eccentricities[v].low)
	})
}
