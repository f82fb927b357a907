package fuzz

import (
	"context"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// maxWatched is how many agents' lists are looked at after each round.
const maxWatched = 20

// otherValues is some choices with other votes for the honest agents.
type otherValues struct {
	choices  model.Choices
	protocol *model.Protocol
	values   model.Random
}

func (o *otherValues) Choose(at model.Address, bound uint64) uint64 {
	if at.Slot == model.ValueSlot && o.protocol.IsHonest(at.Agent) {
		return o.values.Choose(at, bound)
	}
	return o.choices.Choose(at, bound)
}

// seenBallots plays a plan, and returns all that the members can see in
// Commitment, and all that they send before Find-Min.
func seenBallots(t require.TestingT, x *model.Execution, p plan, choices model.Choices) [][]model.Ballot {
	var seen [][]model.Ballot
	spy := strategy.New("spy", func(c *model.Coalition) model.Moves {
		planned := p.Start(c)
		moves := planned
		moves.After = func(phase model.Phase, round model.Round) {
			planned.After(phase, round)
			if phase != model.Commitment {
				return
			}
			for i := range model.Agent(min(c.Config().N, maxWatched)) {
				list, _ := c.Declared(i + 1)
				seen = append(seen, list.Ballots())
			}
		}
		moves.Hear = func(m model.Message) {
			if m.Phase == model.Commitment {
				seen = append(seen, m.Intention.Ballots())
			}
			if planned.Hear != nil {
				planned.Hear(m)
			}
		}
		return moves
	})
	x.Observer.Message = func(m model.Message) {
		if m.Phase <= model.Voting && x.IsMember(m.From) {
			seen = append(seen, m.Intention.Ballots(), []model.Ballot{{To: m.To, Value: m.Vote}})
		}
	}
	require.NoError(t, x.Run(context.Background(), spy, choices))
	return seen
}

// leaks reports whether what the coalition sees depends on the honest values, on the fast path or the definition.
func leaks(t require.TestingT, in input, sealed bool) bool {
	c := in.execution(strict)
	c.Config.Sealed = sealed
	p, err := model.New(c.Config, model.Rules{})
	require.NoError(t, err)
	if c.Strategy == nil {
		return false
	}
	changed := &otherValues{choices: c.Choices, protocol: p, values: model.Random{Seed: uint64(in.Seed), Trial: 1}}
	for _, x := range []*model.Execution{model.NewExecution(p), model.NewDefinition(p)} {
		first := seenBallots(t, x, in.Plan, c.Choices)
		second := seenBallots(t, x, in.Plan, changed)
		if !reflect.DeepEqual(first, second) {
			return true
		}
	}
	return false
}

func TestSealedListsShowTheSameWhateverTheValues(t *testing.T) {
	generator := inputs(true)
	leaksUnsealed := 0
	for i := range 100 {
		if leaks(t, generator.Example(i), false) {
			leaksUnsealed++
		}
	}
	require.Greater(t, leaksUnsealed, 30, "the spy must see values that are not sealed")
	rapid.Check(t, func(t *rapid.T) {
		require.False(t, leaks(t, generator.Draw(t, "input"), true))
	})
}
