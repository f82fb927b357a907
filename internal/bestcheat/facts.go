package bestcheat

import (
	"context"
	"errors"
	"math/big"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/properties"
)

// facts are what the figures of the best cheat do not show: the reasons for its verdict, and the remedy.
type facts struct {
	best    properties.BestCheat
	epsilon float64

	sampled      bool
	partial      bool // some trials are still to come
	spoilNotRun  bool
	tooFewRounds bool // it is safe only because certificates do not spread
	mostFail     bool // more than half of the elections without a cheat fail
	onNetwork    bool
	onGraph      bool
	lossy        bool
	uncovered    []string // the flags that no ceiling covers. What they add befalls only honest agents

	noCeiling error   // why there is no ceiling, unless it is that the check was interrupted
	remedy    *remedy // nil if none was looked for
}

// gatherFacts is for a report whose best cheat has its verdict.
func (a Analysis) gatherFacts(ctx context.Context, r *verdict.Report, extraWins *properties.Probability) facts {
	f := facts{
		best:        *r.Result.BestCheat,
		epsilon:     r.Result.Epsilon,
		sampled:     r.Result.Mode == properties.Sampled,
		partial:     r.Rates.Partial,
		spoilNotRun: a.Extra != nil && extraWins == nil,
		onNetwork:   ceiling.OnNetwork(r.Job.Config),
		uncovered:   ceiling.Uncovered(r.Job.Config),
		onGraph:     r.Job.Config.Graph != nil,
		lossy:       r.Job.Config.Loss > 0,
	}
	if f.best.Verdict == properties.Safe {
		f.tooFewRounds = a.bound.Unspread(f.epsilon)
		f.mostFail = !f.partial && mostFail(r.Result.Outcomes)
		return f
	}
	if !errors.Is(a.noCeiling, ctx.Err()) {
		f.noCeiling = a.noCeiling
	}
	if !f.partial && !a.modelIsAtFault(ctx, r) {
		f.remedy = new(findRemedy(ctx, r))
	}
	return f
}

// mostFail is true only beyond sampling error.
func mostFail(cooperative *properties.Outcomes) bool {
	return cooperative != nil && measure.Above(cooperative.Failure, big.NewRat(1, 2), stats.Significance)
}

// modelIsAtFault reports whether the instance has a ceiling and the running model has none.
// No flag will help then.
func (a Analysis) modelIsAtFault(ctx context.Context, r *verdict.Report) bool {
	if errors.Is(a.noCeiling, errEditedModel) {
		return true
	}
	if a.noCeiling == nil || len(r.Result.Rules) > 0 {
		return false
	}
	_, err := ceiling.OfContext(ctx, r.Job.Config)
	return err == nil
}
