package findmin

import (
	"context"
	"math/big"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/internal/trials"
)

// Phase is a run of Find-Min whose final states are summed by Key.
type Phase[Key comparable] struct {
	Space *Space
	N, Q  int
	// Start returns the weight of a state in which each agent holds its own
	// certificate, or the forgery. Nil is 0.
	Start func(State) *big.Int
	Key   func(State) Key

	Workers  int
	Progress func(share float64) // told of each further share of the work, from any goroutine
}

// stateBytes is about the memory that a state takes, beside each worker's table.
const stateBytes = 120

// Run returns the final weights: those at the start, times the number of ways
// to choose every pull. They add up to the start's total times n^(a·q).
func (ph Phase[Key]) Run(ctx context.Context) (map[Key]*big.Int, error) {
	workers, err := trials.Afford(ph.Workers, int64(8*ph.Space.Cells()+stateBytes*ph.Space.States()))
	if err != nil {
		return nil, err
	}
	c, keys, total := ph.compile(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	total.Mul(total, new(big.Int).Exp(big.NewInt(int64(ph.N)), big.NewInt(int64(ph.Space.a*ph.Q)), nil))
	all, product := moduli(total.Add(total, big.NewInt(1)))
	residues := make([][]uint64, len(all))

	var next atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(workers, len(all)) {
		group.Go(func() (err error) {
			table := make([]uint64, c.cells)
			for i := int(next.Add(1) - 1); i < len(all) && err == nil; i = int(next.Add(1) - 1) {
				residues[i], err = c.run(ctx, table, all[i], ph.Q, func() { ph.Progress(1 / float64(len(all)*ph.Q)) })
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return byKey(keys, recombine(residues, all, product)), nil
}

func byKey[Key comparable](keys []Key, sums []*big.Int) map[Key]*big.Int {
	weights := map[Key]*big.Int{}
	for i, w := range sums {
		if w.Sign() > 0 {
			weights[keys[i]] = w
		}
	}
	return weights
}

// chain is all that does not depend on the modulus.
type chain struct {
	plan
	start   map[int]*big.Int // by number
	numbers []int32          // of the states, in the order in which a round leaves them
	keyOf   []int32          // by number
	keys    int
}

func (ph Phase[Key]) compile(ctx context.Context) (c *chain, keys []Key, total *big.Int) {
	c, total = &chain{start: map[int]*big.Int{}, keyOf: make([]int32, ph.Space.States())}, new(big.Int)
	planned := make(chan plan, 1)
	go func() { planned <- ph.Space.plan(ph.N) }()
	ids := map[Key]int32{}
	ph.Space.each(func(state State, number int) {
		if ctx.Err() != nil {
			return
		}
		c.numbers = append(c.numbers, int32(number))
		key := ph.Key(state)
		id, ok := ids[key]
		if !ok {
			id = int32(len(keys))
			ids[key], keys = id, append(keys, key)
		}
		c.keyOf[number] = id
		if ph.Space.starts(state) {
			if w := ph.Start(state); w != nil {
				c.start[number] = w
				total.Add(total, w)
			}
		}
	})
	c.keys = len(keys)
	select {
	case c.plan = <-planned:
	case <-ctx.Done():
	}
	return c, keys, total
}

func (c *chain) run(ctx context.Context, table []uint64, m uint64, q int, tick func()) ([]uint64, error) {
	factors := make([]factor, len(c.steps))
	for i, s := range c.steps {
		factors[i] = newFactor(s.ways, m)
	}
	states := len(c.numbers)
	clear(table[:states])
	for number, w := range c.start {
		table[number] = residue(w, m)
	}
	for range q {
		clear(table[states:])
		for i := range c.steps {
			if i%1024 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			c.steps[i].apply(table, factors[i], m)
		}
		for i, w := range table[len(table)-states:] {
			table[c.numbers[i]] = w
		}
		tick()
	}
	sums := make([]uint64, c.keys)
	for number, id := range c.keyOf {
		sums[id] = (sums[id] + table[number]) % m
	}
	return sums, nil
}
