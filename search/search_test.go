package search_test

import (
	"context"
	"encoding"
	"fmt"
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

func parse(t testing.TB, steps string) model.Strategy {
	t.Helper()
	s, err := search.Parse([]byte("fairgossip strategy 1\n" + strings.ReplaceAll(steps, "; ", "\n")))
	require.NoError(t, err)
	return s
}

// steps returns the lines of a strategy's file that are steps.
func steps(t *testing.T, s model.Strategy) string {
	t.Helper()
	text, err := s.(encoding.TextMarshaler).MarshalText()
	require.NoError(t, err)
	lines := strings.Split(string(text), "\n")[1:]
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" || line[0] == '#' })
	return strings.Join(lines, "; ")
}

func named(name string) flaw {
	all := known()
	return all[slices.IndexFunc(all, func(f flaw) bool { return f.name == name })]
}

func TestItFindsTheCheatAndNothingElse(t *testing.T) {
	for _, c := range []struct {
		flaw   string
		budget int64
		want   string
	}{
		{"n = 6", 12_000, "read by=all; vote by=all rounds=all to=rivals value=worst; forge edits=restore sure=0"},
		{"the paper's checks", 3000, "forge edits=drop sure=0"},
		{"silent peers are not audited", 5000, "hush by=all rounds=all; forge edits=invent sure=0"},
		{"values of agent 7 are trusted", 1500, "forge edits=alter sure=0"},
	} {
		t.Run(c.flaw, func(t *testing.T) {
			f := named(c.flaw)
			found, err := search.Best(t.Context(), f.job(), search.Options{Seed: 1, Budget: c.budget})
			require.NoError(t, err)
			assert.Equal(t, c.want, steps(t, found))
			assert.GreaterOrEqual(t, f.wins(t, found, 300), 0.9*f.wins(t, strategy.New("known", f.cheat), 300))
		})
	}
}

// The steps can express each known cheat, so a search that misses one has only to look harder.
func TestProgramsMatchTheKnownCheats(t *testing.T) {
	for name, program := range map[string]string{
		"n = 64, t = 4":                                   "read; vote to=rivals value=worst; forge edits=restore",
		"values of the last round are trusted":            "address rounds=last to=self; forge edits=alter",
		"small votes are not audited":                     "forge edits=nudge",
		"votes of the last two rounds may be missing":     "address to=self; forge edits=drop",
		"only the first ledger entry is audited":          "forge edits=invent,alter",
		"a vote may stand twice":                          "forge edits=repeat",
		"labels of voters start at 0":                     "forge edits=ascribe",
		"k may be a tenth of m too low":                   "forge edits=claim",
		"long certificates are not added up":              "address to=self; forge edits=claim",
		"an owner only counts its votes":                  "address to=rivals; vote value=more; forge edits=restore,borrow",
		"more votes beat a lower k":                       "address to=self",
		"the tally is shifted, and votes are not audited": "forge edits=invent",
	} {
		f := named(name)
		known := f.wins(t, strategy.New("known", f.cheat), 200)
		assert.Greater(t, known, 2*float64(f.cfg.Coalition)/float64(f.cfg.N), name)
		assert.GreaterOrEqual(t, f.wins(t, parse(t, program), 200), 0.9*known, name)
	}
}

func TestProgramsMatchTheCatalogue(t *testing.T) {
	for _, c := range []struct {
		cfg            model.Config
		cheat, program string
	}{
		{instance(8, 4, model.Strict), "late-commit",
			"read; address when=unasked rounds=first to=self value=best; forge"},
		{instance(16, 1, model.Strict&^model.Owner), "impersonate",
			"address rounds=first to=rivals; vote rounds=first to=nobody; forge edits=restore,borrow; revisit"},
		{instance(8, 1, model.Strict&^model.Sum), "lie-k",
			"forge edits=claim; insist; rest"},
	} {
		f := flaw{cfg: c.cfg}
		known := f.wins(t, strategy.New("known", catalogued(c.cheat, c.cfg)), 1000)
		assert.Greater(t, known, 1.3*float64(c.cfg.Coalition)/float64(c.cfg.N), c.cheat)
		assert.GreaterOrEqual(t, f.wins(t, parse(t, c.program), 1000), 0.9*known, c.cheat)
	}
}

func TestForgeBorrowsTheLabelOfAFaultyAgent(t *testing.T) {
	// The member can read every list, so each faulty label is one more draw: 4 of 6 in place of 1 of 3.
	f := flaw{cfg: instance(6, 1, model.Strict&^model.Owner)}
	f.cfg.Faulty = 3
	f.cfg.Q = 24
	assert.InDelta(t, 4.0/6, f.wins(t, parse(t, "read; forge edits=relabel"), 1000), 0.05)
	f.cfg.Sealed = true
	assert.InDelta(t, 1.0/3, f.wins(t, parse(t, "read; forge edits=relabel"), 1000), 0.05)
}

func TestForgeHeedsAdoptAndDecide(t *testing.T) {
	highest := flaw{cfg: instance(8, 1, model.Strict&^model.Votes), rules: model.Rules{
		Adopt: func(held, offered *model.Certificate) bool { return offered.K > held.K },
	}}
	assert.Greater(t, highest.wins(t, parse(t, "forge edits=invent"), 200), 0.9)

	shifted := flaw{cfg: instance(8, 1, model.Strict), rules: model.Rules{
		Decide: func(_, held *model.Certificate) (model.Color, bool) { return held.Color%8 + 1, true },
	}}
	wins := shifted.wins(t, parse(t, "forge edits=recolor"), 1000)
	assert.InDelta(t, 2.0/8, wins, 0.05, "its own draw, and agent 8's")
}

func TestAPenaltyEndsTheGamble(t *testing.T) {
	f := named("only the first ledger entry is audited")
	job := f.job()
	job.Chi = 4
	found, err := search.Best(t.Context(), job, search.Options{Seed: 1, Budget: 1500})
	require.NoError(t, err)
	assert.Equal(t, "forge edits=invent sure=80", steps(t, found))
	wins, failures := f.rates(t, found, 500)
	assert.Greater(t, wins, 0.3)
	assert.Less(t, failures, 0.02)
}

func TestASeedGivesOneSearchWithinTheBudget(t *testing.T) {
	job := properties.Job{Config: instance(6, 2, model.Strict&^model.Owner)}
	job.Config.Q = 4
	for _, budget := range []int64{100, 777, 2001} {
		ends := map[string]bool{}
		for _, job.Workers = range []int{1, 3} {
			var last search.Status
			options := search.Options{Seed: 5, Budget: budget, Progress: func(now search.Status) {
				assert.GreaterOrEqual(t, now.Executions, last.Executions)
				last = now
			}}
			found, err := search.Best(t.Context(), job, options)
			require.NoError(t, err)
			assert.LessOrEqual(t, last.Executions, budget)
			ends[fmt.Sprint(found.Name(), last.Best.Name(), last.Executions, last.Wins)] = true
		}
		assert.Len(t, ends, 1)
	}
}

func TestEverySmallBudgetIsKept(t *testing.T) {
	job := properties.Job{Config: model.Config{N: 3, Q: 2, M: 27, Coalition: 1, Verify: model.Strict}, Workers: 1}
	for budget := int64(100); budget < 200; budget += 7 {
		_, err := search.Best(t.Context(), job, search.Options{Budget: budget, Progress: func(now search.Status) {
			assert.LessOrEqual(t, now.Executions, budget)
		}})
		require.NoError(t, err)
	}
}

func TestAnInterruptedSearchReturnsTheBestSoFar(t *testing.T) {
	f := named("n = 6")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last search.Status
	found, err := search.Best(ctx, f.job(), search.Options{Seed: 1, Budget: 20_000, Progress: func(now search.Status) {
		last = now
		if now.Wins > 0.5 {
			cancel()
		}
	}})
	require.NoError(t, err)
	assert.Less(t, last.Executions, int64(5000))
	assert.Greater(t, f.wins(t, found, 300), 0.5)

	found, err = search.Best(ctx, f.job(), search.Options{})
	require.NoError(t, err)
	assert.Equal(t, "The members follow the protocol.", fmt.Sprint(found))
}

func TestRefusals(t *testing.T) {
	panics := model.Rules{Audit: func(*model.Certificate, model.Entry) model.Checks { panic("no ledger") }}
	for cause, c := range map[string]struct {
		job    properties.Job
		budget int64
	}{
		"nobody to cheat":  {job: properties.Job{Config: instance(6, 0, model.Strict)}},
		"n = 0":            {},
		"a budget of 99 e": {properties.Job{Config: n16}, 99},
		"no ledger":        {job: properties.Job{Config: n16, Rules: panics}},
	} {
		_, err := search.Best(t.Context(), c.job, search.Options{Budget: c.budget})
		assert.ErrorContains(t, err, cause)
	}
}

// A certificate with this many votes has more ways to repeat one than a word has bits.
func TestForgeRepeatsVotesOfALongCertificate(t *testing.T) {
	f := flaw{cfg: instance(8, 1, 0)}
	f.cfg.Q = 64
	f.cfg.M = 1 << 40
	assert.Greater(t, f.wins(t, parse(t, "address to=self; forge edits=repeat"), 20), 0.9)
}

// Each of these flaws lets through only edits that are far from the honest certificate.
func TestForgeFindsFarEdits(t *testing.T) {
	long := flaw{cfg: n24, rules: model.Rules{Audit: func(held *model.Certificate, e model.Entry) model.Checks {
		if held.NumVotes() > 50 {
			return 0
		}
		return standard.Audit(held, e)
	}}}
	assert.Greater(t, long.wins(t, parse(t, "forge edits=ascribe"), 50), 0.9)

	residue := flaw{cfg: n24, rules: model.Rules{Audit: func(held *model.Certificate, e model.Entry) model.Checks {
		reduce := func(votes []model.Vote) []model.Vote {
			for i := range votes {
				votes[i].Value %= 97
			}
			return votes
		}
		reduced := held.WithVotes(reduce(held.Votes()))
		e.Declared = reduce(slices.Clone(e.Declared))
		return standard.Audit(&reduced, e)
	}}}
	assert.Greater(t, residue.wins(t, parse(t, "forge edits=nudge"), 50), 0.8)

	inspect := func(_ *model.Protocol, held *model.Certificate) model.Checks {
		return failsSum(held.K%1009 != held.Sum(n24.M)%1009)
	}
	checksum := flaw{cfg: n24, rules: model.Rules{Inspect: inspect}}
	assert.Greater(t, checksum.wins(t, parse(t, "forge edits=claim"), 300), 0.4)
}

func TestItFindsTheCheatWithTheAlarmResendingAndCrashes(t *testing.T) {
	cfg := model.Config{
		N: 6, Q: 6, M: 216, Coalition: 1, Verify: model.Paper,
		Alarm: true, Loss: 0.1, Resend: 3, Crash: 0.1,
	}
	found, err := search.Best(t.Context(), properties.Job{Config: cfg}, search.Options{Seed: 1, Budget: 2000})
	require.NoError(t, err)
	assert.Regexp(t, `forge edits=\S*drop`, steps(t, found))
}
