package plan

import (
	"context"
	"errors"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Safety is what the ceiling says of the coalition, with the colours that were given.
type Safety struct {
	BestCheat BestCheat `json:"best_cheat"`
	// SafeCoalition is the size up to which every coalition is safe at this q.
	SafeCoalition int `json:"safe_coalition"`
	// SafeQ is the rounds that are safe for this coalition, or nil if none are. It
	// leaves out those that are safe only as [BestCheat.Unspread] says.
	SafeQ *Range `json:"safe_q"`
}

// BestCheat bounds the wins of every strategy.
type BestCheat struct {
	Share   float64 `json:"share"`
	Ceiling float64 `json:"ceiling"`
	Excess  float64 `json:"excess"` // Ceiling less Share, with all its digits
	Epsilon float64 `json:"epsilon"`
	// Safe says that Excess is at most Epsilon. Otherwise a cheat may pay, or may not.
	Safe bool `json:"safe"`
	// EachAgent bounds the chance that a given honest agent decides on a member's colour. It needs the alarm.
	EachAgent *float64 `json:"each_agent,omitempty"`
	// Unspread says that it is safe only because q is too small for a member's
	// certificate to reach every honest agent.
	Unspread bool `json:"unspread,omitempty"`
	// ReadsAll says that the members can read the values in every honest list, as spoil needs.
	ReadsAll bool          `json:"reads_all,omitempty"`
	Terms    ceiling.Terms `json:"terms"`
}

// Range is the values of q from Low to High. High is nil if more rounds never
// hurt, and is otherwise at most the model's limit.
type Range struct {
	Low  int  `json:"low"`
	High *int `json:"high"`
}

// Unsafe reports whether the answer's q is not shown to be safe for its coalition.
func (a *Answer) Unsafe() bool {
	return a.Safety != nil && !a.BestCheat.Safe
}

// addSafety adds the coalition's side to an answer, or the reason why there is no ceiling.
func (a *Answer) addSafety(ctx context.Context) error {
	cfg := a.Config
	if cfg.Coalition == 0 || a.Q == 0 {
		return nil
	}
	if !SharesColor(cfg) {
		cfg.Colors = nil // so that coalitions of other sizes are alone in their colours too
	}
	found, err := safety(ctx, cfg, a.Epsilon)
	if bug, ok := errors.AsType[*panics.Bug](err); ok {
		return bug
	}
	if err != nil {
		a.NoCeiling = err.Error()
	}
	a.Safety = found
	isSafe := found != nil && found.BestCheat.Safe
	if !isSafe && !cfg.Sealed {
		cfg.Sealed = true
		a.Sealed, _ = safety(ctx, cfg, a.Epsilon) // offered only if it is confirmed
	}
	return ctx.Err()
}

// addRiskIfSafe is needed only under loss. Without it, more rounds never raise the risk.
func (a *Answer) addRiskIfSafe(ctx context.Context) error {
	if a.Lost == nil || !a.Unsafe() || a.SafeQ == nil || a.SafeQ.Low <= a.Q {
		return nil
	}
	cfg := a.Config
	cfg.Q = a.SafeQ.Low
	safe, err := solveNetwork(ctx, Request{Config: cfg})
	if err == nil {
		a.RiskIfSafe = &safe.NoConsensus
	}
	return err
}

// SharesColor reports whether some honest agent has the colour of a member.
func SharesColor(cfg model.Config) bool {
	return ceiling.Share(cfg) > float64(cfg.Coalition)/float64(cfg.Active())
}

func safety(ctx context.Context, cfg model.Config, epsilon float64) (*Safety, error) {
	bound, err := ceiling.Confirmed(ctx, properties.Job{Config: cfg})
	if err != nil {
		return nil, err
	}
	largest, err := ceiling.SafeCoalition(ctx, cfg, epsilon)
	if err != nil {
		return nil, err
	}
	rounds, err := safeRounds(ctx, cfg, epsilon)
	if err != nil {
		return nil, err
	}
	eachAgent, err := bound.EachAgent(ctx)
	if err != nil {
		return nil, err
	}
	best := BestCheat{
		EachAgent: eachAgent,
		Share:     bound.Share,
		Ceiling:   bound.Ceiling,
		Excess:    bound.Excess,
		Epsilon:   epsilon,
		Safe:      bound.Safe(epsilon),
		Unspread:  bound.Unspread(epsilon),
		ReadsAll:  readsAll(cfg),
		Terms:     bound.Terms,
	}
	return &Safety{BestCheat: best, SafeCoalition: largest, SafeQ: rounds}, nil
}

// readsAll reports whether the members have a pull for every honest list, t·q ≥ h, and see its values.
func readsAll(cfg model.Config) bool {
	honest := cfg.Active() - cfg.Coalition
	return !cfg.Sealed && cfg.Coalition*cfg.Q >= honest
}

// safeRounds returns nil if no q is safe.
func safeRounds(ctx context.Context, cfg model.Config, epsilon float64) (*Range, error) {
	low, high, err := ceiling.SafeRounds(ctx, cfg, epsilon, maxQ)
	if err != nil || low == 0 {
		return nil, err
	}
	if cfg.Sealed {
		return &Range{Low: low}, nil // under sealing no term rises with q
	}
	return &Range{Low: low, High: &high}, nil
}
