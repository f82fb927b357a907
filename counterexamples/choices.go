package counterexamples

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/internal/chance"
	"github.com/fairgossip/fairgossip/internal/choices"
	"github.com/fairgossip/fairgossip/model"
)

// A trace keeps whatever choices the definition asks for, in any slot and any
// round. It takes 0 to be the plainest value: the peer with the lowest label, a
// vote of 0, a message that arrives. So a new slot needs no code here, unless it
// decides whether an event happens. Then it needs a row in eventSlots, in events.go.

// table is the choices of a trace, with the size of the instance that they were made for.
type table struct {
	choices.Table
	n, q int
}

func newTable(cfg model.Config) *table {
	return &table{Table: choices.NewTable(cfg.N), n: cfg.N, q: cfg.Q}
}

// recordFrom returns choices that are those of source, and that t keeps as they are made.
func (t *table) recordFrom(source model.Choices, cfg model.Config) model.Choices {
	t.Fallback = coinsOnly{source}
	odds := map[model.Slot]oddsAt{}
	for slot, oddsIn := range eventSlots {
		odds[slot] = oddsIn(cfg)
	}
	keep := func(at model.Address, value, _ uint64) {
		switch {
		case at.Slot == model.CoinSlot: // the actions say what came of it
		case !isEvent(at.Slot):
			t.Set(at, value)
		case chance.Happens(value, odds[at.Slot%chance.SlotsPerMessage](at)):
			t.Set(at, happens)
		}
	}
	return choices.Recorder{Source: source, Note: keep}
}

// coinsOnly gives a strategy its own draws, so that it can run on a table. Every other choice is 0.
type coinsOnly struct{ source model.Choices }

func (c coinsOnly) Choose(at model.Address, bound uint64) uint64 {
	if at.Slot != model.CoinSlot {
		return 0
	}
	return c.source.Choose(at, bound)
}

// value returns the choice at an address, which is 0 unless it is set.
func (t *table) value(at model.Address) uint64 {
	value, _ := t.Lookup(at)
	return value
}

// events returns the addresses of the events that happen, in order of time.
func (t *table) events() []model.Address {
	var events []model.Address
	for at, value := range t.All() {
		if isEvent(at.Slot) && value != 0 {
			events = append(events, at)
		}
	}
	// All has already put them in order within a phase.
	slices.SortStableFunc(events, func(a, b model.Address) int { return cmp.Compare(a.Phase, b.Phase) })
	return events
}

// numbers returns the addresses of all other choices, by slot and then in order of time.
func (t *table) numbers() []model.Address {
	var numbers []model.Address
	for at := range t.All() {
		if !isEvent(at.Slot) {
			numbers = append(numbers, at)
		}
	}
	slices.SortFunc(numbers, func(a, b model.Address) int {
		return cmp.Or(
			cmp.Compare(a.Slot, b.Slot), cmp.Compare(a.Phase, b.Phase),
			cmp.Compare(a.Round, b.Round), cmp.Compare(a.Agent, b.Agent),
		)
	})
	return numbers
}
