// Package coalition holds what the strategies of the catalogue share with the
// programs of the search: whose colours are the members', arithmetic on votes,
// and a [Queue] that divides agents among the members.
//
// It uses only what package model exports, so it gives a strategy no more power
// than one of a user's has.
package coalition

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// HasColor reports whether some member has a colour. There must be a member.
func HasColor(p *model.Protocol, color model.Color) bool {
	// Members have the lowest labels, so their colours come first.
	members := p.Members()
	return color >= 1 && color <= p.Color(members[len(members)-1])
}

// Rivals returns the honest agents whose colour no member has, in label order.
// The slice must not be changed.
func Rivals(p *model.Protocol) []model.Agent {
	honest := p.Honest()
	first := slices.IndexFunc(honest, func(u model.Agent) bool { return !HasColor(p, p.Color(u)) })
	if first < 0 {
		return nil
	}
	return honest[first:]
}

// Plus returns a + b mod m, for a and b below m.
func Plus(a, b, m model.Residue) model.Residue {
	// If the sum is below m, taking m off it wraps round to a larger number. This saves a division.
	return min(a+b, a+b-m)
}

// Minus returns a - b mod m, for a and b below m.
func Minus(a, b, m model.Residue) model.Residue {
	return min(a-b, a-b+m)
}

// AddVotes adds each vote in a list to the sum of its receiver. The sums are by label.
func AddVotes(sums []model.Residue, list model.Intention, m model.Residue) {
	for i := range model.Round(list.Len()) {
		ballot := list.At(i + 1)
		sums[ballot.To] = Plus(sums[ballot.To], ballot.Value, m)
	}
}
