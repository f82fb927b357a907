package model

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// maxEdges limits a [Graph].
const maxEdges = 5_000_000

// Graph is an undirected network: the list of its Edges or, with no list, the
// one that Name describes for n agents.
//
//   - "complete" links every pair.
//   - "ring" links i to i ± 1, and n to 1.
//   - "star" links agent 1 to every other.
//   - "torus" is a grid that wraps around, filled row by row. Its rows are the
//     largest divisor of n that is at most √n.
//   - "hypercube" links labels that, less one, differ in one bit.
//   - "regular:D" gives each agent D neighbours, by a fixed shuffle that depends on n and D alone.
type Graph struct {
	Name  string `json:"name"`
	Edges Edges  `json:"edges,omitempty"`
	// Names are what an edge list called the agents, in label order. They are only for people.
	Names []string `json:"names,omitempty"`
}

// Edges are pairs of neighbours. A pair may stand twice, in either order.
type Edges [][2]Agent

// MarshalText writes "1-2 2-3", which keeps a large graph to one line of a file.
func (edges Edges) MarshalText() ([]byte, error) {
	var text []byte
	for i, e := range edges {
		if i > 0 {
			text = append(text, ' ')
		}
		text = fmt.Appendf(text, "%d-%d", e[0], e[1])
	}
	return text, nil
}

// UnmarshalText reads what MarshalText writes.
func (edges *Edges) UnmarshalText(text []byte) error {
	*edges = nil
	for pair := range strings.FieldsSeq(string(text)) {
		from, to, _ := strings.Cut(pair, "-")
		u, errU := strconv.ParseInt(from, 10, 32)
		v, errV := strconv.ParseInt(to, 10, 32)
		if errU != nil || errV != nil {
			return fmt.Errorf("%.40q is not an edge: write two labels, as in 1-2", pair)
		}
		*edges = append(*edges, [2]Agent{Agent(u), Agent(v)})
	}
	return nil
}

func (g *Graph) validate(n int) error {
	switch {
	case g == nil:
		return nil
	case len(g.Names) != 0 && len(g.Names) != n:
		return fmt.Errorf("the graph names %d agents but n = %d: make them equal", len(g.Names), n)
	case len(g.Edges) > maxEdges:
		return errTooManyEdges
	case len(g.Edges) == 0:
		_, err := namedGraph(g.Name, n)
		return err
	}
	for _, e := range g.Edges {
		if min(e[0], e[1]) < 1 || int(max(e[0], e[1])) > n {
			return fmt.Errorf("the edge %d-%d is out of range: use labels from 1 to %d", e[0], e[1], n)
		}
	}
	return nil
}

var errTooManyEdges = errors.New(
	"the graph is above the limit of 5,000,000 edges: use fewer agents, or a sparser graph")

// An edgeSeq calls link for each edge of a graph, with its two labels less one.
type edgeSeq func(link func(u, v int))

// neighborhoods lists, by label, each agent and its neighbours in label order.
// It is nil for the complete graph. A large one takes seconds, so a run that is
// refused, or never starts, does not make it.
func (g *Graph) neighborhoods(n int) func() [][]Agent {
	if g == nil {
		return nil
	}
	edges := g.edges(n)
	if edges == nil {
		return nil
	}
	return sync.OnceValue(func() [][]Agent { return neighborhoodsOf(n, edges) })
}

// edges is nil for the complete graph.
func (g *Graph) edges(n int) edgeSeq {
	if len(g.Edges) == 0 {
		edges, _ := namedGraph(g.Name, n) // validate has accepted it
		return edges
	}
	return func(link func(u, v int)) {
		for _, e := range g.Edges {
			link(int(e[0]-1), int(e[1]-1))
		}
	}
}

func neighborhoodsOf(n int, edges edgeSeq) [][]Agent {
	peers := make([][]Agent, n+1)
	edges(func(u, v int) {
		peers[u+1] = append(peers[u+1], Agent(v+1))
		peers[v+1] = append(peers[v+1], Agent(u+1))
	})
	for u := Agent(1); int(u) <= n; u++ {
		peers[u] = append(peers[u], u)
		slices.Sort(peers[u])
		peers[u] = slices.Compact(peers[u])
	}
	return peers
}

// Peers yields those whom u can contact, in label order: itself and its neighbours.
func (p *Protocol) Peers(u Agent) iter.Seq[Agent] {
	return func(yield func(Agent) bool) {
		if !p.isLabel(u) {
			return
		}
		for place := range p.peerCount(u) {
			if !yield(p.peerAt(u, place)) {
				return
			}
		}
	}
}

// Linked reports whether u can contact v.
func (p *Protocol) Linked(u, v Agent) bool {
	if !p.isLabel(u) || !p.isLabel(v) {
		return false
	}
	if p.peers == nil {
		return true
	}
	_, found := slices.BinarySearch(p.peers()[u], v)
	return found
}

func (p *Protocol) peerCount(u Agent) uint64 {
	if p.peers == nil {
		return uint64(p.cfg.N)
	}
	return uint64(len(p.peers()[u]))
}

// peerAt returns the one at a place, from 0, among the peers of u.
func (p *Protocol) peerAt(u Agent, place uint64) Agent {
	if p.peers == nil {
		return Agent(place + 1)
	}
	return p.peers()[u][place]
}
