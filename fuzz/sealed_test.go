package fuzz

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// revalued is some choices with other votes for the honest agents.
type revalued struct {
	model.Choices
	*model.Protocol
	other model.Random
}

func (r *revalued) Choose(at model.Address, bound uint64) uint64 {
	if at.Slot == model.ValueSlot && r.IsHonest(at.Agent) {
		return r.other.Choose(at, bound)
	}
	return r.Choices.Choose(at, bound)
}

// sight plays a plan, and returns every list that it can see or pass on during Commitment.
func sight(t require.TestingT, x *model.Execution, p plan, choices model.Choices) (seen [][]model.Ballot) {
	spy := strategy.New("spy", func(c *model.Coalition) model.Moves {
		moves := p.Start(c)
		after, hear := moves.After, moves.Hear
		moves.After = func(phase model.Phase, round model.Round) {
			after(phase, round)
			for u := model.Agent(1); phase == model.Commitment && int(u) <= min(c.Config().N, 20); u++ {
				in, _ := c.Declared(u)
				seen = append(seen, in.Ballots())
			}
		}
		moves.Hear = func(m model.Message) {
			if m.Phase == model.Commitment {
				seen = append(seen, m.Intention.Ballots())
			}
			if hear != nil {
				hear(m)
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

// leaks reports whether, on either engine, the coalition's sight depends on the honest values.
func leaks(t require.TestingT, d draft, sealed bool) bool {
	c := d.execution(strict)
	c.Config.Sealed = sealed
	p, err := model.New(c.Config, model.Rules{})
	require.NoError(t, err)
	other := &revalued{c.Choices, p, model.Random{Seed: uint64(d.Seed), Trial: 1}}
	return c.Strategy != nil && slices.ContainsFunc([]*model.Execution{model.NewExecution(p), model.NewDefinition(p)}, func(x *model.Execution) bool {
		return !reflect.DeepEqual(sight(t, x, d.Plan, c.Choices), sight(t, x, d.Plan, other))
	})
}

func TestSealedListsShowTheSameWhateverTheValues(t *testing.T) {
	generator, open := drafts(true), 0
	for i := range 100 {
		if leaks(t, generator.Example(i), false) {
			open++
		}
	}
	require.Greater(t, open, 30, "the spy must see values that are not sealed")
	rapid.Check(t, func(t *rapid.T) { require.False(t, leaks(t, generator.Draw(t, "draft"), true)) })
}
