package bestcheat

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

var sealedRing = reference.Instance{N: 6, Q: 20, Coalition: 1, Sealed: true, Graph: "ring"}

// decide judges a report in which spoil, if it is needed, wins so many elections in a hundred.
func decide(t *testing.T, r *verdict.Report, percent int64) *properties.BestCheat {
	t.Helper()
	require.NoError(t, DecideExhaustive(t.Context(), r, fraction(percent, 100)))
	return r.Result.BestCheat
}

func reportOn(t *testing.T, cfg model.Config) *verdict.Report {
	t.Helper()
	r, err := verdict.New(properties.Job{Config: cfg}, properties.Exhaustive)
	require.NoError(t, err)
	return r
}

func TestEachAgentNeedsTheAlarmAndACeiling(t *testing.T) {
	cfg := sealedRing.Config()
	assert.Nil(t, decide(t, reportOn(t, cfg), 0).EachAgent)

	cfg.Alarm = true
	best := decide(t, reportOn(t, cfg), 0)
	assert.Equal(t, properties.Safe, best.Verdict)
	assert.Greater(t, *best.EachAgent, *best.Ceiling)

	broken := reportOn(t, cfg)
	broken.SetVerdict(properties.Forgery, properties.Violated, "")
	assert.Nil(t, decide(t, broken, 0).EachAgent)
}

func TestAnUnfairNetworkKeepsItsCeiling(t *testing.T) {
	r := report(t, sealedRing)
	r.SetVerdict(properties.Fairness, properties.Violated, "")
	assert.Equal(t, properties.Safe, decide(t, r, 0).Verdict)
}

func TestASafeElectionThatMostlyFailsSaysSo(t *testing.T) {
	for percent, says := range map[int64]bool{50: false, 51: true} {
		r := report(t, sealedRing)
		r.Result.Outcomes = &properties.Outcomes{Failure: properties.Exactly(big.NewRat(percent, 100))}
		detail := decide(t, r, 0).Detail
		if says {
			assert.Contains(t, detail, "most elections fail")
		} else {
			assert.NotContains(t, detail, "fail")
		}
	}
}

func TestCrashesAreBlamedOnlyIfHonestPlayBeatsTheShare(t *testing.T) {
	cfg := six.Config()
	cfg.Crash = 0.5
	best := decide(t, reportOn(t, cfg), 30)
	assert.Nil(t, best.Ceiling)
	assert.Equal(t, "The ceiling does not cover -crash. No remedy is proved with -crash: try -sealed, and check again.",
		best.Detail)

	// With no checks, a vote that a crash leaves unsent fails no election.
	cfg = model.Config{N: 12, Q: 12, M: 1000, Coalition: 3, Crash: 0.7}
	assert.Contains(t, decide(t, reportOn(t, cfg), 100).Detail, "Members are spared -crash, so following the protocol beats")
}

func TestARemedyNamesWhatSealingCannotMend(t *testing.T) {
	star := reference.Instance{N: 6, Coalition: 1, Graph: "star"}
	assert.Contains(t, decide(t, report(t, star), 0).Detail,
		"even with -sealed, there is no ceiling, as agent 2 has no honest neighbour.")
	assert.Contains(t, decide(t, report(t, star), 90).Detail, "try -sealed, and check again")

	star.Sealed = true
	assert.Contains(t, decide(t, report(t, star), 0).Detail, "no honest neighbour. No remedy is known for this network.")
}
