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
	beforeCommitment = moment{model.Commitment, before}
	inCommitment     = moment{model.Commitment, answering}
	afterCommitment  = moment{model.Commitment, after}
	beforeVoting     = moment{model.Voting, before}
	beforeFindMin    = moment{model.FindMin, before}
	inFindMin        = moment{model.FindMin, answering}
	afterFindMin     = moment{model.FindMin, after}
	beforeCoherence  = moment{model.Coherence, before}
)

var moves = []move{
	{model.DoHold, []moment{afterFindMin, beforeFindMin, beforeCoherence}},
	{model.DoInsist, []moment{afterFindMin, beforeFindMin, beforeCoherence}},
	{model.DoVote, []moment{beforeVoting}},
	{model.DoIdle, []moment{beforeVoting, beforeCommitment, beforeFindMin, beforeCoherence}},
	{model.DoPull, []moment{beforeFindMin, beforeCommitment}},
	{model.DoIntend, []moment{beforeCommitment, afterCommitment}},
	{model.DoDeclare, []moment{inCommitment}},
	{model.DoOffer, []moment{inFindMin}},
	{model.DoIgnore, []moment{inFindMin}},
	{model.DoPush, []moment{beforeCoherence}},
}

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
	if g.steps[inCommitment] != nil {
		m.Declare = g.declare
	}
	if g.steps[inFindMin] != nil {
		m.Offer = g.offer
	}
	if slices.ContainsFunc(p, step.usesReceived) {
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
		operated := false // a member has one operation a round, and the first step gets it
		for _, s := range steps {
			if !g.applies(s, member) {
				continue
			}
			if s.isOperation() {
				if operated {
					continue
				}
				operated = true
			}
			g.take(s, member)
		}
	}
}

// isOperation is false of a step that only changes what a member holds.
func (s step) isOperation() bool {
	kind := s.move().kind
	return kind != model.DoIntend && kind != model.DoHold && kind != model.DoInsist
}

func (g *game) take(s step, member model.Agent) {
	switch s.move().kind {
	case model.DoIntend:
		g.Intend(member, g.list(s, member))
	case model.DoHold:
		g.Hold(member, g.certificate(s, member))
	case model.DoInsist:
		g.Insist(member, g.certificate(s, member))
	case model.DoPull:
		g.Pull(member, g.reachable(member, g.agent(s.Peer, member)))
	case model.DoVote:
		ballot := g.Intention(member).At(g.round)
		for _, e := range s.Edits {
			ballot = g.editBallot(ballot, e, member)
		}
		ballot.To = g.reachable(member, ballot.To)
		g.Vote(member, ballot)
	case model.DoPush:
		g.Push(member, g.reachable(member, g.agent(s.Peer, member)), g.certificate(s, member))
	case model.DoIdle:
		g.Idle(member)
	}
}

// answer returns the first step that has a say in what member tells asker.
func (g *game) answer(now moment, member, asker model.Agent) (step, bool) {
	position, _ := slices.BinarySearch(g.Honest(), asker)
	for _, s := range g.steps[now] {
		if g.applies(s, member) && s.Peer.selects(position, len(g.Honest())) {
			return s, true
		}
	}
	return step{}, false
}

func (g *game) declare(member, asker model.Agent) model.Intention {
	s, found := g.answer(inCommitment, member, asker)
	if !found {
		return g.Intention(member)
	}
	return g.damage(g.list(s, member), s.Edits)
}

func (g *game) offer(member, asker model.Agent) (model.Certificate, bool) {
	s, found := g.answer(inFindMin, member, asker)
	if !found {
		return g.Held(member), true
	}
	return g.certificate(s, member), s.move().kind == model.DoOffer
}

// agent reads n as a role and a place in it. A role that nobody has means the member itself.
func (g *game) agent(n number, member model.Agent) model.Agent {
	roles := [...][]model.Agent{g.Honest(), nil, g.Members(), g.Faulty()}
	role, place := n.split(len(roles))
	if len(roles[role]) == 0 {
		return member
	}
	return oneOf(place, roles[role]...)
}

// reachable returns u if the member can contact it, and otherwise someone whom it can.
func (g *game) reachable(member, u model.Agent) model.Agent {
	if g.Linked(member, u) {
		return u
	}
	return oneOf(number(u), slices.Collect(g.Peers(member))...)
}
