package fuzz

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// plan is a strategy made of generated steps. Where none applies, members follow the protocol.
type plan []step

// step is one deviation. It names agents by role and takes certificates from
// what the members have seen, so it still fits when the instance is shrunk.
type step struct {
	Kind, When      number // When is one of the kind's moments
	Rounds, Members number
	Peer            number // whom to address or, for an answer, which askers
	Source          number // the list or certificate to start from
	Edits           []edit
}

// moment is a point of a round at which a strategy has a say.
type moment struct {
	phase model.Phase
	turn  turn
}

type turn uint8

const (
	before turn = iota
	answering
	after
)

// move is a kind of action, with the moments at which the model allows it.
type move struct {
	kind    model.ActionKind
	moments []moment
}

var (
	holding = []moment{{model.FindMin, after}, {model.FindMin, before}, {model.Coherence, before}}
	moves   = []move{
		{model.DoHold, holding},
		{model.DoInsist, holding},
		{model.DoVote, []moment{{model.Voting, before}}},
		{model.DoIdle, []moment{{model.Voting, before}, {model.Commitment, before}, {model.FindMin, before}, {model.Coherence, before}}},
		{model.DoPull, []moment{{model.FindMin, before}, {model.Commitment, before}}},
		{model.DoIntend, []moment{{model.Commitment, before}, {model.Commitment, after}}},
		{model.DoDeclare, []moment{{model.Commitment, answering}}},
		{model.DoOffer, []moment{{model.FindMin, answering}}},
		{model.DoIgnore, []moment{{model.FindMin, answering}}},
		{model.DoPush, []moment{{model.Coherence, before}}},
	}
)

func (s step) move() move     { return oneOf(s.Kind, moves...) }
func (s step) moment() moment { return oneOf(s.When, s.move().moments...) }

func (plan) Name() string { return "a generated plan" }

// Start sets only the moves that the plan needs, so that the rounds which the
// model skips without them are tested too.
func (p plan) Start(c *model.Coalition) model.Moves {
	g := &game{Coalition: c, steps: map[moment][]step{}}
	for _, s := range p {
		g.steps[s.moment()] = append(g.steps[s.moment()], s)
	}
	m := model.Moves{
		Before: func(phase model.Phase, round model.Round) { g.act(moment{phase, before}, round) },
		After:  func(phase model.Phase, round model.Round) { g.act(moment{phase, after}, round) },
	}
	if g.steps[moment{model.Commitment, answering}] != nil {
		m.Declare = g.declare
	}
	if g.steps[moment{model.FindMin, answering}] != nil {
		m.Offer = g.offer
	}
	if slices.ContainsFunc(p, func(s step) bool { return s.source() == received }) {
		m.Hear = g.hear
	}
	return m
}

// game is a plan being played in one execution.
type game struct {
	*model.Coalition
	steps    map[moment][]step
	round    model.Round
	received []model.Certificate
}

func (g *game) hear(m model.Message) {
	if m.Phase >= model.FindMin && m.Kind != model.Pull {
		g.received = append(g.received, m.Certificate)
	}
}

func (g *game) applies(s step, member model.Agent) bool {
	position, _ := slices.BinarySearch(g.Members(), member)
	return s.Rounds.selects(int(g.round)-1, g.Config().Q) && s.Members.selects(position, len(g.Members()))
}

func (g *game) act(now moment, round model.Round) {
	g.round = round
	steps := g.steps[now]
	for _, member := range g.Members() {
		busy := false // a member has one operation a round, and the first step gets it
		for _, s := range steps {
			if g.applies(s, member) && !g.change(s, member) && !busy {
				g.operate(s, member)
				busy = true
			}
		}
	}
}

// change takes a step that only changes what a member holds, and reports whether s is one.
func (g *game) change(s step, member model.Agent) bool {
	switch s.move().kind {
	case model.DoIntend:
		g.Intend(member, g.list(s, member))
	case model.DoHold:
		g.Hold(member, g.certificate(s, member))
	case model.DoInsist:
		g.Insist(member, g.certificate(s, member))
	default:
		return false
	}
	return true
}

func (g *game) operate(s step, member model.Agent) {
	switch s.move().kind {
	case model.DoPull:
		g.Pull(member, g.near(member, g.agent(s.Peer, member)))
	case model.DoVote:
		ballot := g.Intention(member).At(g.round)
		for _, e := range s.Edits {
			ballot = g.editBallot(ballot, e, member)
		}
		ballot.To = g.near(member, ballot.To)
		g.Vote(member, ballot)
	case model.DoPush:
		g.Push(member, g.near(member, g.agent(s.Peer, member)), g.certificate(s, member))
	default:
		g.Idle(member)
	}
}

// answer returns the first step that has a say in what member tells asker.
func (g *game) answer(phase model.Phase, member, asker model.Agent) (step, bool) {
	position, _ := slices.BinarySearch(g.Honest(), asker)
	for _, s := range g.steps[moment{phase, answering}] {
		if g.applies(s, member) && s.Peer.selects(position, len(g.Honest())) {
			return s, true
		}
	}
	return step{}, false
}

func (g *game) declare(member, asker model.Agent) model.Intention {
	s, found := g.answer(model.Commitment, member, asker)
	if !found {
		return g.Intention(member)
	}
	return g.spoil(g.list(s, member), s.Edits)
}

func (g *game) offer(member, asker model.Agent) (model.Certificate, bool) {
	s, found := g.answer(model.FindMin, member, asker)
	if !found {
		return g.Held(member), true
	}
	return g.certificate(s, member), s.move().kind == model.DoOffer
}

// agent reads n as a role and a place in it. A role that nobody has means the member itself.
func (g *game) agent(n number, member model.Agent) model.Agent {
	roles := [...][]model.Agent{g.Honest(), nil, g.Members(), g.Faulty()}
	if role := oneOf(n, roles[:]...); len(role) > 0 {
		return oneOf(n/number(len(roles)), role...)
	}
	return member
}

// near returns u if the member can contact it, and otherwise someone whom it can.
func (g *game) near(member, u model.Agent) model.Agent {
	if g.Linked(member, u) {
		return u
	}
	return oneOf(number(u), slices.Collect(g.Peers(member))...)
}
