package reduced

import (
	"context"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/model"
)

// ending is all that the later phases depend on, of a final state of Find-Min.
type ending struct {
	survivors

	// A camp is agents whose certificates do not conflict. With the standard
	// Conflict, it is the holders of one certificate.
	forgedCamp uint8     // the size of the one with the forgery, members included
	camps      campSizes // the others
}

// campSizes has zeros after the last camp. It is sorted, unless it matters which camp stands at which place.
type campSizes [findmin.MaxAgents]uint8

func (c campSizes) count() int {
	if end := slices.Index(c[:], 0); end >= 0 {
		return end
	}
	return len(c)
}

func (c campSizes) agents() int {
	total := 0
	for _, size := range c {
		total += int(size)
	}
	return total
}

// without empties some camps. The result has gaps until it is sorted.
func (c campSizes) without(set campSet) campSizes {
	for i := range c {
		if set&(1<<i) != 0 {
			c[i] = 0
		}
	}
	return c
}

func (c campSizes) sorted() campSizes {
	slices.Sort(slices.DeleteFunc(c[:], func(size uint8) bool { return size == 0 }))
	return c
}

// survivors is the part of an ending that still matters after Coherence.
type survivors struct {
	live   uint8  // genuine certificates that someone still holds
	lowest uint8  // those in the lowest rank, where none can die out; not set if labels break ties
	places places // where the live ones stood at the start; set only if labels break ties
	forged uint8  // holders of the forgery, members included
}

// rankedEndings runs Find-Min over ranks, with so many members that insist on a
// forgery, and returns the weight of each ending.
func (e *Engine) rankedEndings(
	ctx context.Context, members int, start func(findmin.State) *big.Int,
) (map[ending]*big.Int, error) {
	result, err := findmin.OverRanks(ctx, e.findMinPhase(members), start, e.endingOfState)
	e.states += int64(result.States)
	return result.Weights, err
}

func (e *Engine) endingOfState(state findmin.State) ending {
	var end ending
	end.lowest = uint8(len(state[0].Holders))
	end.forged = uint8(state[0].Forged)
	end.forgedCamp = end.forged

	camps := 0
	var openCamp *uint8 // the camp of the last certificate, unless a change of k has closed it
	if end.forged > 0 {
		openCamp = &end.forgedCamp
	}
	for i, rank := range state {
		if i > 0 && e.behavior.RejectsUntied {
			openCamp = nil
		}
		for _, holders := range rank.Holders {
			if openCamp == nil || e.behavior.RejectsTied {
				openCamp = &end.camps[camps]
				camps++
			}
			*openCamp += uint8(holders)
			end.live++
		}
	}
	slices.Sort(end.camps[:camps])
	return end
}

// winnerShares divides the scale among the colours, by how often each wins if
// nobody fails. What is left is at index noWinner.
//
// By symmetry, the live genuine certificates belong to a uniform subset of the
// owners. A colour wins if that subset is all among its supporters:
//
//	shares[colour] = a! · C(its supporters, live) / C(owners, live)
//
// If an honest agent holds the forgery, only the forgery's colour can win.
func (e *Engine) winnerShares(owners []model.Agent, s survivors) []*big.Int {
	colors := e.protocol.Colors()
	supporters := make([]int, colors+1)
	for _, u := range owners {
		supporters[e.protocol.Color(u)]++
	}
	members := e.cfg.Active() - len(owners)
	forgeryHasSpread := int(s.forged) > members
	perSubset := e.scaledShare(len(owners), int(s.live))

	shares := arith.Zeros(colors + 1)
	for color := model.Color(1); int(color) <= colors; color++ {
		if color == memberColor || !forgeryHasSpread {
			shares[color] = arith.Product(arith.Choose(supporters[color], int(s.live)), perSubset)
		}
	}
	shares[noWinner] = arith.Difference(e.scale, arith.Sum(shares...))
	return shares
}
