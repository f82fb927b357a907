package graphfile

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/traverse"

	"github.com/fairgossip/fairgossip/model"
)

// subgraph is the edges among some agents, as gonum walks them. It asks the
// protocol, since a copy in gonum's own maps would take gigabytes at the limit.
type subgraph struct {
	protocol      *model.Protocol
	agents        []model.Agent
	has           []bool // by label
	edgesFollowed int    // by all searches so far
}

func newSubgraph(p *model.Protocol, agents []model.Agent) *subgraph {
	g := &subgraph{protocol: p, agents: agents, has: make([]bool, p.Config().N+1)}
	for _, u := range agents {
		g.has[u] = true
	}
	return g
}

// From returns the neighbours of an agent.
func (g *subgraph) From(id int64) graph.Nodes {
	var peers []graph.Node
	for v := range g.protocol.Peers(model.Agent(id)) {
		if g.has[v] {
			peers = append(peers, simple.Node(v))
		}
	}
	g.edgesFollowed += len(peers)
	return iterator.NewOrderedNodes(peers)
}

// Edge is only passed to a filter, and the search has none.
func (*subgraph) Edge(_, _ int64) graph.Edge { return nil }

// noPath is the distance to an agent that a search did not reach.
const noPath = -1

// distancesFrom searches breadth first. It returns, by label, the number of edges from one agent.
func (g *subgraph) distancesFrom(ctx context.Context, start model.Agent) []int {
	distances := slices.Repeat([]int{noPath}, len(g.has))
	var search traverse.BreadthFirst
	search.Walk(g, simple.Node(start), func(u graph.Node, depth int) (stop bool) {
		distances[u.ID()] = depth
		return ctx.Err() != nil
	})
	return distances
}

func (g *subgraph) unreached(distances []int) []model.Agent {
	var missed []model.Agent
	for _, u := range g.agents {
		if distances[u] == noPath {
			missed = append(missed, u)
		}
	}
	return missed
}

// isSymmetric reports whether the subgraph is known to look the same from every agent.
func (g *subgraph) isSymmetric() bool {
	cfg := g.protocol.Config()
	if len(g.agents) < cfg.N || len(cfg.Graph.Edges) > 0 {
		return false
	}
	return slices.Contains([]string{"ring", "torus", "hypercube"}, cfg.Graph.Name)
}

// bounds enclose a number of edges.
type bounds struct{ low, high int }

func (b bounds) isExact() bool { return b.low == b.high }

// After a few searches, more are made only while they have followed few edges.
const (
	fewSearches = 4
	fewEdges    = 500_000
)

// diameter bounds the longest shortest path of a connected subgraph, given the distances
// from one agent. It stops once the diameter is known to be at most enough.
//
// An agent's eccentricity is its distance to the farthest, and the diameter is the largest
// eccentricity. One search gives that of its start, and bounds all the others. The next
// search starts, in turn, from the agent that may be outermost, which can raise the
// lower bound, and from the one that may be central, which can cut the upper bound.
func (g *subgraph) diameter(ctx context.Context, distances []int, enough int) bounds {
	if g.isSymmetric() {
		farthest := slices.Max(distances)
		return bounds{low: farthest, high: farthest}
	}
	unknown := bounds{low: 0, high: math.MaxInt}
	eccentricities := slices.Repeat([]bounds{unknown}, len(g.has))
	for searches := 1; ; searches++ {
		diameter := g.narrow(eccentricities, distances)
		answered := diameter.isExact() || diameter.high <= enough
		tooCostly := searches >= fewSearches && g.edgesFollowed > fewEdges
		if answered || tooCostly || ctx.Err() != nil {
			return diameter
		}
		wantOutermost := searches%2 == 1
		distances = g.distancesFrom(ctx, g.nextStart(eccentricities, wantOutermost))
	}
}

// narrow tightens the eccentricities by one search, and returns the bounds that they put
// on the diameter. If the start has eccentricity e, and an agent is d from it, then by
// the triangle inequality
//
//	max(d, e − d) ≤ the agent's eccentricity ≤ e + d
func (g *subgraph) narrow(eccentricities []bounds, distances []int) bounds {
	farthest := slices.Max(distances)
	var diameter bounds
	for _, u := range g.agents {
		own := &eccentricities[u]
		own.low = max(own.low, distances[u], farthest-distances[u])
		own.high = min(own.high, farthest+distances[u])
		diameter.low = max(diameter.low, own.low)
		diameter.high = max(diameter.high, own.high)
	}
	return diameter
}

// nextStart picks an agent whose eccentricity is not yet known: the one for which
// it may be highest, or else the one for which it may be lowest.
func (g *subgraph) nextStart(eccentricities []bounds, wantOutermost bool) model.Agent {
	open := slices.DeleteFunc(slices.Clone(g.agents), func(u model.Agent) bool {
		return eccentricities[u].isExact()
	})
	if wantOutermost {
		return slices.MaxFunc(open, func(u, v model.Agent) int {
			return cmp.Compare(eccentricities[u].high, eccentricities[v].high)
		})
	}
	return slices.MinFunc(open, func(u, v model.Agent) int {
		return cmp.Compare(eccentricities[u].low, eccentricities[v].low)
	})
}
