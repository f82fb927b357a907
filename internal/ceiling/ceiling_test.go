package ceiling

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// config gives the first agents one colour, and the other active ones another.
func config(n, q, members, faulty, red int) model.Config {
	cfg := model.Default(n)
	cfg.Q, cfg.Coalition, cfg.Faulty = q, members, faulty
	cfg.Colors = []model.Group{{Name: "red", Count: red}}
	if rest := cfg.Active() - red; rest > 0 {
		cfg.Colors = append(cfg.Colors, model.Group{Name: "blue", Count: rest})
	}
	return cfg
}

func of(t testing.TB, cfg model.Config) Bound {
	t.Helper()
	b, err := Of(cfg)
	require.NoError(t, err)
	return b
}

func TestNoHigherThanReference(t *testing.T) {
	rows := reference.Load(t).Ceiling
	require.NotEmpty(t, rows)
	for _, row := range rows {
		cfg := config(row.N, row.Q, row.Coalition, row.Faulty, row.Red)
		cfg.Sealed = row.Sealed
		// The reference is rounded to the nearest four digits, and bounds step 6's mean by a binomial's.
		excess, halfUnit := of(t, cfg).Excess, math.Pow10(int(math.Floor(math.Log10(row.AboveShare)))-3)/2
		assert.LessOrEqual(t, excess, row.AboveShare+halfUnit, cfg)
		assert.Greater(t, excess, 0.95*row.AboveShare, cfg)
	}
}

// The lone spoiler is exact, and at n = 6 loses only to the reach and to k = m − 1.
func TestTheExactSpoilerStaysBelow(t *testing.T) {
	rows := reference.Load(t).Spoil
	require.NotEmpty(t, rows)
	for _, row := range rows {
		cfg := row.Config()
		cfg.Coalition = 1
		b, m := of(t, cfg), float64(cfg.M)
		assert.Less(t, row.SpoilerWins.Value, b.Ceiling, cfg)
		assert.InEpsilon(t, row.SpoilerWins.Value, b.Ceiling*(m-1)/m, 1e-5, cfg)
	}
}

// wide is a number of 400 bits, in which the formulas can be written as they stand.
type wide struct{ *big.Float }

func whole(x int) wide         { return wide{new(big.Float).SetPrec(400).SetInt64(int64(x))} }
func ratio(x, y int) wide      { return wide{whole(0).Quo(whole(x).Float, whole(y).Float)} }
func (x wide) add(y wide) wide { return wide{whole(0).Add(x.Float, y.Float)} }
func (x wide) sub(y wide) wide { return wide{whole(0).Sub(x.Float, y.Float)} }
func (x wide) mul(y wide) wide { return wide{whole(0).Mul(x.Float, y.Float)} }

func (x wide) pow(e int) wide {
	if e == 0 {
		return whole(1)
	}
	half := x.mul(x).pow(e / 2)
	if e%2 == 1 {
		return half.mul(x)
	}
	return half
}

func choose(n, k int) wide {
	return wide{whole(0).SetInt(new(big.Int).Binomial(int64(n), int64(k)))}
}

func binomial(n, k int, p wide) wide {
	return choose(n, k).mul(p.pow(k)).mul(whole(1).sub(p).pow(n - k))
}

// emptyBins is the law of how many of some given labels are missed by all draws, by inclusion and exclusion.
func emptyBins(labels, n, draws int) (law []wide) {
	var allMissed []wide
	for k := range labels + 1 {
		law, allMissed = append(law, whole(0)), append(allMissed, choose(labels, k).mul(ratio(n-k, n).pow(draws)))
	}
	for y := range law {
		signed := whole(1) // ±C(k, y)
		for k := y; k <= labels; k++ {
			law[y], signed = law[y].add(signed.mul(allMissed[k])), signed.mul(ratio(-(k+1), k+1-y))
		}
	}
	return law
}

// assertJustAbove allows for the rounding to six digits, and the cap at 1.
func assertJustAbove(t *testing.T, exact wide, got float64, what string, cfg model.Config) {
	t.Helper()
	want, _ := exact.Float64()
	assert.GreaterOrEqual(t, got, min(want, 1), "%s at %+v", what, cfg)
	assert.LessOrEqual(t, got, want*(1+2e-5), "%s at %+v", what, cfg)
}

func TestTheTermsAreTheFormulasRoundedUp(t *testing.T) {
	for _, c := range [][5]int{
		{2, 1, 1, 0, 1}, {3, 2, 1, 0, 1}, {6, 8, 1, 0, 1}, {9, 1, 1, 0, 2}, {16, 12, 1, 0, 1}, {30, 3, 2, 5, 9},
		{40, 60, 39, 0, 39}, {60, 30, 1, 20, 38}, {128, 20, 6, 0, 6}, {128, 50, 2, 3, 60}, {500, 90, 1, 400, 1},
	} {
		for _, sealed := range []bool{false, true} {
			n, q, members, red := c[0], c[1], c[2], c[4]
			cfg := config(n, q, members, c[3], red)
			cfg.Sealed, cfg.TieBreak = sealed, q%4 == 0
			a, b := cfg.Active(), of(t, cfg)
			h, miss := a-members, ratio(n-1, n).pow
			unread := func(j int) int {
				if sealed {
					j = 0
				}
				return q * max(0, h-members*j)
			}
			known := func(j int) wide { return miss(unread(j)) }
			apart, mean, lottery, ties := whole(0), known(1), whole(0), whole(0)
			for s := 1; s <= h/2; s++ {
				apart = apart.add(choose(h, s).mul(ratio(n-h+s, n).pow(q * s)).mul(ratio(n-s, n).pow(q * (h - s))))
			}
			for j := 1; j < q; j++ {
				late := whole(members).mul(miss(h * j))
				if late.Cmp(big.NewFloat(1)) > 0 {
					late = whole(1)
				}
				mean = mean.add(late.mul(known(j + 1).sub(known(j))))
			}
			for y, p := range emptyBins(a-red, n, unread(q)) {
				lottery = lottery.add(p.mul(ratio(red, a-y)))
			}
			if cfg.TieBreak {
				ties = ratio(red, n*n*n)
			}
			lottery = lottery.sub(ratio(red, a))
			steered, unaudited := whole(red).mul(mean), whole(n).mul(miss(h*q))
			assertJustAbove(t, apart, b.Apart, "apart", cfg)
			assertJustAbove(t, unaudited, b.Unaudited, "unaudited", cfg)
			assertJustAbove(t, steered, b.Steered, "steered", cfg)
			assertJustAbove(t, lottery, b.Lottery, "lottery", cfg)
			assertJustAbove(t, ties, b.Ties, "ties", cfg)
			if excess := lottery.add(steered).add(unaudited).add(apart).add(ties); b.Ceiling < b.Reach {
				assertJustAbove(t, excess, b.Excess, "excess", cfg)
				assertJustAbove(t, excess.add(ratio(red, a)), b.Ceiling, "ceiling", cfg)
			}
		}
	}
}

func TestReachIsTheChainRunForwards(t *testing.T) {
	for _, c := range [][4]int{{2, 1, 1, 0}, {6, 8, 1, 0}, {6, 1, 1, 0}, {12, 5, 3, 2}, {200, 40, 2, 190}} {
		n, q, members := c[0], c[1], c[2]
		cfg := config(n, q, members, c[3], members)
		a, mass := cfg.Active(), map[int]wide{members: whole(1)}
		for range q {
			next := map[int]wide{}
			for i := members; i <= a; i++ {
				next[i] = whole(0)
			}
			for i, p := range mass {
				for more := 0; i+more <= a; more++ {
					next[i+more] = next[i+more].add(p.mul(binomial(a-i, more, ratio(i, n))))
				}
			}
			mass = next
		}
		b := of(t, cfg)
		assertJustAbove(t, mass[a], b.Reach, "reach", cfg)
		assert.Equal(t, b.Reach, b.Ceiling, cfg)
		assert.InDelta(t, b.Ceiling-b.Share, b.Excess, 2e-6, cfg)
	}
	assert.Equal(t, 1.0, of(t, config(6, 1, 1, 0, 2)).Ceiling, "a red honest agent is a source too")
}

func TestATinyExcessKeepsItsDigits(t *testing.T) {
	const n = 1_000_000
	cfg := config(n, 100, n/2, 0, n/2)
	cfg.Sealed = true
	b, miss := of(t, cfg), ratio(n-1, n).pow(100*n/2)
	// To first order, the lottery adds share·rivals·miss/(a − 1).
	assertJustAbove(t, miss.mul(whole(n+n/2).add(ratio(n/4, n-1))), b.Excess, "excess", cfg)
	assert.True(t, b.Safe(1e-15))
	assert.False(t, b.Safe(1e-16))
	assert.Greater(t, b.Ceiling, b.Share)

	cfg.Q = 10_000
	assert.False(t, of(t, cfg).Safe(0), "what underflows is not 0")
}

func TestExtremesStayProbabilities(t *testing.T) {
	for _, n := range []int{2, 3, 50, 2_000_000} {
		for _, q := range []int{1, 2, 30, 10_000} {
			for _, active := range []int{2, n/2 + 1, n} {
				for _, members := range []int{1, active / 2, active - 1} {
					cfg := config(n, q, members, n-active, members)
					cfg.M, cfg.TieBreak = 1, q == 2
					b := of(t, cfg)
					for _, p := range []float64{b.Ceiling, b.Lottery, b.Steered, b.Unaudited, b.Reach} {
						require.True(t, p > 0 && p <= 1, "%+v at %+v", b, cfg)
					}
					require.InDelta(t, b.Ceiling, b.Share+b.Excess, 2e-6, cfg)
				}
			}
		}
	}
	allRed := of(t, config(6, 8, 2, 1, 5))
	assert.Equal(t, Bound{Share: 1, Ceiling: 1, Reach: 1, of: allRed.of}, allRed)
}

func TestShareCountsEveryColorOfAMember(t *testing.T) {
	cfg := model.Default(12)
	cfg.Faulty, cfg.Coalition = 2, 3
	assert.Equal(t, 0.3, Share(cfg))
	cfg.Colors = []model.Group{{Name: "a", Count: 2}, {Name: "b", Count: 3}, {Name: "c", Count: 5}}
	for members, want := range map[int]float64{0: 0, 1: 0.2, 2: 0.2, 3: 0.5, 5: 0.5, 6: 1} {
		cfg.Coalition = members
		assert.Equal(t, want, Share(cfg), members)
	}
}

func TestNoneIsOfferedWithoutItsPremises(t *testing.T) {
	for want, change := range map[string]func(*properties.Job){
		"lacks omissions,owner": func(j *properties.Job) { j.Config.Verify = model.Paper },
		"lacks sum":             func(j *properties.Job) { j.Config.Verify &^= model.Sum },
		"needs sealed lists":    func(j *properties.Job) { j.Config.Loss = 1e-9 },
		"needs a coalition":     func(j *properties.Job) { j.Config.Coalition = 0 },
		"out of range":          func(j *properties.Job) { j.Config.Q = 0 },
		"changes Conflict":      func(j *properties.Job) { j.Rules.Conflict = func(_, _ *model.Certificate) bool { return false } },
	} {
		job := properties.Job{Config: model.Default(6)}
		change(&job)
		_, err := Confirmed(t.Context(), job)
		assert.ErrorContains(t, err, want)
	}

	job := properties.Job{Config: model.Default(6)}
	b, err := Confirmed(t.Context(), job)
	require.NoError(t, err)
	assert.Equal(t, of(t, job.Config), b)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Confirmed(ctx, job)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestConfirmationCanFail(t *testing.T) {
	cfg := config(2_000_000, 10_000, 5, 100, 7)
	require.NoError(t, confirm(t.Context(), cfg))

	cfg = model.Default(4)
	cfg.Verify = model.Paper
	assert.ErrorContains(t, confirm(t.Context(), cfg), "passes Verification")
}

func TestRangesAgreeWithTheCeiling(t *testing.T) {
	const most = 120
	for _, c := range [][4]int{{6, 8, 1, 0}, {40, 3, 1, 0}, {40, 16, 1, 0}, {60, 25, 1, 10}, {128, 20, 3, 0}, {128, 20, 7, 0}} {
		for _, sealed := range []bool{false, true} {
			cfg := config(c[0], c[1], c[2], c[3], c[2])
			cfg.Colors, cfg.Sealed = nil, sealed
			epsilon := 1 / float64(cfg.N*cfg.N)
			largest, err := SafeCoalition(t.Context(), cfg, epsilon)
			require.NoError(t, err)
			other := cfg
			for other.Coalition = 1; other.Coalition <= min(largest+1, cfg.Active()-1); other.Coalition++ {
				require.Equal(t, other.Coalition <= largest, of(t, other).Safe(epsilon), other)
			}
			low, high, err := SafeRounds(t.Context(), cfg, epsilon, most)
			require.NoError(t, err)
			for cfg.Q = 1; cfg.Q <= most; cfg.Q++ {
				require.Equal(t, low <= cfg.Q && cfg.Q <= high, newInstance(cfg).boundByTerms().Safe(epsilon), cfg)
			}
			assert.True(t, !sealed || high == most, "more rounds never hurt under sealing")
		}
	}
}

func BenchmarkOf(b *testing.B) {
	const n = 1_000_000
	for _, c := range [][4]int{
		{56, 1, 0, 1}, {56, 17_000, 0, 17_000}, {56, 17_543, 0, 17_543}, {1, 1, 0, 1}, {8, 1, 0, n / 2},
		{10_000, 1, n - 10_002, 1}, {95, 1, n - 1025, 1},
	} {
		b.Run(fmt.Sprintf("q=%d/t=%d/faulty=%d/red=%d", c[0], c[1], c[2], c[3]), func(b *testing.B) {
			for b.Loop() {
				of(b, config(n, c[0], c[1], c[2], c[3]))
			}
		})
	}
}

func BenchmarkConfirmed(b *testing.B) {
	job := properties.Job{Config: model.Default(1_000_000)}
	for b.Loop() {
		_, err := Confirmed(b.Context(), job)
		require.NoError(b, err)
	}
}
