package unreduced

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/internal/choices"
	"github.com/fairgossip/fairgossip/model"
)

// path is the choices that the model has asked for so far, in order. Running the
// model and calling next in turn goes through every sequence, as an odometer does:
// a new choice starts at its first value, and the last choice turns fastest.
type path struct {
	digits []digit
	// places has, by slot and index of an address, its place in digits from 1, or 0. A
	// [choices.Table] could hold them, but this is the innermost loop and that is slower.
	places [math.MaxUint8 + 1][]int

	n        int
	losesAll bool
}

// digit is a choice on a path. It takes each value below bound, but a loss takes only its lowest and its highest.
type digit struct {
	at           model.Address
	value, bound uint64
}

func newPath(cfg model.Config) *path {
	return &path{n: cfg.N, losesAll: losesAll(cfg)}
}

// index numbers the addresses of one slot by round, phase and agent.
func (p *path) index(at model.Address) int {
	const phases = int(model.Coherence) + 1
	row := int(at.Round)*phases + int(at.Phase)
	return row*(p.n+1) + int(at.Agent)
}

// lookup returns the value of a choice, if it is on the path.
func (p *path) lookup(at model.Address) (value uint64, ok bool) {
	places := p.places[at.Slot]
	i := p.index(at)
	if i >= len(places) || places[i] == 0 {
		return 0, false
	}
	return p.digits[places[i]-1].value, true
}

func (p *path) setPlace(at model.Address, place int) {
	i := p.index(at)
	for len(p.places[at.Slot]) <= i {
		p.places[at.Slot] = append(p.places[at.Slot], 0)
	}
	p.places[at.Slot][i] = place
}

// Choose adds a choice to the path, unless it is there already.
func (p *path) Choose(at model.Address, bound uint64) uint64 {
	if value, ok := p.lookup(at); ok {
		return value
	}
	d := digit{at: at, bound: bound}
	if p.losesAll && isLoss(at) {
		d.value = bound - 1
	}
	p.digits = append(p.digits, d)
	p.setPlace(at, len(p.digits))
	return d.value
}

// next moves to the following path that shares the first few choices, and reports whether there is one.
func (p *path) next(shared int) bool {
	for len(p.digits) > shared {
		last := &p.digits[len(p.digits)-1]
		switch {
		case last.value == last.bound-1:
			p.truncate(len(p.digits) - 1)
		case isLoss(last.at):
			last.value = last.bound - 1
			return true
		default:
			last.value++
			return true
		}
	}
	return false
}

// truncate forgets all but the first few choices.
func (p *path) truncate(length int) {
	for len(p.digits) > length {
		last := len(p.digits) - 1
		p.setPlace(p.digits[last].at, 0)
		p.digits = p.digits[:last]
	}
}

// over returns a copy of base with the choices of the path written over it.
func (p *path) over(base choices.Table) choices.Table {
	table := base.Clone()
	for _, d := range p.digits {
		table.Set(d.at, d.value)
	}
	return table
}

// done returns roughly the share of the paths that come before this one.
func (p *path) done() float64 {
	done := 0.0
	width := 1.0
	for _, d := range p.digits {
		if isLoss(d.at) {
			d.value = min(d.value, 1)
			d.bound = 2
		}
		width /= float64(d.bound)
		done += width * float64(d.value)
	}
	return done
}

// odds is the probability of a path, in a form that is cheap to compare.
type odds struct {
	ways       uint64 // the product of the bounds of all choices but the losses, capped at MaxUint64
	kept, lost int    // messages
}

func (p *path) odds() odds {
	o := odds{ways: 1}
	for _, d := range p.digits {
		switch {
		case isLoss(d.at) && d.value == keptValue:
			o.kept++
		case isLoss(d.at):
			o.lost++
		default:
			overflow, ways := bits.Mul64(o.ways, d.bound)
			if overflow != 0 {
				return odds{ways: math.MaxUint64}
			}
			o.ways = ways
		}
	}
	return o
}

// chance returns (1 − loss)^kept · loss^lost / ways.
func (o odds) chance(loss *big.Rat) *big.Rat {
	losing := loss.Num()
	all := loss.Denom()
	keeping := arith.Difference(all, losing)
	numerator := arith.Product(arith.Power(keeping, o.kept), arith.Power(losing, o.lost))
	denominator := arith.Product(arith.Power(all, o.kept+o.lost), new(big.Int).SetUint64(o.ways))
	return new(big.Rat).SetFrac(numerator, denominator)
}
