package model

import (
	"context"
	"slices"
)

// network is the GOSSIP model for the agents of algorithm.go: synchronous
// rounds, in each of which an agent pushes or pulls once.
type network struct {
	*Execution
	agents  []agent // by label
	players *players
	record  record

	ctx  context.Context
	err  error     // once it is set, no more steps are taken
	post []Message // of this round
}

// step is what an agent does in each round of a phase.
type step struct {
	send    func(*agent, Round) Message // a pull or a push
	answer  func(*agent, *Message)      // fills in the answer to a pull
	receive func(*agent, *Message)      // an answer or a push
	end     func(*agent)                // after the last round
}

func newNetwork(x *Execution) *network {
	n := &network{Execution: x, agents: make([]agent, x.cfg.N+1), record: newRecord(x.cfg)}
	q := x.cfg.Q
	for _, label := range x.active {
		// W has room for more than its mean, so that few have to grow.
		n.agents[label] = agent{H: &ballots{list: make([]Ballot, 0, q)}, L: make([]line, 0, q), W: voteSet{list: make([]Vote, 0, q+q/3)}}
	}
	return n
}

func (n *network) run(ctx context.Context) error {
	for _, label := range n.active {
		u := &n.agents[label]
		u.H.list = u.H.list[:0]
		*u = agent{Protocol: n.Protocol, label: label, random: &n.source, H: u.H, L: u.L[:0], W: voteSet{list: u.W.list[:0], receiver: label}}
	}
	n.record.clear()
	n.ctx, n.err = ctx, nil
	n.algorithm1()
	return n.err
}

func (n *network) admitCoalition() {
	if n.err == nil {
		n.err = n.startCoalition()
	}
}

// locally has each active agent do something that needs no message.
func (n *network) locally(do func(*agent)) {
	for i, label := range n.active {
		if i%1024 == 0 && !n.goesOn() {
			return
		}
		do(&n.agents[label])
	}
}

func (n *network) goesOn() bool {
	if n.err == nil {
		n.err = n.interrupted(n.ctx)
	}
	return n.err == nil
}

// rounds plays the q rounds of a phase.
func (n *network) rounds(phase Phase, s step) {
	for round := Round(1); int(round) <= n.cfg.Q && n.goesOn(); round++ {
		n.beforeRound(phase, round)
		n.exchange(phase, round, s)
		if int(round) == n.cfg.Q && s.end != nil {
			n.locally(s.end)
		}
		if n.err == nil {
			n.err = n.afterRound(phase, round)
		}
	}
}

// exchange is one round. Every answer is given before any is received, so a
// pull returns what the peer held when the round began.
func (n *network) exchange(phase Phase, round Round, s step) {
	n.post = slices.Grow(n.post[:0], len(n.active))[:len(n.active)]
	for i, label := range n.active {
		m := &n.post[i]
		*m = s.send(&n.agents[label], round)
		m.Phase, m.Round, m.From = phase, round, label
	}
	arrived := n.deliver(n.post)
	if s.answer != nil {
		for i := range arrived {
			m := &arrived[i]
			m.Kind, m.From, m.To = Answer, m.To, m.From
			s.answer(&n.agents[m.From], m)
		}
		arrived = n.deliver(arrived)
	}
	for i := range arrived {
		s.receive(&n.agents[arrived[i].To], &arrived[i])
	}
}

// deliver carries every message of the protocol, and returns those that reach an active agent.
func (n *network) deliver(sent []Message) []Message {
	if n.coalition != nil {
		sent = n.players.deviate(sent)
	}
	for i := range sent {
		m := &sent[i]
		m.Lost = n.loses(m)
		n.record.note(n.Protocol, m)
	}
	if n.coalition != nil {
		n.players.learn(sent)
	}
	arrived, heard := 0, n.isHeard()
	for i := range sent {
		m := &sent[i]
		if heard && !m.isSilence() {
			n.emit(*m)
		}
		if !m.Lost && !n.IsFaulty(m.To) {
			if arrived != i {
				sent[arrived] = *m
			}
			arrived++
		}
	}
	return sent[:arrived]
}

// loses decides whether a message between two different agents is lost.
func (n *network) loses(m *Message) bool {
	if n.lost == 0 || m.From == m.To || m.isSilence() {
		return false
	}
	at := Address{m.Phase, m.Round, m.From, LossSlot}
	if m.Kind == Answer {
		at.Agent, at.Slot = m.To, AnswerLossSlot
	}
	return n.source.choose(at, lossBound) >= lossBound-n.lost
}

// isSilence is true of the answer of a member that chose to give none in
// Commitment. Nothing travels, but it counts as the member's declaration.
func (m *Message) isSilence() bool {
	return m.Kind == Answer && m.Phase == Commitment && m.Intention.ballots == nil
}
