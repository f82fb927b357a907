package reduced

import (
	"math/big"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/model"
)

// places is a set of places in the line of genuine certificates, as bits from the front.
type places uint16

const (
	noPlaces   places = 0
	frontPlace places = 1
	allPlaces         = ^noPlaces
)

// anyColor, in a placing, asks nothing of the colours.
const anyColor model.Color = 0

// placing is an event of Voting, where labels break ties: so many agents have
// k = 0, and a colour has these places in the line.
type placing struct {
	zeros  int // agents with k = 0
	ahead  int // those of them whose label is below the forgery's
	color  model.Color
	places places
}

// placings returns the ways for each placing: to pick the owners with k = 0, and
// for the rest to draw a higher one. The first few owners have a lower label than
// the forgery. For any z and ahead, a colour that has all the live places does so
// by exactly one of its placings, so no win is counted twice.
func (e *Engine) placings(owners []model.Agent, lowerLabels int) map[placing]*big.Int {
	v := newVoting(e.cfg, len(owners))
	all := map[placing]*big.Int{}
	for z := range len(owners) + 1 {
		for ahead := range min(z, lowerLabels) + 1 {
			ways := v.withZeros(z, ahead, lowerLabels)
			all[placing{z, ahead, anyColor, allPlaces}] = ways
			switch {
			case e.protocol.Colors() == 1:
				all[placing{z, ahead, memberColor, allPlaces}] = ways
			case !sharesColors(e.cfg):
				// Each agent has a colour of its own. It wins from the front, or else by a forgery that all hold.
				all[placing{z, ahead, memberColor, noPlaces}] = ways
				for i, u := range owners {
					all[placing{z, ahead, e.protocol.Color(u), frontPlace}] = v.atFront(i, z, ahead, lowerLabels)
				}
			}
		}
	}
	if sharesColors(e.cfg) {
		for kind, orders := range e.countOrders(owners, lowerLabels) {
			arith.AddAt(all, kind.placing, arith.Int(orders), v.inOrder(len(owners)-kind.zeros, kind.descents))
		}
	}
	return all
}

// withZeros returns the ways for z agents to have k = 0, of which so many are
// among the lower labels, and for the rest to draw a higher k:
//
//	C(lower labels, ahead) · C(agents − lower labels, z − ahead) · (m − 1)^(agents − z)
func (v voting) withZeros(z, ahead, lowerLabels int) *big.Int {
	return arith.Product(
		arith.Choose(lowerLabels, ahead),
		arith.Choose(v.agents-lowerLabels, z-ahead),
		arith.Power(v.mAbove, v.agents-z),
	)
}

// atFront returns the part of withZeros in which the i-th agent, from 0, is at the
// front. If any agents have k = 0, it is one of them, and the others come after it
// in label order.
func (v voting) atFront(i, z, ahead, lowerLabels int) *big.Int {
	higherDraws := arith.Power(v.mAbove, v.agents-z)
	switch {
	case z == 0:
		return v.atFrontAboveZero(i)
	case i < lowerLabels:
		othersAhead := arith.Choose(lowerLabels-1-i, ahead-1)
		behind := arith.Choose(v.agents-lowerLabels, z-ahead)
		return arith.Product(othersAhead, behind, higherDraws)
	case ahead == 0:
		return arith.Product(arith.Choose(v.agents-1-i, z-1), higherDraws)
	}
	return new(big.Int) // a lower label has k = 0
}

// atFrontAboveZero returns the ways for all agents to draw k above 0, with the i-th
// at the front. Only higher labels may tie with it. If j values are above its k,
// the agents that do not tie have j ways each. So this is
//
//	Σ_above C(higher labels, agents − 1 − above) · Σ_{j < m − 1} j^above
func (v voting) atFrontAboveZero(i int) *big.Int {
	higherLabels := v.agents - 1 - i
	ways := new(big.Int)
	for above, draws := range powerSums(v.mAbove, v.agents) {
		tied := v.agents - 1 - above
		arith.Add(ways, arith.Choose(higherLabels, tied), draws)
	}
	return ways
}

// powerSums returns S[e] = Σ_{j < limit} j^e, for each e below count. The limit
// can be too large to loop over, so each follows from those before by Pascal's identity:
//
//	(e + 1) · S[e] = limit^(e+1) − Σ_{d < e} C(e + 1, d) · S[d]
func powerSums(limit *big.Int, count int) []*big.Int {
	sums := make([]*big.Int, count)
	for e := range sums {
		earlier := new(big.Int)
		for d := range e {
			arith.Add(earlier, arith.Choose(e+1, d), sums[d])
		}
		sums[e] = arith.Quotient(arith.Difference(arith.Power(limit, e+1), earlier), arith.Int(e+1))
	}
	return sums
}

// orderKind is orders of the line that give one placing, and are equally likely.
type orderKind struct {
	placing
	// A descent is a lower label just behind a higher one, so k must rise there.
	// These are the descents behind the agents with k = 0.
	descents int
}

// countOrders goes through every order of the owners, which is why shared colours limit their number.
func (e *Engine) countOrders(owners []model.Agent, lowerLabels int) map[orderKind]int {
	counts := map[orderKind]int{}
	order := make([]int, len(owners)) // by place: an index in owners
	placesOf := make([]places, e.protocol.Colors()+1)
	for orders := combin.NewPermutationGenerator(len(owners), len(owners)); orders.Next(); {
		orders.Permutation(order)
		clear(placesOf)
		for place, i := range order {
			placesOf[e.protocol.Color(owners[i])] |= 1 << place
		}
		// The first z can all have k = 0 only if they are in label order.
		for z := 0; z <= len(order) && slices.IsSorted(order[:z]); z++ {
			ahead, _ := slices.BinarySearch(order[:z], lowerLabels)
			descents := countDescents(order[z:])
			for color := model.Color(1); int(color) < len(placesOf); color++ {
				counts[orderKind{placing{z, ahead, color, placesOf[color]}, descents}]++
			}
		}
	}
	return counts
}

func countDescents(order []int) int {
	descents := 0
	for place := 1; place < len(order); place++ {
		if order[place] < order[place-1] {
			descents++
		}
	}
	return descents
}
