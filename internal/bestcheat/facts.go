package bestcheat

import (
	"context"
	"errors"
	"math/big"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// facts are what the figures of the best cheat do not show: the reasons for its verdict, and the remedy.
type facts struct {
	best    properties.BestCheat
	epsilon float64

	sampled      bool
	partial      bool // some trials are still to come
	unfinished   bool // some of the catalogue is still to be tried
	tooLarge     bool // for the rest of the catalogue to be sampled
	tooFewRounds bool // it is safe only because certificates do not spread
	mostFail     bool // more than half of the elections without a cheat fail
	onNetwork    bool
	onGraph      bool
	lossy        bool // enough to make elections fail

	favouredBy []string // why honest play beats the share, if it does
	spared     []string // the flags that befall only honest agents, if honest play is shown to beat the share
	gainer     *gainer  // nil if the instance is exposed, or no strategy pays

	noCeiling error   // why there is no ceiling, unless it is that the check was interrupted
	remedy    *remedy // nil if none was looked for

	remedyMayFail bool // most elections may fail, even with it
}

// gatherFacts is for a report whose best cheat has its verdict.
func (a Analysis) gatherFacts(ctx context.Context, c *contest) facts {
	r := c.report
	f := facts{
		best:       *r.Result.BestCheat,
		epsilon:    r.Result.Epsilon,
		sampled:    r.Result.Mode == properties.Sampled,
		partial:    r.Rates.Partial,
		unfinished: len(c.left) > 0,
		tooLarge:   isTooLargeToSample(r),
		onNetwork:  ceiling.OnNetwork(r.Job.Config),
		onGraph:    r.Job.Config.Graph != nil,
		lossy:      lossMatters(r.Job.Config),
	}
	f.mostFail = !f.partial && mostFail(r.Result.Outcomes)
	if f.best.Verdict != properties.Exposed {
		f.gainer = findGainer(r)
	} else if f.best.Strategy == Follow || c.favoured() {
		f.favouredBy = advantages(r.Result)
	}
	if c.honestPlayExposes() {
		f.spared = ceiling.Uncovered(r.Job.Config)
	}
	if f.best.Verdict == properties.Safe {
		f.tooFewRounds = a.bound.Unspread(f.epsilon)
		return f
	}
	if !errors.Is(a.noCeiling, ctx.Err()) {
		f.noCeiling = a.noCeiling
	}
	if !f.partial && !a.modelIsAtFault(ctx, r) {
		f.remedy = new(findRemedy(ctx, r))
		f.remedyMayFail = f.remedy.kind == makesSafe && f.mostMayFailWithRemedy(ctx, r.Job.Config)
	}
	return f
}

// lossMatters is false where nearly every election loses no message at all.
func lossMatters(cfg model.Config) bool {
	const messagesPerRound, seldom = 6, 0.001 // over the four phases, for each agent
	return cfg.ResidualLoss()*messagesPerRound*float64(cfg.N*cfg.Q) > seldom
}

// mostMayFailWithRemedy goes by the instance that was checked, unless the remedy's rounds can be computed.
func (f facts) mostMayFailWithRemedy(ctx context.Context, checked model.Config) bool {
	changed := f.remedy.changed
	if f.onNetwork || changed.Q == checked.Q {
		return f.mostFail
	}
	unfinished, err := odds.NewSpread(changed.N, changed.Active()).Curve(ctx, changed.Q)
	return err == nil && odds.Divided(changed, unfinished.At(changed.Q)).High > 0.5
}

// gainer is a strategy that violates equilibrium, although the instance is not exposed.
type gainer struct {
	name          string
	fewerFailures bool // than with no cheat
}

func findGainer(r *verdict.Report) *gainer {
	i := paysMost(r.Result.Attacks)
	if i < 0 || r.Result.Outcomes == nil {
		return nil
	}
	attack := r.Result.Attacks[i]
	moreSucceed := measure.Exceeds(attack.Outcomes.Consensus, r.Result.Outcomes.Consensus, stats.Significance)
	return &gainer{name: attack.Strategy, fewerFailures: moreSucceed}
}

// advantages lists what can make honest play beat the share by more than ε.
func advantages(result *properties.Result) []string {
	cfg := result.Config
	var causes []string
	tiesMatter := float64(cfg.Active())/float64(cfg.M) > result.Epsilon
	if cfg.TieBreak && tiesMatter {
		causes = append(causes, "the tie-break favours low labels, which the members have")
	}
	if cfg.Graph != nil {
		causes = append(causes, "their place on the graph may favour the members")
	}
	if len(result.Rules) > 0 {
		causes = append(causes, "the changed rules may favour the members")
	}
	return causes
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
