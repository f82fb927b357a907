package findmin

import (
	"context"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/internal/trials"
)

// A round over lines is played as in steps.go, but one certificate at a time,
// and only through the partial states that can be reached.

// packed is a [Certificate] in two bytes, as there can be millions of partial states.
type packed uint16

const (
	tiedBit packed = 1 << (10 + iota)
	forgedBit
	memberBit
)

func pack(c Certificate) packed {
	p := packed(c.Holders) | packed(c.Tag)<<5
	for i, on := range [...]bool{c.Tied, c.Forged, c.Member} {
		if on {
			p |= tiedBit << i
		}
	}
	return p
}

func (p packed) unpack() Certificate {
	return Certificate{uint8(p & 31), uint8(p >> 5 & 31), p&tiedBit != 0, p&forgedBit != 0, p&memberBit != 0}
}

// partial is a stack of certificates that have yet to play, then a cap of those that have.
type partial struct {
	certificates [16]packed
	stack, size  uint8
	begun        bool  // the bottom of the cap is tied with the top of the stack
	waiting      uint8 // movers that have left this rank, and so cannot land in it
	member       whereabouts
}

type whereabouts uint8

const (
	holding whereabouts = iota
	moving
	waiting
)

func (p *partial) line() (line Line) {
	for _, c := range p.certificates[:p.size] {
		line = append(line, c.unpack())
	}
	return line
}

func (p *partial) agents() (stack, capped int) {
	for i, c := range p.certificates[:p.size] {
		if i < int(p.stack) {
			stack += int(c.unpack().Holders)
		} else {
			capped += int(c.unpack().Holders)
		}
	}
	return stack, capped
}

// graph is a round, as weighted edges between partial states.
type graph struct {
	n, insisting, agents int

	partials []partial
	numbers  map[partial]int32
	edges    [MaxAgents + 1][]edge // by the agents in the stack that they leave from; at 0, those that end the round
	ways     []*big.Int
	turns    map[turn]int32 // places in ways
}

type edge struct{ from, to, ways int32 }

// turn is what one certificate's holders, and the movers, do. A lone member is counted apart.
type turn struct {
	holders, insisting, below uint8
	free, leave, movers, land uint8
	memberStays, memberLands  uint8
}

func newGraph(n, insisting int) *graph {
	return &graph{n: n, insisting: insisting, numbers: map[partial]int32{}, turns: map[turn]int32{}}
}

func (g *graph) number(p partial) int32 {
	number, ok := g.numbers[p]
	if !ok {
		number = int32(len(g.partials))
		g.numbers[p], g.partials = number, append(g.partials, p)
	}
	return number
}

// partialBytes is about the memory that a partial state takes, with its edges.
const partialBytes = 200

// grow adds all that can be reached from the lines that are numbered already.
func (g *graph) grow(ctx context.Context) error {
	g.agents, _ = g.partials[0].agents()
	for from, room := 0, 0; from < len(g.partials); from++ {
		// How large it will grow is not known, so it asks for as much again each time that it has doubled.
		if len(g.partials) > room {
			room = 2 * len(g.partials)
			if _, err := trials.Afford(1, int64(partialBytes*room)); err != nil {
				return err
			}
		}
		if from%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		g.leave(int32(from), g.partials[from])
	}
	return nil
}

// leave adds the edges by which the top of the stack plays.
func (g *graph) leave(from int32, p partial) {
	stack, capped := p.agents()
	top, below := p.certificates[p.stack-1].unpack(), stack
	for i := int(p.stack) - 1; i == int(p.stack)-1 || i >= 0 && p.certificates[i]&tiedBit != 0; i-- {
		below -= int(p.certificates[i].unpack().Holders)
	}
	t := turn{holders: top.Holders, below: uint8(below), insisting: count(top.Forged) * uint8(g.insisting)}
	t.free = top.Holders - t.insisting - count(top.Member)
	t.movers = uint8(g.agents-stack-capped) - p.waiting - count(p.member != holding)
	for t.leave = range t.free + 1 {
		for t.land = range t.movers + 1 {
			for t.memberStays = range count(top.Member) + 1 {
				for t.memberLands = range count(p.member == moving) + 1 {
					stranded := p.stack == 1 && (t.land < t.movers || t.memberLands < count(p.member == moving))
					if stranded || below == 0 && (t.leave > 0 || t.memberStays < count(top.Member)) {
						continue
					}
					if next := p.after(t); next.stack > 0 {
						g.edges[stack] = append(g.edges[stack], edge{from, g.number(next), g.weigh(t)})
					} else {
						g.edges[0] = append(g.edges[0], edge{from, g.number(whole(next.line())), g.weigh(t)})
					}
				}
			}
		}
	}
}

func count(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

func (p partial) after(t turn) partial {
	p.stack--
	c := p.certificates[p.stack].unpack()
	if c.Member && t.memberStays == 0 {
		p.member = waiting
	} else if t.memberLands == 1 {
		p.member = holding
	}
	member := t.memberStays + t.memberLands
	c.Holders, c.Member, c.Tied = t.insisting+t.free-t.leave+t.land+member, member == 1, p.begun
	if p.certificates[p.stack] = pack(c); c.Holders == 0 {
		p.size = uint8(len(slices.Delete(p.certificates[:p.size], int(p.stack), int(p.stack)+1)))
	}
	p.begun, p.waiting = p.begun || c.Holders > 0, p.waiting+t.leave
	if p.stack == 0 || p.certificates[p.stack-1]&tiedBit == 0 {
		if p.begun, p.waiting = false, 0; p.member == waiting {
			p.member = moving
		}
	}
	return p
}

// weigh counts the peers of those who stay or land. Those who leave are counted where they land.
func (g *graph) weigh(t turn) int32 {
	if _, ok := g.turns[t]; !ok {
		stays := g.n - int(t.below)
		ways := new(big.Int).Mul(subsets(int(t.free), stays)[t.free-t.leave], subsets(int(t.movers), int(t.holders))[t.land])
		for _, each := range [...][2]int{{int(t.insisting), g.n}, {int(t.memberStays), stays}, {int(t.memberLands), int(t.holders)}} {
			ways.Mul(ways, subsets(each[0], each[1])[each[0]])
		}
		g.turns[t], g.ways = int32(len(g.ways)), append(g.ways, ways)
	}
	return g.turns[t]
}
