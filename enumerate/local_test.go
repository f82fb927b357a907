package enumerate_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func TestReferenceValuesOfTheLocalFigures(t *testing.T) {
	values := reference.LoadLocal(t)
	require.NotEmpty(t, values)
	for _, want := range values {
		for _, r := range both(t, properties.Job{Config: want.Config()}) {
			assert.Equal(t, want.Misled.Exact, r.Local.Misled.Exact.String())
			assert.Equal(t, want.Disagreement.Exact, r.Local.Disagreement.Exact.String())
		}
	}
}

// assertLocalWithin takes bounds or fractions, which may be so far from the counted figures.
func assertLocalWithin(t *testing.T, counted, bounded *properties.Result, width float64) {
	t.Helper()
	for _, name := range []string{"misled", "disagreement"} {
		want, got := rates(counted)[name], rates(bounded)[name]
		assert.LessOrEqual(t, got.Low, want.Value, name)
		assert.GreaterOrEqual(t, got.High, want.Value, name)
		assert.InDelta(t, got.Low, got.High, width, name)
	}
}

func TestTheAlarmChangesOnlyTheLocalFigures(t *testing.T) {
	// An alarm takes a round to be raised, unless Verification has raised it.
	cells := []cell{
		{model.Config{N: 2, Q: 2, M: 2, Coalition: 1, Verify: model.Strict}, "drop-all"},
		{model.Config{N: 3, Q: 2, M: 1, Colors: colors(2, 1), TieBreak: true}, ""},
	}
	if *whole {
		cells = append(cells,
			cell{model.Config{N: 3, Q: 2, M: 2}, ""},
			cell{model.Config{N: 3, Q: 2, M: 1, Coalition: 1, Verify: model.Strict}, "invent"},
			cell{model.Config{N: 3, Q: 3, M: 2, Faulty: 1, TieBreak: true}, ""},
		)
	}
	for _, c := range cells {
		t.Run(c.String(), func(t *testing.T) {
			without := check(t, c.job(t))
			c.Alarm = true
			reduced, counted := check(t, c.job(t)), unreduced(t, c.job(t))
			assert.Contains(t, counted.Property(properties.Termination).Detail, "merging")
			assert.Equal(t, outcomeFractions(without), outcomeFractions(reduced))
			assert.Equal(t, outcomeFractions(without), outcomeFractions(counted))
			assert.True(t, reduced.Local.Misled.Bounded)
			assertLocalWithin(t, counted, reduced, 1e-15)
			// An alarm adds nothing unless two agents share a certificate, and a third has another.
			if c.Active() > 2 && (c.M > 1 || c.TieBreak) {
				assert.Less(t, reduced.Local.Misled.High, without.Local.Misled.Low)
			}
			assertGainsWithin(t, counted, reduced)
		})
	}
}

func TestSamplingAgreesOnTheAlarm(t *testing.T) {
	for _, cfg := range []model.Config{
		{N: 6, Q: 3, M: 3, Alarm: true},
		{N: 7, Q: 2, M: 2, Faulty: 1, Colors: colors(3, 2, 1), TieBreak: true, Alarm: true},
	} {
		job := properties.Job{Config: cfg}
		agree(t, check(t, job), sampled(t, job))
	}
}

func TestAnAttacksLocalFiguresAreMarkedAsSampled(t *testing.T) {
	cfg := model.Default(3)
	r := check(t, properties.Job{Config: cfg, Strategies: parse(t, "invent", cfg)})
	local := r.Attacks[0].Local
	assert.True(t, local.Misled.Sampled())
	assert.Positive(t, local.Convinced.Trials)
}

func TestTwoLeadersGetATrace(t *testing.T) {
	for _, alarm := range []bool{false, true} {
		r := check(t, properties.Job{Config: model.Config{N: 3, Q: 2, M: 3, Alarm: alarm}, Out: t.TempDir()})
		last := r.Witnesses[len(r.Witnesses)-1]
		require.Equal(t, properties.Disagreement, last.Risk)
		trace, err := counterexamples.Load(last.Trace)
		require.NoError(t, err)
		facts, err := trace.Replay(t.Context(), model.Rules{})
		require.NoError(t, err)
		assert.True(t, facts.TwoLeaders)
	}
}

func TestResendingIsALowerLoss(t *testing.T) {
	once := model.Config{N: 2, Q: 1, M: 2, Loss: 0.09}
	twice := model.Config{N: 2, Q: 1, M: 2, Loss: 0.3, Resend: 2}
	assert.Equal(t, fractions(check(t, properties.Job{Config: once})), fractions(check(t, properties.Job{Config: twice})))

	twice.Resend = 19
	assert.ErrorContains(t, enumerate.Validate(properties.Job{Config: twice}), "too many digits")
}

func TestCrashesAreDeclined(t *testing.T) {
	err := enumerate.Validate(properties.Job{Config: model.Config{N: 2, Q: 1, M: 2, Crash: 0.1}})
	assert.ErrorContains(t, err, "-crash cannot be enumerated: sample instead")
}
