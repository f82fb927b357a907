package fuzz

import (
	"crypto/sha256"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/testutil/planted"
	"github.com/fairgossip/fairgossip/internal/testutil/slow"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// These tests show that a search which finds nothing did look. Their seeds are fixed.

var strict = settings{verify: model.Strict}

// eachGenerator runs a test on rapid's inputs, and on those decoded from bytes.
func eachGenerator(t *testing.T, test func(t *testing.T, nth func(int) input)) {
	t.Run("rapid", func(t *testing.T) {
		generator := inputs(true)
		test(t, func(i int) input { return generator.Example(i) })
	})
	t.Run("bytes", func(t *testing.T) {
		decode := decoder(true)
		test(t, func(i int) input {
			data := sha256.Sum256([]byte(strconv.Itoa(i)))
			return decode(data[:])
		})
	})
}

// savedTrace loads the file of the replay command in a message.
func savedTrace(t *testing.T, message error) *counterexamples.Trace {
	_, path, found := strings.Cut(message.Error(), "check replay ")
	require.True(t, found, message)
	trace, err := counterexamples.Load(strings.Trim(path, "'"))
	require.NoError(t, err)
	return trace
}

func TestSeedsHoldNoAttack(t *testing.T) {
	require.NotEmpty(t, seeds())
	for _, seed := range seeds() {
		in := decoder(true)(seed)
		assert.Empty(t, in.Plan)
		assert.Empty(t, in.Pins)
		trace, err := counterexamples.Record(t.Context(), in.execution(settings{}))
		require.NoError(t, err)
		assert.Equal(t, 1, trace.Config.Coalition)
		assert.Empty(t, trace.Actions)
	}
}

func TestForgeryIsFoundUnderPaper(t *testing.T) {
	eachGenerator(t, func(t *testing.T, nth func(int) input) {
		checker := newChecker(settings{verify: model.Paper, out: t.TempDir()})
		var message error
		for i := 0; i < 2000 && message == nil; i++ {
			message = checker.check(t.Context(), nth(i))
		}
		require.ErrorContains(t, message, "forgery is violated with the checks sum,votes")
		trace := savedTrace(t, message)
		assert.LessOrEqual(t, trace.Config.N, 3)
		facts, err := trace.Replay(t.Context(), model.Rules{})
		require.NoError(t, err)
		assert.Equal(t, []properties.Name{properties.Forgery}, facts.Violated())

		trace.Config.Verify = model.Strict
		facts, err = trace.Replay(t.Context(), model.Rules{})
		require.NoError(t, err)
		assert.NotZero(t, facts.Caught)
	})
}

func TestPlantedBugsAreFound(t *testing.T) {
	eachGenerator(t, func(t *testing.T, nth func(int) input) {
		for _, bug := range planted.Bugs {
			if bug.Violates == "" || bug.Violates == properties.Fairness {
				continue // no single execution shows it
			}
			for _, use := range []optionUse{never, always} {
				s := settings{verify: model.Strict, rules: bug.Rules, options: use}
				found := false
				for i := 0; i < 20_000 && !found; i++ {
					_, facts, err := run(t.Context(), nth(i).execution(s))
					require.NoError(t, err)
					found = facts.Shows(bug.Violates)
				}
				assert.True(t, found, "%s, with options: %s", bug.Name, use)
			}
		}
	})
}

// caseCounts counts executions by what they contain.
type caseCounts struct {
	premise  int              // it is audited and coherent
	forged   int              // and an honest agent ends with a forgery
	verified int              // and nobody failed in Coherence, so only Verification stands in its way
	flaws    properties.Flaws // of those last forgeries
}

func (c *caseCounts) add(x *model.Execution, facts properties.Facts) {
	if !facts.Audited || !facts.Coherent {
		return
	}
	c.premise++
	var flaws properties.Flaws
	for held := range x.Survivors() {
		flaws |= properties.FlawsOf(x, held)
	}
	if flaws != 0 {
		c.forged++
	}
	if flaws != 0 && !facts.Clashed {
		c.verified++
		c.flaws |= flaws
	}
}

func TestSlowManyCasesMeetThePremiseAndCarryAForgery(t *testing.T) {
	slow.Skip(t)
	const cases = 10_000
	eachGenerator(t, func(t *testing.T, nth func(int) input) {
		count := func(use optionUse, cases int) caseCounts {
			var c caseCounts
			for i := range cases {
				execution := nth(i).execution(settings{verify: model.Strict, options: use})
				execution.Config.Alarm = false // which would turn what Verification finds into a failure in Coherence
				x, facts, err := run(t.Context(), execution)
				require.NoError(t, err)
				require.Empty(t, facts.Violated(), "case %d", i)
				require.NoError(t, checkCeilingSteps(x, facts), "case %d", i)
				c.add(x, facts)
			}
			t.Logf("of %d cases with options %q: %+v", cases, use, c)
			return c
		}
		assert.Greater(t, count(always, 3000).verified, 3000/40)
		c := count(never, cases)
		assert.Greater(t, c.premise, cases/3)
		assert.Greater(t, c.forged, cases/20)
		assert.Greater(t, c.verified, cases/40)
		everyFlaw := 2*properties.Impersonation - 1
		assert.Equal(t, everyFlaw, c.flaws, "every flaw must come before Verification")
	})
}

func TestInstancesAndActionsAreVaried(t *testing.T) {
	eachGenerator(t, func(t *testing.T, nth func(int) input) {
		seen := map[string]bool{}
		note := func(what string, holds bool) { seen[what] = seen[what] || holds }
		const wanted = "intend declare pull vote idle hold insist offer ignore push silence malformed"
		for kind := range strings.FieldsSeq(wanted) {
			note(kind, false)
		}
		for i := range 600 {
			in := nth(i)
			cfg := in.execution(strict).Config
			note("sealed with a tie-break", cfg.Sealed && cfg.TieBreak)
			note("loss on a list of edges", cfg.Loss > 0 && cfg.Graph != nil && len(cfg.Graph.Edges) > 0)
			note("over 100 agents", cfg.N > 100)
			note("one round", cfg.Q == 1)
			note("m = 1", cfg.M == 1)
			note("m near 2^63", cfg.M > 1<<62)
			note("agent 1 is faulty", cfg.Faulty > 0 && cfg.FaultySet[0] == 1)
			note("one active agent", cfg.Active() == 1)
			note("three colours", len(cfg.Colors) >= 3)
			note("no coalition", cfg.Coalition == 0 && cfg.Active() > 1)
			note("one honest agent", cfg.Coalition > 1 && cfg.Coalition == cfg.Active()-1)
			trace, err := counterexamples.Record(t.Context(), in.execution(strict))
			require.NoError(t, err)
			for _, a := range trace.Actions {
				note(string(a.Kind), true)
				note("silence", a.Kind == model.DoDeclare && a.Intention.Len() == 0)
				note("malformed", a.Kind == model.DoDeclare && a.Intention.Len() > cfg.Q)
			}
		}
		for what, found := range seen {
			assert.True(t, found, what)
		}
	})
}

func TestExecutionsSurviveAFile(t *testing.T) {
	eachGenerator(t, func(t *testing.T, nth func(int) input) {
		path := filepath.Join(t.TempDir(), "trace.json")
		for i := range 150 {
			c := nth(i).execution(settings{verify: model.Checks(i) & model.Strict})
			_, want, err := run(t.Context(), c)
			require.NoError(t, err)
			trace, err := counterexamples.Record(t.Context(), c)
			require.NoError(t, err)
			require.NoError(t, trace.Save(t.Context(), path, c.Rules), "case %d", i)
			loaded, err := counterexamples.Load(path)
			require.NoError(t, err)
			got, err := loaded.Replay(t.Context(), c.Rules)
			require.NoError(t, err)
			require.Equal(t, want, got, "case %d", i)
		}
	})
}

func TestEnvironment(t *testing.T) {
	read := func(verify, faults, out string) (settings, error) {
		t.Setenv("FAIRGOSSIP_VERIFY", verify)
		t.Setenv("FAIRGOSSIP_FAULTS", faults)
		t.Setenv("FAIRGOSSIP_OUT", out)
		return fromEnvironment()
	}
	root, err := filepath.Abs("..")
	require.NoError(t, err)
	s, err := read("", "", "")
	require.NoError(t, err)
	found := filepath.Join(root, "counterexamples", "found")
	assert.Equal(t, settings{verify: model.Strict, faults: true, out: found}, s)
	s, err = read("sum,owner", "false", root)
	require.NoError(t, err)
	assert.Equal(t, settings{verify: model.Sum | model.Owner, out: root}, s)
	_, err = read("papers", "", "")
	assert.ErrorContains(t, err, `FAIRGOSSIP_VERIFY: unknown check "papers"`)
	_, err = read("", "some", "")
	assert.ErrorContains(t, err, "use true or false")
	t.Setenv("FAIRGOSSIP_OPTIONS", "all")
	_, err = read("", "", "")
	assert.ErrorContains(t, err, "use none, network or deployed")
}

func TestTheAlarmResendingAndCrashesAreReached(t *testing.T) {
	eachGenerator(t, func(t *testing.T, nth func(int) input) {
		s := settings{verify: model.Strict, options: deployed}
		var alarms, resent, survived int
		for i := range 500 {
			x, facts, err := run(t.Context(), nth(i).execution(s))
			require.NoError(t, err)
			cfg := x.Config()
			require.True(t, cfg.Alarm || cfg.Resend > 1 || cfg.Crash > 0)
			if cfg.Alarm && facts.Caught != 0 && facts.Clashed {
				alarms++
			}
			if cfg.ResidualLoss() < cfg.Loss {
				resent++
			}
			hasCrashed := func(u model.Agent) bool { return x.Decision(u).Crashed }
			if facts.Consensus() && slices.ContainsFunc(x.Honest(), hasCrashed) {
				survived++
			}
		}
		assert.Positive(t, alarms)
		assert.Positive(t, resent)
		assert.Positive(t, survived)
	})
}

func TestOnlyTheKnownHoleIsSetAside(t *testing.T) {
	isSetAside := func(trace *counterexamples.Trace) bool {
		x, facts, err := run(t.Context(), trace.Case(model.Rules{}))
		require.NoError(t, err)
		require.True(t, facts.Shows(properties.Forgery))
		return onlyImpersonatesTheCrashed(x)
	}
	hole, err := counterexamples.Known("crash-forgery")
	require.NoError(t, err)
	assert.True(t, isSetAside(hole))

	// The same with a second flaw, and an impersonation of an agent that is up.
	hole.Config.Verify = 0
	forgery := &hole.Actions[len(hole.Actions)-1].Certificate
	*forgery = forgery.WithVotes([]model.Vote{{Voter: 1, Round: 1}})
	assert.False(t, isSetAside(hole))
	alive, err := counterexamples.Known("impersonate")
	require.NoError(t, err)
	assert.False(t, isSetAside(alive))
}
