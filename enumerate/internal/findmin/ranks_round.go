package findmin

import (
	"context"
	"math/big"
)

// rankRound is one round, as steps over a table of weights.
//
// The table has a block for each size of stack and size of cap, with a row for
// each stack and a column for each cap. The first block has all agents in the
// stack, so it is the states before the round. The table ends with the states
// after the round, in the order of [Space.eachState].
type rankRound struct {
	steps []step
	cells int // the length of the table

	space  *Space
	n      int
	blocks [][]int // the first cell, by size of the stack and size of the cap
	played []int   // the first cell of the states after the round, by size of the lowest rank
}

// step is one way for a turn to go: a given top rank becomes a given other. It
// goes the same whatever is below and above that rank, so it moves a whole
// rectangle of cells.
type step struct {
	from, to   int // first cells
	rows, cols int // the stacks below the rank, and the caps above it
	toCols     int // the length of a row at the destination
	ways       *big.Int
}

// newRankRound lists the steps so that all those into a cell come before those out of it.
func newRankRound(ctx context.Context, s *Space, n int) (*rankRound, error) {
	r := &rankRound{space: s, n: n}
	r.layOut()
	for stackSize := s.agents; stackSize >= 1; stackSize-- {
		for capSize := range r.blocks[stackSize] {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			r.addUpperTurns(stackSize, capSize)
			r.addLastTurns(stackSize, capSize)
		}
	}
	return r, nil
}

func (r *rankRound) layOut() {
	s := r.space
	r.blocks = make([][]int, s.agents+1)
	for stackSize := s.agents; stackSize >= 1; stackSize-- {
		for capSize := 0; stackSize+capSize <= s.agents; capSize++ {
			r.blocks[stackSize] = append(r.blocks[stackSize], r.cells)
			r.cells += s.stacks[stackSize] * s.caps[capSize]
		}
	}
	r.played = make([]int, s.agents+1)
	for size := 1; size <= s.agents; size++ {
		r.played[size] = r.cells
		r.cells += len(s.lowest.bySize[size]) * s.caps[s.agents-size]
	}
}

// addUpperTurns adds the steps out of one block for the stacks of several ranks.
func (r *rankRound) addUpperTurns(stackSize, capSize int) {
	s := r.space
	movers := s.agents - stackSize - capSize
	cols := s.caps[capSize]
	for rankSize := 1; rankSize < stackSize; rankSize++ {
		below := stackSize - rankSize
		if s.stacks[below] == 0 {
			break // too few agents to include the members
		}
		for i, rank := range s.upper.bySize[rankSize] {
			firstRow := s.firstStackWith(rankID{rankSize, i}, below)
			for code, ways := range playRank(rank, movers, r.n, below) {
				after := s.upper.ids[code]
				r.steps = append(r.steps, step{
					from:   r.blocks[stackSize][capSize] + firstRow*cols,
					to:     r.blocks[below][capSize+after.size] + s.firstCapWith(after, capSize),
					rows:   s.stacks[below],
					cols:   cols,
					toCols: s.caps[capSize+after.size],
					ways:   ways,
				})
			}
		}
	}
}

// addLastTurns adds the steps out of one block for the stacks of one rank. They end the round.
func (r *rankRound) addLastTurns(stackSize, capSize int) {
	s := r.space
	movers := s.agents - stackSize - capSize
	cols := s.caps[capSize]
	for i, rank := range s.lowest.bySize[stackSize] {
		for code, ways := range playRank(rank, movers, r.n, 0) {
			after := s.lowest.ids[code]
			r.steps = append(r.steps, step{
				from:   r.blocks[stackSize][capSize] + i*cols,
				to:     r.played[after.size] + after.index*cols,
				rows:   1,
				cols:   cols,
				toCols: cols,
				ways:   ways,
			})
		}
	}
}

// apply adds each cell of the rectangle, times the step's ways, to its destination, mod m.
func (s *step) apply(table []uint64, ways factor, m uint64) {
	const narrow = 4 // with fewer columns, it is faster to go down them than along the rows
	if s.cols < narrow {
		for col := range s.cols {
			from, to := s.from+col, s.to+col
			for range s.rows {
				table[to] = addProduct(table[to], ways, table[from], m)
				from += s.cols
				to += s.toCols
			}
		}
		return
	}
	for row := range s.rows {
		from := table[s.from+row*s.cols:][:s.cols]
		to := table[s.to+row*s.toCols:][:s.cols]
		for col, weight := range from {
			to[col] = addProduct(to[col], ways, weight, m)
		}
	}
}

// partialRank is the certificates of a rank that have played, and the movers that have not landed on them.
type partialRank struct {
	code   rankCode
	movers int
}

// playRank returns what a rank can become in its turn, each with the ways for
// those who stay and those who land to choose their peers. The lowest rank, with
// no agent below it, takes in every mover.
func playRank(rank Rank, movers, n, below int) map[rankCode]*big.Int {
	partials := map[partialRank]*big.Int{{emptyRank, movers}: big.NewInt(1)}
	if rank.Forged > 0 {
		partials = playCertificate(partials, rank.Forged, true, n, below)
	}
	for _, holders := range rank.Holders {
		partials = playCertificate(partials, holders, false, n, below)
	}
	ranks := map[rankCode]*big.Int{}
	for p, ways := range partials {
		if below > 0 || p.movers == 0 {
			accumulate(ranks, p.code, ways)
		}
	}
	return ranks
}

// playCertificate extends each partial rank by one certificate. It ends with stay + land holders in
//
//	C(holders, stay) · (n − below)^stay · C(movers, land) · holders^land
//
// ways. The peers of those who leave are counted where they land.
func playCertificate(before map[partialRank]*big.Int, holders int, forged bool, n, below int) map[partialRank]*big.Int {
	fewestStay := 0
	if below == 0 {
		fewestStay = holders // there is nothing lower to adopt
	}
	stayWays := pullWays(holders, n-below)
	var landWays [MaxAgents + 1][]*big.Int // by movers, filled in when needed

	after := map[partialRank]*big.Int{}
	for p, ways := range before {
		if landWays[p.movers] == nil {
			landWays[p.movers] = pullWays(p.movers, holders)
		}
		for stay := fewestStay; stay <= holders; stay++ {
			stayed := new(big.Int).Mul(ways, stayWays[stay])
			for land, landed := range landWays[p.movers] {
				next := partialRank{p.code.with(stay+land, forged), p.movers - land}
				accumulate(after, next, new(big.Int).Mul(stayed, landed))
			}
		}
	}
	return after
}

// pullWays returns C(agents, k) · peers^k for each k: the ways for k of the agents to pull one of some peers.
func pullWays(agents, peers int) []*big.Int {
	ways := []*big.Int{big.NewInt(1)}
	for k := 1; k <= agents; k++ {
		next := new(big.Int).Mul(ways[k-1], big.NewInt(int64((agents-k+1)*peers)))
		next.Div(next, big.NewInt(int64(k)))
		ways = append(ways, next)
	}
	return ways
}

// accumulate adds a term to an entry. To save a copy, the term may become the entry.
func accumulate[Key comparable](sums map[Key]*big.Int, key Key, term *big.Int) {
	if sum, ok := sums[key]; ok {
		sum.Add(sum, term)
	} else {
		sums[key] = term
	}
}
