package model_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/chance"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

var obedient = strategy.New("obedient", func(*model.Coalition) model.Moves { return model.Moves{} })

func TestCrashesAreUniformAndFinal(t *testing.T) {
	const (
		members = 100
		honest  = 10_000
		rounds  = 8
	)
	for _, rate := range []float64{0.4, 1} {
		cfg := model.Config{N: members + honest, Q: rounds / 4, M: 10, Coalition: members, Crash: rate}
		x := execution(t, cfg, model.Rules{})
		var downAfter []int
		x.Observer.Round = func(model.Phase, model.Round) {
			down := 0
			for _, u := range x.Active() {
				if x.Decision(u).Crashed {
					require.True(t, x.IsHonest(u))
					down++
				}
			}
			downAfter = append(downAfter, down)
		}
		x.Observer.Message = func(m model.Message) {
			if x.Decision(m.From).Crashed {
				t.Fatalf("agent %d sends after it has crashed", m.From)
			}
		}
		require.NoError(t, x.Run(t.Context(), obedient, &model.Random{}))

		require.Len(t, downAfter, rounds)
		earlier := 0
		for _, down := range downAfter {
			assert.InEpsilon(t, rate*honest/rounds, down-earlier, 0.15) // above 3 standard deviations
			earlier = down
		}
		assert.InDelta(t, rate*honest, earlier, 150)
		assert.Equal(t, rate == 1, earlier == honest)
	}
}

// crash stops an agent before the second round of a phase.
func (s staged) crash(phase model.Phase, u model.Agent) staged {
	s[model.Address{Phase: phase, Round: 2, Agent: u, Slot: model.CrashSlot}] = chance.Bound - 1
	return s
}

func factsOf(t *testing.T, s model.Strategy, choices staged) (*model.Execution, properties.Facts) {
	t.Helper()
	cfg := three
	cfg.Crash = 0.001
	x := execution(t, cfg, model.Rules{})
	require.NoError(t, x.Run(t.Context(), s, choices))
	return x, new(properties.Judge).Facts(x)
}

func TestWhatACrashDoes(t *testing.T) {
	// Agent 2 votes for agent 1, which wins, and agent 3 pulls the list of agent 2.
	scene := func() staged {
		return drawing(1, 6, 7).vote(2, 2, 1, 1).spreading().peer(model.Commitment, 1, 3, 2)
	}
	_, facts := factsOf(t, nil, scene())
	require.True(t, facts.Good)

	x, facts := factsOf(t, nil, scene().crash(model.Voting, 2))
	assert.Equal(t, model.Omissions, x.Decision(3).Caught, "a declared vote is never sent")
	assert.Equal(t, model.Decision{Crashed: true}, x.Decision(2))
	assert.Zero(t, x.Own(2).Owner)
	assert.True(t, facts.Failed && facts.Misled)
	assert.Empty(t, facts.Violated())

	_, facts = factsOf(t, nil, scene().crash(model.Voting, 2).crash(model.Coherence, 3))
	assert.True(t, facts.Consensus(), "the only agent that would fail does not count")
	assert.False(t, facts.WinnerCrashed)

	_, facts = factsOf(t, nil, scene().crash(model.Coherence, 1))
	assert.Equal(t, model.Color(1), facts.Winner)
	assert.True(t, facts.WinnerCrashed)
	assert.False(t, facts.Good)

	_, facts = factsOf(t, nil, scene().crash(model.Coherence, 1).crash(model.Coherence, 2).crash(model.Coherence, 3))
	assert.True(t, facts.Failed)
	assert.False(t, facts.Misled)
	assert.Empty(t, facts.Violated())
}

func TestThePremisesCountOnlyThoseThatStayUp(t *testing.T) {
	// Only agent 3 pulls agent 1 in Commitment, and only agent 3 misses the minimum.
	scene := func() staged {
		s := drawing(1, 6, 7)
		s.peer(model.Commitment, 1, 2, 2).peer(model.Commitment, 2, 2, 3)
		s.peer(model.Commitment, 1, 3, 1).peer(model.Commitment, 2, 3, 1)
		for round := model.Round(1); round <= 2; round++ {
			s.peer(model.FindMin, round, 2, 1).peer(model.FindMin, round, 3, 3)
			for u := model.Agent(1); u <= 3; u++ {
				s.peer(model.Coherence, round, u, u)
			}
		}
		return s
	}
	_, facts := factsOf(t, obedient, scene())
	assert.True(t, facts.Audited)
	assert.False(t, facts.Coherent)

	_, facts = factsOf(t, obedient, scene().crash(model.Coherence, 3))
	assert.False(t, facts.Audited)
	assert.True(t, facts.Coherent)
	assert.Equal(t, 1, facts.Convinced)
}
