package reduced

import (
	"math/big"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/model"
)

// failing counts the ways to push in Coherence so that every agent of some camps
// fails, in the cooperative run.
//
// An agent fails when anyone but an ally pushes to it. Without the alarm its allies
// are its camp, so the phase is one step of q pushes. With the alarm they are those
// of its camp that have not failed, so the phase is q steps of one push. Either way
// a state is the camps, cut down to the agents that have not failed.
//
// That a step spares some given agents is a product. Inclusion and exclusion turn
// that into sparing exactly those:
//
//	allFail(camps, steps) = Σ_{part ⊆ camps} sparing(part) · alternating(part, steps − 1)
//	alternating(camps, steps) = Σ_{part ⊆ camps} (−1)^(|camps| − |part|) · allFail(part, steps)
type failing struct {
	n, agents     int
	steps, pushes int // a step has so many pushes by each agent

	knownParts       map[campSizes][]part
	knownAllFail     map[failingKey]*big.Int
	knownAlternating map[failingKey]*big.Int
}

type failingKey struct {
	camps campSizes
	steps int
}

// part is some agents out of each camp, and stands for all picks that are like it.
type part struct {
	camps   campSizes
	signed  *big.Int // the picks, negated if they leave out an odd number of agents
	sparing *big.Int // the picks, times the ways for one step to spare all who are picked
}

func newFailing(cfg model.Config) *failing {
	f := &failing{
		n: cfg.N, agents: cfg.Active(),
		steps: 1, pushes: cfg.Q,
		knownParts:       map[campSizes][]part{},
		knownAllFail:     map[failingKey]*big.Int{},
		knownAlternating: map[failingKey]*big.Int{},
	}
	if cfg.Alarm {
		f.steps, f.pushes = f.pushes, f.steps
	}
	return f
}

// ways returns those for the whole phase, which the caller must not change.
func (f *failing) ways(camps campSizes) *big.Int { return f.allFail(camps.sorted(), f.steps) }

func (f *failing) allFail(camps campSizes, steps int) *big.Int {
	key := failingKey{camps, steps}
	if known := f.knownAllFail[key]; known != nil {
		return known
	}
	ways := new(big.Int)
	term := new(big.Int)
	for _, p := range f.parts(camps) {
		ways.Add(ways, term.Mul(p.sparing, f.alternating(p.camps, steps-1)))
	}
	f.knownAllFail[key] = ways
	return ways
}

func (f *failing) alternating(camps campSizes, steps int) *big.Int {
	if steps == 0 {
		return sign(camps.agents()) // with no step left, only the empty part has failed
	}
	key := failingKey{camps, steps}
	if known := f.knownAlternating[key]; known != nil {
		return known
	}
	ways := new(big.Int)
	term := new(big.Int)
	for _, p := range f.parts(camps) {
		ways.Add(ways, term.Mul(p.signed, f.allFail(p.camps, steps)))
	}
	f.knownAlternating[key] = ways
	return ways
}

// parts lists those of some camps. Camps of one size are alike, so of the picks
// that differ only by swapping those it lists one: that whose numbers never rise.
func (f *failing) parts(camps campSizes) []part {
	if known, ok := f.knownParts[camps]; ok {
		return known
	}
	var parts []part
	var pickFrom func(i int, picked campSizes)
	pickFrom = func(i int, picked campSizes) {
		if i == camps.count() {
			parts = append(parts, f.newPart(camps, picked))
			return
		}
		most := camps[i]
		if i > 0 && camps[i] == camps[i-1] {
			most = picked[i-1]
		}
		for picked[i] = 0; picked[i] <= most; picked[i]++ {
			pickFrom(i+1, picked)
		}
	}
	pickFrom(0, campSizes{})
	f.knownParts[camps] = parts
	return parts
}

// newPart is for so many agents picked from each camp, s in all. Each agent may push
// to anyone who is not picked and, if it is in a camp, to those picked from that:
//
//	sparing = ((n − s)^(a − |camps|) · Π (n − s + picked)^size)^pushes
func (f *failing) newPart(camps, picked campSizes) part {
	unpicked := f.n - picked.agents()
	onePush := arith.IntPower(unpicked, f.agents-camps.agents())
	for i, size := range camps[:camps.count()] {
		onePush.Mul(onePush, arith.IntPower(unpicked+int(picked[i]), int(size)))
	}
	picks := arith.Int(countPicks(camps, picked))
	return part{
		camps:   picked.sorted(),
		signed:  arith.Product(picks, sign(camps.agents()-picked.agents())),
		sparing: arith.Product(picks, arith.Power(onePush, f.pushes)),
	}
}

// countPicks returns Π C(size, picked), times the ways to share those numbers among camps of equal size.
func countPicks(camps, picked campSizes) int {
	picks := 1
	sameSize, samePick := 0, 0 // camps in a row, up to this one
	for i, size := range camps[:camps.count()] {
		switch {
		case i == 0 || size != camps[i-1]:
			sameSize, samePick = 0, 0
		case picked[i] != picked[i-1]:
			samePick = 0
		}
		sameSize++
		samePick++
		picks = picks * sameSize / samePick * combin.Binomial(int(size), int(picked[i]))
	}
	return picks
}

// sign returns (−1)^exponent.
func sign(exponent int) *big.Int { return arith.Int(1 - 2*(exponent%2)) }
