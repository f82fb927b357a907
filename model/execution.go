package model

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/fairgossip/fairgossip/internal/panics"
)

// Execution runs the protocol and holds the state in which it ended. It reuses
// its memory from one run to the next, and is not safe for concurrent use.
type Execution struct {
	// Protocol is that of the last run. It has no members unless that run had a strategy.
	*Protocol
	// Observer is told what happens in later runs.
	Observer Observer

	engine      engine
	full        *Protocol // as it was given
	cooperative *Protocol // the same without a coalition
	source      source

	coalition     *Coalition // nil in a cooperative run
	keptCoalition *Coalition // so that its memory is used again
	declaredVotes declaredIndex
}

// engine is the definition or the fast path. Their iterators are not listed here, since
// a loop body that is passed through an interface costs every trial allocations.
type engine interface {
	run(ctx context.Context) error
	newCoalitionState(c *Coalition) coalitionState

	ownOf(u Agent) Certificate
	heldBy(u Agent) Certificate
	decisionOf(u Agent) Decision

	contact(phase Phase, round Round, u Agent) (Agent, bool)
	voted(u Agent) bool
	declared(label Agent) []Vote
	audited(u Agent) bool
	exposed(u Agent) bool
}

// Decision is how an honest agent ended.
type Decision struct {
	Color   Color
	Decided bool
	Clashed bool   // it failed in Coherence, on another certificate or on an alarm
	Caught  Checks // the checks that made it fail
	Crashed bool   // it has stopped, and so neither decides nor fails
}

// Failed reports whether the agent ended in the paper's ⊥.
func (d Decision) Failed() bool { return d.Clashed || d.Caught != 0 }

// NewExecution returns an execution of p that has not run yet. It takes a fast
// path, which skips what cannot affect the result, unless p has an option that
// only the definition models: see [Config.HasFastPath].
func NewExecution(p *Protocol) *Execution {
	if !p.cfg.HasFastPath() {
		return NewDefinition(p)
	}
	x := newExecution(p)
	x.engine = newFast(x)
	return x
}

// NewDefinition is [NewExecution] by the definition of the protocol: each agent
// makes every choice, sends every message and keeps its own ledger. The result
// is the same, but takes much more time and memory.
func NewDefinition(p *Protocol) *Execution {
	x := newExecution(p)
	x.engine = newNetwork(x)
	return x
}

func newExecution(p *Protocol) *Execution {
	cooperative := *p
	cooperative.cfg.Coalition = 0
	return &Execution{Protocol: p, full: p, cooperative: &cooperative}
}

// Run executes Algorithm 1. With a nil strategy every active agent is honest.
// It fails if ctx ends, if the strategy breaks the rules of the GOSSIP model, or
// if the strategy or a rule panics. The choices must stay as they are for as
// long as the result is read.
func (x *Execution) Run(ctx context.Context, strategy Strategy, choices Choices) (err error) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		err = panics.Ours(cause)
		if err == nil {
			err = x.callerPanic(fmt.Sprint(cause))
		}
	}()
	if choices == nil {
		return errors.New("the execution has no choices: pass some, such as &model.Random{}")
	}
	if strategy != nil && x.full.cfg.Coalition == 0 {
		return fmt.Errorf("strategy %q has no one to play it: use a coalition of at least 1", strategy.Name())
	}
	x.source = newSource(choices)
	x.declaredVotes.built = false
	x.setStrategy(strategy)
	return x.engine.run(ctx)
}

func (x *Execution) setStrategy(strategy Strategy) {
	if strategy == nil {
		x.Protocol = x.cooperative
		x.coalition = nil
		return
	}
	x.Protocol = x.full
	if x.keptCoalition == nil {
		x.keptCoalition = newCoalition(x)
	}
	x.coalition = x.keptCoalition
	x.coalition.strategy = strategy
	x.coalition.turn = waiting
}

// callerPanic describes a panic in a strategy, a rule or an observer.
func (x *Execution) callerPanic(cause string) error {
	if c := x.coalition; c != nil && c.turn != waiting {
		c.breach("it panicked: %s", cause)
		return c.err
	}
	return errors.New("a rule or an observer panicked: " + cause)
}

// With fewer agents than this a run is over so soon that it does not look at its context.
const minAgentsToInterrupt = 256

func (x *Execution) interrupted(ctx context.Context) error {
	if x.cfg.N < minAgentsToInterrupt {
		return nil
	}
	return ctx.Err()
}

func (x *Execution) startCoalition() error {
	if x.coalition == nil {
		return nil
	}
	return x.coalition.start()
}

func (x *Execution) beforeRound(phase Phase, round Round) {
	if x.coalition != nil {
		x.coalition.before(phase, round)
	}
}

func (x *Execution) afterRound(phase Phase, round Round) error {
	if c := x.coalition; c != nil {
		c.after()
		if c.err != nil {
			return c.err
		}
	}
	if x.Observer.Round != nil {
		x.Observer.Round(phase, round)
	}
	return nil
}

// Own returns the certificate that active agent u made after Voting. If u crashed
// before Voting ended, that is the zero Certificate, whose Owner is 0.
func (x *Execution) Own(u Agent) Certificate { return x.engine.ownOf(u) }

// Held returns the certificate that active agent u holds, once Voting has ended.
func (x *Execution) Held(u Agent) Certificate { return x.engine.heldBy(u) }

// Decision returns how honest agent u ended.
func (x *Execution) Decision(u Agent) Decision { return x.engine.decisionOf(u) }

// Survivors yields the certificates that honest agents hold after Find-Min, unless they crash.
// Those that the coalition has rebuilt may come more than once.
func (x *Execution) Survivors() iter.Seq[Certificate] {
	return func(yield func(Certificate) bool) {
		switch e := x.engine.(type) {
		case *network:
			e.surviving(yield)
		case *fast:
			e.surviving(yield)
		}
	}
}

// Peer returns the peer that u drew for a round. A member may have ignored it.
func (x *Execution) Peer(phase Phase, round Round, u Agent) Agent {
	place := x.source.choose(Address{phase, round, u, PeerSlot}, x.peerCount(u))
	return x.peerAt(u, place)
}

// Contact returns whom honest agent u pushed to or pulled in a round, and
// whether the push, or an answer to the pull, arrived. The peer is 0 if u sent
// nothing, or the phase has no such round. If a variant has u send several
// messages, it is the peer of the first, and one that arrives there is enough.
func (x *Execution) Contact(phase Phase, round Round, u Agent) (peer Agent, arrived bool) {
	if phase > Coherence || round < 1 || round > x.roundsIn(phase) {
		return nobody, false
	}
	return x.engine.contact(phase, round, u)
}

// Voted reports whether any vote reached u.
func (x *Execution) Voted(u Agent) bool { return x.engine.voted(u) }

// Voters yields the voter and round of each vote that reached u, once, and latest first.
func (x *Execution) Voters(u Agent) iter.Seq2[Agent, Round] {
	return func(yield func(Agent, Round) bool) {
		switch e := x.engine.(type) {
		case *network:
			e.voters(u, yield)
		case *fast:
			e.voters(u, yield)
		}
	}
}

// Declared returns the votes declared for a label, by round and then by voter.
// An agent's declaration is its first answer that an honest agent got or, if
// there was none, the list that it held when Commitment ended. An answer to an
// agent that crashes does not count, and one that had crashed answers with silence.
func (x *Execution) Declared(label Agent) []Vote {
	if !x.isLabel(label) {
		return nil
	}
	return x.engine.declared(label)
}

// Audited reports whether an honest agent that never crashes pulled u in Commitment and,
// if u could answer, neither the pull nor the answer was lost. Like Exposed, it is
// recorded only in a run with a strategy.
func (x *Execution) Audited(u Agent) bool { return x.coalition != nil && x.engine.audited(u) }

// Exposed reports whether a member pulled u in Commitment.
func (x *Execution) Exposed(u Agent) bool { return x.coalition != nil && x.engine.exposed(u) }
