package reduced

import (
	"context"
	"math/big"
	"sync"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/model"
)

// Engine weighs the runs of one instance.
type Engine struct {
	protocol *model.Protocol
	cfg      model.Config
	behavior premises.Behavior
	workers  int
	progress progress

	phaseWays *big.Int // n^(a·q): the ways for all active agents to choose their peers in one phase
	scale     *big.Int // a!
	coherence coherence

	forgeryFates map[int]fates // kept for the next forger, by the number of honest labels that win a tie with it
	states       int64         // of Find-Min, so far
}

// New returns an engine for rules that behave as given. Unless report is nil, it
// is told what share of [Engine.Weigh] is done.
func New(p *model.Protocol, behavior premises.Behavior, workers int, report func(done float64)) *Engine {
	cfg := p.Config()
	return &Engine{
		protocol:     p,
		cfg:          cfg,
		behavior:     behavior,
		workers:      workers,
		progress:     progress{report: report},
		phaseWays:    arith.IntPower(cfg.N, cfg.Active()*cfg.Q),
		scale:        arith.Factorial(cfg.Active()),
		coherence:    newCoherence(cfg),
		forgeryFates: map[int]fates{},
	}
}

// Figures is what the engine computes.
type Figures struct {
	// Runs has the cooperative run, then one for each strategy.
	Runs []*measure.Weights
	// Slack is the most by which a member's utility, when it follows the protocol,
	// can be above what the cooperative run gives. It is a weight of that run.
	Slack *big.Int
	// States counts those of Find-Min.
	States int64
}

// Weigh computes the cooperative run and one run for each strategy, none of which
// [Declines] may object to. The penalty for failure, chi, bears only on the slack.
func (e *Engine) Weigh(ctx context.Context, strategies []model.Strategy, chi float64) (Figures, error) {
	// Nearly all the work is Find-Min: once for the cooperative run, and as a rule once for all the strategies.
	e.progress.perFindMin = 1
	if len(strategies) > 0 {
		e.progress.perFindMin = 0.5
	}

	cooperative, slack, err := e.weighCooperative(ctx, chi)
	if err != nil {
		return Figures{}, err
	}
	runs := []*measure.Weights{cooperative}
	for _, s := range strategies {
		w, err := e.weighStrategy(ctx, s)
		if err != nil {
			return Figures{}, err
		}
		runs = append(runs, w)
	}
	return Figures{Runs: runs, Slack: slack, States: e.states}, nil
}

func (e *Engine) weighCooperative(ctx context.Context, chi float64) (w *measure.Weights, slack *big.Int, err error) {
	if e.behavior.ByLabel {
		return e.cooperativeByLabel(ctx, chi)
	}
	return e.cooperativeByRank(ctx)
}

func (e *Engine) weighStrategy(ctx context.Context, s model.Strategy) (*measure.Weights, error) {
	if IsSpoil(s, e.cfg) {
		return e.WeighSpoil(ctx)
	}
	return e.weighForger(ctx, s)
}

// findMinPhase describes Find-Min with so many members that insist on a forgery.
func (e *Engine) findMinPhase(members int) findmin.Phase {
	return findmin.Phase{
		N:        e.cfg.N,
		Q:        e.cfg.Q,
		Agents:   e.cfg.Active(),
		Members:  members,
		Workers:  e.workers,
		Progress: e.progress.advance,
	}
}

// scaledShare returns a! / C(of, picked): the scale, shared equally among the ways to pick some agents.
func (e *Engine) scaledShare(of, picked int) *big.Int {
	return arith.Quotient(e.scale, arith.Choose(of, picked))
}

const (
	// noWinner stands for a split, where a winning colour is expected.
	noWinner model.Color = 0
	// memberColor is that of the first member, and so of any forgery.
	memberColor model.Color = 1
)

// addDecided adds the weight of executions in which nobody fails.
func addDecided(w *measure.Weights, winner model.Color, weight *big.Int) {
	if winner == noWinner {
		arith.Add(w.Split, weight)
		return
	}
	arith.Add(w.Consensus, weight)
	arith.AddAt(w.Wins, winner, weight)
}

// setFailure makes a failure of all that was counted and is not decided. What was
// counted is summed from Find-Min's results, and not taken from w.Total, so the
// outcomes add up to the total only if no weight was lost on the way.
func setFailure(w *measure.Weights, counted *big.Int) {
	w.Failure = arith.Difference(counted, arith.Sum(w.Consensus, w.Split))
}

// progress adds up what the workers of Find-Min report.
type progress struct {
	report     func(done float64)
	perFindMin float64 // the share of all the work that one run of Find-Min is

	mu   sync.Mutex
	done float64
}

func (p *progress) advance(shareOfFindMin float64) {
	if p.report == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done += p.perFindMin * shareOfFindMin
	p.report(min(1, p.done))
}
