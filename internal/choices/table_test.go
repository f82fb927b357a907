package choices_test

import (
	"maps"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/choices"
	"github.com/fairgossip/fairgossip/model"
)

func TestTableKeepsItsValuesAsItGrows(t *testing.T) {
	table := choices.NewTable(2)
	want := map[model.Address]uint64{}
	for i, at := range []model.Address{
		{Phase: model.Coherence, Round: 1, Agent: 2},
		{Phase: model.Voting, Round: 1, Agent: 1, Slot: model.ValueSlot},
		{Round: 7, Slot: model.CoinSlot},
		{Phase: model.FindMin, Round: 90, Agent: 1, Slot: model.AnswerLossSlot + 3},
		{Phase: model.Voting, Round: 2, Agent: 5},
	} {
		_, isSet := table.Lookup(at)
		require.False(t, isSet)
		want[at] = uint64(i) * (math.MaxUint64 / 5)
		table.Set(at, want[at])
		require.Equal(t, want, maps.Collect(table.All()))
	}
	for at, value := range want {
		assert.Equal(t, value, table.Choose(at, math.MaxUint64))
	}
}

func TestTableLeavesTheRestToItsFallback(t *testing.T) {
	const bound = 1 << 40
	at := model.Address{Round: 1, Agent: 1}
	random := &model.Random{}
	table := choices.NewTable(2)
	assert.Zero(t, table.Choose(at, bound))

	table.Fallback = random
	table.Set(at, 0)
	clone := table.Clone()
	table.Delete(at)
	assert.Equal(t, random.Choose(at, bound), table.Choose(at, bound))
	assert.Zero(t, clone.Choose(at, bound))
}

func TestRecorderSeesEveryChoiceOfARun(t *testing.T) {
	cfg := model.Default(5)
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	table := choices.NewTable(cfg.N)
	recorder := choices.Recorder{
		Source: &model.Random{},
		Note:   func(at model.Address, value, _ uint64) { table.Set(at, value) },
	}
	first, again := model.NewDefinition(p), model.NewDefinition(p)
	require.NoError(t, first.Run(t.Context(), nil, recorder))
	require.NoError(t, again.Run(t.Context(), nil, table))

	assert.Len(t, maps.Collect(table.All()), 5*cfg.N*cfg.Q, "four peers and a vote for each agent and round")
	for _, u := range p.Active() {
		assert.Equal(t, first.Held(u).K, again.Held(u).K)
	}
}
