package coalition_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/model"
)

// takeAll returns what a member takes from a queue until nothing is left for it.
func takeAll(q *coalition.Queue, member model.Agent) []model.Agent {
	var taken []model.Agent
	for u := q.Take(member); u != coalition.Nobody; u = q.Take(member) {
		taken = append(taken, u)
	}
	return taken
}

func protocolOn(t *testing.T, graph *model.Graph) *model.Protocol {
	t.Helper()
	cfg := model.Default(6)
	cfg.Graph = graph
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	return p
}

func TestAnAgentThatIsPutBackKeepsItsPlace(t *testing.T) {
	// Agent 1 is the centre of the star, so it can contact everyone on both graphs.
	for _, graph := range []*model.Graph{nil, {Name: "star"}} {
		order := []model.Agent{5, 2, 6, 3}
		q := coalition.NewQueue(protocolOn(t, graph), order)
		assert.EqualValues(t, 5, q.Take(1))
		assert.EqualValues(t, 2, q.Take(1))
		q.PutBack([]model.Agent{5})
		assert.Equal(t, []model.Agent{5, 6, 3}, takeAll(q, 1))
		assert.True(t, q.IsEmpty())
		assert.Equal(t, []model.Agent{5, 2, 6, 3}, order)
	}
}

func TestAMemberTakesOnlyItsNeighbours(t *testing.T) {
	q := coalition.NewQueue(protocolOn(t, &model.Graph{Name: "ring"}), []model.Agent{4, 6, 3, 2})
	assert.Equal(t, []model.Agent{6, 2}, takeAll(q, 1))
	assert.False(t, q.IsEmpty())
}

func TestArithmeticAtTheLargestModulus(t *testing.T) {
	const m model.Residue = 1 << 63
	assert.Equal(t, m-2, coalition.Plus(m-1, m-1, m))
	assert.Equal(t, m-1, coalition.Plus(m-1, 0, m))
	assert.EqualValues(t, 1, coalition.Minus(0, m-1, m))
	assert.EqualValues(t, 0, coalition.Minus(m-1, m-1, m))
}
