package model_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// anyInstance has no crashes, and no alarm.
var anyInstance = rapid.Custom(func(r *rapid.T) model.Config {
	return model.Config{
		N:         rapid.IntRange(4, 9).Draw(r, "n"),
		Q:         rapid.IntRange(1, 6).Draw(r, "q"),
		M:         rapid.SampledFrom([]model.Residue{1000, 5, 1}).Draw(r, "m"),
		Faulty:    rapid.IntRange(0, 1).Draw(r, "faulty"),
		Coalition: rapid.IntRange(1, 2).Draw(r, "t"),
		Verify:    rapid.SampledFrom([]model.Checks{model.Strict, model.Paper, 0}).Draw(r, "checks"),
		Sealed:    rapid.Bool().Draw(r, "sealed"),
		TieBreak:  rapid.Bool().Draw(r, "tie-break"),
		Loss:      rapid.SampledFrom([]float64{0, 0, 0.02, 0.3}).Draw(r, "loss"),
		Graph:     rapid.SampledFrom([]*model.Graph{nil, nil, {Name: "ring"}, {Name: "star"}}).Draw(r, "graph"),
	}
})

func TestTheAlarmOnlySpreadsAFailure(t *testing.T) {
	warned := 0
	rapid.Check(t, func(r *rapid.T) {
		cfg := anyInstance.Draw(r, "instance")
		without := execution(t, cfg, model.Rules{})
		cfg.Alarm = true
		with := execution(t, cfg, model.Rules{})
		strategies, err := strategy.Parse("all", cfg)
		require.NoError(r, err)
		choices := &model.Random{Seed: rapid.Uint64().Draw(r, "seed")}

		for _, s := range append(strategies, nil, chaos) {
			require.NoError(r, without.Run(t.Context(), s, choices))
			require.NoError(r, with.Run(t.Context(), s, choices))
			before := new(properties.Judge).Facts(without)
			after := new(properties.Judge).Facts(with)
			require.Equal(r, before.Failed, after.Failed)
			require.Equal(r, before.Split, after.Split)
			require.Equal(r, before.Winner, after.Winner)
			require.Equal(r, before.Accepted, after.Accepted)
			if s != nil && s.Name() == chaos.Name() {
				continue // what it pushes depends on what it hears, and it may hear an alarm
			}
			for _, u := range with.Honest() {
				if with.Decision(u).Decided {
					require.Equal(r, without.Decision(u), with.Decision(u))
				} else if without.Decision(u).Decided {
					warned++
				}
			}
		}
	})
	assert.Positive(t, warned, "no alarm had any effect")
}

func TestAnAlarmTravelsOneStepARound(t *testing.T) {
	cfg := model.Config{N: 4, Q: 2, M: 10, Verify: model.Strict, Alarm: true}
	// Agent 1 alone fails a check. It pushes to 2, which pushes to 3, which pushes to 4.
	rules := model.Rules{
		Recognize: func(own, _ *model.Certificate) model.Checks {
			if own.Owner == 1 {
				return model.Owner
			}
			return 0
		},
		Conflict: func(_, _ *model.Certificate) bool { return false },
	}
	choices := staged{}
	for u := model.Agent(1); u <= 3; u++ {
		choices.peer(model.Coherence, 1, u, u+1).peer(model.Coherence, 2, u, u+1)
	}
	onBoth(t, cfg, rules, nil, choices, func(x *model.Execution, _ []model.Message) {
		assert.Equal(t, model.Owner, x.Decision(1).Caught)
		assert.True(t, x.Decision(2).Clashed)
		assert.True(t, x.Decision(3).Clashed)
		assert.True(t, x.Decision(4).Decided)
	})
}

func TestResendingIsALowerLoss(t *testing.T) {
	resending := model.Config{N: 8, Q: 6, M: 100, Coalition: 2, Verify: model.Strict, Loss: 0.4, Resend: 3}
	once := resending
	once.Loss = 0.064
	once.Resend = 0
	require.Equal(t, once.Loss, resending.ResidualLoss())

	x := execution(t, resending, model.Rules{})
	y := execution(t, once, model.Rules{})
	for seed := range uint64(20) {
		for _, s := range []model.Strategy{nil, chaos} {
			require.NoError(t, x.Run(t.Context(), s, &model.Random{Seed: seed}))
			require.NoError(t, y.Run(t.Context(), s, &model.Random{Seed: seed}))
			require.Empty(t, hunt.Differ(x, y))
		}
	}
	assert.Positive(t, model.Config{Loss: 0.1, Resend: 1000}.ResidualLoss())
	assert.Zero(t, model.Config{Resend: 3}.ResidualLoss())
}
