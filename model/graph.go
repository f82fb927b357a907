package model

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math/bits"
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
func (edges Edges) MarshalText() (text []byte, _ error) {
	for _, e := range edges {
		text = fmt.Appendf(text, " %d-%d", e[0], e[1])
	}
	return text[min(1, len(text)):], nil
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
		_, err := g.generator(n)
		return err
	}
	for _, e := range g.Edges {
		if min(e[0], e[1]) < 1 || int(max(e[0], e[1])) > n {
			return fmt.Errorf("the edge %d-%d is out of range: use labels from 1 to %d", e[0], e[1], n)
		}
	}
	return nil
}

var errTooManyEdges = errors.New("the graph is above the limit of 5,000,000 edges: use fewer agents, or a sparser graph")

// link is told an edge, by its labels less one.
type link func(u, v int)

// generator returns what lists the edges of a named graph. It is nil for the complete one.
func (g *Graph) generator(n int) (func(link), error) {
	each := func(from func(u int, to link)) func(link) {
		return func(to link) {
			for u := range n {
				from(u, to)
			}
		}
	}
	switch g.Name {
	case "complete":
		return nil, nil
	case "ring":
		return each(func(u int, to link) { to(u, (u+1)%n) }), nil
	case "star":
		return each(func(u int, to link) { to(0, u) }), nil
	case "torus":
		width := torusWidth(n)
		if width == n {
			return nil, fmt.Errorf("a torus needs rows and columns, and n = %d is prime: use a product, such as 16 or 24", n)
		}
		return each(func(u int, to link) { to(u, u-u%width+(u+1)%width); to(u, (u+width)%n) }), nil
	case "hypercube":
		if bits.OnesCount(uint(n)) != 1 {
			return nil, fmt.Errorf("a hypercube needs a power of two, and n = %d is none: use %d or %d", n, 1<<(bits.Len(uint(n))-1), 1<<bits.Len(uint(n)))
		}
		if n/2*bits.TrailingZeros(uint(n)) > maxEdges {
			return nil, errTooManyEdges
		}
		return each(func(u int, to link) {
			for higher := u; higher != 0; higher &= higher - 1 {
				to(u, u-higher&-higher)
			}
		}), nil
	}
	text, isRegular := strings.CutPrefix(g.Name, "regular:")
	degree, err := strconv.Atoi(text)
	switch {
	case !isRegular || err != nil:
		return nil, fmt.Errorf("unknown graph %q: use complete, ring, star, torus, hypercube, regular:D or a list of edges", g.Name)
	case degree < 1 || degree >= n || n*degree%2 != 0:
		return nil, fmt.Errorf("no graph gives each of %d agents %d neighbours: use a degree from 1 to %d, and an even one if n is odd", n, degree, n-1)
	case n*degree/2 > maxEdges:
		return nil, errTooManyEdges
	}
	return func(to link) { regular(n, degree, to) }, nil
}

func torusWidth(n int) (width int) {
	for rows := 1; rows*rows <= n; rows++ {
		if n%rows == 0 {
			width = n / rows
		}
	}
	return width
}

// regular starts from a ring in which each agent is linked to its nearest, and
// shuffles it: two edges swap ends, unless that gives a loop or repeats an edge.
// Saved files name the graph and do not list it, so this may never change.
func regular(n, degree int, to link) {
	type edge [2]int32
	ordered := func(u, v int32) edge { return edge{min(u, v), max(u, v)} }
	edges, has := make([]edge, 0, n*degree/2), make(map[edge]bool, n*degree/2)
	for u := range n {
		for step := 1; step <= degree/2; step++ {
			edges = append(edges, ordered(int32(u), int32((u+step)%n)))
		}
		if degree%2 == 1 && u < n/2 {
			edges = append(edges, edge{int32(u), int32(u + n/2)})
		}
	}
	for _, e := range edges {
		has[e] = true
	}
	// A shuffle would cut the ring of degree 2 into pieces.
	for swap := 0; degree > 2 && swap < 4*len(edges); swap++ {
		pick, _ := bits.Mul64(mix(uint64(swap+1)*golden), 2*uint64(len(edges)))
		a, b, side := &edges[swap%len(edges)], &edges[pick/2], pick%2
		c, d := ordered(a[0], b[side]), ordered(a[1], b[1-side])
		if c[0] != c[1] && d[0] != d[1] && !has[c] && !has[d] {
			delete(has, *a)
			delete(has, *b)
			*a, *b, has[c], has[d] = c, d, true, true
		}
	}
	for _, e := range edges {
		to(int(e[0]), int(e[1]))
	}
}

// neighborhoods lists, by label, each agent and its neighbours in label order.
// It is nil for the complete graph. A large one takes seconds, so a run that is
// refused, or never starts, does not make it.
func (g *Graph) neighborhoods(n int) func() [][]Agent {
	if g == nil {
		return nil
	}
	generate, _ := g.generator(n)
	if len(g.Edges) > 0 {
		generate = func(to link) {
			for _, e := range g.Edges {
				to(int(e[0]-1), int(e[1]-1))
			}
		}
	}
	if generate == nil {
		return nil
	}
	return sync.OnceValue(func() [][]Agent { return gather(n, generate) })
}

func gather(n int, generate func(link)) [][]Agent {
	peers := make([][]Agent, n+1)
	generate(func(u, v int) {
		peers[u+1], peers[v+1] = append(peers[u+1], Agent(v+1)), append(peers[v+1], Agent(u+1))
	})
	for u := Agent(1); int(u) <= n; u++ {
		peers[u] = append(peers[u], u)
		slices.SortFunc(peers[u], cmp.Compare)
		peers[u] = slices.Compact(peers[u])
	}
	return peers
}

// Peers yields those whom u can contact, in label order: itself and its neighbours.
func (p *Protocol) Peers(u Agent) iter.Seq[Agent] {
	return func(yield func(Agent) bool) {
		for i := uint64(0); p.isLabel(u) && i < p.peerCount(u) && yield(p.peerAt(u, i)); i++ { //nolint:revive // yield is the body
		}
	}
}

// Linked reports whether u can contact v.
func (p *Protocol) Linked(u, v Agent) bool {
	if !p.isLabel(u) || !p.isLabel(v) || p.peers == nil {
		return p.isLabel(u) && p.isLabel(v)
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

func (p *Protocol) peerAt(u Agent, i uint64) Agent {
	if p.peers == nil {
		return Agent(i + 1)
	}
	return p.peers()[u][i]
}
