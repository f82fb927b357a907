package fuzz

import (
	"reflect"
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
func sight(t *rapid.T, x *model.Execution, p plan, choices model.Choices) (seen [][]model.Ballot) {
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
	require.NoError(t, x.Run(t.Context(), spy, choices))
	return seen
}

func TestSealedListsShowTheSameWhateverTheValues(t *testing.T) {
	generator, showedWhenOpen := drafts(true), 0
	rapid.Check(t, func(t *rapid.T) {
		d := generator.Draw(t, "draft")
		c := d.execution(strict)
		for _, c.Config.Sealed = range []bool{true, false} {
			p, err := model.New(c.Config, model.Rules{})
			require.NoError(t, err)
			if c.Strategy == nil {
				return
			}
			other := &revalued{c.Choices, p, model.Random{Seed: uint64(d.Seed), Trial: 1}}
			for _, x := range []*model.Execution{model.NewExecution(p), model.NewDefinition(p)} {
				same := reflect.DeepEqual(sight(t, x, d.Plan, c.Choices), sight(t, x, d.Plan, other))
				if c.Config.Sealed {
					require.True(t, same, "an honest value shows through the seal")
				} else if !same {
					showedWhenOpen++
				}
			}
		}
	})
	require.Positive(t, showedWhenOpen, "the spy must see values that are not sealed")
}
