package odds

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// unspreadByRounds runs the whole chain round by round, dropping nothing.
func unspreadByRounds(n, active, rounds int) []float64 {
	mass, unspread := make([]float64, active+1), []float64{1}
	mass[1] = 1
	for range rounds {
		next := make([]float64, active+1)
		for i := 1; i < active; i++ {
			step := distuv.Binomial{N: float64(active - i), P: float64(i) / float64(n)}
			for k := range active - i + 1 {
				next[i+k] += mass[i] * step.Prob(float64(k))
			}
		}
		mass, unspread = next, append(unspread, floats.Sum(next[:active]))
	}
	return unspread
}

func TestEveryGridEnclosesTheWholeChain(t *testing.T) {
	const rounds = 130
	for _, c := range [][2]int{{2, 2}, {90, 90}, {150, 80}, {600, 60}} {
		want := unspreadByRounds(c[0], c[1], rounds)
		for _, resolution := range []int{1, 4, 16, coarsest} {
			s := NewSpreadAt(c[0], c[1], resolution)
			got, err := s.Curve(t.Context(), rounds)
			require.NoError(t, err)
			for q, p := range want {
				// The allowance is for the rounding error of the naive chain.
				require.LessOrEqual(t, got.At(q).Low, p*(1+1e-11), "%v at resolution %d, q = %d", c, resolution, q)
				require.GreaterOrEqual(t, got.At(q).High, p*(1-1e-11), "%v at resolution %d, q = %d", c, resolution, q)
				if s.isExact() && p > 1e-22 {
					require.InEpsilon(t, got.At(q).High, got.At(q).Low, 1e-8)
				}
			}
		}
	}
}

func TestCoarsestGridSufficesAtAMillion(t *testing.T) {
	for faulty, q := range map[int]int{0: 38, 200_000: 50, 900_000: 393} {
		c, err := NewSpreadAt(1_000_000, 1_000_000-faulty, coarsest).Curve(t.Context(), q)
		require.NoError(t, err)
		assert.Less(t, c.At(q).Low, c.At(q).High)
		assert.Less(t, c.At(q).High, 1.5*c.At(q).Low, "%d faulty", faulty)
	}
}

func TestNoRowIsWiderThanTheErrorBoundAssumes(t *testing.T) {
	for _, active := range []int{2, 100, 300, 2000, 2_000_000} {
		weights := make([]float64, active)
		for _, n := range []int{active, active * 3 / 2, active * 10} {
			s := NewSpreadAt(n, active, 8)
			for _, i := range s.grid[:len(s.grid)-1] {
				low, high := s.binomial(weights, i)
				require.LessOrEqual(t, float64(high-low+1), s.widestRow(), "%d of %d hold it, n = %d", i, active, n)
			}
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := NewSpreadAt(1000, 1000, 16)
	mass, err := s.unfinished(ctx, 20, roundUp)
	require.ErrorIs(t, err, context.Canceled)
	assert.Nil(t, mass, "the chain stops at once")
	_, err = s.Curve(ctx, 20)
	require.ErrorIs(t, err, context.Canceled)
}

// The two ways of running the chain share no arithmetic, and must add up to 1.
func TestReachIsTheComplementOfSpread(t *testing.T) {
	const n, active = 50, 40
	curve, err := NewSpread(n, active).Curve(t.Context(), 30)
	require.NoError(t, err)
	for q, unspread := range curve {
		reach := Reach(n, active, active-1, q)[active-1]
		assert.InDelta(t, 1-reach, unspread.High, 1e-10, "q = %d", q)
	}
}
