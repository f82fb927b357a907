package strategy_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

var instance = model.Config{
	N: 24, Q: 30, M: 1 << 40, Faulty: 2, Coalition: 3, Verify: model.Strict,
	Colors: []model.Group{{Name: "red", Count: 3}, {Name: "blue", Count: 19}},
}

func play(t *testing.T, cfg model.Config, name string, visit func(*model.Execution, properties.Facts)) {
	t.Helper()
	strategies, err := strategy.Parse(name, cfg)
	require.NoError(t, err)
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	x := model.NewExecution(p)
	for seed := range uint64(200) {
		require.NoError(t, x.Run(t.Context(), strategies[0], &model.Random{Seed: seed}))
		visit(x, new(properties.Judge).Facts(x))
	}
}

func TestEachForgerMakesItsOwnFlaw(t *testing.T) {
	for name, want := range map[string]struct {
		flaws  properties.Flaws
		caught model.Checks
	}{
		"lie-k":    {properties.WrongSum, model.Sum},
		"drop-all": {properties.OmittedVote, model.Omissions},
		"alter":    {properties.UndeclaredVote | properties.OmittedVote, model.Votes | model.Omissions},
		"invent":   {properties.UndeclaredVote, model.Votes},
		"ghost":    {properties.FaultyLabel | properties.OmittedVote, model.Owner | model.Omissions},
	} {
		play(t, instance, name, func(x *model.Execution, f properties.Facts) {
			assert.Equal(t, want.flaws, properties.FlawsOf(x, x.Held(3)), name)
			assert.Equal(t, want.caught, f.Caught, name)
			assert.True(t, x.Held(3).Equal(x.Held(1)) && x.Held(1).K == 0 && x.Held(1).Color == 1)
		})
	}
}

func TestWhatStopsTheOthers(t *testing.T) {
	for name, want := range map[string]properties.Outcome{
		"follow":      {},
		"recolor":     {Clashed: true},
		"abort":       {Clashed: true},
		"impersonate": {Clashed: false, Caught: model.Owner | model.Omissions},
		"equivocate":  {Caught: model.Votes | model.Omissions},
		"play-dead":   {Caught: model.Votes | model.Owner},
		"late-commit": {},
	} {
		var seen properties.Outcome
		play(t, instance, name, func(_ *model.Execution, f properties.Facts) {
			seen.Clashed = seen.Clashed || f.Clashed
			seen.Caught |= f.Caught
			assert.Empty(t, f.Violated())
			if name == "abort" {
				assert.True(t, f.Failed || f.Winner == 1)
			}
		})
		assert.Equal(t, want, seen, name)
	}
}

func TestLateCommitWinsWithAGenuineCertificate(t *testing.T) {
	cfg := instance
	cfg.Coalition = 18
	play(t, cfg, "late-commit", func(x *model.Execution, f properties.Facts) {
		held := x.Held(x.Honest()[0])
		assert.True(t, f.Consensus() && held.K == 0 && x.IsMember(held.Owner))
		assert.Zero(t, properties.FlawsOf(x, held))
	})
}

func TestParse(t *testing.T) {
	count := func(list string, cfg model.Config) int {
		strategies, err := strategy.Parse(list, cfg)
		require.NoError(t, err)
		return len(strategies)
	}
	assert.Equal(t, 13, count("all", instance))
	assert.Equal(t, 12, count("abort, all", model.Default(6)))
	assert.Len(t, strategy.Forgers(model.Default(6)), 4)

	_, err := strategy.Parse("dropall", instance)
	assert.ErrorContains(t, err, "lie-k, drop-all")
	_, err = strategy.Parse("ghost", model.Default(6))
	assert.ErrorContains(t, err, "at least 1 agent faulty")
}

func TestSpoilLiftsEveryRivalAndWinsWithAGenuineCertificate(t *testing.T) {
	cfg := instance
	cfg.Colors = []model.Group{{Name: "red", Count: 5}, {Name: "blue", Count: 17}}
	play(t, cfg, "spoil", func(x *model.Execution, f properties.Facts) {
		for _, u := range x.Honest() {
			assert.Equal(t, x.Color(u) == 2, x.Own(u).K == cfg.M-1, "agent %d", u)
		}
		assert.True(t, f.Consensus() && f.Winner == 1 && f.Accepted == 0)
	})
}

func TestSealingStopsTheCheatsThatRead(t *testing.T) {
	cfg := model.Default(128)
	cfg.Coalition = 32
	cfg.Colors = []model.Group{{Name: "red", Count: 32}, {Name: "blue", Count: 96}}
	wins := func(name string, sealed bool) int {
		cfg.Sealed = sealed
		count := 0
		play(t, cfg, name, func(_ *model.Execution, f properties.Facts) {
			assert.Equal(t, sealed, f.Hidden)
			if f.Winner == 1 {
				count++
			}
		})
		return count
	}
	for _, name := range []string{"spoil", "late-commit"} {
		// Of 200, the share is 50, with a standard deviation of 6.1.
		assert.Greater(t, wins(name, false), 190, name)
		assert.InDelta(t, 50, wins(name, true), 15, name)
	}
}
