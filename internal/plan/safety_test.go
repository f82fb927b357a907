package plan

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
)

func withCoalition(n, members int) model.Config {
	cfg := model.Default(n)
	cfg.Coalition = members
	return cfg
}

func TestSafeCoalitionAndSafeQ(t *testing.T) {
	cfg := withCoalition(1000, 10)
	answer := solve(t, cfg, 0)
	assert.Equal(t, 22, answer.SafeCoalition)
	assert.Equal(t, &Range{21, new(88)}, answer.SafeQ)
	assert.False(t, answer.Unsafe())
	assert.Nil(t, answer.Sealed)

	cfg.Colors = []model.Group{{Name: "red", Count: 10}, {Name: "blue", Count: 990}}
	assert.Equal(t, answer.Safety, solve(t, cfg, 0).Safety, "the coalition alone has its colour")
}

func TestSafetyIsForTheColorsGiven(t *testing.T) {
	cfg := withCoalition(20, 1)
	cfg.Q = 15
	require.False(t, solve(t, cfg, 0).Unsafe())

	// Here spoil wins 0.5115, and 0.5025 is allowed.
	cfg.Colors = []model.Group{{Name: "red", Count: 10}, {Name: "blue", Count: 10}}
	answer := solve(t, cfg, 0)
	assert.True(t, answer.Unsafe())
	assert.Equal(t, 0.5, answer.BestCheat.Share)
	assert.Greater(t, answer.BestCheat.Ceiling, 0.5115)
	assert.Zero(t, answer.SafeCoalition)
	assert.Nil(t, answer.SafeQ)
	assert.Equal(t, 0.5, answer.Sealed.BestCheat.Share)
}

func TestAnUnsafeQComesWithTheSealedPlan(t *testing.T) {
	cfg := withCoalition(128, 7)
	answer := solve(t, cfg, 1e-4)
	require.False(t, answer.Unmet())
	assert.True(t, answer.Unsafe())
	assert.Equal(t, 1.0, answer.BestCheat.Ceiling)
	assert.True(t, answer.BestCheat.ReadsAll)
	assert.Nil(t, answer.SafeQ)

	cfg.Sealed = true
	sealed := solve(t, cfg, 1e-4)
	assert.Equal(t, sealed.Safety, answer.Sealed)
	assert.Equal(t, answer.NoConsensus, sealed.NoConsensus)
	assert.False(t, sealed.Unsafe() || sealed.BestCheat.ReadsAll)
	assert.Equal(t, 2, sealed.Format)
	data, err := json.Marshal(sealed)
	require.NoError(t, err)
	assert.Contains(t, string(data), `"safe_q":{"low":16,"high":null}`)
}

func TestTooFewRoundsAreNotOfferedAsSafe(t *testing.T) {
	cfg := withCoalition(100, 1)
	cfg.Q = 3
	answer := solve(t, cfg, 0)
	assert.True(t, answer.BestCheat.Safe && answer.BestCheat.Unspread)
	assert.Greater(t, answer.NoConsensus.Low, 0.99)
	assert.Greater(t, answer.SafeQ.Low, 10)
}

func TestEpsilonSetsWhatIsSafe(t *testing.T) {
	req := Request{Config: withCoalition(16, 1), Epsilon: new(0.01)}
	answer, err := Solve(t.Context(), req)
	require.NoError(t, err)
	assert.False(t, answer.Unsafe())
	assert.True(t, solve(t, req.Config, 0).Unsafe(), "its excess of about 0.007 is above 1/256")

	req.Epsilon = new(-1.0)
	_, err = Solve(t.Context(), req)
	assert.ErrorContains(t, err, "out of range")
}

func TestNoSafetyWithoutACeiling(t *testing.T) {
	assert.Nil(t, solve(t, withCoalition(16, 0), 0).Safety)

	cfg := withCoalition(16, 1)
	cfg.Verify = model.Paper
	answer := solve(t, cfg, 0)
	assert.Nil(t, answer.Safety)
	assert.Contains(t, answer.NoCeiling, "all four checks")
}

func TestTieBreakMatchesReference(t *testing.T) {
	rows := reference.Load(t).TieBreak
	require.NotEmpty(t, rows)
	for _, row := range rows {
		cfg := row.Config()
		cfg.TieBreak = true
		answer := solve(t, cfg, 0)
		assertTight(t, row.Failure.Value+row.Split.Value, answer.NoConsensus, row.Instance)
		assert.Zero(t, answer.Tie)
		assert.Zero(t, answer.TieFloor)
	}
}

func TestTieBreakLiftsTheFloorButFavoursMembers(t *testing.T) {
	cfg := withCoalition(100, 1)
	cfg.M, cfg.TieBreak = 1, true
	answer := solve(t, cfg, leastRisk)
	assert.False(t, answer.Unmet())
	assert.True(t, answer.Unsafe(), "with m = 1 agent 1 always wins")
	assert.Equal(t, 1.0, answer.Coalition.LateCommit.GainAtMost)

	_, err := Solve(t.Context(), Request{Config: cfg, Risk: leastRisk / 10})
	assert.ErrorContains(t, err, "too small to resolve")
}

func TestCrashesAreRefused(t *testing.T) {
	cfg := model.Default(6)
	cfg.Crash = 0.1
	_, err := Solve(t.Context(), Request{Config: cfg})
	assert.ErrorContains(t, err, "-crash")
	assert.ErrorContains(t, err, "check sweep")
}

// The scans are longest when nearly every coalition is safe under sealing.
func BenchmarkSafetyAtAMillion(b *testing.B) {
	cfg := withCoalition(1_000_000, 10_000)
	cfg.Q = maxQ
	for b.Loop() {
		b.ReportMetric(float64(solve(b, cfg, 0).Sealed.SafeCoalition), "members")
	}
}
