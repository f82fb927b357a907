package model

import "fmt"

// player calls a strategy's moves at the right times, for either engine.
type player struct {
	x        *Execution
	state    coalitionState
	strategy Strategy
	moves    Moves
	err      error // the first breach of the rules

	phase Phase
	round Round
	turn  turn
	draws Round // so far; they are numbered in the Round of their addresses

	busy   []bool      // by label: the member has its operation for this round
	sealed []Intention // by label: a list as the members see it, once they have looked
}

// turn says which of a strategy's moves is running.
type turn uint8

const (
	waiting     turn = iota // none
	beforeRound             // Start or Before
	answering               // Declare, Offer or Hear
	afterRound              // After
)

// coalitionState is what an engine keeps of the members. A [Coalition] calls it
// only with what the rules allow.
type coalitionState interface {
	begin()
	endRound()

	intention(member Agent) Intention
	wasAsked(member Agent) bool
	listOf(u Agent) (in Intention, known bool)
	answerTo(member Agent) (cert Certificate, answered bool)
	// show returns a certificate that has reached a member, fit to be handed to the strategy.
	show(cert Certificate) Certificate

	intend(member Agent, in Intention)
	hold(member Agent, cert Certificate, insists bool)
	operate(member Agent, op operation)
}

func newCoalition(x *Execution) *Coalition {
	c := &Coalition{Protocol: x.clone()}
	c.x = x
	c.busy = make([]bool, x.firstHonest())
	c.state = x.engine.newCoalitionState(c)
	return c
}

func (c *Coalition) start() error {
	c.err = nil
	c.moves = Moves{}
	c.phase, c.round = Commitment, 1
	c.draws = 0
	// Whatever the last run did to its copy must not carry over.
	copy(c.active, c.x.active)
	copy(c.faulty, c.x.faulty)
	clear(c.busy)
	clear(c.sealed)
	c.state.begin()
	c.turn = beforeRound
	c.moves = c.strategy.Start(c)
	c.turn = waiting
	return c.err
}

func (c *Coalition) before(phase Phase, round Round) {
	c.phase, c.round = phase, round
	c.call(c.moves.Before, beforeRound)
}

func (c *Coalition) after() {
	clear(c.busy)
	c.state.endRound()
	c.call(c.moves.After, afterRound)
}

func (c *Coalition) call(move func(Phase, Round), turn turn) {
	if move != nil {
		c.turn = turn
		move(c.phase, c.round)
		c.turn = waiting
	}
}

// say returns a member's answer to an honest pull in Commitment.
func (c *Coalition) say(member, asker Agent) Intention {
	if c.moves.Declare == nil {
		return c.state.intention(member)
	}
	c.turn = answering
	said := c.moves.Declare(member, asker)
	said.guard()
	c.turn = waiting
	if c.x.Observer.Action != nil && said != c.state.intention(member) {
		c.report(Action{Kind: DoDeclare, Member: member, Peer: asker, Intention: said})
	}
	return said
}

// offer returns a member's answer to an honest pull in Find-Min.
func (c *Coalition) offer(member, asker Agent) (Certificate, bool) {
	if c.moves.Offer == nil {
		return c.x.Held(member), true
	}
	c.turn = answering
	cert, answers := c.moves.Offer(member, asker)
	cert.guard()
	c.turn = waiting
	if !answers {
		c.report(Action{Kind: DoIgnore, Member: member, Peer: asker})
	} else if c.x.Observer.Action != nil && cert != c.state.show(c.x.Held(member)) {
		c.report(Action{Kind: DoOffer, Member: member, Peer: asker, Certificate: cert})
	}
	return cert, answers
}

// overhear tells the strategy of a message that has reached a member.
func (c *Coalition) overhear(m Message) {
	if m.Phase == Commitment && m.Kind == Answer {
		m.Intention, _ = c.Declared(m.From)
	}
	m.Certificate = c.state.show(m.Certificate)
	c.turn = answering
	c.moves.Hear(m)
	c.turn = waiting
}

// seal returns a new list with the same addresses and no values, so that a
// strategy has nothing to read them from, or to pass on.
func (c *Coalition) seal(u Agent, in Intention) Intention {
	c.sealed = extend(c.sealed, c.x.cfg.N+1)
	if c.sealed[u].ballots == nil && in.Len() > 0 {
		list := make([]Ballot, in.Len())
		for i := range list {
			list[i].To = in.target(Round(i + 1))
		}
		c.sealed[u].ballots = &ballots{list: list}
	}
	return c.sealed[u]
}

// report tells the observer of a deviation.
func (c *Coalition) report(a Action) {
	observe := c.x.Observer.Action
	if observe == nil {
		return
	}
	turn := c.turn
	a.Phase, a.Round = c.phase, c.round
	a.After = turn == afterRound
	c.turn = waiting // an observer may look at anything
	observe(a)
	c.turn = turn
}

// breach records the first way in which the strategy broke the rules. The run
// ends with it when the round does.
func (c *Coalition) breach(format string, args ...any) {
	if c.err == nil {
		what := fmt.Sprintf(format, args...)
		c.err = fmt.Errorf("strategy %q, %v round %d: %s", c.strategy.Name(), c.phase, c.round, what)
	}
}
