package subgraph

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/fairgossip/fairgossip/model"
)

func activeOn(t *testing.T, graph string, n int, faulty ...model.Agent) *Graph {
	t.Helper()
	cfg := model.Default(n)
	cfg.Graph = &model.Graph{Name: graph}
	cfg.Faulty = len(faulty)
	cfg.FaultySet = faulty
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	g, err := Of(t.Context(), p, p.Active())
	require.NoError(t, err)
	return g
}

func TestFaultyAgentsCutARing(t *testing.T) {
	whole := activeOn(t, "ring", 6)
	assert.True(t, whole.IsSymmetric())
	assert.Empty(t, whole.CutOff())
	assert.Equal(t, []int32{0, 1, 2, 3, 2, 1}, whole.NewSearch().From(0))

	cut := activeOn(t, "ring", 6, 2, 5)
	assert.False(t, cut.IsSymmetric())
	assert.Equal(t, []model.Agent{3, 4}, cut.CutOff())
	assert.Equal(t, []float64{3, 3, 3, 3}, cut.Peers)
	assert.Equal(t, []int32{0, 1}, cut.NextTo(2))
	assert.Equal(t, 4, cut.Links)
}

func TestTheEigenvalueIsProvedFromJustBelow(t *testing.T) {
	for _, graph := range []string{"ring", "torus", "hypercube", "star", "regular:3", "regular:40", "regular:63"} {
		g := activeOn(t, graph, 64, 64)
		uneven := func(u, v int32) float64 { return 1 / float64(2+(u+v)%3) }
		l := Laplacian{Agents: g.Size(), Edges: g.Edges(uneven)}
		matrix := mat.NewSymDense(g.Size(), nil)
		for _, e := range l.Edges {
			ends := mat.NewVecDense(g.Size(), nil)
			ends.SetVec(int(e.U), 1)
			ends.SetVec(int(e.V), -1)
			matrix.SymRankOne(matrix, e.Weight, ends)
		}
		var eigen mat.EigenSym
		require.True(t, eigen.Factorize(matrix, false))
		lambda := eigen.Values(nil)[1]

		bound, err := l.SecondEigenvalue(t.Context(), 0)
		require.NoError(t, err)
		assert.Less(t, bound, lambda, graph)
		assert.InEpsilon(t, lambda, bound, 1e-5, graph)
		assert.False(t, l.eigenvalueIsAbove(lambda*(1+1e-9)), graph)
	}
}
