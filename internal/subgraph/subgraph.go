// Package subgraph is the edges among some agents of an instance, such as the active or the honest ones.
//
// Start at [Of]. search.go finds distances, and eigenvalue.go bounds how well the agents are knit together.
// It keeps its own lists, since gonum's maps would take gigabytes at the limit on edges.
package subgraph

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Graph numbers its agents from 0, in label order.
type Graph struct {
	Labels    []model.Agent
	Neighbors [][]int32
	Peers     []float64 // how many each draws from: itself and all its neighbours, in the subgraph or not
	Links     int       // the entries of Neighbors, which are two for each edge

	protocol *model.Protocol
	numbers  []int32 // by label
}

// outside is the number of an agent that is not in the subgraph.
const outside = -1

// Of returns the subgraph of some agents, whose labels rise. Making a large
// graph cannot be interrupted, so when ctx ends it is no longer waited for.
func Of(ctx context.Context, p *model.Protocol, agents []model.Agent) (*Graph, error) {
	made := make(chan *Graph, 1)
	go func() { made <- newGraph(p, agents) }()
	select {
	case g := <-made:
		return g, ctx.Err()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func newGraph(p *model.Protocol, agents []model.Agent) *Graph {
	g := &Graph{
		Labels:    agents,
		Neighbors: make([][]int32, len(agents)),
		Peers:     make([]float64, len(agents)),
		protocol:  p,
		numbers:   slices.Repeat([]int32{outside}, p.Config().N+1),
	}
	for u, label := range agents {
		g.numbers[label] = int32(u)
	}
	for u, label := range agents {
		for range p.Peers(label) {
			g.Peers[u]++
		}
		g.Neighbors[u] = g.NextTo(label)
		g.Links += len(g.Neighbors[u])
	}
	return g
}

// Size returns the number of agents.
func (g *Graph) Size() int { return len(g.Labels) }

// NextTo returns the neighbours that an agent has in the subgraph. It need not be in it itself.
func (g *Graph) NextTo(label model.Agent) []int32 {
	var neighbors []int32
	for peer := range g.protocol.Peers(label) {
		if peer != label && g.numbers[peer] != outside {
			neighbors = append(neighbors, g.numbers[peer])
		}
	}
	return neighbors
}

// IsSymmetric reports whether the subgraph is known to look the same from every agent.
func (g *Graph) IsSymmetric() bool {
	cfg := g.protocol.Config()
	isWhole := g.Size() == cfg.N && len(cfg.Graph.Edges) == 0
	return isWhole && slices.Contains([]string{"ring", "torus", "hypercube"}, cfg.Graph.Name)
}

// Edge joins two agents.
type Edge struct {
	U, V   int32
	Weight float64
}

// Edges lists each edge once.
func (g *Graph) Edges(weight func(u, v int32) float64) []Edge {
	edges := make([]Edge, 0, g.Links/2)
	for u := range int32(g.Size()) {
		for _, v := range g.Neighbors[u] {
			if u < v {
				edges = append(edges, Edge{U: u, V: v, Weight: weight(u, v)})
			}
		}
	}
	return edges
}
