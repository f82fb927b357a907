package findmin

import (
	"context"
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/internal/trials"
)

// lineRound is one round, as weighted edges between the partial lines that can be
// reached. An edge is one way for the turn of one certificate to go.
type lineRound struct {
	Phase

	partials []partialLine // by number
	numbers  map[partialLine]int32

	inner [MaxAgents + 1][]edge // by the size of the stack that they leave from
	last  []edge                // those that end the round

	ways    []*big.Int // of each different turn
	turnIDs map[turn]int32
}

type edge struct {
	from, to int32 // numbers of partial lines
	turnID   int32 // an index in ways
}

// turn is what the holders of one certificate do, and the movers.
type turn struct {
	holders   uint8 // all of them, when the round began
	insisting uint8 // the holders that are members with a forgery, and so never leave
	free      uint8 // the other holders, without the lone member
	movers    uint8 // those that can land here, without the lone member
	below     uint8 // the agents in lower ranks

	leave  uint8 // of the free
	land   uint8 // of the movers
	member memberMove
}

// memberMove is what the lone member does in a turn.
type memberMove uint8

const (
	memberElsewhere memberMove = iota
	memberStays
	memberLeaves
	memberLands
)

var memberMoves = [...]memberMove{memberElsewhere, memberStays, memberLeaves, memberLands}

// partialBytes is about the memory that a partial line takes, with its edges.
const partialBytes = 200

// newLineRound finds all that can be reached from some starts.
func newLineRound(ctx context.Context, ph Phase, starts []Start) (*lineRound, error) {
	r := &lineRound{Phase: ph, numbers: map[partialLine]int32{}, turnIDs: map[turn]int32{}}
	for _, start := range starts {
		r.number(startOfRound(start.Line))
	}
	room := 0
	for from := 0; from < len(r.partials); from++ { //nolint:intrange // the list grows during the loop
		// How large it will grow is not known, so it asks for as much again each time that it has doubled.
		if len(r.partials) > room {
			room = 2 * len(r.partials)
			if _, err := trials.Afford(1, int64(partialBytes*room)); err != nil {
				return nil, err
			}
		}
		if from%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		r.addEdgesFrom(int32(from))
	}
	return r, nil
}

// number returns the number of a partial line, and gives a new one the next.
func (r *lineRound) number(p partialLine) int32 {
	number, ok := r.numbers[p]
	if !ok {
		number = int32(len(r.partials))
		r.numbers[p] = number
		r.partials = append(r.partials, p)
	}
	return number
}

// addEdgesFrom adds an edge for each way in which the top of a stack can play.
func (r *lineRound) addEdgesFrom(from int32) {
	p := r.partials[from]
	stackSize := p.stackSize()
	isLast := p.inStack == 1
	t := r.nextTurn(&p)

	mostLeave := t.free
	if t.below == 0 {
		mostLeave = 0 // there is nothing lower to adopt
	}
	var fewestLand uint8
	if isLast {
		fewestLand = t.movers // there is nowhere else to land
	}
	for _, move := range memberMoves {
		if !p.allows(move) {
			continue
		}
		t.member = move
		for t.leave = 0; t.leave <= mostLeave; t.leave++ {
			for t.land = fewestLand; t.land <= t.movers; t.land++ {
				next := p.after(t)
				if isLast {
					r.last = append(r.last, edge{from, r.number(startOfRound(next.line())), r.turnID(t)})
				} else {
					r.inner[stackSize] = append(r.inner[stackSize], edge{from, r.number(next), r.turnID(t)})
				}
			}
		}
	}
}

// nextTurn returns the turn of the top of the stack, with nobody's move chosen yet.
func (r *lineRound) nextTurn(p *partialLine) turn {
	top := p.certificates[p.inStack-1].unpack()
	t := turn{holders: top.Holders, below: uint8(p.belowTop())}
	if top.Forged {
		t.insisting = uint8(r.Members)
	}
	t.free = top.Holders - t.insisting
	if top.Member {
		t.free--
	}
	t.movers = uint8(r.Agents-p.stackSize()-p.capSize()) - p.waiting
	if p.member != memberHolding {
		t.movers--
	}
	return t
}

// allows reports whether the lone member can make a move in the turn of the top of the stack.
func (p *partialLine) allows(move memberMove) bool {
	holdsTop := p.certificates[p.inStack-1].unpack().Member
	switch {
	case holdsTop:
		return move == memberStays || move == memberLeaves && p.belowTop() > 0
	case p.member == memberMoving:
		return move == memberLands || move == memberElsewhere && p.inStack > 1
	}
	return move == memberElsewhere
}

// turnID returns where the ways of a turn are kept. Many edges share them.
func (r *lineRound) turnID(t turn) int32 {
	id, ok := r.turnIDs[t]
	if !ok {
		id = int32(len(r.ways))
		r.turnIDs[t] = id
		r.ways = append(r.ways, t.ways(r.N))
	}
	return id
}

// ways counts the peers of those who stay or land:
//
//	C(free, stay) · (n − below)^stay · C(movers, land) · holders^land · n^insisting
//
// and one more such factor if the lone member stays or lands. The peers of those
// who leave are counted where they land.
func (t turn) ways(n int) *big.Int {
	notLower := n - int(t.below)
	staying := pullWays(int(t.free), notLower)[t.free-t.leave]
	landing := pullWays(int(t.movers), int(t.holders))[t.land]
	ways := arith.Product(staying, landing, arith.IntPower(n, int(t.insisting)))
	switch t.member {
	case memberStays:
		ways.Mul(ways, arith.Int(notLower))
	case memberLands:
		ways.Mul(ways, arith.Int(int(t.holders)))
	}
	return ways
}
