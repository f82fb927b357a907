package premises_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// That an edited model is caught is shown by package mutants.
func TestTheModelIsAsAssumed(t *testing.T) {
	colors := []model.Group{{Name: "a", Count: 3}, {Name: "b", Count: 2}}
	for _, cfg := range []model.Config{
		{N: 2, Q: 1, M: 1, Coalition: 1, Verify: model.Strict},
		{N: 2, Q: 1, M: 2, Faulty: 1, Alarm: true},
		{N: 5, Q: 3, M: 4, Coalition: 1, Verify: model.Strict, Alarm: true},
		{N: 3, Q: 40, M: 2, Coalition: 2, Verify: model.Paper, Sealed: true},
		{N: 7, Q: 3, M: 1 << 63, Coalition: 2, Faulty: 2, FaultySet: []model.Agent{1, 4}, Colors: colors, Verify: model.Strict, TieBreak: true},
		{N: 90, Q: 2, M: 1000, Coalition: 1, Faulty: 85, Colors: colors, Verify: model.Owner},
	} {
		found, err := premises.Examine(t.Context(), properties.Job{Config: cfg})
		require.NoError(t, err)
		want := premises.Findings{Behavior: premises.Behavior{ByLabel: cfg.TieBreak, RejectsTied: true, RejectsUntied: true}}
		want.Scope = map[int]string{7: "on 254 of the sums", 90: "with 4 of the faulty agents"}[cfg.N]
		assert.Equal(t, want, found, "%+v", cfg)
	}
}

func TestManyAgentsAreExaminedAtOnce(t *testing.T) {
	colors := []model.Group{{Name: "a", Count: 9}, {Name: "b", Count: 12}}
	for _, cfg := range []model.Config{
		{N: 17, Q: 1, M: 1, Coalition: 16, Verify: model.Owner, TieBreak: true, Alarm: true},
		{N: 18, Q: 12, M: 2, Alarm: true},
		{N: 60, Q: 3, M: 1 << 63, Faulty: 39, Coalition: 5, Colors: colors, Verify: model.Strict, Sealed: true},
		{N: 200, Q: 4, M: 999, Faulty: 1, FaultySet: []model.Agent{1}, Coalition: 1, Verify: model.Paper, Alarm: true},
	} {
		var reported []float64
		progress := func(done float64) { reported = append(reported, done) }
		found, err := premises.Examine(t.Context(), properties.Job{Config: cfg, Progress: progress})
		require.NoError(t, err)
		assert.Empty(t, found.Mismatch+found.Tally, "%+v", cfg)
		assert.Contains(t, found.Scope, "on every agent in every round, though not with every peer")
		assert.NotEmpty(t, reported)
		assert.IsIncreasing(t, reported)
	}
}

func TestAnInterruptedExaminationFindsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	job := properties.Job{Config: model.Default(100), Progress: func(float64) { cancel() }}
	found, err := premises.Examine(ctx, job)
	assert.ErrorIs(t, err, context.Canceled)
	assert.Empty(t, found.Mismatch)
}

func TestALargeInstanceIsExaminedOnASmallOne(t *testing.T) {
	cfg := model.Default(1_000_000)
	cfg.Faulty, cfg.Coalition, cfg.Sealed = 1000, 5000, true
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	mismatch, err := premises.ExamineQuickly(t.Context(), p)
	require.NoError(t, err)
	assert.Empty(t, mismatch)
}

func TestTheSurveyFindsWhatAMissingCheckLetsThrough(t *testing.T) {
	for verify, want := range map[model.Checks]string{
		model.Strict:                    "",
		model.Strict &^ model.Omissions: "a certificate passes Verification although it lacks a declared vote",
	} {
		cfg := model.Default(100)
		cfg.Q, cfg.Verify = 2, verify
		p, err := model.New(cfg, model.Rules{})
		require.NoError(t, err)
		mismatch, err := premises.ExamineForgeries(t.Context(), p)
		require.NoError(t, err)
		assert.Equal(t, want, mismatch)
	}
}

func TestANetworkIsDeclined(t *testing.T) {
	_, err := premises.Examine(t.Context(), properties.Job{Config: model.Config{N: 3, Q: 1, M: 2, Loss: 0.5}})
	assert.ErrorContains(t, err, "does not model -loss")
}
