package enumerate_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/testutil/planted"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// replayed returns the trace of a violation, and what it shows under the rules.
func replayed(t *testing.T, p properties.Property, rules model.Rules) (*counterexamples.Trace, properties.Facts) {
	t.Helper()
	require.Equal(t, properties.Violated, p.Verdict, p.Detail)
	trace, err := counterexamples.Load(p.Trace)
	require.NoError(t, err)
	facts, err := trace.Replay(t.Context(), rules)
	require.NoError(t, err)
	require.True(t, facts.Shows(p.Name))
	return trace, facts
}

func TestNoPlantedBugComesOutClean(t *testing.T) {
	flipped := map[properties.Name]bool{}
	for _, bug := range planted.Bugs {
		for _, cfg := range []model.Config{model.Default(5), {N: 2, Q: 2, M: 3, Coalition: 1, Verify: model.Strict}} {
			if bug.Violates != properties.Forgery {
				cfg.Coalition = 0
			}
			job := properties.Job{Config: cfg, Rules: bug.Rules, Strategies: []model.Strategy{}, Out: t.TempDir()}
			r := check(t, job)
			assert.NotEqual(t, properties.Passed, r.Verdict(), bug.Name)
			if bug.Violates == "" {
				assert.Equal(t, properties.Unknown, r.Property(properties.Fairness).Verdict, bug.Name)
				continue
			}
			require.Equal(t, properties.Violated, r.Property(bug.Violates).Verdict, "%s at n = %d", bug.Name, cfg.N)
			flipped[bug.Violates] = true
			if bug.Violates != properties.Fairness {
				trace, _ := replayed(t, r.Property(bug.Violates), bug.Rules)
				assert.Equal(t, 2, trace.Config.N, bug.Name)
				assert.Equal(t, bug.Rules.Changed(), trace.ChangedRules)
			}
		}
	}
	assert.Len(t, flipped, 5)
}

// Whatever the rules, fractions are right or absent.
func TestSlowChangedRulesNeverGiveWrongFractions(t *testing.T) {
	slow.Skip(t)
	standard := model.Standard()
	wrapped := planted.Change{Name: "the same rules in other words", Rules: model.Rules{
		Adopt:  func(held, offered *model.Certificate) bool { return held.K > offered.K },
		Tally:  func(_ model.Agent, sum, m model.Residue) model.Residue { return (m - sum) % m },
		Decide: func(own, held *model.Certificate) (model.Color, bool) { return standard.Decide(own, held) },
	}}
	engines := map[string]int{}
	for _, change := range slices.Concat(planted.Bugs, planted.Harmless, []planted.Change{wrapped}) {
		for _, cfg := range []model.Config{
			{N: 2, Q: 2, M: 2},
			{N: 3, Q: 1, M: 3, Faulty: 1, Coalition: 1, Verify: model.Strict},
		} {
			job := properties.Job{Config: cfg, Rules: change.Rules}
			r := check(t, job)
			engines[r.Coverage.Engine]++
			if r.Coverage.Engine == "reduced" {
				counted, err := enumerate.Unreduced(t.Context(), job)
				require.NoError(t, err)
				assert.Equal(t, outcomeFractions(counted), outcomeFractions(r), change.Name)
				assertLocalWithin(t, counted, r, r.Outcomes.Failure.Value+1e-15)
			}
		}
	}
	assert.Equal(t, map[string]int{"reduced": 8, "unreduced": 14}, engines)
}

func TestABrokenPremiseGivesUnknown(t *testing.T) {
	standard := model.Standard()
	subtle := []planted.Change{
		{Name: "one pair of k", Rules: model.Rules{Adopt: func(held, offered *model.Certificate) bool {
			return standard.Adopt(held, offered) && (held.K != 150 || offered.K != 77 || held.Owner != 4)
		}}},
		{Name: "long certificates", Rules: model.Rules{Adopt: func(held, offered *model.Certificate) bool {
			return standard.Adopt(held, offered) && offered.NumVotes() < 48
		}}},
		{Name: "no votes is not 0", Rules: model.Rules{Tally: func(_ model.Agent, sum, m model.Residue) model.Residue {
			return m - 1 - sum
		}}},
	}
	for _, change := range append(subtle, planted.Harmless[1]) {
		r := check(t, properties.Job{Config: reference.Instance{N: 6}.Config(), Rules: change.Rules})
		assert.Equal(t, properties.Unknown, r.Verdict(), change.Name)
		assert.Contains(t, r.Property(properties.Termination).Detail, change.Rules.Changed()[0])
		assert.Contains(t, r.Property(properties.Termination).Detail, "n = 2, q = 2, m = 3")
		assert.Nil(t, r.Outcomes, change.Name)
	}
	named := model.Config{N: 2, Q: 2, M: 3, Verify: model.Strict}
	assert.NotNil(t, check(t, properties.Job{Config: named, Rules: subtle[2].Rules}).Outcomes)
}

// A rule can tell a certificate without votes from one whose votes it does not read.
func TestRulesAreProbedWithoutVotesToo(t *testing.T) {
	cfg := model.Config{N: 3, Q: 1, M: 3, Faulty: 1, Coalition: 1, Verify: model.Strict}
	r := check(t, properties.Job{Config: cfg, Strategies: parse(t, "ghost", cfg), Rules: model.Rules{
		Adopt: func(held, c *model.Certificate) bool {
			return c.K < held.K && *c != model.Certificate{Color: c.Color, Owner: c.Owner}
		},
	}})
	assert.Equal(t, "unreduced", r.Coverage.Engine)
	assert.Equal(t, "0/1", r.Attacks[0].Wins["1"].Exact.String())
}

func TestSlowEveryCheckIsNeeded(t *testing.T) {
	slow.Skip(t)
	needed := map[model.Checks]properties.Flaws{
		model.Sum:       properties.WrongSum | properties.Malformed,
		model.Votes:     properties.UndeclaredVote,
		model.Omissions: properties.OmittedVote,
		model.Owner:     properties.Impersonation,
	}
	for missing, flaws := range needed {
		// With the named forgers, and with the two-edit search alone.
		for _, strategies := range [][]model.Strategy{nil, {}} {
			cfg := model.Default(6)
			cfg.Verify &^= missing
			r := check(t, properties.Job{Config: cfg, Strategies: strategies, Out: t.TempDir()})
			trace, facts := replayed(t, r.Property(properties.Forgery), model.Rules{})
			assert.NotZero(t, facts.Accepted&flaws, "without %v: %v", missing, facts.Accepted)
			assert.Equal(t, model.Color(1), facts.Winner)
			assert.Equal(t, [2]int{2, 2}, [2]int{trace.Config.N, trace.Config.Q})

			trace.Config.Verify = model.Strict
			fixed, err := trace.Replay(t.Context(), model.Rules{})
			require.NoError(t, err)
			assert.Equal(t, missing, fixed.Caught)
		}
	}
}

func TestSlowForgeryIsProvedUnderStrictForEveryRole(t *testing.T) {
	slow.Skip(t)
	for _, cfg := range []model.Config{
		{N: 2, Q: 2, M: 1, Coalition: 1},
		{N: 7, Q: 4, M: 343, Coalition: 2, Faulty: 2, Colors: colors(1, 4)},
		{N: 5, Q: 5, M: 1 << 63, Coalition: 3, Faulty: 1, FaultySet: []model.Agent{2}},
	} {
		cfg.Verify = model.Strict
		r := check(t, properties.Job{Config: cfg})
		assert.Equal(t, properties.Proved, r.Property(properties.Forgery).Verdict)
		assert.Greater(t, r.Coverage.Certificates, 1000)
	}
}

// Fairness does not depend on q, so the unreduced engine at q = 1 can judge the shortcut at q = 50.
func TestFairnessOfAChangedTally(t *testing.T) {
	for _, change := range slices.Concat(planted.Bugs, planted.Harmless) {
		if change.Rules.Tally == nil {
			continue
		}
		job := properties.Job{Config: model.Config{N: 3, Q: 1, M: 5, Colors: colors(1, 2)}, Rules: change.Rules}
		counted := check(t, job)
		job.Config.Q = 50
		r := check(t, job)
		require.Equal(t, []string{"unreduced", "none"}, []string{counted.Coverage.Engine, r.Coverage.Engine})
		assert.NotEqual(t, properties.Unknown, r.Property(properties.Fairness).Verdict)
		want, got := counted.Property(properties.Fairness), r.Property(properties.Fairness)
		assert.Equal(t, want.Verdict, got.Verdict)
		if want.Verdict == properties.Violated {
			assert.Equal(t, want.Detail, got.Detail)
		}
	}
}

// Three agents are the fewest that can be both tied and untied.
func TestChangedConflictsAreReducedExactly(t *testing.T) {
	for _, bug := range planted.Bugs {
		if bug.Rules.Conflict == nil {
			continue
		}
		job := properties.Job{Config: model.Config{N: 3, Q: 1, M: 2, Colors: colors(2, 1)}, Rules: bug.Rules}
		r := check(t, job)
		counted, err := enumerate.Unreduced(t.Context(), job)
		require.NoError(t, err)
		assert.Equal(t, "reduced", r.Coverage.Engine)
		assert.Equal(t, outcomeFractions(counted), outcomeFractions(r), bug.Name)
	}
}

// The two-edit search takes the agents of one role to be alike, which these verifiers do not.
func TestSlowAChangedVerifierIsNeverProved(t *testing.T) {
	slow.Skip(t)
	standard := model.Standard()
	except := func(blind func(model.Entry) bool) model.Rules {
		return model.Rules{Audit: func(held *model.Certificate, entry model.Entry) model.Checks {
			if blind(entry) {
				return 0
			}
			return standard.Audit(held, entry)
		}}
	}
	verdict := func(cfg model.Config, rules model.Rules) properties.Verdict {
		r := check(t, properties.Job{Config: cfg, Rules: rules, Strategies: []model.Strategy{}})
		return r.Property(properties.Forgery).Verdict
	}
	cfg := model.Default(6)
	assert.Equal(t, properties.Passed, verdict(cfg, except(func(model.Entry) bool { return false })))
	assert.Equal(t, properties.Violated, verdict(cfg, except(func(e model.Entry) bool { return e.Voter == 3 })))
	fewVotesOnly := func(own, held *model.Certificate) model.Checks {
		if own.NumVotes() > 7 {
			return 0
		}
		return standard.Recognize(own, held)
	}
	assert.Equal(t, properties.Violated, verdict(cfg, model.Rules{Recognize: fewVotesOnly}))

	// With m = 2 no forgery can steal a win, and it counts all the same.
	cfg.M = 2
	assert.Equal(t, properties.Violated, verdict(cfg, except(func(e model.Entry) bool { return e.Voter == 3 })))

	cfg = model.Default(6)
	cfg.Faulty, cfg.FaultySet = 1, []model.Agent{1}
	blindToSilence := except(func(e model.Entry) bool { return e.Silent && e.Voter == 2 })
	assert.Equal(t, properties.Violated, verdict(cfg, blindToSilence))
}
