package trials

import (
	"cmp"
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/testutil/planted"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

func protocol(t *testing.T, in reference.Instance, rules model.Rules) *model.Protocol {
	t.Helper()
	p, err := model.New(in.Config(), rules)
	require.NoError(t, err)
	return p
}

func TestEachTrialIsRunOnceOrNotReported(t *testing.T) {
	for _, stopAt := range []float64{0.5, 2} {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var visited int64
		var done Spans
		task := Task{Protocol: protocol(t, reference.Instance{N: 4}, model.Rules{}), Todo: Spans{{3, 500}, {700, 1001}}}
		task.Block = func() (Visit, func(Span) error) {
			var trials Spans
			visit := func(trial int64, _ *model.Execution, _ properties.Facts) {
				trials = append(trials, Span{trial, trial + 1})
			}
			end := func(block Span) error {
				assert.Equal(t, Spans{block}.Union(nil), trials.Union(nil))
				visited += trials.Size()
				done = done.Union(trials)
				return nil
			}
			return visit, end
		}
		err := Run(ctx, 3, []Task{task}, func(share float64) {
			if share > stopAt {
				cancel()
			}
		})
		assert.Equal(t, done.Size(), visited)
		if stopAt < 1 {
			assert.ErrorIs(t, err, context.Canceled)
		} else {
			assert.NoError(t, err)
			assert.Equal(t, task.Todo, done)
		}
	}
}

func TestTheMeterCountsEveryMessage(t *testing.T) {
	for _, in := range []reference.Instance{{N: 9, Q: 12}, {N: 12, Q: 3, M: 5, Sealed: true}, {N: 20, Q: 25, Faulty: 6}} {
		byRound, err := Costs(t.Context(), protocol(t, in, model.Rules{}), 1, Span{0, 20})
		require.NoError(t, err)
		in.Loss = 1e-18 // loses nothing, but is metered message by message
		byMessage, err := Costs(t.Context(), protocol(t, in, model.Rules{}), 1, Span{0, 20})
		require.NoError(t, err)
		assert.Equal(t, byMessage, byRound)
	}
}

func TestATrialAllocatesNothing(t *testing.T) {
	small := reference.Instance{N: 6, Coalition: 1}
	large := reference.Instance{N: 100, Faulty: 20, Colors: []int{20, 60}}
	for _, p := range []*model.Protocol{protocol(t, small, model.Rules{}), protocol(t, large, model.Rules{}), alarmed(t, small)} {
		x, judge, choices, counts := model.NewExecution(p), new(properties.Judge), Choices(1, nil, 0), measure.NewCounts()
		var err error
		trials := func() {
			for range 1000 {
				choices.Trial++
				err = cmp.Or(err, x.Run(t.Context(), nil, choices))
				measure.Count(counts, p, x, judge.Facts(x))
			}
		}
		trials() // until the buffers have their size
		assert.Zero(t, testing.AllocsPerRun(2, trials))
		require.NoError(t, err)
	}
}

func TestTheEnginesAgree(t *testing.T) {
	compare := func(in reference.Instance, rules model.Rules, names string) {
		p := protocol(t, in, rules)
		strategies, err := strategy.Parse(names, p.Config())
		require.NoError(t, err)
		assert.NoError(t, Compare(t.Context(), p, rules, append(strategies, nil), 1, Span{0, 1000}), "%+v", in)
	}
	compare(reference.Instance{N: 2, Coalition: 1}, model.Rules{}, "all")
	compare(reference.Instance{N: 20, Faulty: 15, Coalition: 4, Colors: []int{1, 1, 3}, Sealed: true}, model.Rules{}, "all")
	compare(reference.Instance{N: 100_000, Faulty: 99_998, Coalition: 1, Colors: []int{1, 1}}, model.Rules{}, "ghost")
	for _, bug := range planted.Bugs {
		compare(reference.Instance{N: 7, Faulty: 1, Coalition: 2}, bug.Rules, "alter,impersonate")
	}
}

// A strategy that counts its runs stands in for an edit to one engine: every third is on the definition.
func TestOneMissingMessageIsNoticed(t *testing.T) {
	for _, in := range []reference.Instance{{N: 6, Coalition: 1}, {N: 200, Coalition: 1}} {
		p := protocol(t, in, model.Rules{})
		for _, phase := range []model.Phase{model.Voting, model.FindMin, model.Coherence} {
			for _, round := range []model.Round{1, model.Round(p.Config().Q)} {
				runs := 0
				edited := strategy.New("edited", func(c *model.Coalition) model.Moves {
					runs++
					return model.Moves{Before: func(now model.Phase, r model.Round) {
						if runs%3 == 0 && now == phase && r == round {
							c.Idle(1)
						}
					}}
				})
				err := Compare(t.Context(), p, model.Rules{}, []model.Strategy{edited}, 1, Span{0, 1000})
				assert.True(t, errors.Is(err, ErrDiffer), "n = %d, %v round %d: %v", in.N, phase, round, err)
			}
		}
	}
}
