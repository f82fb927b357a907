// Package choices writes out the random choices of an execution, so that they
// can be set, kept and changed one at a time. Start with [Table].
package choices

import (
	"iter"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Table is a [model.Choices] that holds a value for some addresses, and leaves
// the rest to a fallback. It grows to fit any round and any slot.
//
// Its memory is proportional to the number of agents times the last round that
// is set. A copy shares that memory: use [Table.Clone] to change only one.
type Table struct {
	// Fallback makes the choices that are not set. If it is nil, they are 0.
	Fallback model.Choices

	labels, slots int
	// cells are by round, phase, slot and agent. Each is its value plus 1, or unset.
	cells []uint64
}

const (
	phases = int(model.Coherence) + 1
	unset  = 0
)

// NewTable returns an empty table for agents 1 to n.
func NewTable(n int) Table {
	return Table{labels: n + 1, slots: int(model.ValueSlot) + 1}
}

// Choose implements [model.Choices].
func (t Table) Choose(at model.Address, bound uint64) uint64 {
	value, isSet := t.Lookup(at)
	if isSet || t.Fallback == nil {
		return value
	}
	return t.Fallback.Choose(at, bound)
}

// Lookup returns the value at an address, or 0 and false if none is set.
func (t Table) Lookup(at model.Address) (value uint64, isSet bool) {
	i := t.index(at)
	if !t.fits(at) || i >= len(t.cells) || t.cells[i] == unset {
		return 0, false
	}
	return t.cells[i] - 1, true
}

// Set gives an address a value.
func (t *Table) Set(at model.Address, value uint64) {
	if !t.fits(at) {
		t.widen(at)
	}
	i := t.index(at)
	if i >= len(t.cells) {
		t.cells = append(t.cells, make([]uint64, i+1-len(t.cells))...)
	}
	t.cells[i] = value + 1
}

// Delete leaves an address to the fallback.
func (t *Table) Delete(at model.Address) {
	if _, isSet := t.Lookup(at); isSet {
		t.cells[t.index(at)] = unset
	}
}

// All yields the addresses that are set, with their values, by round, phase, slot and agent.
func (t Table) All() iter.Seq2[model.Address, uint64] {
	return func(yield func(model.Address, uint64) bool) {
		for i, cell := range t.cells {
			if cell != unset && !yield(t.address(i), cell-1) {
				return
			}
		}
	}
}

// Clone returns a table with the same values and fallback, and memory of its own.
func (t Table) Clone() Table {
	t.cells = slices.Clone(t.cells)
	return t
}

func (t Table) fits(at model.Address) bool {
	return int(at.Agent) < t.labels && int(at.Slot) < t.slots
}

// widen lays the cells out again, with room for the agent and the slot of an address.
func (t *Table) widen(at model.Address) {
	narrow := *t
	t.labels = max(t.labels, int(at.Agent)+1)
	t.slots = max(t.slots, int(at.Slot)+1)
	t.cells = nil
	for old, value := range narrow.All() {
		t.Set(old, value)
	}
}

func (t Table) index(at model.Address) int {
	moment := int(at.Round)*phases + int(at.Phase)
	row := moment*t.slots + int(at.Slot)
	return row*t.labels + int(at.Agent)
}

// address is the inverse of index.
func (t Table) address(index int) model.Address {
	row := index / t.labels
	moment := row / t.slots
	return model.Address{
		Phase: model.Phase(moment % phases),
		Round: model.Round(moment / phases),
		Agent: model.Agent(index % t.labels),
		Slot:  model.Slot(row % t.slots),
	}
}
