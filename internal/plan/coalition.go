package plan

import (
	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Coalition is what the Commitment phase leaves open to a coalition.
type Coalition struct {
	// UnauditedVote is the chance that no honest agent pulls one given voter, so
	// that no ledger can contradict a vote forged in its name.
	UnauditedVote odds.Bounds `json:"unaudited_vote"`
	// UnauditedAny is the chance that this befalls at least one of the n labels:
	// that the execution is not audited.
	UnauditedAny odds.Bounds `json:"unaudited_any"`
	LateCommit   LateCommit  `json:"late_commit"`
}

// LateCommit bounds the strategy of that name and no other. [Safety] covers them all.
type LateCommit struct {
	// ScanRounds is how long the members take to pull all the other agents.
	ScanRounds int `json:"scan_rounds"`
	// Opening is the chance that the scan ends within Commitment, with a member
	// that no honest agent has pulled up to and including that round.
	Opening odds.Bounds `json:"opening"`
	// FairShare is the members' share of the active agents.
	FairShare float64 `json:"fair_share"`
	// GainAtMost bounds how far the chance that the honest agents elect a
	// member's certificate lies above FairShare.
	GainAtMost float64 `json:"gain_at_most"`
}

// coalition returns nil if there is none. The h honest agents make hq pulls, which all
// miss one voter with chance (1 − 1/n)^(hq). Its bounds are rounded outwards.
func coalition(cfg model.Config) *Coalition {
	if cfg.Coalition == 0 {
		return nil
	}
	honest := cfg.Active() - cfg.Coalition
	pulls := int64(honest) * int64(cfg.Q)
	missOne := odds.NewMiss(float64(cfg.N)).All(float64(pulls))
	missAny, _ := odds.Missed(cfg.N, cfg.N, pulls)
	return &Coalition{
		UnauditedVote: reported(odds.Near(missOne)),
		UnauditedAny:  reported(odds.Near(missAny)),
		LateCommit:    lateCommit(cfg),
	}
}

// lateCommit grants the members every execution with an opening. In the others
// they vote honestly, and can be elected only if no honest agent has the lowest
// k, which by symmetry has at most their fair share. So, rounded up,
//
//	gain = opening · (1 − t/a)
//
// The tie-break gives them the ties too, so it adds the chance that the lowest k is shared.
func lateCommit(cfg model.Config) LateCommit {
	members := cfg.Coalition
	active := cfg.Active()
	honest := active - members
	late := LateCommit{
		ScanRounds: (cfg.N - 1) / members, // ⌈(n − t)/t⌉
		FairShare:  float64(members) / float64(active),
	}
	gain := 0.0
	if cfg.TieBreak {
		gain += odds.SharedLowest(cfg).High
	}
	if late.ScanRounds <= cfg.Q {
		honestPulls := int64(honest) * int64(late.ScanRounds)
		opening, _ := odds.Missed(members, cfg.N, honestPulls)
		late.Opening = reported(odds.Near(opening))
		gain += odds.Near(opening * float64(honest) / float64(active)).High
	}
	late.GainAtMost = words.Up(min(gain, 1), reportedDigits)
	return late
}
