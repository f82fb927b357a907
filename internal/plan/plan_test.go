package plan

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
)

// instance has no coalition. An m of 0 stands for the default.
func instance(n, faulty, q int, m model.Residue) model.Config {
	cfg := model.Default(n)
	cfg.Faulty, cfg.Q, cfg.Coalition = faulty, q, 0
	if m > 0 {
		cfg.M = m
	}
	return cfg
}

func solve(t testing.TB, cfg model.Config, risk float64) *Answer {
	t.Helper()
	answer, err := Solve(t.Context(), Request{Config: cfg, Risk: risk})
	require.NoError(t, err)
	return answer
}

// assertTight checks that the bounds enclose want and agree to seven digits.
func assertTight(t *testing.T, want float64, got odds.Bounds, context ...any) {
	t.Helper()
	assert.LessOrEqual(t, got.Low, want, context...)
	assert.GreaterOrEqual(t, got.High, want, context...)
	assert.LessOrEqual(t, got.High-got.Low, 1e-7*want, context...)
}

func TestMatchesReference(t *testing.T) {
	values := reference.Load(t)
	require.NotEmpty(t, values.Cooperative)
	for _, row := range values.Cooperative {
		// With shared colours, different certificates can still be a consensus.
		if row.Colors == nil {
			assertTight(t, row.Failure.Value+row.Split.Value, solve(t, row.Config(), 0).NoConsensus, row.Instance)
		}
	}
	require.NotEmpty(t, values.NoConsensus)
	for _, row := range values.NoConsensus {
		got := solve(t, row.Config(), 0).NoConsensus
		assert.InEpsilon(t, row.Value, got.Low, 1e-7, row.Instance)
		assert.InEpsilon(t, row.Value, got.High, 1e-7, row.Instance)
	}
}

func TestSixDigitsUpTo2000(t *testing.T) {
	for _, agents := range [][2]int{{2, 0}, {3, 1}, {50, 20}, {2000, 0}, {2000, 1800}, {2000, 1985}, {2000, 1998}} {
		for _, q := range []int{1, 9, 45, 700, maxQ} {
			for _, m := range []model.Residue{1, 1000, maxM} {
				cfg := instance(agents[0], agents[1], q, m)
				got := solve(t, cfg, 0).NoConsensus
				assert.Positive(t, got.Low, cfg)
				assert.LessOrEqual(t, got.High, 1.0, cfg)
				assert.InEpsilon(t, got.High, got.Low, 1e-7, cfg)
			}
		}
	}
}

func TestTwoAgentsInClosedForm(t *testing.T) {
	// Both tie with chance 1/m, and the loser misses the winner in each round with chance 1/2.
	for _, q := range []int{1, 40, 63, 100, maxQ} {
		tie := 0x1p-63
		assertTight(t, tie+(1-tie)*math.Ldexp(1, -q), solve(t, instance(2, 0, q, maxM), 0).NoConsensus, q)
	}
}

func TestOneActiveAgentAlwaysAgrees(t *testing.T) {
	answer := solve(t, instance(5, 4, 0, 1), 1e-300)
	assert.Equal(t, &Target{Risk: 1e-300, Met: true, QAtLeast: 1}, answer.Target)
	assert.Equal(t, 1, answer.Q)
	assert.Zero(t, answer.NoConsensus)
}

func TestSearchFindsTheSmallestQ(t *testing.T) {
	for _, c := range []struct {
		cfg  model.Config
		risk float64
	}{
		{instance(2, 0, 0, 0), 0.5},
		{instance(6, 0, 0, 0), 0.02},
		{instance(1000, 0, 0, 0), 1e-6},
		{instance(1000, 0, 0, 0), 5.000001e-7}, // just above the tie floor
		{instance(1000, 900, 0, maxM), 1e-15},
		{instance(10_000, 2000, 0, 0), 1e-6},
	} {
		answer := solve(t, c.cfg, c.risk)
		require.False(t, answer.Unmet(), c)
		assert.Equal(t, answer.Q, answer.Target.QAtLeast, c)
		assert.LessOrEqual(t, answer.NoConsensus.High, c.risk, c)

		cfg := answer.Config
		assert.Equal(t, answer.NoConsensus, solve(t, cfg, 0).NoConsensus, c)
		cfg.Q--
		assert.Greater(t, solve(t, cfg, 0).NoConsensus.Low, c.risk, c)
	}
}

func TestSearchAdmitsWhatTheBoundsLeaveOpen(t *testing.T) {
	cfg := instance(3000, 2000, 0, maxM)
	truth := solve(t, cfg, 1e-6).Q
	answer, err := search(t.Context(), odds.NewSpreadAt(cfg.N, cfg.Active(), 8), cfg, 1e-6)
	require.NoError(t, err)
	assert.Less(t, answer.Target.QAtLeast, truth)
	assert.Greater(t, answer.Q, truth)
}

func TestRemedyMeetsTheTarget(t *testing.T) {
	for _, c := range []struct {
		cfg  model.Config
		risk float64
	}{
		{instance(100, 0, 0, 0), 1e-9},
		{instance(2, 0, 0, 8), 0.125}, // the floor itself
		{instance(6, 2, 0, 1), 0.9},
		{instance(100, 0, 0, 0), 6e-18}, // only m near 2^63 will do
	} {
		answer := solve(t, c.cfg, c.risk)
		require.True(t, answer.Unmet(), c)
		assert.Equal(t, Ties, answer.Target.Obstacle, c)
		remedy := answer.Target.Remedy
		require.NotNil(t, remedy, c)

		c.cfg.M, c.cfg.Q = remedy.M, remedy.Q
		assert.LessOrEqual(t, solve(t, c.cfg, 0).NoConsensus.High, c.risk, c)
	}
}

func TestTargetsOutOfReach(t *testing.T) {
	answer := solve(t, instance(100, 0, 0, 0), 5e-18)
	assert.Equal(t, &Target{Risk: 5e-18, Obstacle: Ties}, answer.Target)

	answer = solve(t, instance(2000, 1998, 0, 0), 1e-6)
	assert.Equal(t, &Target{Risk: 1e-6, Obstacle: Rounds, QAtLeast: maxQ + 1}, answer.Target)
	assert.Greater(t, answer.NoConsensus.Low, 1e-6)

	answer = solve(t, instance(2000, 1998, 0, 10), 1e-6)
	assert.Equal(t, &Remedy{M: 2_000_000}, answer.Target.Remedy)
}

func TestGammaGivesQBack(t *testing.T) {
	for _, n := range []int{2, 3, 6, 1000, 22_026, 1_000_000, 2_000_000} {
		for q := 1; q <= maxQ; q++ {
			printed, err := strconv.ParseFloat(fmt.Sprintf("%.4f", gamma(n, q)), 64)
			require.NoError(t, err)
			require.Equal(t, gamma(n, q), printed)
			require.Equal(t, q, model.Rounds(n, printed), "n = %d", n)
		}
	}
}

func TestRequestLimits(t *testing.T) {
	for _, risk := range []float64{-1, 1, math.NaN(), math.Inf(1)} {
		_, err := Solve(t.Context(), Request{Config: model.Default(6), Risk: risk})
		assert.ErrorContains(t, err, "out of range", risk)
	}
	for _, cfg := range []model.Config{
		instance(1, 0, 1, 0), instance(6, 6, 1, 0), instance(6, 0, 0, 0), instance(6, 0, maxQ+1, 0), instance(6, 0, 1, maxM+1),
	} {
		_, err := Solve(t.Context(), Request{Config: cfg})
		assert.ErrorContains(t, err, "out of range", cfg)
	}
	assert.NoError(t, instance(6, 0, maxQ, maxM).Validate(), "the limits here are the model's")

	tooManyVotes := instance(2_000_000, 1_999_990, maxQ, 0)
	require.Error(t, tooManyVotes.Validate())
	assert.Equal(t, maxQ, solve(t, tooManyVotes, 0).Q)
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Solve(ctx, Request{Config: model.Default(6), Risk: 0.1})
	require.ErrorIs(t, err, context.Canceled)
}

func TestJSON(t *testing.T) {
	cfg := instance(2, 0, 1, 8)
	cfg.Coalition = 1
	data, err := json.Marshal(solve(t, cfg, 0))
	require.NoError(t, err)
	// Bits: 2 × (request 1 + intention 4 + vote 3 + request 1 + two certificates of 9).
	assert.JSONEq(t, `{
		"format": 1, "rules": "standard", "q": 1, "gamma": 1.4426,
		"config": {"n": 2, "q": 1, "m": "8", "faulty": 0, "coalition": 1, "verify": "sum,votes,omissions,owner"},
		"no_consensus": {"low": 0.5624999999, "high": 0.5625000001},
		"tie": {"low": 0.1249999999, "high": 0.1250000001},
		"unspread": {"low": 0.4999999999, "high": 0.5000000001},
		"tie_floor": {"low": 0.1249999999, "high": 0.1250000001},
		"traffic": {"rounds": 4, "messages": 12, "bits": "54", "intention_bits": 4, "certificate_bits": 9},
		"coalition": {
			"unaudited_vote": {"low": 0.4999999999, "high": 0.5000000001},
			"unaudited_any": {"low": 0.9999999999, "high": 1},
			"late_commit": {"scan_rounds": 1, "opening": {"low": 0.4999999999, "high": 0.5000000001},
				"fair_share": 0.5, "gain_at_most": 0.2500000001}
		},
		"best_cheat": {"share": 0.5, "ceiling": 0.500001, "excess": 1.00001e-06, "epsilon": 0.25, "safe": true, "unspread": true, "reads_all": true,
			"terms": {"lottery": 0.500001, "steered": 1, "unaudited": 1, "apart": 0, "ties": 0}},
		"safe_coalition": 1, "safe_q": null}`, string(data))
}

func TestTrafficWithFaultsAndColors(t *testing.T) {
	cfg := instance(8, 4, 4, 512)
	cfg.Colors = []model.Group{{Name: "red", Count: 3}, {Name: "blue", Count: 1}}
	// A label has 3 bits, a residue 9, a round 2 and a colour 1. Each phase sends
	// 16 messages, half of the pulls are answered, and a certificate has 2 votes.
	const intention, certificate = 4 * 12, 13 + 2*14
	assert.Equal(t, &Traffic{
		Rounds: 16, Messages: 4*16 + 2*8, IntentionBits: intention, CertificateBits: certificate,
		Bits: 16*3 + 8*intention + 16*9 + 16*3 + 8*certificate + 16*certificate,
	}, traffic(cfg))
}

func TestSealedTraffic(t *testing.T) {
	cfg := instance(8, 0, 4, 512)
	cfg.Sealed = true
	// A list has a commitment in place of each value, and a vote travels with its salt.
	const intention, certificate = 4 * (3 + 256), 15 + 4*(14+256)
	assert.Equal(t, &Traffic{
		Rounds: 16, Messages: 6 * 32, IntentionBits: intention, CertificateBits: certificate,
		Bits: 32 * (3 + intention + 9 + 256 + 3 + 2*certificate),
	}, traffic(cfg))
}

func BenchmarkSearch(b *testing.B) {
	for _, c := range []struct {
		n, faulty int
		risk      float64
	}{
		{2000, 0, 1e-6},
		{1_000_000, 0, 1e-6},
		{1_000_000, 0, 5.001e-13},
		{1_000_000, 200_000, 1e-6},
		{1_000_000, 900_000, 1e-6},
		{1_000_000, 900_000, 5.001e-14},
		{1_000_000, 970_000, 1e-6},
		{2_000_000, 1_980_000, 1e-12},
	} {
		b.Run(fmt.Sprintf("n=%d/faulty=%d/risk=%g", c.n, c.faulty, c.risk), func(b *testing.B) {
			var answer *Answer
			for b.Loop() {
				cfg := instance(c.n, c.faulty, 0, 0)
				cfg.Coalition = 1
				answer = solve(b, cfg, c.risk)
			}
			b.ReportMetric(float64(answer.Q), "q")
			b.ReportMetric(answer.NoConsensus.High/answer.NoConsensus.Low, "high/low")
		})
	}
}
