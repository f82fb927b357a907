package bestcheat

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// MaxEffort is the most trials, as a multiple of the default number, of a run that is not split among shards.
const MaxEffort = 4

// An exhaustive check has no seed and no number of trials, so it samples with these.
const (
	exhaustiveSeed   = 1
	exhaustiveTrials = 20_000

	// A check that gives bounds may be of a large instance. It makes the trials that this work allows.
	boundedWork = 40_000_000 // as [trials.Work] counts it
	usualTrials = 100        // it makes at least so many, unless that is above mostBoundedWork

	mostBoundedWork = 400_000_000
	maxBoundedBytes = 850 << 20 // of one trial, as [trials.Bytes] counts it
)

// A strategy is first looked at after this many trials, and again each time that they have doubled.
const firstLook = 32

// effortOf returns the seed, and the number of trials, for a strategy that the engine has not run.
// They follow from the job alone, so a merged or resumed check repeats what a single go does.
func effortOf(r *verdict.Report) (seed uint64, total int64) {
	cfg := r.Job.Config
	if s := r.Result.Sampling; s != nil {
		return s.Seed, min(s.Trials, MaxEffort*trials.Default(cfg))
	}
	if givesBounds(r) {
		work := trials.Work(cfg)
		return exhaustiveSeed, min(exhaustiveTrials, max(usualTrials, boundedWork/work), mostBoundedWork/work)
	}
	return exhaustiveSeed, exhaustiveTrials
}

func givesBounds(r *verdict.Report) bool { return r.Result.Good != nil && r.Result.Good.Bounded }

// isTooLargeToSample reports whether one trial would take more memory than a check that gives bounds may.
func isTooLargeToSample(r *verdict.Report) bool {
	cfg := r.Job.Config
	cfg.Coalition *= 2 // the members leave as much garbage as they hold
	return givesBounds(r) && trials.Bytes(cfg) > maxBoundedBytes
}

// untried returns the strategies of the catalogue that apply and are not among the attempts, with spoil first.
func untried(cfg model.Config, tried []attempt) []model.Strategy {
	all, _ := strategy.Parse(Spoil+",all", cfg) // they apply wherever there is a coalition
	return slices.DeleteFunc(all, func(s model.Strategy) bool { return find(tried, s.Name()) != nil })
}

// tryRest samples each strategy that is left, and keeps those that might be the best cheat.
func (c *contest) tryRest(ctx context.Context) error {
	for len(c.left) > 0 {
		next := c.left[0]
		bar := c.barFor(next.strategy)
		wins, err := c.sampleUnlessHopeless(ctx, next, bar)
		if err != nil {
			return err
		}
		c.left = c.left[1:]
		if wins == nil {
			continue
		}
		next.wins = *wins
		// Luck alone must not put a strategy ahead of one that does as well.
		if next.beats(bar) {
			c.tried = append(c.tried, next)
		}
	}
	return nil
}

// barFor returns what a strategy must be shown to beat, if it is to change the result.
func (c *contest) barFor(s model.Strategy) *big.Rat {
	if s.Name() == Spoil {
		return c.share // its wins are told even if they are within ε
	}
	leader := highestAbove(c.tried, c.tolerated)
	membersAreSpared := len(ceiling.Uncovered(c.report.Job.Config)) > 0
	mayExplainLeader := s.Name() == Follow && (membersAreSpared || c.favoured())
	if leader == nil || mayExplainLeader {
		return c.tolerated
	}
	return new(big.Rat).SetFloat64(max(leader.wins.Value, leader.wins.High)) // an exact figure has no High
}

// sampleUnlessHopeless returns nil as soon as it is plain that all the trials would not show
// the wins to be above the bar. Giving up early can raise no false alarm, as accepting early would.
func (c *contest) sampleUnlessHopeless(ctx context.Context, a attempt, bar *big.Rat) (*properties.Probability, error) {
	r := c.report
	s := a.strategy
	seed, total := effortOf(r)
	rates := measure.NewRates(r.Job, r.Protocol, properties.Sampled)
	sum := measure.NewCounts()
	var wins properties.Probability
	for wins.Trials < total {
		atBest := stats.ClopperPearson(wins.Count, wins.Trials, stats.Tail95).High
		hopedFor := properties.Probability{Count: int64(math.Ceil(atBest * float64(total))), Trials: total}
		if !measure.Above(hopedFor, bar, a.tail) {
			return nil, nil
		}
		nextLook := min(max(firstLook, 2*wins.Trials), total)
		task := trials.Task{Protocol: r.Protocol, Strategy: s, Seed: seed, Todo: trials.Spans{{wins.Trials, nextLook}}}
		if err := trials.Count(ctx, r.Job.Workers, task, sum); err != nil {
			return nil, err
		}
		wins = rates.CoalitionWins(measure.Weigh(sum))
	}
	return &wins, trials.Compare(ctx, r.Protocol, r.Job.Rules, []model.Strategy{s}, seed, trials.Span{0, total})
}
