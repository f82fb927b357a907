package odds

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fairgossip/fairgossip/internal/subgraph"
	"github.com/fairgossip/fairgossip/model"
)

// exactlyUnspread follows the set of holders, and returns for each round the chance that it is not everyone.
func exactlyUnspread(l *subgraph.Graph, winner int, delivered float64, rounds int) []float64 {
	everyone := 1<<l.Size() - 1
	mass := map[int]float64{1 << winner: 1}
	unspread := make([]float64, rounds+1)
	for round := range unspread {
		next := map[int]float64{}
		for holders, chance := range mass {
			if holders != everyone {
				unspread[round] += chance
				addPulls(next, l, holders, everyone&^holders, holders, chance, delivered)
			}
		}
		mass = next
	}
	return unspread
}

// addPulls lets each agent that is left pull once, and adds the chances of the sets that result.
func addPulls(next map[int]float64, l *subgraph.Graph, holders, left, after int, chance, delivered float64) {
	if left == 0 {
		next[after] += chance
		return
	}
	u := bits.TrailingZeros(uint(left))
	hit := 0.0
	for _, v := range l.Neighbors[u] {
		hit += float64(holders>>v&1) * delivered / l.Peers[u]
	}
	addPulls(next, l, holders, left&^(1<<u), after, chance*(1-hit), delivered)
	if hit > 0 {
		addPulls(next, l, holders, left&^(1<<u), after|1<<u, chance*hit, delivered)
	}
}

func onGraph(n int, graph model.Graph) model.Config {
	cfg := model.Default(n)
	cfg.Coalition = 0
	cfg.Graph = &graph
	return cfg
}

// randomGraph has six active agents on a tree, one faulty agent, and some more edges.
func randomGraph(random *rand.Rand) model.Config {
	const n = 7
	upTo := func(last model.Agent) model.Agent { return model.Agent(1 + random.IntN(int(last))) }
	var edges model.Edges
	for u := model.Agent(2); u <= n; u++ {
		edges = append(edges, [2]model.Agent{u, upTo(u - 1)})
	}
	for range random.IntN(20) {
		edges = append(edges, [2]model.Agent{upTo(n), upTo(n)})
	}
	cfg := onGraph(n, model.Graph{Edges: edges})
	cfg.Faulty = 1
	return cfg
}

func TestEveryBoundOnAGraphHoldsForEveryWinner(t *testing.T) {
	const rounds = 60
	graphs := []model.Config{
		onGraph(2, model.Graph{Name: "ring"}),
		onGraph(7, model.Graph{Name: "ring"}),
		onGraph(6, model.Graph{Name: "star"}),
		onGraph(6, model.Graph{Name: "torus"}),
		onGraph(8, model.Graph{Name: "hypercube"}),
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		graphs = append(graphs, randomGraph(random))
	}
	for i, cfg := range graphs {
		loss := 0.3 * float64(i%2)
		network, err := NewNetwork(t.Context(), cfg)
		require.NoError(t, err)
		curve, err := network.Unspread(t.Context(), loss, rounds)
		require.NoError(t, err)

		// These two are otherwise used only on larger graphs.
		l, err := activeLinks(t.Context(), cfg)
		require.NoError(t, err)
		s := l.NewSearch()
		throughHub, err := routeThrough(s, s.Middle()).unfinished(t.Context(), bothArrive(loss), rounds)
		require.NoError(t, err)
		lambda, err := expansion(t.Context(), l)
		require.NoError(t, err)

		for winner := range cfg.Active() {
			for q, exact := range exactlyUnspread(l, winner, bothArrive(loss), rounds) {
				byExpansion := unfinishedByExpansion(cfg.Active(), lambda*bothArrive(loss), q)
				lowest := min(curve.At(q).High, throughHub[q], byExpansion)
				if exact > lowest*(1+slack) || exact < curve.At(q).Low*(1-slack) {
					require.Failf(t, "a bound is wrong", "%v, winner %d, q = %d: %g against %v, %g and %g",
						cfg.Graph, winner, q, exact, curve.At(q), throughHub[q], byExpansion)
				}
			}
		}
	}
}

// The plain bound has every step as slow as the slowest, and every agent as far as the farthest.
func TestTheBoundOnAGraphBeatsThePlainOne(t *testing.T) {
	firstBelow := func(risk float64, high func(q int) float64) int {
		q := 0
		for high(q) > risk {
			q++
		}
		return q
	}
	for name, c := range map[string]struct {
		n, degree, diameter int
		ratio               float64
	}{
		"ring":       {64, 2, 32, 0.95},
		"star":       {64, 63, 2, 0.9},
		"torus":      {64, 4, 8, 0.9},
		"hypercube":  {64, 6, 6, 0.7},
		"regular:40": {64, 40, 2, 0.1},
	} {
		network, err := NewNetwork(t.Context(), onGraph(c.n, model.Graph{Name: name}))
		require.NoError(t, err)
		curve, err := network.Unspread(t.Context(), 0, MaxRounds)
		require.NoError(t, err)
		q := firstBelow(1e-6, func(q int) float64 { return curve.At(q).High })
		plain := firstBelow(1e-6, func(q int) float64 {
			hops := distuv.Binomial{N: float64(q), P: 1 / float64(c.degree+1)}
			return float64(c.n-1) * hops.CDF(float64(c.diameter-1))
		})
		t.Logf("%s: q = %d, and %d by the plain bound", name, q, plain)
		assert.Less(t, float64(q), c.ratio*float64(plain), name)
	}
}
