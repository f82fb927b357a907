package enumerate

import (
	"math"
	"math/bits"

	"github.com/fairgossip/fairgossip/model"
)

// path is the choices that the model has asked for so far, in order. It works
// like an odometer: a new choice starts at 0, and the last one turns fastest.
type path struct {
	n       int
	choices []choice
	depth   []int // by index of the address: its place in choices, from 1
}

type choice struct {
	at           model.Address
	value, bound uint64
}

func newPath(cfg model.Config) *path { return &path{n: cfg.N} }

func (p *path) index(at model.Address) int {
	return ((int(at.Round)*4+int(at.Phase))*3+int(at.Slot))*(p.n+1) + int(at.Agent)
}

func (p *path) Choose(at model.Address, bound uint64) uint64 {
	i := p.index(at)
	if i >= len(p.depth) {
		p.depth = append(p.depth, make([]int, i+1-len(p.depth))...)
	}
	if p.depth[i] == 0 {
		p.choices = append(p.choices, choice{at: at, bound: bound})
		p.depth[i] = len(p.choices)
	}
	return p.choices[p.depth[i]-1].value
}

// next moves to the following path that shares the first few choices, if there is one.
func (p *path) next(shared int) bool {
	for len(p.choices) > shared {
		last := &p.choices[len(p.choices)-1]
		if last.value++; last.value < last.bound {
			return true
		}
		p.cut(len(p.choices) - 1)
	}
	return false
}

func (p *path) cut(length int) {
	for len(p.choices) > length {
		last := len(p.choices) - 1
		p.depth[p.index(p.choices[last].at)] = 0
		p.choices = p.choices[:last]
	}
}

// odds returns one over the probability of the path.
func (p *path) odds() uint64 {
	odds := uint64(1)
	for _, c := range p.choices {
		var overflow uint64
		if overflow, odds = bits.Mul64(odds, c.bound); overflow != 0 {
			return math.MaxUint64
		}
	}
	return odds
}

// done returns the probability of the paths before this one.
func (p *path) done() float64 {
	done, width := 0.0, 1.0
	for _, c := range p.choices {
		width /= float64(c.bound)
		done += width * float64(c.value)
	}
	return done
}

func (p *path) fix() fixed {
	f := fixed{}
	for _, c := range p.choices {
		f[c.at] = c.value
	}
	return f
}

// fixed is choices that are 0 unless listed.
type fixed map[model.Address]uint64

func (f fixed) Choose(at model.Address, _ uint64) uint64 { return f[at] }

func (f fixed) peer(phase model.Phase, round int, u, peer model.Agent) {
	f[model.Address{Phase: phase, Round: model.Round(round), Agent: u}] = uint64(peer - 1)
}

func (f fixed) vote(round int, u model.Agent, b model.Ballot) {
	f.peer(model.Voting, round, u, b.To)
	f[model.Address{Phase: model.Voting, Round: model.Round(round), Agent: u, Slot: model.ValueSlot}] = uint64(b.Value)
}
