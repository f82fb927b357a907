package sample

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

func TestTheBestCheatCountsOnlyIfSafetyIsRequired(t *testing.T) {
	for _, c := range []struct {
		in    reference.Instance
		best  properties.Safety
		gated properties.Verdict
	}{
		{reference.Instance{N: 6, Coalition: 1}, properties.Exposed, properties.Violated},
		{reference.Instance{N: 6, Coalition: 1, Sealed: true}, properties.Safe, properties.Passed},
		{reference.Instance{N: 16, Coalition: 1}, properties.Open, properties.Unknown},
	} {
		job := jobOf(t, c.in, "")
		r := check(t, job, Options{Trials: 500})
		assert.Equal(t, c.best, r.BestCheat.Verdict)
		assert.Equal(t, properties.Passed, r.Verdict())
		assert.NotContains(t, r.Strategies, "spoil")
		assert.Len(t, r.Attacks, len(r.Strategies))
		assert.Equal(t, c.best == properties.Safe, !strings.Contains(string(r.Sampling.Counts), "spoil"), "spoil is run unless the ceiling settles it")
		job.RequireSafe = true
		assert.Equal(t, c.gated, merge(t, job, r).Verdict())
	}
	assert.Nil(t, check(t, jobOf(t, reference.Instance{N: 6}, ""), Options{Trials: 1}).BestCheat)
}

func TestSpoilFaresTheSameAskedOrNot(t *testing.T) {
	in := reference.Instance{N: 6, Coalition: 1}
	asked, unasked := check(t, jobOf(t, in, "spoil"), Options{Trials: 300}), check(t, jobOf(t, in, "follow"), Options{Trials: 300})
	assert.Equal(t, asked.BestCheat, unasked.BestCheat)
	assert.Equal(t, properties.Violated, asked.Property(properties.Equilibrium).Verdict)
	assert.Equal(t, properties.Passed, unasked.Property(properties.Equilibrium).Verdict)
}

func TestTheBestCheatAndAPayingOneEachGetATheft(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 6, Coalition: 1, Verify: new(model.Paper)}, "drop-all")
	job.Out = t.TempDir()
	r := check(t, job, Options{Trials: 4000})
	assert.Nil(t, r.BestCheat.Ceiling)
	for name, path := range map[string]string{"spoil": r.BestCheat.Trace, "drop-all": r.Property(properties.Equilibrium).Trace} {
		trace, err := counterexamples.Load(path)
		require.NoError(t, err)
		assert.Equal(t, name, trace.Strategy)
		assert.Equal(t, properties.Stolen, trace.Shows)
		facts, err := trace.Replay(t.Context(), model.Rules{})
		require.NoError(t, err)
		assert.Equal(t, model.Color(1), facts.Winner)
	}
}

// With one colour there is no rival to steal from, but a forged k = 0 prevents ties.
func TestAGainWithoutATheftGetsATrace(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 3, Q: 3, Coalition: 1, Colors: []int{3}, Verify: new(model.Checks(0))}, "drop-all")
	job.Out = t.TempDir()
	job.Rules.Tally = func(model.Agent, model.Residue, model.Residue) model.Residue { return 1 }
	trace, err := counterexamples.Load(check(t, job, Options{Trials: 100}).Property(properties.Equilibrium).Trace)
	require.NoError(t, err)
	facts, err := trace.Replay(t.Context(), job.Rules)
	require.NoError(t, err)
	assert.True(t, facts.Consensus())
}

func TestATraceThatCannotBeWrittenCostsNoVerdict(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 6, Coalition: 1, Verify: new(model.Paper)}, "drop-all")
	job.Out = t.TempDir()
	first := check(t, job, Options{Trials: 100})
	path := first.Property(properties.Forgery).Trace
	require.NoError(t, os.WriteFile(path, []byte("my notes"), 0o600))

	checked, checkErr := Check(t.Context(), job, Options{Trials: 100})
	merged, mergeErr := Merge(t.Context(), job, first)
	for r, err := range map[*properties.Result]error{checked: checkErr, merged: mergeErr} {
		assert.ErrorContains(t, err, "is not a trace that check wrote")
		require.NotNil(t, r)
		assert.True(t, r.Complete)
		assert.Equal(t, properties.Violated, r.Property(properties.Forgery).Verdict)
		assert.Contains(t, r.Property(properties.Forgery).Detail, "no trace could be saved")
		assert.Equal(t, first.BestCheat, r.BestCheat, "the other traces are still saved")
	}
}
