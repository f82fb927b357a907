package plan

import (
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Coalition is what the Commitment phase leaves open to a coalition.
type Coalition struct {
	// UnauditedVote is the chance that no honest agent pulls one given voter, so
	// that no ledger can contradict a vote forged in its name.
	UnauditedVote Bounds `json:"unaudited_vote"`
	// UnauditedAny is the chance that this befalls at least one of the n labels:
	// that the execution is not audited.
	UnauditedAny Bounds     `json:"unaudited_any"`
	LateCommit   LateCommit `json:"late_commit"`
}

// LateCommit bounds the strategy of that name and no other. [Safety] covers them all.
type LateCommit struct {
	// ScanRounds is how long the members take to pull all the other agents.
	ScanRounds int `json:"scan_rounds"`
	// Opening is the chance that the scan ends within Commitment, with a member
	// that no honest agent has pulled up to and including that round.
	Opening Bounds `json:"opening"`
	// FairShare is the members' share of the active agents.
	FairShare float64 `json:"fair_share"`
	// GainAtMost bounds how far the chance that the honest agents elect a
	// member's certificate lies above FairShare.
	GainAtMost float64 `json:"gain_at_most"`
}

func coalition(cfg model.Config) *Coalition {
	if cfg.Coalition == 0 {
		return nil
	}
	pulls := int64(cfg.Active()-cfg.Coalition) * int64(cfg.Q)
	some, _ := missed(cfg.N, cfg.N, pulls)
	return &Coalition{
		UnauditedVote: near(allMiss(cfg.N, pulls)).rounded(reportedDigits),
		UnauditedAny:  near(some).rounded(reportedDigits),
		LateCommit:    lateCommit(cfg),
	}
}

// lateCommit grants the members every execution with an opening. In the others
// they vote honestly, and can be elected only if no honest agent has the lowest
// k, which by symmetry has at most their fair share. The tie-break gives them ties too.
func lateCommit(cfg model.Config) LateCommit {
	t, a := cfg.Coalition, cfg.Active()
	late := LateCommit{
		ScanRounds: (cfg.N - 1) / t, // ⌈(n − t)/t⌉
		FairShare:  float64(t) / float64(a),
	}
	gain := 0.0
	if cfg.TieBreak {
		cfg.TieBreak = false
		gain = ties(cfg).High
	}
	if late.ScanRounds <= cfg.Q {
		opening, _ := missed(t, cfg.N, int64(a-t)*int64(late.ScanRounds))
		late.Opening = near(opening).rounded(reportedDigits)
		gain += near(opening * float64(a-t) / float64(a)).High
	}
	late.GainAtMost = words.Up(min(gain, 1), reportedDigits)
	return late
}
