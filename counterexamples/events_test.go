package counterexamples_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

const crashRow = `"before"`

func TestShrinkLeavesOnlyTheCrashThatMatters(t *testing.T) {
	// A list of edges keeps its n, so there the crashes must be dropped one by one.
	listed := &model.Graph{Name: "listed"}
	for u := model.Agent(1); u <= 8; u++ {
		listed.Edges = append(listed.Edges, [2]model.Agent{u, u%8 + 1}, [2]model.Agent{u, (u+2)%8 + 1})
	}
	for _, cfg := range []model.Config{
		{N: 100, Q: 19, M: 1_000_000, Verify: model.Strict, Crash: 0.3},
		{N: 8, Q: 12, M: 1000, Verify: model.Strict, Crash: 0.5, Graph: listed},
	} {
		c := counterexamples.Case{Config: cfg}
		for seed := uint64(0); ; seed++ {
			require.Less(t, seed, uint64(100))
			c.Choices = &model.Random{Seed: seed}
			whole, err := counterexamples.Record(t.Context(), c)
			require.NoError(t, err)
			if replay(t, whole).Caught != 0 && strings.Count(saved(t, whole), crashRow) > 2 {
				break
			}
		}
		trace, err := counterexamples.Shrink(t.Context(), c, properties.Failure)
		require.NoError(t, err)
		assert.Equal(t, 1, strings.Count(saved(t, trace), crashRow))
		assert.NotZero(t, replay(t, trace).Caught)
	}
}

// No check stops this, as the only agent that could object is gone.
func TestTheCertificateOfACrashedAgentCanBeRecoloured(t *testing.T) {
	cfg := model.Default(10)
	cfg.Crash = 1e-6
	c := counterexamples.Case{Config: cfg, Strategy: named(t, "recolor", cfg)[0]}
	trace, err := counterexamples.Shrink(t.Context(), c, properties.Forgery)
	require.NoError(t, err)
	assert.Equal(t, 1, strings.Count(saved(t, trace), crashRow))
	facts := replay(t, trace)
	assert.Equal(t, properties.Impersonation, facts.Accepted)
	assert.Equal(t, []properties.Name{properties.Forgery}, facts.Violated())
	assert.False(t, facts.WinnerCrashed, "the member wins")

	trace.Config.Crash = 0
	assert.Empty(t, replay(t, trace).Violated())
}

func TestATheftNeedsNoMemberToCrash(t *testing.T) {
	cfg := model.Default(4)
	cfg.Q = 2
	cfg.Crash = 0.3
	c := counterexamples.Case{Config: cfg, Strategy: named(t, "follow", cfg)[0]}
	_, err := counterexamples.Shrink(t.Context(), c, properties.Stolen)
	assert.ErrorIs(t, err, counterexamples.ErrNotShown)
}

func TestDamagedCrashesNameTheirCause(t *testing.T) {
	good := read(t, "known/crash-forgery.json")
	const row = `{"agent":3,"before":"find_min","round":2}`
	for cause, edit := range map[string][2]string{
		"has no crashes":          {`"crash": 0.1`, `"crash": 0`},
		"crash rate of 2":         {`"crash": 0.1`, `"crash": 2`},
		"agent 1 cannot crash":    {`"agent":3,"before"`, `"agent":1,"before"`},
		"agent 9 cannot crash":    {`"agent":3,"before"`, `"agent":9,"before"`},
		"unknown phase":           {`"before":"find_min"`, `"before":"lunch"`},
		"round 4 is out of range": {`"round":2}`, `"round":4}`},
		"crashes twice":           {row, row + "," + row},
	} {
		require.Contains(t, good, edit[0])
		_, err := counterexamples.Parse([]byte(strings.Replace(good, edit[0], edit[1], 1)))
		assert.ErrorContains(t, err, cause)
	}
}
