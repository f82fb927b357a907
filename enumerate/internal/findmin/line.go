package findmin

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/internal/trials"
)

// Certificate is a live certificate in a [Line].
type Certificate struct {
	Holders uint8 // members included
	Tag     uint8 // what the caller wants to know of it at the end
	Tied    bool  // neither it nor the next is adopted in place of the other
	Forged  bool  // the members insist on it
	Member  bool  // a lone member holds it, and may adopt another
}

// Line is the live certificates, the one that all would adopt first. It is the
// state where certificates are not all alike, and so a [Space] cannot number them.
type Line []Certificate

// Start is a line in which each agent holds its own certificate, or the forgery.
type Start struct {
	Line   Line
	Weight *big.Int
}

// Lineup is runs of Find-Min over lines, whose final states are summed by Key.
type Lineup[Key comparable] struct {
	N, Q      int
	Insisting int       // members
	Runs      [][]Start // all with the same number of agents
	Key       func(Line) Key

	Workers  int
	Progress func(share float64) // as in [Phase]
}

// Run returns the final weights of each run, as [Phase.Run] does.
func (l Lineup[Key]) Run(ctx context.Context) ([]map[Key]*big.Int, error) {
	g, bound := newGraph(l.N, l.Insisting), new(big.Int)
	for _, s := range slices.Concat(l.Runs...) {
		g.number(whole(s.Line))
		bound.Add(bound, s.Weight)
	}
	if err := g.grow(ctx); err != nil {
		return nil, err
	}
	bound.Mul(bound, new(big.Int).Exp(big.NewInt(int64(l.N)), big.NewInt(int64(g.agents*l.Q)), nil))
	all, product := moduli(bound)

	var keys []Key
	ids, keyOf := map[Key]int{}, map[int32]int{}
	for number, p := range g.partials {
		if stack, capped := p.agents(); stack == g.agents && capped == 0 {
			key := l.Key(p.line())
			if _, ok := ids[key]; !ok {
				ids[key], keys = len(keys), append(keys, key)
			}
			keyOf[int32(number)] = ids[key]
		}
	}

	workers, err := trials.Afford(l.Workers, int64(32*len(g.partials)))
	if err != nil {
		return nil, err
	}
	residues := make([][]uint64, len(l.Runs)*len(all)) // by run, then modulus
	var next atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(workers, len(residues)) {
		group.Go(func() error {
			for i := int(next.Add(1) - 1); i < len(residues) && ctx.Err() == nil; i = int(next.Add(1) - 1) {
				m := all[i%len(all)]
				table := g.play(ctx, l.Runs[i/len(all)], l.Q, m)
				residues[i] = make([]uint64, len(keys))
				for number, id := range keyOf {
					residues[i][id] = (residues[i][id] + table[number]) % m
				}
				l.Progress(1 / float64(len(residues)))
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	var runs []map[Key]*big.Int
	for run := range slices.Chunk(residues, len(all)) {
		runs = append(runs, byKey(keys, recombine(run, all, product)))
	}
	return runs, nil
}

// play returns the weight of each line after q rounds, mod m.
func (g *graph) play(ctx context.Context, starts []Start, q int, m uint64) []uint64 {
	factors := make([]factor, len(g.ways))
	for i, ways := range g.ways {
		factors[i] = newFactor(ways, m)
	}
	now, next := make([]uint64, len(g.partials)), make([]uint64, len(g.partials))
	for _, s := range starts {
		number := g.numbers[whole(s.Line)]
		now[number] = (now[number] + residue(s.Weight, m)) % m
	}
	for round := 0; round < q && ctx.Err() == nil; round++ {
		for stack := g.agents; stack >= 0; stack-- {
			into := now
			if stack == 0 {
				into = next
			}
			for _, e := range g.edges[stack] {
				if x := now[e.from]; x != 0 {
					into[e.to] = addProduct(into[e.to], factors[e.ways], x, m)
				}
			}
		}
		clear(now)
		now, next = next, now
	}
	return now
}

// whole returns a line at the start of a round, with tied certificates in one order.
func whole(line Line) (p partial) {
	for from, to := 0, 0; from < len(line); from = to {
		for to++; line[to-1].Tied; to++ { //nolint:revive // it only looks for the end of the rank
		}
		rank := p.certificates[from:to]
		for i, c := range line[from:to] {
			c.Tied = true
			rank[i] = pack(c)
		}
		slices.SortFunc(rank, cmp.Compare)
		rank[len(rank)-1] &^= tiedBit
	}
	p.stack, p.size = uint8(len(line)), uint8(len(line))
	return p
}
