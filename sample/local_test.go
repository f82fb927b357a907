package sample

import (
	"encoding/json"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/enumerate"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/properties"
)

// referenceRows returns one table of the reference values.
func referenceRows[Row any](t *testing.T, table string) []Row {
	t.Helper()
	data, err := os.ReadFile("../testdata/reference.json")
	require.NoError(t, err)
	var tables map[string]json.RawMessage
	require.NoError(t, json.Unmarshal(data, &tables))
	var rows []Row
	require.NoError(t, json.Unmarshal(tables[table], &rows))
	require.NotEmpty(t, rows)
	return rows
}

func TestReferenceAlarmsAndCrashes(t *testing.T) {
	type row struct {
		reference.Instance
		Alarm                          bool
		Crash                          float64
		Trials, Failure, Split, Misled int64
		FirstWins                      int64 `json:"agent_1_wins"`
	}
	for _, want := range referenceRows[row](t, "sampled_alarms_and_crashes") {
		job := jobOf(t, want.Instance, "")
		job.Config.Alarm = want.Alarm
		job.Config.Crash = want.Crash
		trials := int64(2e5 / (want.N * want.Q))
		if *long {
			trials = want.Trials
		}
		r := check(t, job, Options{Trials: trials})
		matches(t, r.Wins["1"], want.FirstWins, want.Trials, want)
		matches(t, r.Outcomes.Failure, want.Failure, want.Trials, want)
		matches(t, r.Outcomes.Split, want.Split, want.Trials, want)
		matches(t, r.Local.Misled, want.Misled, want.Trials, want)
		assert.Equal(t, want.Crash > 0, r.Local.WinnerCrashed != nil)
	}
}

func TestReferenceLocalFigures(t *testing.T) {
	type row struct {
		reference.Instance
		Misled, Disagreement reference.Fraction
	}
	for _, want := range referenceRows[row](t, "local_leader_election") {
		r := check(t, jobOf(t, want.Instance, ""), Options{Trials: tenth(200_000)})
		covers(t, r.Local.Misled, want.Misled.Value, "misled")
		covers(t, r.Local.Disagreement, want.Disagreement.Value, "disagreement")
		assert.Len(t, r.Risks, 2, "failure and a split, as ever")
	}
}

func TestLocalFiguresAgreeWithTheUnreducedEngine(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 3, Q: 1, M: 2, Coalition: 1}, "invent")
	result, err := enumerate.Unreduced(t.Context(), job)
	require.NoError(t, err)
	exact := result.Attacks[0].Local
	require.NotNil(t, exact.Misled.Exact)
	assert.Zero(t, exact.Convinced.Trials)

	sampled := check(t, job, Options{Trials: 5000}).Attacks[0].Local
	covers(t, sampled.Misled, exact.Misled.Value, "misled")
	covers(t, sampled.Disagreement, exact.Disagreement.Value, "disagreement")
	assert.Less(t, sampled.Convinced.Low, exact.Convinced.Value)
	assert.Greater(t, sampled.Convinced.High, exact.Convinced.Value)
}

func TestTheAlarmUndoesInvent(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 1000, Coalition: 1, Sealed: true}, "invent")
	// The merge reads back more convinced agents than there are trials.
	silent := merge(t, job, check(t, job, Options{Trials: 20})).Attacks[0]
	assert.Zero(t, silent.CoalitionWins.Count)
	assert.InDelta(t, 0.97, silent.Local.Convinced.Value, 0.01)

	job.Config.Alarm = true
	trials := int64(40)
	if *long {
		trials = 5000
	}
	alarmed := check(t, job, Options{Trials: trials}).Attacks[0]
	assert.LessOrEqual(t, alarmed.Local.Convinced.Value, alarmed.FairShare)
	assert.Positive(t, alarmed.Local.Convinced.High)
	if *long {
		assert.Less(t, alarmed.Local.Convinced.High, alarmed.FairShare)
	}
}

// In the cooperative run a member can crash or raise the alarm, and so make an election fail.
func TestFollowGainsNothing(t *testing.T) {
	crashing := jobOf(t, reference.Instance{N: 8, Q: 6, Coalition: 4, Colors: []int{4, 4}}, "follow")
	crashing.Config.Crash = 0.5
	alarmed := jobOf(t, reference.Instance{N: 4, Q: 4, Coalition: 3, Colors: []int{3, 1}, Loss: 0.1}, "follow")
	alarmed.Config.Alarm = true
	for _, job := range []properties.Job{crashing, alarmed} {
		job.Chi = 1
		r := check(t, job, Options{Trials: 2000})
		gain := r.Attacks[0].Gain
		assert.True(t, gain.Low <= 0 && 0 <= gain.High, "%+v", gain)
		assert.Equal(t, properties.Passed, r.Property(properties.Equilibrium).Verdict)
	}
}

func TestHowOftenTheWinnerHasCrashed(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 8}, "")
	job.Config.Crash = 0.2
	r := check(t, job, Options{Trials: 500})
	crashed := r.Local.WinnerCrashed
	assert.Positive(t, crashed.Count)
	assert.Less(t, crashed.High, 0.2*r.Outcomes.Consensus.Value, "an early crash keeps an agent from winning")
}

func TestLocalFiguresAndTheControlAddUp(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 5, Q: 2, Coalition: 1, Loss: 0.2}, "invent,follow")
	job.Config.Alarm = true
	job.Config.Resend = 2
	job.Config.Crash = 0.1
	job.Out = t.TempDir()
	var first *properties.Result
	keepFirst := func(r *properties.Result) error {
		if first == nil {
			first = r
		}
		return nil
	}
	whole := check(t, job, Options{Trials: 300, Checkpoint: keepFirst})
	assert.Equal(t, 3, whole.Format)
	assert.Positive(t, whole.Attacks[0].Local.Convinced.Value)
	isOfTwoLeaders := func(w properties.Witness) bool { return w.Risk == properties.Disagreement }
	assert.True(t, slices.ContainsFunc(whole.Witnesses, isOfTwoLeaders))

	shard := func(i int) *properties.Result { return check(t, job, Options{Trials: 300, Shard: i, Shards: 2}) }
	assert.Equal(t, timeless(t, whole), timeless(t, merge(t, job, shard(1), shard(0))))
	assert.Equal(t, timeless(t, whole), timeless(t, check(t, job, Options{Trials: 300, Resume: first})))
}

// withCounts returns a result whose saved runs are edited.
func withCounts(t *testing.T, r *properties.Result, edit func(*run)) *properties.Result {
	t.Helper()
	var runs []*run
	require.NoError(t, json.Unmarshal(r.Sampling.Counts, &runs))
	for _, saved := range runs {
		edit(saved)
	}
	counts, err := json.Marshal(runs)
	require.NoError(t, err)
	r.Sampling.Counts = counts
	return r
}

func TestSavedLocalCounts(t *testing.T) {
	job := jobOf(t, reference.Instance{N: 5, Q: 2, Coalition: 1}, "invent")
	half := func() *properties.Result { return merge(t, job, check(t, job, Options{Trials: 100, Shards: 2})) }

	old := withCounts(t, half(), func(r *run) { r.Counts.Local = measure.LocalEvents[int64]{} })
	resumed := check(t, job, Options{Trials: 100, Resume: old})
	assert.True(t, resumed.Complete)
	assert.NotContains(t, timeless(t, resumed), "local")
	assert.NotContains(t, timeless(t, resumed), "disagreement")

	for _, damage := range []func(*run){
		func(r *run) { r.Counts.Local.Convinced = 4*r.Counts.Total + 1 },
		func(r *run) { r.Counts.Local.Disagreement = r.Counts.Local.Misled + 1 },
		func(r *run) { r.Counts.Local.Total++ },
	} {
		_, err := Merge(t.Context(), job, withCounts(t, half(), damage))
		assert.ErrorIs(t, err, errDamaged)
	}
}
