package odds

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
)

func TestMissedAgainstDrawByDraw(t *testing.T) {
	// From nearly certain, through the worst cancellation, to tiny.
	for _, c := range [][3]int{
		{2, 2, 1}, {3, 7, 5}, {300, 300, 300}, {300, 300, 485}, {300, 300, 1000}, {300, 400, 2400}, {20, 30, 4000},
	} {
		wantOne, wantTwo := reference.MissedByDraws(c[0], c[1], c[2])
		one, two := Missed(c[0], c[1], int64(c[2]))
		assert.InDelta(t, wantOne, one, 1e-12*wantOne, c)
		assert.InDelta(t, wantTwo, two, 1e-12*wantTwo, c)
	}
}

func TestUniformTieAgainstFractions(t *testing.T) {
	for _, a := range []int64{2, 3, 8, 9, 10, 100} {
		for _, m := range []int64{1, 2, a, 8*a - 1, 8 * a, 3000} {
			unique := new(big.Int)
			for j := range m {
				unique.Add(unique, new(big.Int).Exp(big.NewInt(j), big.NewInt(a-1), nil))
			}
			all := new(big.Int).Exp(big.NewInt(m), big.NewInt(a), nil)
			tied := new(big.Int).Sub(all, unique.Mul(unique, big.NewInt(a)))
			want, _ := new(big.Rat).SetFrac(tied, all).Float64()
			assert.InEpsilon(t, want, uniformTie(int(a), model.Residue(m)), slack/10, "a = %d, m = %d", a, m)
		}
	}
	assert.InEpsilon(t, 2e6/0x1p64, uniformTie(2_000_000, 1<<63), 1e-12)
}

func TestAgentsWithoutVotesTieAtZero(t *testing.T) {
	// At so large an m, the only likely tie is that all 2q votes miss both active agents.
	want := math.Pow(0.8, 6)
	got := Tie(model.Config{N: 10, Faulty: 8, Q: 3, M: 1 << 63})
	assert.LessOrEqual(t, got.Low, want)
	assert.GreaterOrEqual(t, got.High, want)
	assert.LessOrEqual(t, got.High-got.Low, 1e-7*want)
}
