package search_test

import (
	"encoding"
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/search"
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

var (
	seeds = flag.Int("seeds", 0, "run the whole table at the default budget, with this many seeds")
)

func catalogued(name string, cfg model.Config) func(*model.Coalition) model.Moves {
	found, err := strategy.Parse(name, cfg)
	if err != nil {
		panic(err)
	}
	return found[0].Start
}

func known() []flaw {
	var all []flaw
	for _, c := range []struct {
		name, cheat string
		cfg         model.Config
	}{
		{"n = 6", "spoil", model.Default(6)},
		{"n = 64, t = 4", "spoil", instance(64, 4, model.Strict)},
		{"the paper's checks", "drop-all", instance(6, 1, model.Paper)},
		{"no owner check", "impersonate", instance(128, 4, model.Strict&^model.Owner)},
	} {
		all = append(all, flaw{c.name, c.cfg, model.Rules{}, catalogued(c.cheat, c.cfg)})
	}
	return append(all, flaws...)
}

func TestTable(t *testing.T) {
	if *seeds == 0 {
		t.Skip("it takes minutes: add -seeds 5")
	}
	for _, f := range known() {
		t.Run(f.name, func(t *testing.T) {
			const trials = 4000
			known, reached := f.wins(t, strategy.New("known", f.cheat), trials), 0
			for seed := range uint64(*seeds) {
				var last search.Status
				found, err := search.Best(t.Context(), properties.Job{Config: f.cfg, Rules: f.rules}, search.Options{Seed: seed + 1, Progress: func(s search.Status) { last = s }})
				require.NoError(t, err)
				wins := f.wins(t, found, trials)
				t.Logf("seed %d: %.4f against %.4f, in %d executions: %s", seed+1, wins, known, last.Executions, steps(t, found))
				if wins >= 0.9*known {
					reached++
				}
			}
			assert.GreaterOrEqual(t, 5*reached, 4**seeds)
		})
	}
}

// steps returns the lines of a strategy's file that are steps.
func steps(t *testing.T, s model.Strategy) string {
	t.Helper()
	text, err := s.(encoding.TextMarshaler).MarshalText()
	require.NoError(t, err)
	lines := slices.DeleteFunc(strings.Split(string(text), "\n")[1:], func(line string) bool { return line == "" || line[0] == '#' })
	return strings.Join(lines, "; ")
}
