package reduced

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/model"
)

// The local figures of the cooperative run are about who decides, so they need
// more of Coherence than whether anybody fails. Both follow from the ways for all
// agents of some camps to fail (failing.go):
//
//	nobody decides       all camps fail
//	one colour decides   all camps of the other colours fail, and not all of its own
//	misled               the total, less the consensus and that nobody decides
//	disagreement         the total, less that one colour decides and that nobody does

// campSet is some of an ending's camps, as bits by their index.
type campSet uint

// coloring says which colours the live certificates of an ending have.
type coloring struct {
	whole *big.Int // what an ending's weight is multiplied by
	// shares returns, for each set of camps, the part of whole in which those are all that some colour has.
	shares func(live survivors) []*big.Int
}

// setLocal needs w's outcomes. It gives no figures if Conflict lets different
// certificates pass, as a camp can then have several colours.
func (e *Engine) setLocal(ctx context.Context, w *measure.Weights, endings map[ending]*big.Int, c coloring) error {
	if !e.behavior.RejectsTied || !e.behavior.RejectsUntied {
		return nil
	}
	failing := newFailing(e.cfg)
	shares := map[survivors][]*big.Int{}
	nobodyDecides := new(big.Int)
	oneColorDecides := new(big.Int)
	for end, weight := range forgetLowest(endings) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if shares[end.survivors] == nil {
			shares[end.survivors] = c.shares(end.survivors)
		}
		allFail := failing.ways(end.camps)
		arith.Add(nobodyDecides, weight, c.whole, allFail)
		ways := new(big.Int)
		for own, share := range shares[end.survivors] {
			if share.Sign() > 0 {
				othersFail := failing.ways(end.camps.without(campSet(own)))
				arith.Add(ways, share, arith.Difference(othersFail, allFail))
			}
		}
		arith.Add(oneColorDecides, weight, ways)
	}
	someoneDecides := arith.Difference(w.Total, nobodyDecides)
	w.Local.Total = w.Total
	w.Local.Misled = arith.Difference(someoneDecides, w.Consensus)
	w.Local.Disagreement = arith.Difference(someoneDecides, oneColorDecides)
	return nil
}

// forgetLowest merges the endings that differ only in their lowest rank.
func forgetLowest(endings map[ending]*big.Int) map[ending]*big.Int {
	merged := map[ending]*big.Int{}
	for end, weight := range endings {
		end.lowest = 0
		arith.AddAt(merged, end, weight)
	}
	return merged
}

// uniformColoring is for live certificates whose owners are a uniform choice among
// the agents. The weights of the endings lack some factor, beside the scale. A
// colour with s supporters has exactly j given ones of the live certificates in
//
//	s·(s − 1)···(s − j + 1) · (a − s)·(a − s − 1)···(a − s − (live − j) + 1) · (a − live)!
//
// of the a! orders of the agents.
func (e *Engine) uniformColoring(factor *big.Int) coloring {
	a := e.cfg.Active()
	shares := func(s survivors) []*big.Int {
		live := int(s.live)
		bySize := arith.Zeros(live + 1)
		for color := model.Color(1); int(color) <= e.protocol.Colors(); color++ {
			supporters := e.protocol.Supporters(color)
			for own, share := range bySize {
				ownWays := arith.Falling(arith.Int(supporters), own)
				otherWays := arith.Falling(arith.Int(a-supporters), live-own)
				arith.Add(share, ownWays, otherWays, arith.Factorial(a-live), factor)
			}
		}
		bySet := make([]*big.Int, 1<<live)
		for set := range bySet {
			bySet[set] = bySize[bits.OnesCount(uint(set))]
		}
		return bySet
	}
	return coloring{whole: arith.Product(factor, e.scale), shares: shares}
}

// coloringByLabel is for labels that break ties. The weights of the endings then lack all of Voting.
func (e *Engine) coloringByLabel(v voting, atZero []*big.Int) coloring {
	votingWays := arith.Product(e.phaseWays, arith.Power(v.m, v.agents))
	if !sharesColors(e.cfg) {
		return e.uniformColoring(votingWays) // it makes no difference who the owners are
	}
	byPlaces := map[places]*big.Int{}
	for p, ways := range e.placings(e.protocol.Active(), 0) {
		if p.color != anyColor {
			arith.AddAt(byPlaces, p.places, atZero[p.zeros], ways, e.scaledShare(v.agents, p.zeros))
		}
	}
	shares := func(s survivors) []*big.Int {
		bySet := arith.Zeros(1 << s.live)
		for own, ways := range byPlaces {
			arith.Add(bySet[campsAt(own, s.places)], ways)
		}
		return bySet
	}
	return coloring{whole: arith.Product(votingWays, e.scale), shares: shares}
}

// campsAt returns the camps that stand at some places, where there is one for each live place, in their order.
func campsAt(some, live places) campSet {
	var set campSet
	for place := frontPlace; place != noPlaces; place <<= 1 {
		if some&live&place != 0 {
			ahead := bits.OnesCount(uint(live & (place - 1)))
			set |= 1 << ahead
		}
	}
	return set
}
