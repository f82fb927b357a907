package plan

import (
	"math"

	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
)

// reportedDigits is how many digits an answer keeps. The last bits differ between processors.
const reportedDigits = 10

// Answer is a plan. When ties or a cut graph rule out the target there is no q to describe:
// Q is 0, Traffic, Coalition and Safety are nil, and the bounds are those that hold for any q.
type Answer struct {
	Format int          `json:"format"`
	Rules  string       `json:"rules"` // always "standard"
	Config model.Config `json:"config"`
	Target *Target      `json:"target,omitempty"` // nil when q was given

	Q     int     `json:"q,omitempty"`
	Gamma float64 `json:"gamma,omitempty"`  // model.Rounds turns it back into Q
	Tries int     `json:"resend,omitempty"` // of each message; 0 without loss

	// NoConsensus is the chance that the active agents do not all end on one
	// certificate: of a Tie at the lowest k, or else that a unique minimum is
	// Unspread after Find-Min. No q takes it below TieFloor. Under loss it also covers
	// the chance that they do, but the certificate fails a check because a message was Lost.
	NoConsensus odds.Bounds  `json:"no_consensus"`
	Tie         odds.Bounds  `json:"tie"`
	Unspread    odds.Bounds  `json:"unspread"`
	TieFloor    odds.Bounds  `json:"tie_floor"`
	Lost        *odds.Bounds `json:"lost,omitempty"`

	// MoreTries is set if there is no target, and loss is the main risk.
	MoreTries *MoreTries `json:"more_tries,omitempty"`
	// Cut is two active agents that no path of active agents joins, if there are any.
	Cut []model.Agent `json:"cut,omitempty"`

	Traffic   *Traffic   `json:"traffic,omitempty"`
	Coalition *Coalition `json:"coalition,omitempty"` // only on the complete graph without loss

	// Safety is nil without a coalition, or for the reason in NoCeiling.
	*Safety
	// Sealed is the same under -sealed, where this q is not shown to be safe without it.
	Sealed    *Safety `json:"if_sealed,omitempty"`
	NoCeiling string  `json:"no_ceiling,omitempty"`
	// RiskIfSafe is NoConsensus at the lowest safe q, under loss, if that is above Q.
	RiskIfSafe *odds.Bounds `json:"risk_at_safe_q,omitempty"`
	// Epsilon is the gain that counts as safe.
	Epsilon float64 `json:"-"`
}

// Target is the result of a search for q.
type Target struct {
	Risk float64 `json:"risk"`
	// Met says that NoConsensus.High is at most Risk. Otherwise Obstacle says why not.
	Met      bool     `json:"met"`
	Obstacle Obstacle `json:"obstacle,omitempty"`
	// QAtLeast is the first q that is not shown to miss the target. It is below
	// the answer's Q when the bounds are too wide to settle those in between.
	QAtLeast int `json:"q_at_least,omitempty"`
	// Remedy goes with the obstacles Ties and Loss. It is nil when no m or resending would do.
	Remedy *Remedy `json:"remedy,omitempty"`
}

// Obstacle is what keeps a target from being met.
type Obstacle string

// The obstacles.
const (
	Ties   Obstacle = "ties"   // the tie floor leaves no room below the target
	Rounds Obstacle = "rounds" // the largest q, which the answer describes, is not shown to do
	Loss   Obstacle = "loss"   // too many messages are lost; the answer describes the q with the lowest bound
	Cut    Obstacle = "cut"    // the active agents are not connected
)

// Remedy is a modulus or a number of tries that leaves room below the target, and the q
// that then meets it. Q is 0 if there is none within the limit.
type Remedy struct {
	M     model.Residue `json:"m,string,omitempty"`
	Tries int           `json:"resend,omitempty"`
	Q     int           `json:"q,omitempty"`
}

// MoreTries is resending that makes loss a minor risk at the same q.
type MoreTries struct {
	Tries int         `json:"resend"`
	Lost  odds.Bounds `json:"lost"`
}

// OnGraph reports whether the graph is not the complete one. The upper bounds can then be far above the truth.
func (a *Answer) OnGraph() bool {
	return options.Graph.In(a.Config).IsOn()
}

// Unmet reports whether there was a target and no q was found to meet it.
func (a *Answer) Unmet() bool {
	return a.Target != nil && !a.Target.Met
}

// newAnswer fills in what does not depend on q.
func newAnswer(cfg model.Config) *Answer {
	answer := &Answer{
		Format:   options.Format(cfg),
		Rules:    "standard",
		Config:   cfg,
		TieFloor: reported(odds.TieFloor(cfg)),
	}
	if cfg.Loss > 0 {
		answer.Tries = cfg.Tries()
	}
	return answer
}

// describe answers for cfg.Q.
func describe(cfg model.Config, unspread odds.Curve) *Answer {
	answer := newAnswer(cfg)
	answer.Q = cfg.Q
	answer.Gamma = gamma(cfg.N, cfg.Q)
	answer.NoConsensus = noConsensus(cfg, unspread)
	answer.Tie = reported(odds.Tie(cfg))
	answer.Unspread = reported(unspread.At(cfg.Q))
	answer.Traffic = traffic(cfg)
	answer.Coalition = coalition(cfg)
	return answer
}

// noConsensus bounds the risk at cfg.Q: tie + (1 − tie)·unspread, rounded outwards.
func noConsensus(cfg model.Config, unspread odds.Curve) odds.Bounds {
	if cfg.Active() == 1 {
		return odds.Bounds{}
	}
	return reported(odds.Tie(cfg).Or(unspread.At(cfg.Q)))
}

// reported rounds bounds outwards, to the digits of an answer.
func reported(b odds.Bounds) odds.Bounds {
	return b.Rounded(reportedDigits)
}

// gamma returns q/ln n, rounded down to four decimals so that it gives q back and not q + 1.
func gamma(n, q int) float64 {
	const scale = 1e4
	units := math.Floor(scale * float64(q) / math.Log(float64(n)))
	if model.Rounds(n, units/scale) > q {
		units-- // the division was rounded up to a whole number of units
	}
	return units / scale
}
