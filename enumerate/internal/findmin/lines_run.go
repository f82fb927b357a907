package findmin

import (
	"context"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/internal/parallel"
	"github.com/fairgossip/fairgossip/internal/trials"
)

// Start is a line in which each agent holds its own certificate, or the forgery.
type Start struct {
	Line   Line
	Weight *big.Int
}

// partialWorkBytes is about the memory that each worker takes for a partial line.
const partialWorkBytes = 32

// OverLines runs Find-Min once for each list of starts. It asks key for all that
// the caller wants to know of a final line. The runs share their states, so each
// result has the same count of them.
func OverLines[Key comparable](
	ctx context.Context, ph Phase, runs [][]Start, key func(Line) Key,
) ([]Result[Key], error) {
	allStarts := slices.Concat(runs...)
	round, err := newLineRound(ctx, ph, allStarts)
	if err != nil {
		return nil, err
	}

	var keys keyList[Key]
	keyIDs := map[int]int32{} // by number, for the lines that are between rounds
	for number, p := range round.partials {
		if p.stackSize() == ph.Agents {
			keyIDs[number] = keys.id(key(p.line()))
		}
	}

	totalWeight := new(big.Int)
	for _, start := range allStarts {
		totalWeight.Add(totalWeight, start.Weight)
	}
	basis := newBasis(arith.Product(totalWeight, ph.ways()))
	moduli := len(basis.moduli)

	workers, err := trials.Afford(ph.Workers, int64(partialWorkBytes*len(round.partials)))
	if err != nil {
		return nil, err
	}
	residues := make([][]uint64, len(runs)*moduli) // by run, then by modulus
	err = parallel.For(ctx, workers, len(residues), func(ctx context.Context, _, i int) error {
		starts := runs[i/moduli]
		m := basis.moduli[i%moduli]
		weights, err := round.playAll(ctx, starts, m)
		if err != nil {
			return err
		}
		sums := make([]uint64, keys.len())
		for number, id := range keyIDs {
			sums[id] = (sums[id] + weights[number]) % m
		}
		residues[i] = sums
		ph.Progress(1 / float64(len(residues)))
		return nil
	})
	if err != nil {
		return nil, err
	}

	var results []Result[Key]
	for ofRun := range slices.Chunk(residues, moduli) {
		results = append(results, Result[Key]{Weights: keys.weights(basis.recombine(ofRun)), States: len(keyIDs)})
	}
	return results, nil
}

// playAll returns the weight of each line after q rounds, by number and mod m.
func (r *lineRound) playAll(ctx context.Context, starts []Start, m uint64) ([]uint64, error) {
	factors := make([]factor, len(r.ways))
	for i, ways := range r.ways {
		factors[i] = newFactor(ways, m)
	}
	now := make([]uint64, len(r.partials))
	next := make([]uint64, len(r.partials))
	for _, start := range starts {
		number := r.numbers[startOfRound(start.Line)]
		now[number] = (now[number] + residue(start.Weight, m)) % m
	}
	for range r.Q {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// A turn makes the stack smaller, so each weight is complete before it is passed on.
		for stackSize := r.Agents; stackSize >= 1; stackSize-- {
			follow(r.inner[stackSize], factors, now, now, m)
		}
		follow(r.last, factors, now, next, m)
		clear(now)
		now, next = next, now
	}
	return now, nil
}

// follow adds the weight at the start of each edge, times its ways, to the weight at its end, mod m.
func follow(edges []edge, factors []factor, from, to []uint64, m uint64) {
	for _, e := range edges {
		if weight := from[e.from]; weight != 0 {
			to[e.to] = addProduct(to[e.to], factors[e.turnID], weight, m)
		}
	}
}
