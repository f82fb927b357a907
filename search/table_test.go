package search_test

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/sample"
	"github.com/fairgossip/fairgossip/search"
	"github.com/fairgossip/fairgossip/strategy"
)

var seeds = flag.Uint64("seeds", 0, "run TestTable, and more of TestSafeInstances, with this many seeds")

func (f flaw) job() properties.Job { return properties.Job{Config: f.cfg, Rules: f.rules} }

// rates are how often a member's colour wins and the election fails, on trials that no search sees.
func (f flaw) rates(t *testing.T, s model.Strategy, trials int) (wins, failures float64) {
	t.Helper()
	p, err := model.New(f.cfg, f.rules)
	require.NoError(t, err)
	x := model.NewExecution(p)
	ours := p.Color(p.Members()[f.cfg.Coalition-1])
	for trial := range trials {
		require.NoError(t, x.Run(t.Context(), s, &model.Random{Seed: 99, Trial: uint64(trial)}))
		if end := properties.OutcomeOf(x, x.Honest()); end.Failed {
			failures++
		} else if end.Winner >= 1 && end.Winner <= ours {
			wins++
		}
	}
	return wins / float64(trials), failures / float64(trials)
}

func (f flaw) wins(t *testing.T, s model.Strategy, trials int) float64 {
	t.Helper()
	wins, _ := f.rates(t, s, trials)
	return wins
}

func catalogued(name string, cfg model.Config) func(*model.Coalition) model.Moves {
	found, err := strategy.Parse(name, cfg)
	if err != nil {
		panic(err)
	}
	return found[0].Start
}

// known returns the flaws, after the instances on which the catalogue has the cheat.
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

// TestTable wants nine tenths of the known cheat's wins, for four seeds in five, at the default budget.
func TestTable(t *testing.T) {
	if *seeds == 0 {
		t.Skip("it takes minutes for each seed: add -seeds 5 -timeout 1h")
	}
	const trials = 4000
	for _, f := range known() {
		t.Run(f.name, func(t *testing.T) {
			known := f.wins(t, strategy.New("known", f.cheat), trials)
			var reached uint64
			for seed := range *seeds {
				var last search.Status
				options := search.Options{Seed: seed + 1, Progress: func(now search.Status) { last = now }}
				found, err := search.Best(t.Context(), f.job(), options)
				require.NoError(t, err)
				wins := f.wins(t, found, trials)
				t.Logf("seed %d: %.4f against %.4f, in %d executions: %s",
					seed+1, wins, known, last.Executions, steps(t, found))
				if wins >= 0.9*known {
					reached++
				}
			}
			assert.GreaterOrEqual(t, 5*reached, 4**seeds)
		})
	}
}

// A sample fails if a strategy beats the ceiling. It may raise a false alarm once in
// a thousand, so more of them than that explains 99 times in 100 would be a fault.
func TestSafeInstances(t *testing.T) {
	sealed, few := instance(6, 1, model.Strict), instance(32, 1, model.Strict)
	sealed.Sealed = true
	var searches, alarms int
	for _, cfg := range []model.Config{sealed, few} {
		for seed := range max(1, 20**seeds) {
			job := properties.Job{Config: cfg}
			found, err := search.Best(t.Context(), job, search.Options{Seed: seed, Budget: 1500})
			require.NoError(t, err)
			job.Strategies = []model.Strategy{found}
			r, err := sample.Check(t.Context(), job, sample.Options{Trials: 2000, Seed: seed})
			require.NoError(t, err)
			which := fmt.Sprintf("n = %d, seed %d: %s", cfg.N, seed, steps(t, found))
			assert.Equal(t, properties.Safe, r.BestCheat.Verdict, which)
			searches++
			if r.Attacks[0].BeatsShare || r.Attacks[0].Gain.Pays {
				alarms++
				t.Logf("false alarm at %s: wins %v, pays %v", which, r.Attacks[0].CoalitionWins, r.Attacks[0].Gain.Pays)
			}
		}
	}
	byChance := distuv.Binomial{N: float64(searches), P: stats.Significance}
	assert.Greater(t, byChance.Survival(float64(alarms-1)), 0.01, "%d false alarms in %d searches", alarms, searches)
}
