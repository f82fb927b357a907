package model

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/chance"
)

// network is the GOSSIP model for the agents of algorithm.go. It plays
// synchronous rounds and carries their messages. Whatever can go wrong in it is
// decided by acts and loses.
type network struct {
	*Execution
	agents  []agent // by label
	members *networkCoalition
	outbox  outbox
	record  record
	crashes crashes

	ctx context.Context
	err error // once it is set, no more steps are taken
}

// step is what an agent does in each round of a phase.
type step struct {
	send    func(*agent, Round)    // calls pull or push: once in the paper, but any number of times will do
	answer  func(*agent, *Message) // fills in the answer to a pull
	receive func(*agent, *Message) // an answer or a push
	end     func(*agent)           // after the last round
}

// outbox holds what the agents send in the current round.
type outbox struct {
	phase  Phase
	round  Round
	pulls  []Message
	pushes []Message
	sent   uint16 // so far, by the agent whose turn it is
}

// pull asks a peer for an answer.
func (u *agent) pull(peer Agent) {
	out := u.outbox
	out.pulls = append(out.pulls, Message{Kind: Pull, To: peer})
	out.stamp(&out.pulls[len(out.pulls)-1], u.label)
}

// push sends m, which needs only its recipient and its content.
func (u *agent) push(m Message) {
	out := u.outbox
	m.Kind = Push
	out.pushes = append(out.pushes, m)
	out.stamp(&out.pushes[len(out.pushes)-1], u.label)
}

// stamp says when a message is sent, and by whom. No agent can lie about that.
func (out *outbox) stamp(m *Message, from Agent) {
	m.Phase, m.Round = out.phase, out.round
	m.From = from
	m.serial = out.sent
	out.sent++
}

func newNetwork(x *Execution) *network {
	n := &network{Execution: x, agents: make([]agent, x.cfg.N+1), record: newRecord(x.Protocol)}
	n.outbox.pulls = make([]Message, 0, len(x.active))
	n.outbox.pushes = make([]Message, 0, len(x.active))
	q := x.cfg.Q
	for _, label := range x.active {
		n.agents[label] = agent{
			H: &ballots{list: make([]Ballot, 0, q)},
			L: make([]ledgerLine, 0, q),
			W: voteSet{list: make([]Vote, 0, q+q/3)}, // more than the mean, so that few have to grow
		}
	}
	return n
}

func (n *network) run(ctx context.Context) error {
	for _, label := range n.active {
		// Each agent starts afresh, in the memory of the last run.
		u := &n.agents[label]
		u.H.list = u.H.list[:0]
		*u = agent{
			Protocol: n.Protocol,
			label:    label,
			random:   &n.source,
			outbox:   &n.outbox,
			H:        u.H,
			L:        u.L[:0],
			W:        voteSet{list: u.W.list[:0], receiver: label},
		}
	}
	n.record.clear()
	n.scheduleStops()
	n.ctx = ctx
	n.err = nil
	n.algorithm1()
	return n.err
}

// acts reports whether u takes part at present: whether it sends, answers,
// receives and computes.
func (n *network) acts(u Agent) bool {
	return !n.IsFaulty(u) && !n.crashes.byNow(u)
}

// arrives reports whether a message is handed to its recipient.
func (n *network) arrives(m *Message) bool {
	return !m.Lost && n.acts(m.To)
}

// loses decides whether a message is lost on its way.
func (n *network) loses(m *Message) bool {
	if n.lossOdds == 0 || m.From == m.To || m.isSilence() {
		return false
	}
	if m.serial >= maxLossyMessages {
		n.err = fmt.Errorf("an agent sends over %d messages in a round: send fewer, or lose none", maxLossyMessages)
		return false
	}
	at := Address{m.Phase, m.Round, m.From, LossSlot}
	if m.Kind == Answer {
		at = Address{m.Phase, m.Round, m.To, AnswerLossSlot}
	}
	at.Slot += Slot(m.serial) * chance.SlotsPerMessage
	return n.happens(at, n.lossOdds)
}

func (n *network) happens(at Address, odds chance.Odds) bool {
	return chance.Happens(n.source.choose(at, chance.Bound), odds)
}

func (n *network) admitCoalition() {
	if n.err == nil {
		n.err = n.startCoalition()
	}
}

// locally has each agent do something that needs no message.
func (n *network) locally(do func(*agent)) {
	const agentsBetweenPolls = 1024
	for i, label := range n.active {
		if i%agentsBetweenPolls == 0 && n.stopped() {
			return
		}
		if n.acts(label) {
			do(&n.agents[label])
		}
	}
}

// stopped reports whether the run has failed or been interrupted.
func (n *network) stopped() bool {
	if n.err == nil {
		n.err = n.interrupted(n.ctx)
	}
	return n.err != nil
}

// play plays the rounds of a phase.
func (n *network) play(phase Phase, s step) {
	last := n.roundsIn(phase)
	for round := Round(1); round <= last && !n.stopped(); round++ {
		n.stopAgents()
		n.beforeRound(phase, round)
		n.exchange(phase, round, s)
		if round == last && s.end != nil {
			n.locally(s.end)
		}
		if n.err == nil {
			n.err = n.afterRound(phase, round)
		}
	}
}

// exchange is one round. Everything is sent and answered before anything is
// received, so a message carries what its sender held when the round began.
func (n *network) exchange(phase Phase, round Round, s step) {
	out := &n.outbox
	*out = outbox{phase: phase, round: round, pulls: out.pulls[:0], pushes: out.pushes[:0]}
	for _, label := range n.active {
		if n.acts(label) {
			out.sent = 0
			s.send(&n.agents[label], round)
		}
	}
	pulls := n.deliver(out.pulls)
	pushes := n.deliver(out.pushes)
	answers := n.deliver(n.answer(pulls, s))
	n.receive(pushes, s)
	n.receive(answers, s)
}

// answer turns each pull into its answer, in place.
func (n *network) answer(pulls []Message, s step) []Message {
	for i := range pulls {
		m := &pulls[i]
		m.Kind = Answer
		m.From, m.To = m.To, m.From
		s.answer(&n.agents[m.From], m)
	}
	return pulls
}

func (n *network) receive(messages []Message, s step) {
	for i := range messages {
		m := &messages[i]
		s.receive(&n.agents[m.To], m)
	}
}

// deliver carries every message of the protocol. It returns those that arrive, in the memory of sent.
func (n *network) deliver(sent []Message) []Message {
	if n.coalition != nil {
		sent = n.members.deviate(sent)
	}
	for i := range sent {
		m := &sent[i]
		m.Lost = n.loses(m)
		n.note(m)
	}
	if n.coalition != nil {
		n.members.learn(sent)
	}
	if n.hasListener() {
		for i := range sent {
			if !sent[i].isSilence() {
				n.emit(sent[i])
			}
		}
	}
	return keepMessages(sent, n.arrives)
}

// keepMessages filters in place. Messages are large, so it moves only those that it must.
func keepMessages(messages []Message, keep func(*Message) bool) []Message {
	kept := 0
	for i := range messages {
		if !keep(&messages[i]) {
			continue
		}
		if kept != i {
			messages[kept] = messages[i]
		}
		kept++
	}
	return messages[:kept]
}

// isSilence is true of the answer of a member that chose to give none in
// Commitment. Nothing travels, but it counts as the member's declaration.
func (m *Message) isSilence() bool {
	return m.Kind == Answer && m.Phase == Commitment && m.Intention.ballots == nil
}
