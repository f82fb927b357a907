package findmin

import (
	"context"
	"math/big"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/internal/parallel"
	"github.com/fairgossip/fairgossip/internal/trials"
)

const (
	cellBytes  = 8
	stateBytes = 120 // roughly, beside each worker's table
)

// OverRanks runs Find-Min on the states of a [Space]. It asks start for the weight
// of each state in which every agent holds its own certificate, or as a member the
// forgery. It asks key for all that the caller wants to know of a final state.
func OverRanks[Key comparable](
	ctx context.Context, ph Phase, start func(State) *big.Int, key func(State) Key,
) (Result[Key], error) {
	space := NewSpace(ph.Agents, ph.Members)
	workers, err := trials.Afford(ph.Workers, int64(cellBytes*space.Cells()+stateBytes*space.States()))
	if err != nil {
		return Result[Key]{}, err
	}

	var round *rankRound
	var states *stateList[Key]
	planRound := func(ctx context.Context) (err error) {
		round, err = newRankRound(ctx, space, ph.N)
		return err
	}
	readStates := func(ctx context.Context) error {
		states = listStates(ctx, space, start, key)
		return ctx.Err()
	}
	if err := parallel.Do(ctx, planRound, readStates); err != nil {
		return Result[Key]{}, err
	}

	basis := newBasis(arith.Product(states.totalWeight, ph.ways()))
	residues := make([][]uint64, len(basis.moduli))
	tables := make([][]uint64, workers)
	err = parallel.For(ctx, workers, len(basis.moduli), func(ctx context.Context, worker, i int) error {
		if tables[worker] == nil {
			tables[worker] = make([]uint64, round.cells)
		}
		table := tables[worker]
		m := basis.moduli[i]
		factors := round.factors(m)
		states.load(table, m)
		for range ph.Q {
			if err := round.play(ctx, table, factors, states.order, m); err != nil {
				return err
			}
			ph.Progress(1 / float64(len(basis.moduli)*ph.Q))
		}
		residues[i] = states.sumByKey(table, m)
		return nil
	})
	if err != nil {
		return Result[Key]{}, err
	}
	return Result[Key]{Weights: states.keys.weights(basis.recombine(residues)), States: space.States()}, nil
}

// stateList is what the caller says of each state.
type stateList[Key comparable] struct {
	order       []int32          // the numbers of the states, in the order in which a round leaves them
	weights     map[int]*big.Int // at the start, by number
	totalWeight *big.Int
	keyIDs      []int32 // by number
	keys        keyList[Key]
}

// listStates leaves the list unfinished if ctx ends.
func listStates[Key comparable](
	ctx context.Context, space *Space, start func(State) *big.Int, key func(State) Key,
) *stateList[Key] {
	list := &stateList[Key]{
		weights:     map[int]*big.Int{},
		totalWeight: new(big.Int),
		keyIDs:      make([]int32, space.States()),
	}
	space.eachState(func(state State, number int) {
		if ctx.Err() != nil {
			return
		}
		list.order = append(list.order, int32(number))
		list.keyIDs[number] = list.keys.id(key(state))
		if space.isStart(state) {
			weight := start(state)
			list.weights[number] = weight
			list.totalWeight.Add(list.totalWeight, weight)
		}
	})
	return list
}

// load puts the starting weights, mod m, in the first block of the table.
func (l *stateList[Key]) load(table []uint64, m uint64) {
	clear(table[:len(l.order)])
	for number, weight := range l.weights {
		table[number] = residue(weight, m)
	}
}

// sumByKey sums the first block of the table, mod m.
func (l *stateList[Key]) sumByKey(table []uint64, m uint64) []uint64 {
	sums := make([]uint64, l.keys.len())
	for number, id := range l.keyIDs {
		sums[id] = (sums[id] + table[number]) % m
	}
	return sums
}

// factors returns the ways of each step, mod m.
func (r *rankRound) factors(m uint64) []factor {
	factors := make([]factor, len(r.steps))
	for i, s := range r.steps {
		factors[i] = newFactor(s.ways, m)
	}
	return factors
}

// play replaces the weights in the first block of the table by those one round later.
func (r *rankRound) play(ctx context.Context, table []uint64, factors []factor, order []int32, m uint64) error {
	states := len(order)
	clear(table[states:])
	for i := range r.steps {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		r.steps[i].apply(table, factors[i], m)
	}
	for i, weight := range table[len(table)-states:] {
		table[order[i]] = weight
	}
	return nil
}
