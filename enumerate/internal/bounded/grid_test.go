package bounded_test

import (
	"flag"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/enumerate/internal/bounded"
	"github.com/fairgossip/fairgossip/enumerate/internal/reduced"
	"github.com/fairgossip/fairgossip/enumerate/internal/unreduced"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

var whole = flag.Bool("whole-grid", false, "compare the bounds on all instances of the grids, as CI does")

// gridSize returns how many instances of a grid to try.
func gridSize(always, inCI int) int {
	if *whole {
		return inCI
	}
	return always
}

func pick[T any](random *rand.Rand, among ...T) T { return among[random.IntN(len(among))] }

// dress gives an instance of some size random roles, colours, checks and options.
func dress(random *rand.Rand, n, q int, m model.Residue) model.Config {
	cfg := model.Config{N: n, Q: q, M: m}
	cfg.Faulty = pick(random, 0, 0, 1, random.IntN(n))
	if cfg.Faulty > 0 && random.IntN(2) == 0 {
		for _, i := range random.Perm(n)[:cfg.Faulty] {
			cfg.FaultySet = append(cfg.FaultySet, model.Agent(i+1))
		}
		slices.Sort(cfg.FaultySet)
	}
	active := cfg.Active()
	cfg.Coalition = min(pick(random, 1, 1, 2, random.IntN(active)), active-1)
	for left := active * random.IntN(2); left > 0; {
		count := 1 + random.IntN(left)
		cfg.Colors = append(cfg.Colors, model.Group{Name: "c" + strconv.Itoa(len(cfg.Colors)), Count: count})
		left -= count
	}
	cfg.Verify = model.Checks(random.IntN(int(model.Strict) + 1))
	cfg.Sealed = random.IntN(2) == 0
	cfg.TieBreak = random.IntN(2) == 0
	cfg.Alarm = random.IntN(2) == 0
	return cfg
}

func newReport(t testing.TB, job properties.Job) *verdict.Report {
	t.Helper()
	r, err := verdict.New(job, properties.Exhaustive)
	require.NoError(t, err)
	return r
}

// enclosed returns the engine's figures as a result has them.
func enclosed(t testing.TB, job properties.Job) *properties.Result {
	t.Helper()
	r := newReport(t, job)
	runs, err := bounded.Enclose(t.Context(), r.Protocol, r.Job.Strategies)
	require.NoError(t, err)
	r.SetBounds(runs)
	return r.Result
}

// figures lists every probability of a result.
func figures(r *properties.Result) map[string]properties.Probability {
	all := map[string]properties.Probability{"good": *r.Good}
	add := func(run string, o properties.Outcomes, wins map[string]properties.Probability, local *properties.Local) {
		all[run+"consensus"] = o.Consensus
		all[run+"failure"] = o.Failure
		all[run+"split"] = o.Split
		for color, p := range wins {
			all[run+"wins of "+color] = p
		}
		if local != nil {
			all[run+"misled"] = local.Misled
			all[run+"disagreement"] = local.Disagreement
		}
	}
	add("", *r.Outcomes, r.Wins, r.Local)
	for _, a := range r.Attacks {
		add(a.Strategy+": ", a.Outcomes, a.Wins, a.Local)
		all[a.Strategy+": accepted"] = a.ForgeryAccepted
		all[a.Strategy+": coalition wins"] = a.CoalitionWins
	}
	return all
}

// assertEncloses compares without any tolerance.
func assertEncloses(t *testing.T, bounds, exact *properties.Result) {
	t.Helper()
	instance := fmt.Sprintf("%+v", exact.Config)
	given := figures(bounds)
	for name, p := range figures(exact) {
		b := given[name]
		require.True(t, b.Bounded, name)
		isWithin := new(big.Rat).SetFloat64(b.Low).Cmp(p.Exact) <= 0 && p.Exact.Cmp(new(big.Rat).SetFloat64(b.High)) <= 0
		assert.True(t, isWithin, "%s is %g, not in [%g, %g], at %s", name, p.Value, b.Low, b.High, instance)
	}
	for i, a := range exact.Attacks {
		// The reduced engine's gain is a range too, so the two need only meet.
		gain := bounds.Attacks[i].Gain
		assert.LessOrEqual(t, gain.Low, a.Gain.High, "gain of %s at %s", a.Strategy, instance)
		assert.GreaterOrEqual(t, gain.High, a.Gain.Low, "gain of %s at %s", a.Strategy, instance)
		if a.Local != nil {
			convinced := bounds.Attacks[i].Local.Convinced
			assert.LessOrEqual(t, convinced.Low, a.Local.Convinced.Value, "convinced by %s at %s", a.Strategy, instance)
			assert.GreaterOrEqual(t, convinced.High, a.Local.Convinced.Value, "convinced by %s at %s", a.Strategy, instance)
		}
	}
}

func TestTheBoundsEncloseTheFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 1))
	checks := map[model.Checks]bool{}
	for i := range gridSize(100, 1200) {
		n := 2 + random.IntN(5)
		if *whole && i%8 == 0 {
			n = 7 + random.IntN(4)
		}
		usual := model.Default(n)
		q := pick(random, 1, 2, 3, 1+random.IntN(usual.Q), usual.Q)
		m := pick(random, 1, 2, 3, model.Residue(n), model.Residue(1+random.IntN(12*n)), usual.M, 1<<63)
		cfg := dress(random, n, q, m)
		if !reduced.Fits(cfg, cfg.TieBreak) {
			cfg.Colors = nil
		}
		checks[cfg.Verify] = true

		job := properties.Job{Config: cfg, Chi: pick(random, 0, 0.5)}
		r := newReport(t, job)
		behavior := premises.Behavior{ByLabel: cfg.TieBreak, RejectsTied: true, RejectsUntied: true}
		exact, err := reduced.New(r.Protocol, behavior, 1, nil).Weigh(t.Context(), r.Job.Strategies, job.Chi)
		require.NoError(t, err)
		r.SetRates(exact.Runs, exact.Slack)
		require.NotNil(t, r.Result.Local)
		assertEncloses(t, enclosed(t, job), r.Result)
	}
	assert.Len(t, slices.Collect(maps.Keys(checks)), 16, "every subset of the checks")
}

// Only the unreduced engine has fractions for what single agents do under attack, and for the gains.
func TestTheBoundsEncloseWhatIsCounted(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 2))
	for range gridSize(6, 80) {
		cfg := dress(random, pick(random, 2, 3, 3), 1, pick[model.Residue](random, 1, 2, 3))
		if cfg.Active() == 2 && cfg.M < 3 && *whole {
			cfg.Q = 4 - cfg.N
		}
		job := properties.Job{Config: cfg, Chi: pick(random, 0, 0.5)}
		r := newReport(t, job)
		count := func(s model.Strategy, follows bool) *measure.Weights {
			run := unreduced.Run{Protocol: r.Protocol, Strategy: s, Follows: follows, Examined: true, Workers: 1}
			counted, err := unreduced.Weigh(t.Context(), run)
			require.NoError(t, err)
			return counted.Weights
		}
		runs := []*measure.Weights{count(nil, false)}
		for _, s := range strategy.Forgers(cfg) {
			runs = append(runs, count(s, false))
		}
		following := runs[0]
		if control := r.Control(); control != nil {
			following = measure.AsFollowing(count(control, true))
		}
		r.SetRatesAgainst(runs, following, nil)
		assertEncloses(t, enclosed(t, job), r.Result)
	}
}
