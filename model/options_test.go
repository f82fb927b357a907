package model_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

func TestTheTieBreakPrefersTheLowerLabel(t *testing.T) {
	cfg := three
	cfg.TieBreak = true
	choices := drawing(4, 4, 3).peer(model.FindMin, 1, 1, 2).peer(model.FindMin, 1, 2, 1).peer(model.FindMin, 1, 3, 1)
	onBoth(t, cfg, model.Rules{}, nil, choices, func(x *model.Execution, _ []model.Message) {
		assert.Equal(t, []model.Agent{1, 1, 3}, owners(x))
	})
}

func TestASealedListShowsOnlyWhomItIsFor(t *testing.T) {
	cfg := three
	cfg.Sealed = true
	copycat := strategy.New("copycat", func(c *model.Coalition) model.Moves {
		return model.Moves{After: func(phase model.Phase, _ model.Round) {
			if in, known := c.Declared(2); known && phase == model.Commitment {
				c.Intend(1, in)
			}
		}}
	})
	choices := staged{}.vote(1, 2, 3, 4).vote(2, 2, 1, 5).peer(model.Commitment, 1, 1, 2)
	onBoth(t, cfg, model.Rules{}, copycat, choices, func(x *model.Execution, _ []model.Message) {
		assert.Equal(t, []model.Vote{{Voter: 1, Round: 2}, {Voter: 2, Round: 2, Value: 5}}, x.Own(1).Votes())
	})
}

func peersOf(t *testing.T, n int, g *model.Graph) (all [][]model.Agent) {
	t.Helper()
	x := execution(t, model.Config{N: n, Q: 1, M: 1, Graph: g}, model.Rules{})
	for _, u := range x.Active() {
		all = append(all, slices.Collect(x.Peers(u)))
		for _, v := range x.Active() {
			require.Equal(t, slices.Contains(all[u-1], v), x.Linked(v, u))
		}
	}
	return all
}

// Saved files name these graphs and do not list them, so none may ever change.
func TestNamedGraphs(t *testing.T) {
	for _, c := range []struct {
		name string
		n    int
		want string
	}{
		{"complete", 3, "[[1 2 3] [1 2 3] [1 2 3]]"},
		{"ring", 2, "[[1 2] [1 2]]"},
		{"ring", 4, "[[1 2 4] [1 2 3] [2 3 4] [1 3 4]]"},
		{"star", 4, "[[1 2 3 4] [1 2] [1 3] [1 4]]"},
		{"torus", 8, "[[1 2 4 5] [1 2 3 6] [2 3 4 7] [1 3 4 8] [1 5 6 8] [2 5 6 7] [3 6 7 8] [4 5 7 8]]"},
		{"hypercube", 8, "[[1 2 3 5] [1 2 4 6] [1 3 4 7] [2 3 4 8] [1 5 6 7] [2 5 6 8] [3 5 7 8] [4 6 7 8]]"},
		{"regular:3", 8, "[[1 2 3 5] [1 2 6 7] [1 3 7 8] [4 5 6 8] [1 4 5 7] [2 4 6 8] [2 3 5 7] [3 4 6 8]]"},
	} {
		assert.Equal(t, c.want, fmt.Sprint(peersOf(t, c.n, &model.Graph{Name: c.name})), c.name)
	}
	assert.Equal(t, "[[1 3] [2] [1 3]]", fmt.Sprint(peersOf(t, 3, &model.Graph{Name: "ring", Edges: model.Edges{{3, 1}, {1, 3}, {2, 2}}})))
}

func TestRegularGraphsAreRegularAndConnected(t *testing.T) {
	for n := 4; n <= 40; n++ {
		for degree := 2 + n%2*2; degree < min(n, 7); degree += 1 + n%2 {
			peers := peersOf(t, n, &model.Graph{Name: fmt.Sprint("regular:", degree)})
			reached := []model.Agent{1}
			for i := 0; i < len(reached); i++ {
				require.Len(t, peers[reached[i]-1], degree+1)
				for _, v := range peers[reached[i]-1] {
					if !slices.Contains(reached, v) {
						reached = append(reached, v)
					}
				}
			}
			assert.Len(t, reached, n, "degree %d", degree)
		}
	}
}

func TestOnAGraphOnlyNeighboursMeet(t *testing.T) {
	cfg := model.Config{N: 9, Q: 4, M: 50, Faulty: 1, Coalition: 3, Graph: &model.Graph{Name: "ring"}, Loss: 0.1}
	strategies, err := strategy.Parse("all", cfg)
	require.NoError(t, err)
	for i, s := range append(strategies, nil, chaos, chaos, chaos, chaos) {
		onBoth(t, cfg, model.Rules{}, s, &model.Random{Seed: uint64(i)}, func(_ *model.Execution, messages []model.Message) {
			for _, m := range messages {
				assert.Contains(t, []model.Agent{0, 1, 8}, (m.From-m.To+9)%9)
			}
		})
	}
	far := strategy.New("far", func(c *model.Coalition) model.Moves { c.Pull(1, 5); return model.Moves{} })
	assert.ErrorContains(t, execution(t, cfg, model.Rules{}).Run(t.Context(), far, &model.Random{}), "not its neighbour")
}

func TestEachMessageIsLostOnItsOwn(t *testing.T) {
	cfg := model.Config{N: 10, Q: 500, M: 50, Loss: 0.3}
	onBoth(t, cfg, model.Rules{}, nil, &model.Random{}, func(_ *model.Execution, messages []model.Message) {
		var sent, lost [3]float64
		for _, m := range messages {
			if m.From == m.To {
				require.False(t, m.Lost)
			} else if sent[m.Kind]++; m.Lost {
				lost[m.Kind]++
			}
		}
		for kind := range sent {
			assert.InDelta(t, 0.3, lost[kind]/sent[kind], 0.02)
		}
		assert.Equal(t, sent[model.Pull]-lost[model.Pull], sent[model.Answer], "only a pull that arrives is answered")
	})
}

func (s staged) lose(phase model.Phase, round model.Round, u model.Agent, slot model.Slot) staged {
	s[model.Address{Phase: phase, Round: round, Agent: u, Slot: slot}] = math.MaxUint64
	return s
}

func TestWhatALossDoes(t *testing.T) {
	cfg := three
	cfg.Loss = 0.001
	// Agent 2 votes for agent 1, which wins, and agent 3 pulls both of them.
	scene := func() staged {
		return drawing(1, 6, 7).vote(2, 2, 1, 1).spreading().peer(model.Commitment, 1, 3, 1).peer(model.Commitment, 2, 3, 2).peer(model.Commitment, 1, 1, 3)
	}
	for name, c := range map[string]struct {
		choices staged
		caught  model.Checks // at agent 3
		good    bool
	}{
		"nothing":                   {scene(), 0, true},
		"a pull of a bystander":     {scene().lose(model.Commitment, 1, 1, model.LossSlot), 0, true},
		"a vote for the winner":     {scene().lose(model.Voting, 2, 2, model.LossSlot), model.Omissions, false},
		"a pull of its voter":       {scene().lose(model.Commitment, 2, 3, model.LossSlot), model.Votes, false},
		"the winner's answer":       {scene().lose(model.Commitment, 1, 3, model.AnswerLossSlot), model.Votes | model.Owner, false},
		"the answer in Find-Min":    {scene().lose(model.FindMin, 2, 3, model.AnswerLossSlot), 0, false},
		"a message to itself never": {scene().lose(model.Voting, 1, 1, model.LossSlot), 0, true},
	} {
		onBoth(t, cfg, model.Rules{}, nil, c.choices, func(x *model.Execution, _ []model.Message) {
			facts := new(properties.Judge).Facts(x)
			assert.Equal(t, c.caught, x.Decision(3).Caught, name)
			assert.Equal(t, c.good, facts.Good, name)
			assert.Empty(t, facts.Violated(), name)
		})
	}
}

func TestALostAnswerDeclaresNothing(t *testing.T) {
	cfg := three
	cfg.Loss = 0.5
	twoFaced := strategy.New("two-faced", func(c *model.Coalition) model.Moves {
		return model.Moves{Declare: func(member, asker model.Agent) model.Intention {
			return c.Intention(member).With(1, model.Ballot{To: asker, Value: 9})
		}}
	})
	choices := staged{}.peer(model.Commitment, 1, 2, 1).lose(model.Commitment, 1, 2, model.AnswerLossSlot)
	onBoth(t, cfg, model.Rules{}, twoFaced, choices, func(x *model.Execution, _ []model.Message) { assert.False(t, x.Audited(1)) })
	onBoth(t, cfg, model.Rules{}, twoFaced, choices.peer(model.Commitment, 2, 3, 1), func(x *model.Execution, _ []model.Message) {
		assert.True(t, x.Audited(1))
		assert.Contains(t, x.Declared(3), model.Vote{Voter: 1, Round: 1, Value: 9})
		assert.Len(t, x.Declared(2), 2)
	})
}
