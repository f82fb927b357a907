package plan

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/testutil/reference"
)

func TestLateCommitBoundAgainstSamples(t *testing.T) {
	rows := 0
	for _, row := range reference.Load(t).Sampled {
		if row.Strategy != "late-commit" {
			continue
		}
		rows++
		late := lateCommit(row.Config())
		bound, trials := late.FairShare+late.GainAtMost, float64(row.Trials)
		// The bound gives away only the rare failures, so it should be close on both sides.
		sigma := math.Sqrt(bound * (1 - bound) / trials)
		seen := float64(row.CoalitionWins) / trials
		t.Logf("coalition of %d: bound %.5f, sampled %.5f, σ %.5f", row.Coalition, bound, seen, sigma)
		assert.InDelta(t, bound, seen, 3*sigma, "coalition of %d", row.Coalition)
	}
	assert.Positive(t, rows)
}

func TestLateCommitNeedsTimeToScan(t *testing.T) {
	cfg := instance(10, 2, 2, 0)
	cfg.Coalition = 3
	assert.Equal(t, LateCommit{ScanRounds: 3, FairShare: 3.0 / 8}, lateCommit(cfg))

	cfg.Q = 3
	want, _ := reference.MissedByDraws(3, 10, 5*3)
	assertTight(t, want, lateCommit(cfg).Opening)
}

func TestOnlyHonestPullsAudit(t *testing.T) {
	cfg := instance(10, 2, 7, 0)
	assert.Nil(t, coalition(cfg))

	cfg.Coalition = 3
	some, _ := reference.MissedByDraws(10, 10, 5*7)
	assertTight(t, math.Pow(0.9, 5*7), coalition(cfg).UnauditedVote)
	assertTight(t, some, coalition(cfg).UnauditedAny)

	cfg.Q = maxQ
	assert.Equal(t, odds.Bounds{High: odds.Tiny}, coalition(cfg).UnauditedVote, "too small for a float64, but not 0")
	assert.Equal(t, odds.Bounds{High: odds.Tiny}, coalition(cfg).UnauditedAny)
}
