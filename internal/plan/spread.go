package plan

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

const (
	// cutoff is the weight below which a transition or a state's mass is dropped.
	// What can be lost in this way is added to the upper bound.
	cutoff = 1e-36
	// negligible is ten digits below the lowest tie floor, which is 2^-63.
	negligible = 1e-30
	// budget is the number of multiply-adds that the choice of a grid aims at.
	budget = 6e9
	// coarsest is the lowest resolution in use. It skips no count up to 2,048.
	coarsest = 512
)

// spread is the Markov chain of how many agents hold a unique minimum during
// Find-Min. It starts at 1, and a round takes i to i + Binomial(active − i, i/n).
//
// More holders now never means fewer later. So rounding the count down to a grid
// after each round can only delay the end, and rounding it up can only hasten it.
type spread struct {
	n, active int
	grid      []int // the counts that are kept, rising from 1 to active
}

// newSpread takes the finest grid that fits the budget. The grid depends on the
// agents alone, so that a search and a later look at its q give the same bounds.
func newSpread(n, active int) spread {
	s := spreadAt(n, active, coarsest)
	for resolution := coarsest; !s.exact(); {
		resolution += resolution / 4
		finer := spreadAt(n, active, resolution)
		if finer.cost() > budget {
			break
		}
		s = finer
	}
	return s
}

// spreadAt spaces the grid so that rounding changes neither the holders nor the
// others by more than one part in resolution.
func spreadAt(n, active, resolution int) spread {
	s := spread{n: n, active: active}
	for i := 1; i <= active; i += max(1, min(i, active-i)/resolution) {
		s.grid = append(s.grid, i)
	}
	return s
}

func (s spread) exact() bool { return len(s.grid) == s.active }

// cost estimates the multiply-adds of one pass, for a typical target.
func (s spread) cost() float64 {
	rounds := min(50*float64(s.n)/float64(s.active), maxQ)
	total := 0.0
	for j, i := range s.grid[:len(s.grid)-1] {
		p := float64(i) / float64(s.n)
		width := 20 + 25*math.Sqrt(float64(s.active-i)*p*(1-p))
		total += width * (20 + rounds/float64(s.grid[j+1]-i))
	}
	return total
}

// enough overestimates the rounds after which the chance of an unfinished spread
// is below p. It decides how far to compute; no bound relies on it.
func (s spread) enough(p float64) int {
	rate, size := float64(s.active-1)/float64(s.n), math.Log(float64(s.active))
	if rate == 0 {
		return 1
	}
	return int(min(size/math.Log1p(rate)+(size-math.Log(p)+8)/rate, maxQ))
}

// curve bounds, for each number of rounds from 0, the chance that some active
// agent still lacks the minimum.
type curve []Bounds

// at also answers past the end of the curve, as the chance never rises.
func (c curve) at(q int) Bounds {
	if q >= len(c) {
		return Bounds{0, c[len(c)-1].High}
	}
	return c[q]
}

// curve follows the chain for so many rounds, or until the rest is negligible.
func (s spread) curve(ctx context.Context, rounds int) (curve, error) {
	rounds = min(rounds, s.enough(negligible))
	var slow, fast []float64
	if s.exact() {
		slow = s.unfinished(ctx, rounds, s.cells(false))
		fast = slow
	} else {
		var wg sync.WaitGroup
		wg.Go(func() { fast = s.unfinished(ctx, rounds, s.cells(true)) })
		slow = s.unfinished(ctx, rounds, s.cells(false))
		wg.Wait()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// All terms are positive, so a round adds a bounded relative error: ten
	// roundings for each entry of the widest row, and two for each state.
	drift := (10*s.widest() + 2*float64(len(s.grid))) * 0x1p-53
	// A round drops at most one cutoff for each state, and one for each entry of a row.
	lost := 2 * float64(s.active-1) * cutoff
	c := make(curve, rounds+1)
	for t := range c {
		steps := float64(t + 1)
		c[t] = Bounds{fast[t] * (1 - steps*drift), min(slow[t]*(1+steps*drift)+steps*lost, 1)}
		if c[t].Low < negligible {
			c[t].Low = 0 // mostly dropped by now, so its digits mean little
		}
	}
	return c, nil
}

// widest bounds the number of weights in a row that pass the cutoff.
func (s spread) widest() float64 {
	return min(float64(s.active), 60+14*math.Sqrt(float64(s.active)))
}

// cells maps each count to the index of the grid point below it, or above it.
func (s spread) cells(up bool) []int32 {
	cell := make([]int32, s.active+1)
	for j, point := range s.grid[1:] {
		between := int32(j)
		if up {
			between++
		}
		for i := s.grid[j] + 1; i < point; i++ {
			cell[i] = between
		}
		cell[point] = int32(j + 1)
	}
	return cell
}

// unfinished returns, round by round, the mass that the rounded chain has short
// of its last state. It returns nil if ctx ends first.
//
// The count never falls, so the states can be settled one by one, each for all
// rounds at once. Each row of the matrix is then used once and never stored.
func (s spread) unfinished(ctx context.Context, rounds int, cell []int32) []float64 {
	total := make([]float64, rounds+1)
	last := len(s.grid) - 1
	mass := make([][]float64, len(s.grid)) // by state and round; nil until reached
	mass[0] = make([]float64, rounds+1)
	mass[0][0] = 1
	weights, row := make([]float64, s.active), make([]float64, len(s.grid))
	for j, i := range s.grid[:last] {
		if ctx.Err() != nil {
			return nil
		}
		here := mass[j]
		if here == nil {
			continue
		}
		mass[j] = nil
		first, end := s.row(i, cell, weights, row)
		from, to := linger(here, row[j])
		floats.Add(total, here)
		to = min(to, rounds)
		for next := max(first, j+1); next < min(end, last) && from < to; next++ {
			if mass[next] == nil {
				mass[next] = make([]float64, rounds+1)
			}
			floats.AddScaled(mass[next][from+1:to+1], row[next], here[from:to])
		}
		clear(row[first:end])
	}
	return total
}

// linger turns a state's arrivals in each round into its mass in each round,
// given the chance of staying put. Rounds outside from ≤ t < to have no mass.
func linger(mass []float64, stay float64) (from, to int) {
	held := 0.0
	for t, arrived := range mass {
		if held = held*stay + arrived; held < cutoff {
			held = 0
		} else {
			to = t + 1
		}
		mass[t] = held
	}
	return max(0, slices.IndexFunc(mass, func(p float64) bool { return p > 0 })), to
}

// row adds to row[first:end] the chances of moving from i holders to each state.
func (s spread) row(i int, cell []int32, weights, row []float64) (first, end int) {
	low, high := binomial(weights, s.active-i, i, s.n)
	scale := 1 / floats.Sum(weights[low:high+1])
	for k := low; k <= high; k++ {
		row[cell[i+k]] += weights[k] * scale
	}
	return int(cell[i+low]), int(cell[i+high]) + 1
}

// binomial fills w[low:high+1] in proportion to Binomial(trials, i/n), for
// 0 < i < n. The mode has weight 1, and every weight left out is below the cutoff.
func binomial(w []float64, trials, i, n int) (low, high int) {
	odds := float64(i) / float64(n-i)
	mode := int(int64(trials+1) * int64(i) / int64(n))
	w[mode] = 1
	for high = mode; high < trials && w[high] >= cutoff; high++ {
		w[high+1] = w[high] * (odds * float64(trials-high) / float64(high+1))
	}
	for low = mode; low > 0 && w[low] >= cutoff; low-- {
		w[low-1] = w[low] * (float64(low) / (odds * float64(trials-low+1)))
	}
	return low, high
}
