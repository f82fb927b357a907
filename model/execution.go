package model

import (
	"context"
	"errors"
	"fmt"
)

// Execution runs the protocol and holds the state in which it ended. It reuses
// its memory from one run to the next, and is not safe for concurrent use.
type Execution struct {
	// Protocol is that of the last run. It has no members unless that run had a strategy.
	*Protocol
	// Observer is told what happens in later runs.
	Observer Observer

	full, cooperative *Protocol
	source            source
	coalition         *Coalition // nil in a cooperative run
	spare             *Coalition
	thorough          bool // someone is listening, so no round may be skipped

	mail  mail
	drawn []ballots // by label, once they are needed

	certificates []Certificate // by certID
	voteSets     []voteSet     // by label
	held         []certID      // by label
	settled      bool          // all active agents hold one certID
	survivors    []survivor
	census       census
	decisions    []Decision // by label
	ledgers      ledgers

	// The current round, by position among the active agents.
	peers   []Agent
	answers []certID
	values  []Residue // of the members, or of one batch
}

// certID is 0 for none, u for the certificate of agent u, and above n for one
// that the coalition made.
type certID int32

// Decision is how an honest agent ended.
type Decision struct {
	Color   Color
	Decided bool
	Clashed bool   // it failed in Coherence
	Caught  Checks // the checks that made it fail
}

// Failed reports whether the agent ended in the paper's ⊥.
func (d Decision) Failed() bool { return d.Clashed || d.Caught != 0 }

// NewExecution returns an execution of p that has not run yet.
func NewExecution(p *Protocol) *Execution {
	cooperative := *p
	cooperative.cfg.Coalition = 0
	n, a := p.cfg.N, len(p.active)
	x := &Execution{
		Protocol:     p,
		full:         p,
		cooperative:  &cooperative,
		mail:         mail{sums: make([]Residue, n+1), votes: make([]int32, p.cfg.Q*a)},
		certificates: make([]Certificate, n+1, n+2),
		voteSets:     make([]voteSet, n+1),
		held:         make([]certID, n+1),
		decisions:    make([]Decision, n+1),
		peers:        make([]Agent, a),
		values:       make([]Residue, max(p.cfg.Coalition, min(a, batch))),
		answers:      make([]certID, a),
	}
	for _, u := range p.active {
		x.voteSets[u] = voteSet{x: x, receiver: u}
		x.certificates[u] = Certificate{Color: p.colors[u], Owner: u, votes: &x.voteSets[u]}
	}
	return x
}

// Run executes Algorithm 1. With a nil strategy every active agent is honest.
// It fails if ctx ends, if the strategy breaks the rules of the GOSSIP model, or
// if the strategy or a rule panics. The choices must stay as they are for as
// long as the result is read.
func (x *Execution) Run(ctx context.Context, strategy Strategy, choices Choices) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = x.blame(cause)
		}
	}()
	if err := x.start(strategy, choices); err != nil {
		return err
	}
	for phase := Commitment; phase <= Coherence; phase++ {
		for round := Round(1); int(round) <= x.cfg.Q; round++ {
			if x.coalition == nil && x.Observer.Round == nil && x.idle(phase) {
				break
			}
			if err := x.play(ctx, phase, round); err != nil {
				return err
			}
		}
		if phase == FindMin {
			x.groupHolders()
		}
	}
	return x.verification(ctx)
}

func (x *Execution) start(strategy Strategy, choices Choices) error {
	if choices == nil {
		return errors.New("the execution has no choices: pass some, such as &model.Random{}")
	}
	x.Protocol, x.coalition, x.source = x.cooperative, nil, newSource(choices)
	x.thorough = x.Observer.Message != nil
	x.certificates = x.certificates[:x.cfg.N+1]
	x.emptyMail()
	clear(x.decisions)
	if strategy == nil {
		return nil
	}
	if x.full.cfg.Coalition == 0 {
		return fmt.Errorf("strategy %q has no one to play it: use a coalition of at least 1", strategy.Name())
	}
	x.Protocol = x.full
	if x.spare == nil {
		x.spare = newCoalition(x)
	}
	x.coalition = x.spare
	x.coalition.start(strategy)
	x.thorough = x.thorough || x.coalition.moves.Hear != nil
	return x.coalition.err
}

// idle reports whether the honest agents' part in the rest of a phase cannot
// change anything, so that their choices need not be drawn.
func (x *Execution) idle(phase Phase) bool {
	c := x.coalition
	switch {
	case x.thorough || phase == Voting:
		return false
	case phase == Commitment:
		// An honest voter always gives one answer, so ledgers can be drawn when needed.
		return c == nil || c.watching == 0
	case phase == FindMin:
		return x.settled && (c == nil || c.moves.Offer == nil)
	}
	only := &x.certificates[x.survivors[0].id]
	return len(x.survivors) == 1 && !x.rules.Conflict(only, only)
}

func (x *Execution) interrupted(ctx context.Context) error {
	if x.cfg.N < 256 {
		return nil // the run is over soon enough
	}
	return ctx.Err()
}

func (x *Execution) play(ctx context.Context, phase Phase, round Round) error {
	if err := x.interrupted(ctx); err != nil {
		return err
	}
	c, agents := x.coalition, x.active
	if c != nil {
		c.before(phase, round)
	}
	if x.idle(phase) {
		agents = x.Members()
	}
	peers := x.peers[:len(agents)]
	fill(peers, &x.source, Address{Phase: phase, Round: round}, agents, 1, uint64(x.cfg.N))
	switch phase {
	case Commitment:
		x.commitment(round, peers)
	case Voting:
		x.voting(round, peers)
	case FindMin:
		x.findMin(round, peers)
	case Coherence:
		x.coherence(round, peers)
	}
	if c != nil {
		if c.after(); c.err != nil {
			return c.err
		}
	}
	if x.Observer.Round != nil {
		x.Observer.Round(phase, round)
	}
	return nil
}

func (x *Execution) blame(cause any) error {
	if c := x.coalition; c != nil && c.turn != waiting {
		c.breach("it panicked: %v", cause)
		return c.err
	}
	return fmt.Errorf("a rule or an observer panicked: %v", cause)
}

// Peer returns the peer that u drew for a round. A member may have ignored it.
func (x *Execution) Peer(phase Phase, round Round, u Agent) Agent {
	return 1 + Agent(x.source.choose(Address{phase, round, u, PeerSlot}, uint64(x.cfg.N)))
}

func (x *Execution) drawValue(round Round, u Agent) Residue {
	return Residue(x.source.choose(Address{Voting, round, u, ValueSlot}, uint64(x.cfg.M)))
}

// intention returns the list that active agent u drew.
func (x *Execution) intention(u Agent) Intention {
	if x.drawn == nil {
		x.drawn = make([]ballots, x.cfg.N+1)
		for _, v := range x.active {
			x.drawn[v] = ballots{x: x, voter: v}
		}
	}
	return Intention{ballots: &x.drawn[u]}
}

// Own returns the certificate that active agent u made after Voting.
func (x *Execution) Own(u Agent) Certificate { return x.certificates[u] }

// Held returns the certificate that active agent u holds, once Voting has ended.
func (x *Execution) Held(u Agent) Certificate { return x.certificates[x.held[u]] }

// Decision returns how honest agent u ended.
func (x *Execution) Decision(u Agent) Decision { return x.decisions[u] }
