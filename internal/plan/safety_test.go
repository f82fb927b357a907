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

	cfg.Colors = []model.Group{{Name: "red", Count: 500}, {Name: "blue", Count: 500}}
	assert.Equal(t, answer.Safety, solve(t, cfg, 0).Safety, "the coalition alone has its colour")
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

func TestOtherOptionsAreRefused(t *testing.T) {
	lossy, ring := model.Default(6), model.Default(6)
	lossy.Loss, ring.Graph = 0.1, &model.Graph{Name: "ring"}
	for flag, cfg := range map[string]model.Config{"-loss": lossy, "-graph": ring} {
		_, err := Solve(t.Context(), Request{Config: cfg})
		assert.ErrorContains(t, err, flag)
		assert.ErrorContains(t, err, "check sweep")
	}
}

// The scans are longest when nearly every coalition is safe under sealing.
func BenchmarkSafetyAtAMillion(b *testing.B) {
	cfg := withCoalition(1_000_000, 10_000)
	cfg.Q = maxQ
	for b.Loop() {
		b.ReportMetric(float64(solve(b, cfg, 0).Sealed.SafeCoalition), "members")
	}
}
