package ceiling

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/subgraph"
)

// The limits on a packing. Work is counted in edges looked at, so every machine finds the same trees.
const (
	maxTrees         = 128
	treeWorkPerAgent = 20_000
	maxTreeWork      = 200_000_000
)

// packing is spanning trees of the honest agents, which share the edges as evenly as they can.
type packing struct {
	agents    int
	strongest misses // the edges of the first tree, which are the strongest that span
	// rates has one for each number of trees, from 1. A cut that crosses each of
	// those trees j times or more has a strength of at least j·rate.
	rates []float64
}

// packTrees builds each tree by Kruskal's method, from the edges that the earlier ones use least.
func packTrees(ctx context.Context, g *honestGraph) (packing, error) {
	edges := slices.Clone(g.edges)
	slices.SortStableFunc(edges, func(e, f subgraph.Edge) int { return cmp.Compare(f.Weight, e.Weight) })
	uses := make([]uint8, len(edges))
	found := packing{agents: g.Size()}

	perUse := math.Inf(1) // the least strength that an edge has for each tree that uses it
	workLeft := min(treeWorkPerAgent*int64(g.Size()), maxTreeWork)
	for trees := 1; trees <= maxTrees && workLeft > 0; trees++ {
		if err := ctx.Err(); err != nil {
			return packing{}, err
		}
		tree, passes := leastUsedTree(g.Size(), edges, uses)
		workLeft -= int64(passes) * int64(len(edges))
		for _, i := range tree {
			uses[i]++
			perUse = min(perUse, edges[i].Weight/float64(uses[i]))
			if trees == 1 {
				found.strongest.add(1, -edges[i].Weight)
			}
		}
		found.rates = append(found.rates, float64(trees)*perUse)
	}
	return found, nil
}

// leastUsedTree returns the places of a spanning tree's edges, and how many passes over the edges it took.
func leastUsedTree(agents int, edges []subgraph.Edge, uses []uint8) (tree []int, passes int) {
	parts := newPartition(agents)
	tree = make([]int, 0, agents-1)
	for level := slices.Min(uses); len(tree) < agents-1; level++ {
		passes++
		for i := 0; i < len(edges) && len(tree) < agents-1; i++ {
			if uses[i] != level {
				continue
			}
			joined := parts.join(edges[i].U, edges[i].V)
			if joined {
				tree = append(tree, i)
			}
		}
	}
	return tree, passes
}

// apart bounds the chance that q rounds of pushes leave some cut uncrossed. One bound is that
// an edge of the first tree carries no push. For the other, a cut is known by the j edges that
// it takes from the tree that it crosses least. So with T trees the chance is at most
//
//	T · Σ for j ≥ 1 of C(h − 1, j) · e^(−q·j·rate) = T · ((1 + e^(−q·rate))^(h − 1) − 1)
func (p packing) apart(q float64) float64 {
	least := p.strongest.sum(q)
	for i, rate := range p.rates {
		oneTree := math.Expm1(float64(p.agents-1) * math.Log1p(math.Exp(-q*rate)))
		least = min(least, float64(i+1)*oneTree)
	}
	return least
}

// weakest is the strength of the first tree's last edge.
func (p packing) weakest() float64 { return p.rates[0] }

// partition holds each agent's parent in a union-find forest.
type partition []int32

func newPartition(agents int) partition {
	parent := make(partition, agents)
	for u := range parent {
		parent[u] = int32(u)
	}
	return parent
}

func (parent partition) root(u int32) int32 {
	for parent[u] != u {
		parent[u] = parent[parent[u]] // shortens the path for next time
		u = parent[u]
	}
	return u
}

// join merges the parts of two agents, and reports whether they were two.
func (parent partition) join(u, v int32) bool {
	u = parent.root(u)
	v = parent.root(v)
	parent[max(u, v)] = min(u, v)
	return u != v
}
