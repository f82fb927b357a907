package graphfile

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/fairgossip/fairgossip/internal/subgraph"
	"github.com/fairgossip/fairgossip/model"
)

func instance(n, q, faulty int, g model.Graph) model.Config {
	cfg := model.Default(n)
	cfg.Q, cfg.Faulty, cfg.Graph = q, faulty, &g
	return cfg
}

func TestWarnings(t *testing.T) {
	bridge := model.Graph{Edges: model.Edges{{1, 4}, {2, 4}, {2, 3}}}
	for _, c := range []struct {
		cfg  model.Config
		want string
	}{
		{instance(20, 10, 0, model.Graph{Name: "ring"}), ""},
		{instance(20, 9, 0, model.Graph{Name: "ring"}), "q = 9 is below the graph's diameter, which is 10."},
		{instance(20, 17, 1, model.Graph{Name: "ring"}), "diameter without its faulty agents, which is 18."},
		{instance(24, 4, 0, model.Graph{Name: "torus"}), "which is 5."},
		{instance(64, 5, 0, model.Graph{Name: "hypercube"}), "which is 6."},
		{instance(500, 1, 0, model.Graph{Name: "star"}), "which is 2."},
		{instance(500, 2, 0, model.Graph{Name: "star"}), ""},
		{instance(6, 9, 0, model.Graph{Name: "regular:1"}), "the graph is disconnected: no path leads from agent 1 to agent 2 or to 3 others."},
		{instance(4, 9, 0, bridge), ""},
		{instance(4, 9, 1, bridge), "disconnected once its faulty agents are removed: no path leads from agent 1 to agent 2 or to 1 other."},
		{instance(3, 9, 0, model.Graph{Edges: model.Edges{{1, 2}}, Names: []string{"a", "b", "c"}}), `from agent 1 ("a") to agent 3 ("c").`},
		// Too large to search from every agent, so only bounds are claimed.
		{instance(3000, 3, 0, model.Graph{Name: "regular:4"}), "which is at least "},
		{instance(3000, 11, 0, model.Graph{Name: "regular:4"}), "q = 11 may be below the graph's diameter, which is between "},
	} {
		got := Warning(t.Context(), c.cfg)
		assert.Contains(t, got, c.want)
		assert.Equal(t, c.want == "", got == "", got)
	}
}

func TestDiameterAgainstAllPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		n, plain := 2+random.IntN(20), simple.NewUndirectedGraph()
		var edges model.Edges
		for i := range n - 1 + random.IntN(n) {
			u := 2 + i%(n-1)
			v := 1 + random.IntN(u-1)
			edges = append(edges, [2]model.Agent{model.Agent(u), model.Agent(v)})
			plain.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node(v)})
		}
		paths, _ := path.FloydWarshall(plain)
		want := 0
		for pair := range int64(n * n) {
			want = max(want, int(paths.Weight(1+pair/int64(n), 1+pair%int64(n))))
		}
		cfg := instance(n, 1, 0, model.Graph{Edges: edges})
		p, err := model.New(cfg, model.Rules{})
		require.NoError(t, err)
		g, err := subgraph.Of(t.Context(), p, p.Active())
		require.NoError(t, err)
		require.Equal(t, bounds{want, want}, diameterOf(t.Context(), g, cfg.Q), edges)
	}
}

func BenchmarkWarning(b *testing.B) {
	cfg := instance(100_000, 10, 0, model.Graph{Name: "regular:4"})
	for b.Loop() {
		require.NotEmpty(b, Warning(b.Context(), cfg))
	}
}
