package trials

import (
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/model"
)

// What a comparison may cost, in votes on the definition, for each strategy.
const (
	repeatedVotes = 60_000 // for the trials that are repeated
	sparseVotes   = 15_000 // for each kind of execution in which every message matters
)

// maxComparedRounds is the most rounds in a phase of an instance that stands in for another.
const maxComparedRounds = 100

// ErrDiffer is in the error of a comparison that finds a difference.
var ErrDiffer = errors.New("the fast path and the definition of the protocol differ")

// Compare fails if the fast path and the definition differ under one of the
// strategies, among which nil is the cooperative run. It does nothing if the
// instance runs on the definition anyway, and stops without an error if ctx ends.
//
// It repeats the first few of the given trials. But gossip is so redundant that one
// missing message seldom changes how a trial ends. So it also runs two kinds of
// execution in which each message matters, and with the alarm a third.
func Compare(
	ctx context.Context, p *model.Protocol, rules model.Rules, strategies []model.Strategy, seed uint64, trials Span,
) (err error) {
	defer panics.Recover(&err)
	cfg := p.Config()
	if !cfg.HasFastPath() || trials.Size() == 0 {
		return nil
	}
	random := func(s model.Strategy, i int64) model.Choices { return Choices(seed, s, trials[0]+i) }
	comparisons := []comparison{
		repeatedTrials(cfg, trials.Size(), random),
		manyAgentsOneRound(cfg, trials.Size(), random),
		fewAgentsEachRound(cfg, trials.Size(), random),
	}
	if cfg.Alarm {
		comparisons = append(comparisons, slowAlarms(cfg, trials.Size(), random))
	}
	for _, c := range comparisons {
		err := c.run(ctx, rules, strategies)
		if err != nil && ctx.Err() == nil {
			return err
		}
	}
	return nil
}

// comparison is some executions of one instance, to be run on both engines.
// A longer run of trials gets more of them, up to a limit.
type comparison struct {
	cfg        model.Config
	executions int64
	choices    comparedChoices
}

// comparedChoices returns the choices of the i-th execution under a strategy.
type comparedChoices func(s model.Strategy, i int64) model.Choices

func votesIn(cfg model.Config) int64 { return int64(cfg.N * cfg.Q) }

// repeatedTrials repeats one trial in 200, on a smaller instance if cfg is large.
func repeatedTrials(cfg model.Config, trials int64, random comparedChoices) comparison {
	const least, most = 2, 64
	const mostRounds = 1000 // the definition copies a member's list for each answer, so its memory grows as q²
	if votesIn(cfg) > repeatedVotes || cfg.Q > mostRounds {
		q := min(cfg.Q, maxComparedRounds)
		cfg = resize.InProportion(cfg, repeatedVotes/least/q, q)
	}
	wanted := min(max(least, trials/200), most)
	affordable := repeatedVotes / votesIn(cfg)
	return comparison{cfg: cfg, executions: min(wanted, affordable, trials), choices: random}
}

// manyAgentsOneRound shows a fault that only some labels meet.
func manyAgentsOneRound(cfg model.Config, trials int64, random comparedChoices) comparison {
	const least, most = 1, 16
	wide := resize.InProportion(cfg, repeatedVotes, 1)
	votes := max(sparseVotes, trials*votesIn(cfg)/2000)
	affordable := votes / votesIn(wide)
	return comparison{cfg: wide, executions: min(max(least, affordable), most), choices: random}
}

// fewAgentsEachRound shows a fault that only some rounds meet. In each execution
// the agents gossip in one round alone, and every round takes its turns at that.
func fewAgentsEachRound(cfg model.Config, trials int64, random comparedChoices) comparison {
	const (
		leastTurns   = 2
		mostTurns    = 12
		leastAgents  = 4
		mostAgents   = 8
		smallModulus = 16 // so that there are ties
	)
	q := min(cfg.Q, maxComparedRounds)
	affordableAgents := sparseVotes / (leastTurns * q * q)
	long := resize.InProportion(cfg, min(max(leastAgents, affordableAgents), mostAgents), q)
	long.M = min(long.M, smallModulus)

	rounds := int64(q)
	affordableTurns := sparseVotes / votesIn(long) / rounds
	turns := max(leastTurns, min(trials/25, affordableTurns, mostTurns))
	choices := func(s model.Strategy, i int64) model.Choices {
		return gossipInOneRound{Choices: random(s, i), round: model.Round(i%rounds + 1)}
	}
	return comparison{cfg: long, executions: rounds * turns, choices: choices}
}

// gossipInOneRound has every agent pick itself as its peer, except in Voting and in one round of the other phases.
type gossipInOneRound struct {
	model.Choices
	round model.Round
}

func (c gossipInOneRound) Choose(at model.Address, bound uint64) uint64 {
	if at.Slot == model.PeerSlot && at.Phase != model.Voting && at.Round != c.round {
		return uint64(at.Agent - 1)
	}
	return c.Choices.Choose(at, bound)
}

// slowAlarms shows a fault in who raises an alarm or passes it on, and when. In a trial
// an alarm reaches nearly everyone by many ways. Here it reaches only some agents.
func slowAlarms(cfg model.Config, trials int64, random comparedChoices) comparison {
	const (
		least, most  = 4, 64
		agents       = 12
		smallModulus = 8 // so that ties make agents fail in the cooperative run too
	)
	small := resize.InProportion(cfg, agents, min(cfg.Q, maxComparedRounds))
	small.M = min(small.M, smallModulus)
	affordable := sparseVotes / votesIn(small)
	choices := func(s model.Strategy, i int64) model.Choices {
		return rareContacts{Choices: random(s, i), rounds: uint64(small.Q)}
	}
	return comparison{cfg: small, executions: max(least, min(trials/10, affordable, most)), choices: choices}
}

// rareContacts has each agent pick itself as its peer in all but about two rounds of Commitment and of Coherence.
type rareContacts struct {
	model.Choices
	rounds uint64 // in a phase
}

func (c rareContacts) Choose(at model.Address, bound uint64) uint64 {
	const contacts = 2
	isThinned := at.Slot == model.PeerSlot && (at.Phase == model.Commitment || at.Phase == model.Coherence)
	coin := at
	coin.Slot = model.LossSlot // which the fast path has no use for
	if isThinned && c.Choices.Choose(coin, c.rounds) >= contacts {
		return uint64(at.Agent - 1)
	}
	return c.Choices.Choose(at, bound)
}

func (c comparison) run(ctx context.Context, rules model.Rules, strategies []model.Strategy) error {
	p, err := model.New(c.cfg, rules)
	if err != nil {
		return err
	}
	engines := comparedEngines{
		fast:         model.NewExecution(p),
		observedFast: observeFindMin(model.NewExecution(p)),
		definition:   observeFindMin(model.NewDefinition(p)),
		changedRules: len(rules.Changed()) > 0,
	}
	for _, s := range strategies {
		for i := range c.executions {
			if err := ctx.Err(); err != nil {
				return err
			}
			difference, err := engines.differ(ctx, s, c.choices(s, i))
			if err != nil {
				return err
			}
			if difference != "" {
				return c.mismatch(s, difference)
			}
		}
	}
	return nil
}

func (c comparison) mismatch(s model.Strategy, difference string) error {
	under := "with no coalition"
	if s != nil {
		under = "under " + s.Name()
	}
	const remedy = "if you changed package model, change both; " +
		"keep rules and strategies pure functions; otherwise report this bug"
	return fmt.Errorf("%w in %s (n = %d, q = %d, %s), so no sample can be trusted: %s",
		ErrDiffer, difference, c.cfg.N, c.cfg.Q, under, remedy)
}

// comparedEngines has the fast path twice, as an observer can change which short cuts it takes.
type comparedEngines struct {
	fast         *model.Execution
	observedFast *findMinLog
	definition   *findMinLog
	changedRules bool
}

// differ runs one execution on each engine. It names the first difference, or is "".
func (e comparedEngines) differ(ctx context.Context, s model.Strategy, choices model.Choices) (string, error) {
	fastErr := e.fast.Run(ctx, s, choices)
	if fastErr == nil {
		fastErr = e.observedFast.run(ctx, s, choices)
	}
	definitionErr := e.definition.run(ctx, s, choices)

	if fastErr != nil || definitionErr != nil {
		// A user's strategy or rule need not fit a smaller instance. If it fails on the real one, the trials say so.
		bothFailed := fastErr != nil && definitionErr != nil
		if bothFailed || e.changedRules {
			return "", nil
		}
		return "", errors.Join(fastErr, definitionErr)
	}
	if difference := e.observedFast.differ(e.definition); difference != "" {
		return difference, nil
	}
	return hunt.Differ(e.fast, e.definition.x), nil
}

// findMinLog notes what each active agent holds after each round of Find-Min.
type findMinLog struct {
	x    *model.Execution
	held []model.Certificate // by round and then by agent, without their votes
}

func observeFindMin(x *model.Execution) *findMinLog {
	log := &findMinLog{x: x}
	x.Observer.Round = func(phase model.Phase, _ model.Round) {
		if phase != model.FindMin {
			return
		}
		for _, u := range x.Active() {
			c := x.Held(u)
			log.held = append(log.held, model.Certificate{K: c.K, Color: c.Color, Owner: c.Owner})
		}
	}
	return log
}

func (l *findMinLog) run(ctx context.Context, s model.Strategy, choices model.Choices) error {
	l.held = l.held[:0]
	return l.x.Run(ctx, s, choices)
}

func (l *findMinLog) differ(other *findMinLog) string {
	if len(l.held) != len(other.held) {
		return "the number of rounds of Find-Min"
	}
	active := l.x.Active()
	for i := range l.held {
		if l.held[i] != other.held[i] {
			u := active[i%len(active)]
			round := i/len(active) + 1
			return fmt.Sprintf("the certificate that agent %d holds after round %d of Find-Min", u, round)
		}
	}
	return ""
}
