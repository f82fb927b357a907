package model

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"
)

// Saved files name these graphs and do not list them, so none may ever change.
// In this file an agent is its label less one.

// namedGraph returns the edges of a graph on n agents. They are nil for the complete one.
func namedGraph(name string, n int) (edgeSeq, error) {
	switch name {
	case "complete":
		return nil, nil
	case "ring":
		return ring(n), nil
	case "star":
		return star(n), nil
	case "torus":
		return torus(n)
	case "hypercube":
		return hypercube(n)
	}
	text, isRegular := strings.CutPrefix(name, "regular:")
	degree, err := strconv.Atoi(text)
	if !isRegular || err != nil {
		return nil, fmt.Errorf(
			"unknown graph %q: use complete, ring, star, torus, hypercube, regular:D or a list of edges", name)
	}
	return regular(n, degree)
}

func ring(n int) edgeSeq {
	return func(link func(u, v int)) {
		for u := range n {
			link(u, (u+1)%n)
		}
	}
}

func star(n int) edgeSeq {
	return func(link func(u, v int)) {
		for u := range n {
			link(0, u)
		}
	}
}

func torus(n int) (edgeSeq, error) {
	width := n
	for rows := 2; rows*rows <= n; rows++ {
		if n%rows == 0 {
			width = n / rows
		}
	}
	if width == n {
		return nil, fmt.Errorf(
			"a torus needs rows and columns, and n = %d is prime: use a product, such as 16 or 24", n)
	}
	return func(link func(u, v int)) {
		for u := range n {
			rowStart := u - u%width
			link(u, rowStart+(u+1)%width) // to the right
			link(u, (u+width)%n)          // below
		}
	}, nil
}

func hypercube(n int) (edgeSeq, error) {
	dimensions := bits.Len(uint(n)) - 1
	if lower := 1 << dimensions; n != lower {
		return nil, fmt.Errorf("a hypercube needs a power of two, and n = %d is none: use %d or %d", n, lower, 2*lower)
	}
	if n/2*dimensions > maxEdges {
		return nil, errTooManyEdges
	}
	return func(link func(u, v int)) {
		for u := range n {
			for bit := 1; bit < n; bit *= 2 {
				if u&bit != 0 {
					link(u, u-bit)
				}
			}
		}
	}, nil
}

func regular(n, degree int) (edgeSeq, error) {
	if degree < 1 || degree >= n || n*degree%2 != 0 {
		return nil, fmt.Errorf("no graph gives each of %d agents %d neighbours: "+
			"use a degree from 1 to %d, and an even one if n is odd", n, degree, n-1)
	}
	if n*degree/2 > maxEdges {
		return nil, errTooManyEdges
	}
	return func(link func(u, v int)) {
		edges := circulant(n, degree)
		if degree > 2 { // a shuffle would cut the ring of degree 2 into pieces
			shuffle(edges)
		}
		for _, e := range edges {
			link(int(e[0]), int(e[1]))
		}
	}, nil
}

// edge has the lower agent first.
type edge [2]int32

func newEdge(u, v int32) edge { return edge{min(u, v), max(u, v)} }

func (e edge) isLoop() bool { return e[0] == e[1] }

// circulant puts the agents on a ring, and links each to its nearest. If the
// degree is odd, each is also linked to the one opposite.
func circulant(n, degree int) []edge {
	edges := make([]edge, 0, n*degree/2)
	for u := range n {
		for step := 1; step <= degree/2; step++ {
			edges = append(edges, newEdge(int32(u), int32((u+step)%n)))
		}
		if degree%2 == 1 && u < n/2 {
			edges = append(edges, newEdge(int32(u), int32(u+n/2)))
		}
	}
	return edges
}

// shuffle keeps every degree. Each edge in turn swaps an end with one that a hash
// picks, unless that gives a loop or repeats an edge.
func shuffle(edges []edge) {
	const passes = 4
	has := make(map[edge]bool, len(edges))
	for _, e := range edges {
		has[e] = true
	}
	for swap := range passes * len(edges) {
		pick, _ := bits.Mul64(mix(uint64(swap+1)*golden), 2*uint64(len(edges)))
		a, b := &edges[swap%len(edges)], &edges[pick/2]
		end := pick % 2
		newA, newB := newEdge(a[0], b[end]), newEdge(a[1], b[1-end])
		if newA.isLoop() || newB.isLoop() || has[newA] || has[newB] {
			continue
		}
		delete(has, *a)
		delete(has, *b)
		*a, *b = newA, newB
		has[newA] = true
		has[newB] = true
	}
}
