package counterexamples

import "github.com/fairgossip/fairgossip/model"

// table is every agent's choices, written out. 0 is the plainest: agent 1, or a vote of 0.
type table struct {
	n, q   int
	values []uint64
	coins  model.Choices // of a live strategy; a script needs none
}

// columns are the five choices that an agent makes for each round number.
var columns = [...]model.Address{
	{Phase: model.Commitment},
	{Phase: model.Voting},
	{Phase: model.FindMin},
	{Phase: model.Coherence},
	{Phase: model.Voting, Slot: model.ValueSlot},
}

func newTable(cfg model.Config) *table {
	return &table{n: cfg.N, q: cfg.Q, values: make([]uint64, len(columns)*cfg.N*cfg.Q)}
}

func tabulate(cfg model.Config, choices model.Choices) *table {
	t := newTable(cfg)
	t.coins = choices
	for _, at := range columns {
		bound := uint64(cfg.N)
		if at.Slot == model.ValueSlot {
			bound = uint64(cfg.M)
		}
		for at.Round = 1; int(at.Round) <= cfg.Q; at.Round++ {
			for at.Agent = 1; int(at.Agent) <= cfg.N; at.Agent++ {
				*t.cell(at) = choices.Choose(at, bound) % bound
			}
		}
	}
	return t
}

func (t *table) cell(at model.Address) *uint64 {
	column := int(at.Phase)
	if at.Slot == model.ValueSlot {
		column = len(columns) - 1
	}
	return &t.values[(column*t.q+int(at.Round)-1)*t.n+int(at.Agent)-1]
}

func (t *table) Choose(at model.Address, bound uint64) uint64 {
	switch {
	case at.Slot == model.CoinSlot && t.coins != nil:
		return t.coins.Choose(at, bound)
	case at.Slot == model.CoinSlot || int(at.Agent) > t.n || int(at.Round) > t.q:
		return 0
	}
	return *t.cell(at)
}
