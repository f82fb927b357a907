package ceiling

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/ceiling/ceilingtest"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

const stepTrials = 10_000

// reader pulls a new list with each member in each round. Which one depends on
// the last list that it read, since the order must be of no help.
type reader struct {
	readIn    map[model.Agent]model.Round
	lastAsked model.Round // J, or q if a member is never asked
}

func (*reader) Name() string { return "reader" }

func (r *reader) Start(c *model.Coalition) model.Moves {
	r.readIn, r.lastAsked = map[model.Agent]model.Round{}, 1
	unread, last := slices.Clone(c.Honest()), c.Members()[0]
	before := func(phase model.Phase, round model.Round) {
		if phase != model.Commitment {
			return
		}
		list, _ := c.Declared(last)
		for _, u := range c.Members() {
			if !c.Asked(u) {
				r.lastAsked = round
			}
			if len(unread) > 0 {
				i := int(list.At(1).To) % len(unread)
				last = unread[i]
				unread, r.readIn[last] = slices.Delete(unread, i, i+1), round
				c.Pull(u, last)
			}
		}
	}
	return model.Moves{Before: before}
}

// knows reports whether no honest vote for u has a value that is unseen after a round.
func (r *reader) knows(x *model.Execution, u model.Agent, round model.Round) bool {
	for voter := range x.Voters(u) {
		if read, ok := r.readIn[voter]; x.IsHonest(voter) && (!ok || read > round || x.Config().Sealed) {
			return false
		}
	}
	return true
}

// Each bound must hold, and the event must be at least the given part of it.
func TestTheStepsAgainstSamples(t *testing.T) {
	r := new(reader)
	type event func(*model.Execution, properties.Facts) bool
	apart := func(x *model.Execution, _ properties.Facts) bool { return !ceilingtest.Linked(x) }
	unaudited := func(_ *model.Execution, f properties.Facts) bool { return !f.Audited }
	known := func(round model.Round) event {
		return func(x *model.Execution, _ properties.Facts) bool { return r.knows(x, x.Honest()[1], round) }
	}
	late := func(*model.Execution, properties.Facts) bool { return r.lastAsked > 3 }
	steered := func(x *model.Execution, _ properties.Facts) bool {
		return slices.ContainsFunc(x.Active()[:countRed(x.Config())], func(u model.Agent) bool { return r.knows(x, u, r.lastAsked) })
	}
	sealed := config(8, 4, 2, 1, 3)
	sealed.Sealed = true
	for _, c := range []struct {
		name  string
		cfg   model.Config
		event event
		bound func(instance) float64
		part  float64
	}{
		{"1, odd h", config(8, 3, 2, 1, 2), apart, instance.apart, 0.8},
		{"1, even h", config(10, 2, 1, 1, 1), apart, instance.apart, 0.7},
		{"2", config(8, 6, 2, 1, 2), unaudited, instance.unaudited, 0.9},
		{"4, midway", config(10, 4, 2, 1, 2), known(2), func(in instance) float64 { return in.known(2) }, 1},
		{"4, at the end", config(14, 4, 2, 0, 2), known(4), func(in instance) float64 { return in.known(4) }, 1},
		{"4, sealed", sealed, known(4), func(in instance) float64 { return in.known(4) }, 1},
		{"5, the last member asked", config(8, 5, 2, 1, 2), late, func(in instance) float64 { return in.unasked(3) }, 0.9},
		{"5", config(10, 6, 1, 1, 2), steered, instance.steered, 0.9},
		{"5, two members", config(12, 7, 2, 0, 2), steered, instance.steered, 0.6},
		{"5, sealed", sealed, steered, instance.steered, 0.9},
	} {
		var count int64
		play(t, c.cfg, model.Rules{}, r, stepTrials, func(x *model.Execution, f properties.Facts) {
			if c.event(x, f) {
				count++
			}
		})
		seen, bound := interval(count, stepTrials), c.bound(newInstance(c.cfg))
		t.Logf("step %s: bound %.4f, sampled %.4f", c.name, bound, seen.Value)
		assert.LessOrEqual(t, seen.Low, bound, "step "+c.name)
		assert.GreaterOrEqual(t, seen.High, c.part*bound, "step "+c.name)
	}
}

func TestFlawedRulesContradictTheSteps(t *testing.T) {
	never := func(_, _ *model.Certificate) bool { return false }
	for _, c := range []struct {
		strategy string
		rules    model.Rules
		want     string
	}{
		{"follow", model.Rules{Adopt: never, Conflict: never}, "step 1"},
		{"impersonate", model.Rules{Recognize: func(_, _ *model.Certificate) model.Checks { return 0 }}, "did not start with one"},
		{"drop-all", model.Rules{Audit: func(*model.Certificate, model.Entry) model.Checks { return 0 }}, "its declared sum is"},
		{"follow", model.Rules{Adopt: func(held, offered *model.Certificate) bool { return offered.K > held.K }}, "though rival"},
		{"follow", model.Rules{Adopt: func(held, offered *model.Certificate) bool {
			return offered.K < held.K || offered.K == held.K && offered.Owner < held.Owner
		}}, "though rival"},
	} {
		cfg, fired := config(4, 8, 1, 0, 1), false
		cfg.M = 8
		s, err := strategy.Parse(c.strategy, cfg)
		require.NoError(t, err)
		play(t, cfg, c.rules, s[0], 200, func(x *model.Execution, f properties.Facts) {
			fired = fired || strings.Contains(ceilingtest.Contradicts(x, f), c.want)
		})
		assert.True(t, fired, c.want)
	}
}

// Under the paper's checks a forger does contradict step 3, so the argument must not claim to cover them.
func TestNothingIsClaimedWhereTheStepsFail(t *testing.T) {
	cfg := config(4, 8, 1, 0, 1)
	cfg.Verify = model.Paper
	require.Error(t, Covers(cfg))

	dropAll, err := strategy.Parse("drop-all", cfg)
	require.NoError(t, err)
	fired := false
	play(t, cfg, model.Rules{}, dropAll[0], 20, func(x *model.Execution, f properties.Facts) {
		fired = fired || ceilingtest.Contradicts(x, f) != ""
	})
	assert.True(t, fired)
}
