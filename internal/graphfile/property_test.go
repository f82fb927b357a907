package graphfile

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

var graphCount = flag.Int("graphs", 24, "how many random graphs to write in every spelling")

// testGraph is the truth that a file is written from.
type testGraph struct {
	names   []string
	edges   [][2]int
	weights []int
}

var namings = []func(i int) string{
	strconv.Itoa,
	func(i int) string { return strconv.Itoa(i + 1) },
	func(i int) string { return strconv.Itoa(100 + 37*i) },
	func(i int) string { return fmt.Sprint("n", i) },
	func(i int) string { return string(rune('a' + i)) },
	func(i int) string { return fmt.Sprint("10.0.0.", i) },
	func(i int) string { return fmt.Sprint("host-", i) },
	func(i int) string {
		return []string{"Oslo", "Lima", "Zürich", "Kyiv", "Rome", "Pune", "Baku", "Doha", "Cork", "Graz", "Nice", "York"}[i]
	},
}

// randomGraph is a tree, a regular graph or a graph of any density. The last may have agents with no neighbour.
func randomGraph(random *rand.Rand, naming int) testGraph {
	n := 5 + random.IntN(8)
	var g testGraph
	for i := range n {
		g.names = append(g.names, namings[naming](i))
	}
	order := random.Perm(n)
	family := random.IntN(4)
	reach := 1 + random.IntN(2)
	density := 0.2 + 0.6*random.Float64()
	for v := 1; v < n; v++ {
		parent := random.IntN(v)
		for u := range v {
			isNear := min(v-u, n-v+u) <= reach
			byFamily := []bool{u == parent, isNear, isNear, random.Float64() < density || v < 4 && u == parent}
			switch {
			case byFamily[family] && family == 1:
				g.edges = append(g.edges, [2]int{u, v})
			case byFamily[family]:
				g.edges = append(g.edges, [2]int{order[u], order[v]})
			}
		}
	}
	if random.IntN(2) == 0 {
		random.Shuffle(len(g.edges), func(i, j int) { g.edges[i], g.edges[j] = g.edges[j], g.edges[i] })
	}
	for range g.edges {
		g.weights = append(g.weights, 1+random.IntN(n))
	}
	return g
}

func (g testGraph) neighbours(u int) []int {
	var all []int
	for _, e := range g.edges {
		if e[0] == u || e[1] == u {
			all = append(all, e[0]+e[1]-u)
		}
	}
	slices.Sort(all)
	return all
}

func edgeText(a, b string) string { return min(a, b) + " to " + max(a, b) }

// contents lists the agents and edges that a spelling can show.
func (g testGraph) contents(s spelling) []string {
	name := func(u int) string {
		if s.rename != nil {
			return s.rename(g, u)
		}
		return g.names[u]
	}
	var all []string
	for u := range g.names {
		if s.format != "edgelist" || len(g.neighbours(u)) > 0 {
			all = append(all, name(u))
		}
	}
	for _, e := range g.edges {
		all = append(all, edgeText(name(e[0]), name(e[1])))
	}
	return slices.Sorted(slices.Values(all))
}

func contentsOf(net Network) []string {
	names := slices.Clone(net.Graph.Names)
	for len(names) < net.N {
		names = append(names, strconv.Itoa(len(names)+1))
	}
	all := slices.Clone(names)
	for _, e := range net.Graph.Edges {
		all = append(all, edgeText(names[e[0]-1], names[e[1]-1]))
	}
	return slices.Sorted(slices.Values(all))
}

func TestNoFileIsReadAsAnotherGraph(t *testing.T) {
	for name, s := range spellings {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(21, 2))
			refused := 0
			for i := range *graphCount {
				g := randomGraph(random, i%len(namings))
				text := s.write(g)
				net, err := Parse([]byte(text), "", 0)
				if err != nil {
					refused++
					assert.NotContains(t, err.Error(), "\n")
					assert.NotEqual(t, always, s.read, "%v\n%s", err, text)
				} else if !assert.Equal(t, g.contents(s), contentsOf(net), text) {
					return
				}
				if s.read == never {
					continue
				}
				net, err = Parse([]byte(text), s.format, 0)
				if !assert.NoError(t, err, text) || !assert.Equal(t, g.contents(s), contentsOf(net), text) {
					return
				}
			}
			if s.read == mostly {
				assert.Less(t, refused, *graphCount/3)
			}
		})
	}
}
