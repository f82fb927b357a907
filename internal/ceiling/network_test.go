package ceiling

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// sealedOn puts an instance on a named graph, with sealed lists and the alarm.
func sealedOn(graph string, loss float64, cfg model.Config) model.Config {
	if graph != "complete" {
		cfg.Graph = &model.Graph{Name: graph}
	}
	cfg.Loss = loss
	cfg.Sealed = true
	cfg.Alarm = true
	return cfg
}

// randomGraph has each edge with the same chance.
func randomGraph(random *rand.Rand, n int, density float64) *model.Graph {
	g := &model.Graph{Edges: model.Edges{{1, model.Agent(n)}}}
	for u := model.Agent(1); int(u) <= n; u++ {
		for v := model.Agent(1); v < u; v++ {
			if random.Float64() < density {
				g.Edges = append(g.Edges, [2]model.Agent{u, v})
			}
		}
	}
	return g
}

func protocol(t testing.TB, cfg model.Config) *model.Protocol {
	t.Helper()
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	return p
}

func eachAgent(t testing.TB, b Bound) float64 {
	t.Helper()
	bound, err := b.EachAgent(t.Context())
	require.NoError(t, err)
	require.NotNil(t, bound)
	return *bound
}

func TestNetworksAreNoHigherThanReference(t *testing.T) {
	rows := reference.Load(t).NetworkCeiling
	require.NotEmpty(t, rows)
	for _, row := range rows {
		b := of(t, row.Config())
		t.Logf("%+v: %g", row, b.Excess)
		assert.LessOrEqual(t, b.Excess, row.AboveShare, row)
	}
}

// plainNetwork is the formulas of the package comment as they stand, from the model's own graph.
type plainNetwork struct {
	*model.Protocol
	arrives wide
}

func newPlainNetwork(t *testing.T, cfg model.Config) plainNetwork {
	t.Helper()
	loss := wide{whole(0).SetFloat64(cfg.ResidualLoss())}
	return plainNetwork{Protocol: protocol(t, cfg), arrives: whole(1).sub(loss)}
}

// reaches is the chance that one draw of u reaches v over some messages.
func (p plainNetwork) reaches(u, v model.Agent, messages int) wide {
	if !p.Linked(u, v) {
		return whole(0)
	}
	if u == v {
		messages = 0
	}
	return p.arrives.pow(messages).mul(ratio(1, len(slices.Collect(p.Peers(u)))))
}

func (p plainNetwork) missed(labels []model.Agent, messages int) wide {
	sum := whole(0)
	for _, v := range labels {
		miss := whole(1)
		for _, u := range p.Honest() {
			miss = miss.mul(whole(1).sub(p.reaches(u, v, messages)))
		}
		sum = sum.add(miss.pow(p.Config().Q))
	}
	return sum
}

// rates has, for every two honest agents, the chance that a push of one reaches the other.
func (p plainNetwork) rates() [][]float64 {
	var rates [][]float64
	for _, u := range p.Honest() {
		var row []float64
		for _, v := range p.Honest() {
			rate, _ := p.reaches(u, v, 1).Float64()
			row = append(row, rate)
		}
		rates = append(rates, row)
	}
	return rates
}

// simpleApart is the lower of the best single tree, by Prim's method, and the cuts with the true eigenvalue.
func (p plainNetwork) simpleApart() float64 {
	rates := p.rates()
	h, q := len(rates), float64(p.Config().Q)
	laplacian := mat.NewSymDense(h, nil)
	for u := range h {
		for v := range h {
			if weight := rates[u][v] + rates[v][u]; u != v {
				laplacian.SetSym(u, v, -weight)
				laplacian.SetSym(u, u, laplacian.At(u, u)+weight)
			}
		}
	}
	tree := 0.0
	nearest := slices.Repeat([]float64{1}, h)
	for u, joined := 0, 1; joined < h; joined++ {
		nearest[u] = math.Inf(1)
		for v := range h {
			if !math.IsInf(nearest[v], 1) {
				nearest[v] = min(nearest[v], math.Pow((1-rates[u][v])*(1-rates[v][u]), q))
			}
		}
		u = slices.Index(nearest, slices.Min(nearest))
		tree += nearest[u]
	}
	lambda := secondEigenvalue(laplacian)
	cuts := 0.0
	for s := 1; s <= h/2; s++ {
		sets, _ := choose(h, s).Float64()
		cuts += sets * math.Exp(-q*lambda*float64(s*(h-s))/float64(h))
	}
	return min(tree, cuts, 1)
}

func secondEigenvalue(a *mat.SymDense) float64 {
	var eigen mat.EigenSym
	eigen.Factorize(a, false)
	return eigen.Values(nil)[1]
}

// exactlyApart is the chance that the pushes do not link the honest agents. The set that is
// linked to the lowest agent of a set is one of its subsets, which gives a recursion.
func (p plainNetwork) exactlyApart() wide {
	honest := p.Honest()
	all := 1<<len(honest) - 1
	// avoids is the chance that no push of one set reaches another.
	avoids := func(from, to int) wide {
		chance := whole(1)
		for i, u := range honest {
			hit := whole(0)
			for j, v := range honest {
				if from>>i&1 == 1 && to>>j&1 == 1 {
					hit = hit.add(p.reaches(u, v, 1))
				}
			}
			chance = chance.mul(whole(1).sub(hit))
		}
		return chance.pow(p.Config().Q)
	}
	linked := map[int]wide{} // the set is linked, and no push of it reaches the other honest agents
	for set := 1; set <= all; set += 2 {
		linked[set] = avoids(set, all&^set)
		for part := 1; part < set; part += 2 {
			if part&^set == 0 {
				linked[set] = linked[set].sub(linked[part].mul(avoids(set&^part, all&^set|part)))
			}
		}
	}
	return whole(1).sub(linked[all])
}

func TestNetworkTermsAreTheFormulasRoundedUp(t *testing.T) {
	lopsided := sealedOn("complete", 0.1, config(14, 40, 2, 2, 5))
	lopsided.Graph = randomGraph(rand.New(rand.NewPCG(3, 4)), 14, 0.5)
	lopsided.FaultySet = []model.Agent{2, 9}
	resent := sealedOn("complete", 0.5, config(12, 30, 2, 1, 2))
	resent.Resend = 3
	resent.TieBreak = true
	for _, cfg := range []model.Config{
		lopsided, resent,
		sealedOn("complete", 0.3, config(4, 9, 1, 1, 2)),
		sealedOn("complete", 0.005, config(25, 13, 3, 0, 3)),
		sealedOn("ring", 0, config(16, 60, 1, 0, 1)),
		sealedOn("torus", 0.2, config(20, 50, 2, 1, 7)),
		sealedOn("hypercube", 0.01, config(32, 40, 3, 2, 3)),
		sealedOn("regular:8", 0, config(60, 30, 4, 0, 4)),
		sealedOn("regular:30", 0.02, config(40, 12, 5, 3, 9)),
	} {
		b, p := of(t, cfg), newPlainNetwork(t, cfg)
		red, a := countRed(cfg), cfg.Active()
		assertJustAbove(t, p.missed(p.Active(), 2).add(p.missed(p.Faulty(), 0)), b.Unaudited, "unaudited", cfg)
		assertJustAbove(t, p.missed(p.Active()[:red], 0), b.Steered, "steered", cfg)

		unvoted := p.missed(p.Active()[red:], 1)
		lottery, term := whole(0), ratio(red, a)
		for k := range a - red {
			term = term.mul(ratio(a-red-k, a-1-k)).mul(unvoted).mul(ratio(1, a-red))
			lottery = lottery.add(term)
		}
		assertJustAbove(t, lottery, b.Lottery, "lottery", cfg)
		assert.Equal(t, cfg.TieBreak, b.Ties > 0)
		assert.LessOrEqual(t, b.Apart, roundUp(p.simpleApart()), cfg)
		assert.EqualExportedValues(t, b, of(t, withRounds(cfg, 1)).WithRounds(cfg.Q))
	}
}

func withRounds(cfg model.Config, q int) model.Config {
	cfg.Q = q
	return cfg
}

func TestApartIsAboveTheExactChance(t *testing.T) {
	for _, cfg := range []model.Config{
		sealedOn("complete", 0.4, config(7, 9, 1, 1, 1)),
		sealedOn("complete", 0.4, config(3, 9, 1, 0, 1)),
		sealedOn("ring", 0.1, config(6, 20, 1, 0, 1)),
		sealedOn("torus", 0, config(6, 30, 1, 0, 1)),
		sealedOn("regular:4", 0.3, config(7, 12, 1, 0, 1)),
		sealedOn("regular:5", 0, config(6, 25, 1, 0, 1)),
	} {
		b := of(t, cfg)
		exact := newPlainNetwork(t, cfg).exactlyApart()
		assert.Positive(t, exact.Sign(), cfg)
		assert.LessOrEqual(t, exact.Cmp(big.NewFloat(b.Apart)), 0, cfg)
		assert.Less(t, b.Apart, 0.1, cfg)
	}
}

func TestTheSumsOverCutsAreTheFormulas(t *testing.T) {
	const h, q = 41, 30
	cfg := sealedOn("complete", 0.25, config(h+3, q, 2, 1, 2))
	kept := ratio(3, 4*cfg.N)
	lossy, byEigenvalue, byTrees := whole(0), whole(0), whole(0)
	for s := 1; s <= h/2; s++ {
		noneOut := whole(1).sub(kept.mul(whole(h - s))).pow(q * s)
		noneIn := whole(1).sub(kept.mul(whole(s))).pow(q * (h - s))
		lossy = lossy.add(choose(h, s).mul(noneOut).mul(noneIn))
		byEigenvalue = byEigenvalue.add(choose(h, s).mul(ratio(99, 100).pow(q * s * (h - s))))
	}
	for j := 1; j < h; j++ {
		byTrees = byTrees.add(whole(2).mul(choose(h-1, j)).mul(ratio(1, 2).pow(q * j)))
	}
	trees := packing{agents: h, strongest: misses{{count: h - 1, logChance: -0.1}}, rates: []float64{0.1, math.Ln2}}
	assertJustAbove(t, lossy, of(t, cfg).Apart, "with loss", cfg)
	assertJustAbove(t, byEigenvalue, roundUp(apartByCuts(h, q, -h*math.Log(0.99))), "by the eigenvalue", cfg)
	assertJustAbove(t, byTrees, roundUp(trees.apart(q)), "by trees", cfg)
}

// A large graph has no eigenvalue, so its trees must do better than one would. That of a
// regular graph is at most about D − 2√(D − 1) times an edge's strength, and a hypercube's is twice it.
func TestTreesDoBetterThanTheEigenvalueOfASparseGraph(t *testing.T) {
	for graph, edges := range map[string]float64{"regular:8": 8 - 2*math.Sqrt(7), "hypercube": 2} {
		b := of(t, sealedOn(graph, 0, config(4096, 60, 3, 0, 3)))
		net := b.of.net
		assert.Less(t, b.Apart, apartByCuts(b.of.h, b.of.q, edges*net.trees.weakest()), graph)
	}
}

func TestTheCauseOfNoCeilingIsNamed(t *testing.T) {
	unsealed := sealedOn("ring", 0, model.Default(8))
	unsealed.Sealed = false
	crashing := sealedOn("complete", 0, model.Default(8))
	crashing.Crash = 0.01
	cut := sealedOn("ring", 0, config(8, 8, 1, 1, 1))
	cut.FaultySet = []model.Agent{5}
	for want, cfg := range map[string]model.Config{
		"needs sealed lists":              unsealed,
		"does not cover -crash":           crashing,
		"agent 2 has no honest neighbour": sealedOn("star", 0, model.Default(8)),
		"agent 1 has no honest neighbour": sealedOn("ring", 0, config(8, 8, 2, 1, 2)),
		"agent 8 has no honest neighbour": sealedOn("ring", 0, config(8, 8, 1, 2, 1)),
		"joins agents 2 and 6":            cut,
	} {
		_, err := Of(cfg)
		assert.ErrorContains(t, err, want)
	}
}

func TestExtremeNetworksStayProbabilities(t *testing.T) {
	for _, graph := range []string{"complete", "ring"} {
		for _, loss := range []float64{1e-18, 1 - 1e-16, 1} {
			for _, cfg := range []model.Config{
				config(2, 1, 1, 0, 1), config(3, 10_000, 1, 0, 1), config(9, 3, 1, 0, 9), config(9, 10_000, 1, 0, 8),
			} {
				cfg = sealedOn(graph, loss, cfg)
				b := of(t, cfg)
				for _, p := range []float64{b.Ceiling, eachAgent(t, b)} {
					require.True(t, p >= b.Share && p <= 1, "%v at %+v", p, cfg)
				}
			}
		}
	}
}

func TestRangesOnANetworkAgreeWithTheCeiling(t *testing.T) {
	const epsilon, most = 1e-3, 500
	for _, graph := range []string{"complete", "hypercube", "regular:12"} {
		cfg := sealedOn(graph, 0.05, model.Default(16))
		low, high, err := SafeRounds(t.Context(), cfg, epsilon, most)
		require.NoError(t, err)
		assert.Equal(t, most, high)
		assert.True(t, of(t, withRounds(cfg, low)).Safe(epsilon))
		assert.False(t, of(t, withRounds(cfg, low-1)).Safe(epsilon))

		cfg.Q = 2 * low
		largest, err := SafeCoalition(t.Context(), cfg, epsilon)
		require.NoError(t, err)
		for cfg.Coalition = 1; cfg.Coalition <= largest+1; cfg.Coalition++ {
			b, err := Of(cfg)
			assert.Equal(t, cfg.Coalition <= largest, err == nil && b.Safe(epsilon), cfg)
		}
	}
}

func TestANetworkIsConfirmedAndCanFailToBe(t *testing.T) {
	job := properties.Job{Config: sealedOn("ring", 0.01, model.Default(8))}
	_, err := Confirmed(t.Context(), job)
	require.NoError(t, err)

	assumed := probeOf(job.Config)
	lossier, complete, unchecked := assumed, assumed, assumed
	lossier.Loss = 0.5
	complete.Graph = nil
	unchecked.Verify = model.Paper
	assert.ErrorContains(t, confirmChances(t.Context(), lossier, assumed), "its chance should be")
	assert.ErrorContains(t, confirmChances(t.Context(), complete, assumed), "its chance should be")
	assert.ErrorContains(t, confirmForgery(t.Context(), unchecked), "forgery is violated")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = OfContext(ctx, job.Config)
	assert.ErrorIs(t, err, context.Canceled)
}

func BenchmarkNetwork(b *testing.B) {
	for _, c := range []struct {
		graph string
		n     int
	}{
		{"complete", 1000}, {"ring", 1000}, {"torus", 1000}, {"regular:8", 1000}, {"regular:200", 1000},
		{"hypercube", 1024}, {"regular:8", 100_000},
	} {
		b.Run(fmt.Sprintf("%s/n=%d", c.graph, c.n), func(b *testing.B) {
			for b.Loop() {
				eachAgent(b, of(b, sealedOn(c.graph, 0.01, config(c.n, 100, 1, 0, 1))))
			}
		})
	}
}
