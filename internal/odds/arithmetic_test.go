package odds

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

// requireEncloses asserts that b holds an exact chance, and that its ends agree to some relative width.
func requireEncloses(t *testing.T, exact *big.Float, b Bounds, width float64) {
	t.Helper()
	isWithin := big.NewFloat(b.Low).Cmp(exact) <= 0 && exact.Cmp(big.NewFloat(b.High)) <= 0
	require.True(t, isWithin, "%.20g is not in [%g, %g]", exact, b.Low, b.High)
	require.LessOrEqual(t, b.High-b.Low, max(width*b.High, 1e6*Tiny))
}

// avoiding returns (1 − given/n)^draws in wide arithmetic.
func avoiding(given, n int, draws int64) *big.Float {
	return power(wide(0).Quo(wide(n-given), wide(n)), draws)
}

func TestArithmeticRoundsOutwards(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		x := random.Float64() / 2
		y := x * random.Float64()
		b, c := Bounds{Low: x, High: x}, Bounds{Low: y, High: y}
		wideX, wideY := big.NewFloat(x), big.NewFloat(y)
		requireEncloses(t, wide(0).Add(wideX, wideY), b.Plus(c), 1e-14)
		requireEncloses(t, wide(0).Sub(wideX, wideY), b.Minus(c), 1e-14)
		requireEncloses(t, wide(0).Mul(wideX, wideY), b.Times(c), 1e-14)
		requireEncloses(t, power(wide(0).Set(wideX), 500), b.AllOf(500), 1e-12)

		whole := 2 + random.IntN(1<<30)
		part := 1 + random.IntN(whole-1)
		requireEncloses(t, wide(0).Quo(wide(part), wide(whole)), Ratio(part, whole), 1e-14)
	}
}

func TestOnlyWhatCannotHappenIsZero(t *testing.T) {
	rare := Avoid(1, 2, 5000)
	for _, b := range []Bounds{rare, rare.Times(rare), rare.AllOf(9), rare.Minus(rare), rare.Not().Not()} {
		assert.Positive(t, b.High)
		assert.Zero(t, b.Low)
	}
	for _, b := range []Bounds{Avoid(3, 3, 1), Hit(0, 3, 9), rare.Times(Bounds{}), Certain.Not(), rare.AnyOf(0)} {
		assert.True(t, b.IsZero())
	}
}

func TestDrawsAtFullSize(t *testing.T) {
	const n, q = 10_000, 37
	for _, given := range []int{1, 37, 5000, 5001, 9999} {
		for _, draws := range []int64{1, q, n * q} {
			requireEncloses(t, avoiding(given, n, draws), Avoid(given, n, draws), 1e-10)
			requireEncloses(t, wide(0).Sub(wide(1), avoiding(given, n, draws)), Hit(given, n, draws), 1e-10)
		}
	}
	for _, draws := range []int64{1, q, 7000} {
		miss := avoiding(1, n, draws)
		ratio := wide(0).Quo(wide(0).Sub(wide(1), miss), miss)
		exact := avoiding(1, n, draws*(n-1))
		for v, b := range Hitters(n-1, n, draws) {
			requireEncloses(t, exact, b, 1e-7)
			exact.Mul(exact, ratio).Mul(exact, wide(n-1-v)).Quo(exact, wide(v+1))
		}
	}
}

// With fewer draws the terms cancel, and the bounds may only widen.
func TestHitAllAgainstTheWholeSum(t *testing.T) {
	const given, n = 90, 100
	widths := map[int64]float64{1900: 1e-10, 500: 1e-9, 300: 1e-6, 200: 1, 120: 1}
	for draws, width := range widths {
		sum, sets := wide(0), wide(1)
		for j := range given + 1 {
			sum.Add(sum, wide(0).Mul(sets, avoiding(j, n, draws)))
			sets.Mul(sets, wide(j-given)).Quo(sets, wide(j+1))
		}
		requireEncloses(t, sum, HitAll(given, n, draws), width)
	}
}

// Under the tie-break exactly one agent comes first.
func TestTheChancesOfComingFirstAddUpToOne(t *testing.T) {
	for _, m := range []model.Residue{1, 2, 500, 2400, 2401, 27_000_000, 1 << 63} {
		cfg := model.Config{N: 400, Faulty: 100, Q: 9, M: m}
		var sum Bounds
		for lowerLabels := range cfg.Active() {
			sum = sum.Plus(Lowest(cfg, lowerLabels).Times(Ratio(1, 2)))
		}
		requireEncloses(t, big.NewFloat(0.5), sum, 1e-8)
	}
}

func TestHoldersAreThoseOfTheOtherChains(t *testing.T) {
	const n, active = 300, 250
	curve, err := NewSpread(n, active).Curve(t.Context(), 200)
	require.NoError(t, err)
	for _, rounds := range []int{6, 12, 30, 200} {
		fromOne, err := NewHolders(t.Context(), n, active, 1, rounds)
		require.NoError(t, err)
		assert.InEpsilon(t, curve.At(rounds).High, fromOne.Unfinished().High, 1e-9)

		fromTen, err := NewHolders(t.Context(), n, active, 10, rounds)
		require.NoError(t, err)
		reach := Reach(n, active, active-10, rounds)[active-10]
		assert.InEpsilon(t, reach, fromTen.Finished().Low, 1e-8)
		assert.InEpsilon(t, reach, fromTen.Finished().High, 1e-8)
	}
}
