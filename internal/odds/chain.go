package odds

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// This file runs the chain of a [Spread] on its grid. A state is an index into the
// grid, and its mass in a round is the chance of being in it then.

// cutoff is the weight below which a transition or a state's mass is dropped.
// [Spread.Curve] adds what can be lost in this way to the upper bound.
const cutoff = 1e-36

// rounding says where a count goes when it lies between two points of the grid.
type rounding int

const (
	roundDown rounding = iota
	roundUp
)

// statesByCount returns the state that each count of holders is rounded to.
func (s Spread) statesByCount(direction rounding) []int32 {
	stateOf := make([]int32, s.active+1)
	for above := 1; above < len(s.grid); above++ {
		below := above - 1
		between := below
		if direction == roundUp {
			between = above
		}
		for count := s.grid[below] + 1; count < s.grid[above]; count++ {
			stateOf[count] = int32(between)
		}
		stateOf[s.grid[above]] = int32(above)
	}
	return stateOf
}

// unfinished returns, round by round, the sum of the masses of all states but the
// last. Nothing is subtracted, so a tiny sum keeps its digits.
func (s Spread) unfinished(ctx context.Context, rounds int, direction rounding) ([]float64, error) {
	total := make([]float64, rounds+1)
	err := s.follow(ctx, rounds, direction, func(state int, mass []float64) {
		if state < len(s.grid)-1 {
			floats.Add(total, mass)
		}
	})
	if err != nil {
		return nil, err
	}
	return total, nil
}

// follow shows visit the mass in each round of every state that is reached. It is
// computed to the nearest, less what falls below the cutoff.
//
// The count never falls, so the states can be settled one by one, each for all
// rounds at once. Each row of the matrix is then used once and never stored.
func (s Spread) follow(
	ctx context.Context, rounds int, direction rounding, visit func(state int, mass []float64),
) error {
	last := len(s.grid) - 1
	row := s.newRow(direction)

	// arrivals is the mass that enters each state in each round. It is nil until some does.
	arrivals := make([][]float64, len(s.grid))
	arrivals[0] = make([]float64, rounds+1)
	arrivals[0][0] = 1

	for state := range last {
		if err := ctx.Err(); err != nil {
			return err
		}
		mass := arrivals[state]
		if mass == nil {
			continue
		}
		arrivals[state] = nil // so that it can be freed
		row.fill(state)
		from, to := accumulate(mass, row.chances[state])
		visit(state, mass)

		to = min(to, rounds) // what leaves in the last round arrives too late
		if from >= to {
			continue
		}
		for next := max(row.first, state+1); next < row.end; next++ {
			if arrivals[next] == nil {
				arrivals[next] = make([]float64, rounds+1)
			}
			// arrivals(next, r + 1) += chance(state → next) · mass(state, r)
			floats.AddScaled(arrivals[next][from+1:to+1], row.chances[next], mass[from:to])
		}
	}
	if finished := arrivals[last]; finished != nil {
		accumulate(finished, 1)
		visit(last, finished)
	}
	return nil
}

// accumulate turns a state's arrivals in each round into its mass, in place:
//
//	mass(r) = mass(r − 1) · stay + arrivals(r)
//
// A mass below the cutoff is rounded down to 0. Rounds outside from ≤ r < to have none.
func accumulate(mass []float64, stay float64) (from, to int) {
	held := 0.0
	for round, arrived := range mass {
		held = held*stay + arrived
		if held < cutoff {
			held = 0
		} else {
			to = round + 1
		}
		mass[round] = held
	}
	first := slices.IndexFunc(mass, func(p float64) bool { return p > 0 })
	return max(0, first), to
}

// row holds one row of the chain's matrix at a time.
type row struct {
	spread  Spread
	stateOf []int32   // by count of holders
	weights []float64 // room for one binomial

	chances    []float64 // of moving to each state
	first, end int       // only chances[first:end] can be above 0
}

func (s Spread) newRow(direction rounding) *row {
	return &row{
		spread:  s,
		stateOf: s.statesByCount(direction),
		weights: make([]float64, s.active),
		chances: make([]float64, len(s.grid)),
	}
}

// fill sets the chances of moving from a state with i holders. The chance that
// Binomial(a − i, i/n) is k goes to the state that i + k is rounded to.
func (r *row) fill(state int) {
	clear(r.chances[r.first:r.end])
	holders := r.spread.grid[state]
	low, high := r.spread.binomial(r.weights, holders)
	scale := 1 / floats.Sum(r.weights[low:high+1])

	chances := r.chances
	states := r.stateOf[holders+low : holders+high+1]
	for i, weight := range r.weights[low : high+1] {
		chances[states[i]] += weight * scale
	}
	r.first = int(states[0])
	r.end = int(states[len(states)-1]) + 1
}

// widestRow is an upper bound on the number of weights in a row that pass the cutoff.
// It is 60 + 14·√a, which is at least 14 standard deviations on each side.
func (s Spread) widestRow() float64 {
	active := float64(s.active)
	return min(active, 60+14*math.Sqrt(active))
}

// binomial fills weights[low:high+1] in proportion to Binomial(trials, i/n), where the
// trials are the agents that lack the certificate, and i is the holders times the chance
// that a pull brings an answer. It gives the mode weight 1, and works
// outwards to the cutoff by
//
//	weight(k + 1) / weight(k) = i/(n − i) · (trials − k)/(k + 1)
func (s Spread) binomial(weights []float64, holders int) (low, high int) {
	trials := s.active - holders
	hits := float64(holders) * bothArrive(s.loss)
	misses := float64(s.n-holders) + float64(holders)*eitherLost(s.loss)
	odds := hits / misses
	mode := int(float64(trials+1) * hits / float64(s.n))
	weights[mode] = 1
	for high = mode; high < trials && weights[high] >= cutoff; high++ {
		ratio := odds * float64(trials-high) / float64(high+1)
		weights[high+1] = weights[high] * ratio
	}
	for low = mode; low > 0 && weights[low] >= cutoff; low-- {
		ratio := float64(low) / (odds * float64(trials-low+1))
		weights[low-1] = weights[low] * ratio
	}
	return low, high
}
