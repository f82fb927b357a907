package enumerate

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/fairgossip/fairgossip/model"
)

// path is the choices that the model has asked for so far, in order. It works
// like an odometer: a new choice starts at 0, and the last one turns fastest.
type path struct {
	network
	choices []choice
	depth   []int // by index of the address: its place in choices, from 1

	// If turns is set, only those choices are on the path, and the rest are as in base.
	turns func(model.Address) bool
	base  table
}

// choice has the values below bound, except that a loss has only its lowest and its highest.
type choice struct {
	at           model.Address
	value, bound uint64
}

func isLoss(at model.Address) bool {
	return at.Slot == model.LossSlot || at.Slot == model.AnswerLossSlot
}

func index(at model.Address, n int) int {
	return ((int(at.Round)*4+int(at.Phase))*int(model.AnswerLossSlot+1)+int(at.Slot))*(n+1) + int(at.Agent)
}

func (p *path) Choose(at model.Address, bound uint64) uint64 {
	i := index(at, p.N)
	if p.turns != nil && !p.turns(at) {
		return p.base.Choose(at, bound)
	}
	if i >= len(p.depth) {
		p.depth = append(p.depth, make([]int, i+1-len(p.depth))...)
	}
	if p.depth[i] == 0 {
		c := choice{at: at, bound: bound}
		if isLoss(at) && p.Loss == 1 {
			c.value = bound - 1
		}
		p.choices = append(p.choices, c)
		p.depth[i] = len(p.choices)
	}
	return p.choices[p.depth[i]-1].value
}

// next moves to the following path that shares the first few choices, if there is one.
func (p *path) next(shared int) bool {
	for len(p.choices) > shared {
		last := &p.choices[len(p.choices)-1]
		if last.value++; last.value < last.bound {
			if isLoss(last.at) {
				last.value = last.bound - 1
			}
			return true
		}
		p.cut(len(p.choices) - 1)
	}
	return false
}

func (p *path) cut(length int) {
	for len(p.choices) > length {
		last := len(p.choices) - 1
		p.depth[index(p.choices[last].at, p.N)] = 0
		p.choices = p.choices[:last]
	}
}

// odds is the probability of a path: one in so many ways, with so many messages kept and lost.
type odds struct {
	ways       uint64
	kept, lost int
}

func (p *path) odds() odds {
	o := odds{ways: 1}
	for _, c := range p.choices {
		switch overflow, ways := bits.Mul64(o.ways, c.bound); {
		case isLoss(c.at) && c.value == 0:
			o.kept++
		case isLoss(c.at):
			o.lost++
		case overflow != 0:
			return odds{ways: math.MaxUint64}
		default:
			o.ways = ways
		}
	}
	return o
}

func (n network) chance(o odds) *big.Rat {
	lost, all := n.loss.Num(), n.loss.Denom()
	return new(big.Rat).SetFrac(product(power(difference(all, lost), o.kept), power(lost, o.lost)),
		product(new(big.Int).SetUint64(o.ways), power(all, o.kept+o.lost)))
}

// done returns roughly the share of the paths that come before this one.
func (p *path) done() float64 {
	done, width := 0.0, 1.0
	for _, c := range p.choices {
		if isLoss(c.at) {
			c.value, c.bound = min(c.value, 1), 2
		}
		width /= float64(c.bound)
		done += width * float64(c.value)
	}
	return done
}

// fix returns the path, over its base, as choices that stay.
func (p *path) fix() table {
	t := table{p.N, append([]uint64(nil), p.base.values...)}
	for _, c := range p.choices {
		t.set(c.at, c.value)
	}
	return t
}

// table is choices by index of the address. They are 0 unless set.
type table struct {
	n      int
	values []uint64
}

func (t table) Choose(at model.Address, _ uint64) uint64 {
	if i := index(at, t.n); i < len(t.values) {
		return t.values[i]
	}
	return 0
}

func (t *table) set(at model.Address, value uint64) {
	i := index(at, t.n)
	if i >= len(t.values) {
		t.values = append(t.values, make([]uint64, i+1-len(t.values))...)
	}
	t.values[i] = value
}

// fixed is choices that are 0 unless listed. It suits an instance that is too large for a table.
type fixed map[model.Address]uint64

func (f fixed) Choose(at model.Address, _ uint64) uint64 { return f[at] }

func (f fixed) vote(round int, u model.Agent, b model.Ballot) {
	at := model.Address{Phase: model.Voting, Round: model.Round(round), Agent: u}
	f[at] = uint64(b.To - 1)
	at.Slot = model.ValueSlot
	f[at] = uint64(b.Value)
}
