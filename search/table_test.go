package search_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// wins is how often a member's colour wins, on trials that no search sees.
func (f flaw) wins(t *testing.T, s model.Strategy, trials int) float64 {
	t.Helper()
	p, err := model.New(f.cfg, f.rules)
	require.NoError(t, err)
	x, won := model.NewExecution(p), 0
	for trial := range trials {
		require.NoError(t, x.Run(t.Context(), s, &model.Random{Seed: 99, Trial: uint64(trial)}))
		if winner := properties.OutcomeOf(x, x.Honest()).Winner; winner >= 1 && winner <= p.Color(p.Members()[f.cfg.Coalition-1]) {
			won++
		}
	}
	return float64(won) / float64(trials)
}

func TestEachFlawHasACheat(t *testing.T) {
	for _, f := range flaws {
		wins := f.wins(t, strategy.New("known", f.cheat), 300)
		t.Logf("%s: %.3f", f.name, wins)
		assert.Greater(t, wins, 2*float64(f.cfg.Coalition)/float64(f.cfg.N), f.name)
	}
}
