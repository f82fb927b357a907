package findmin

import "math/big"

// A round is played one rank at a time, highest first. An agent that pulls a
// holder of a lower k is "moving": where it lands is settled when that rank's
// turn comes. So a partial state is a stack that has yet to play, a cap that
// has played, and the movers, who are all the rest.

// step moves the weight of a block of partial states, all with one rank on top
// of the stack, to those in which that rank has become a given other.
type step struct {
	from, to   int // first cells
	rows, cols int // stacks below the rank, and caps
	toCols     int // length of a row at the destination
	ways       *big.Int
}

// plan is a round, as steps over one table. The table starts with the states as
// stacks, and ends with the states as [Space.each] orders them.
type plan struct {
	steps []step
	cells int
}

func (s *Space) plan(n int) plan {
	var p plan
	at := make([][]int, s.a+1) // first cell, by agents in the stack and in the cap
	for stack := s.a; stack >= 1; stack-- {
		for capped := 0; stack+capped <= s.a; capped++ {
			at[stack] = append(at[stack], p.cells)
			p.cells += s.stacks[stack] * s.caps[capped]
		}
	}
	played := make([]int, s.a+1) // first cell, by size of the lowest rank
	for size := 1; size <= s.a; size++ {
		played[size] = p.cells
		p.cells += len(s.lowest.bySize[size]) * s.caps[s.a-size]
	}

	for stack := s.a; stack >= 1; stack-- {
		for capped, first := range at[stack] {
			moving, cols := s.a-stack-capped, s.caps[capped]
			for size := 1; size < stack && s.stacks[stack-size] > 0; size++ {
				below := stack - size
				for i, r := range s.upper.bySize[size] {
					from := first + s.stackRange(stack, place{size, i})*cols
					for after, ways := range play(r, moving, n, below) {
						to := s.upper.place[after]
						p.steps = append(p.steps, step{
							from, at[below][capped+to.size] + s.capRange(capped, to),
							s.stacks[below], cols, s.caps[capped+to.size], ways,
						})
					}
				}
			}
			for i, r := range s.lowest.bySize[stack] {
				for after, ways := range play(r, moving, n, 0) {
					to := s.lowest.place[after]
					p.steps = append(p.steps, step{first + i*cols, played[to.size] + to.index*cols, 1, cols, cols, ways})
				}
			}
		}
	}
	return p
}

// play returns what a rank can become, with the number of ways in which its
// holders and the movers that land on it can choose their peers. The lowest
// rank, with no one below, loses no holder and takes in every mover.
func play(r Rank, moving, n, below int) map[code]*big.Int {
	type partial struct {
		code
		moving int
	}
	ways := map[partial]*big.Int{{code{0, 1}, moving}: big.NewInt(1)}
	certificate := func(holders int, forged bool) {
		next := map[partial]*big.Int{}
		stays, lands := subsets(holders, n-below), make([][]*big.Int, moving+1)
		for p, w := range ways {
			if lands[p.moving] == nil {
				lands[p.moving] = subsets(p.moving, holders)
			}
			for stay := holders; stay == holders || stay >= 0 && below > 0; stay-- {
				stayed := new(big.Int).Mul(w, stays[stay])
				for land, landed := range lands[p.moving] {
					after := partial{code{p.forged, p.holders * primes[stay+land]}, p.moving - land}
					if forged {
						after.code = code{stay + land, p.holders}
					}
					add(next, after, new(big.Int).Mul(stayed, landed))
				}
			}
		}
		ways = next
	}
	if r.Forged > 0 {
		certificate(r.Forged, true)
	}
	for _, holders := range r.Holders {
		certificate(holders, false)
	}
	result := map[code]*big.Int{}
	for p, w := range ways {
		if below > 0 || p.moving == 0 {
			add(result, p.code, w)
		}
	}
	return result
}

// subsets returns, for each k, the ways to pick k of some agents and give each one of several peers.
func subsets(agents, peers int) []*big.Int {
	ways := []*big.Int{big.NewInt(1)}
	for k := 1; k <= agents; k++ {
		w := new(big.Int).Mul(ways[k-1], big.NewInt(int64((agents-k+1)*peers)))
		ways = append(ways, w.Div(w, big.NewInt(int64(k))))
	}
	return ways
}

// add takes over w.
func add[Key comparable](sums map[Key]*big.Int, key Key, w *big.Int) {
	if sum, ok := sums[key]; ok {
		sum.Add(sum, w)
	} else {
		sums[key] = w
	}
}
