// Package plan computes how many rounds Protocol P needs under the standard rules,
// and how many are safe against a coalition. Nothing is sampled.
//
// The active agents all end on one certificate exactly when one of them alone has
// the lowest k and Find-Min carries its certificate to all the others. The two
// events are independent, and package odds bounds the chance of each. Package
// ceiling says what is safe. Under loss the certificate must also pass the checks.
//
// Start at [Solve]. answer.go describes one q, search.go finds the q for a target,
// and safety.go adds the coalition's side. network.go and tries.go do the work of the
// first two under loss or on a graph.
package plan

import (
	"context"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// The model's limits on q, m and the tries of a message.
const (
	maxQ     = odds.MaxRounds
	maxM     = 1 << 63
	maxTries = 1000
)

// leastRisk is the lowest target, and is well above what [odds.Spread] drops.
// It matters only with the tie-break, as otherwise ties rule out any lower one.
const leastRisk = 1e-20

// Request is a question for [Solve].
type Request struct {
	// Config may pass the model's limit on n·q, as a plan stores no votes.
	Config model.Config
	// Risk is the target for which to find the smallest q, ignoring Config.Q.
	// Zero asks about Config.Q instead.
	Risk float64
	// KeepTries makes a search under loss keep the resending of Config, and not find the least.
	KeepTries bool
	// Epsilon is the gain that still counts as safe; nil means 1/n².
	Epsilon *float64
}

// Solve answers a request. A target that cannot be met is an answer, not an
// error: see [Answer.Unmet]. The errors are a bad request and that of ctx.
func Solve(ctx context.Context, req Request) (*Answer, error) {
	if err := req.validate(); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	solve := solveCooperative
	if ceiling.OnNetwork(req.Config) {
		solve = solveNetwork
	}
	answer, err := solve(ctx, req)
	if err != nil {
		return nil, err
	}
	answer.Epsilon = req.epsilon()
	if err := answer.addSafety(ctx); err != nil {
		return answer, err
	}
	return answer, answer.addRiskIfSafe(ctx)
}

// solveCooperative answers all that does not need the ceiling, on the complete graph without loss.
func solveCooperative(ctx context.Context, req Request) (*Answer, error) {
	cfg := req.Config
	spread := odds.NewSpread(cfg.N, cfg.Active())
	if !req.hasTarget() {
		unspread, err := spread.Curve(ctx, cfg.Q)
		if err != nil {
			return nil, err
		}
		return describe(cfg, unspread), nil
	}
	return meet(cfg, req.Risk, func(cfg model.Config) (*Answer, error) {
		return search(ctx, spread, cfg, req.Risk)
	})
}

// Declined returns the flags of the options of cfg that a plan does not model.
// The alarm changes no outcome, and so no risk.
func Declined(cfg model.Config) []string {
	return options.Declined(cfg, options.Sealed, options.TieBreak, options.Alarm, options.Loss, options.Graph)
}

func (r Request) hasTarget() bool {
	return r.Risk > 0
}

func (r Request) epsilon() float64 {
	if r.Epsilon != nil {
		return *r.Epsilon
	}
	n := float64(r.Config.N)
	return 1 / (n * n)
}

func (r Request) validate() error {
	riskInRange := r.Risk >= 0 && r.Risk < 1 // false for NaN
	if !riskInRange {
		return fmt.Errorf("a risk of %g is out of range: use a probability above 0 and below 1, such as 1e-6", r.Risk)
	}
	cfg := r.Config
	if declined := Declined(cfg); len(declined) > 0 {
		const remedy = "plan without it, then sample it by running check sweep with it and a list such as -q 10,20,40"
		return fmt.Errorf("a plan cannot compute the risk under %s: %s", strings.Join(declined, " and "), remedy)
	}
	if cfg.TieBreak && r.hasTarget() && r.Risk < leastRisk {
		return fmt.Errorf("a risk of %g is too small to resolve: use %g or more", r.Risk, leastRisk)
	}
	qInRange := cfg.Q >= 1 && cfg.Q <= maxQ
	if qInRange || r.hasTarget() {
		cfg.Q = 1 // lifts the limit on n·q
	}
	return properties.Job{Config: cfg, Epsilon: r.Epsilon}.Validate()
}
