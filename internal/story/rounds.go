package story

import (
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/model"
)

// Round is one round of a phase.
type Round struct {
	Phase    model.Phase
	Number   model.Round
	Messages []model.Message
	Actions  []model.Action
	// These are by label, as the round ends. Held is nil until Voting has ended.
	Held    []model.Certificate
	Clashed []bool
	Stopped []bool         // it has crashed
	caught  []model.Checks // none without the alarm, as Verification then follows the last round
}

// HasFailed reports whether an agent has failed when the round ends.
func (r Round) HasFailed(u model.Agent) bool { return r.Clashed[u] || r.caught[u] != 0 }

// snapshot keeps the state of the agents in x, which has just played r.
func (r *Round) snapshot(x *model.Execution) {
	cfg := x.Config()
	r.Clashed = make([]bool, cfg.N+1)
	r.Stopped = make([]bool, cfg.N+1)
	r.caught = make([]model.Checks, cfg.N+1)
	for _, u := range x.Honest() {
		r.Clashed[u] = x.Decision(u).Clashed
		r.Stopped[u] = hasStopped(x, u)
		r.caught[u] = x.Decision(u).Caught
	}
	endsVoting := r.Phase == model.Voting && int(r.Number) == cfg.Q
	if endsVoting || r.Phase > model.Voting {
		r.Held = make([]model.Certificate, cfg.N+1)
		for _, u := range x.Active() {
			r.Held[u] = x.Held(u)
		}
	}
}

// actionsBefore returns what the coalition does before or during the round.
func (r Round) actionsBefore() []model.Action {
	return lists.Filter(r.Actions, func(a model.Action) bool { return !a.After })
}

// actionsAfter returns what the coalition does once the round's messages have arrived.
func (r Round) actionsAfter() []model.Action {
	return lists.Filter(r.Actions, func(a model.Action) bool { return a.After })
}

// has reports whether a message was sent in the round.
func (r Round) has(m *model.Message) bool { return m.Phase == r.Phase && m.Round == r.Number }

// roundsOf returns the rounds of a phase. Like all that follows, it needs a story that can be told.
func (s *Story) roundsOf(phase model.Phase) []Round {
	q := s.End.Config().Q
	first := int(phase) * q
	return s.Rounds[first : first+q]
}

// roundBefore returns the round that was played before r, which is not the very first.
func (s *Story) roundBefore(r Round) Round {
	index := int(r.Phase)*s.End.Config().Q + int(r.Number) - 1
	return s.Rounds[index-1]
}

// Exchange is a push, or a pull with its answer.
type Exchange struct {
	From, To model.Agent
	Pull     bool
	// Content is the push or the answer, if it arrived.
	Content *model.Message
	// Lost is the push, the pull or the answer, if one of them was.
	Lost *model.Message
}

// Exchanges returns those of a round, in the order in which they began.
func (r Round) Exchanges() []Exchange {
	var all []Exchange
	begunBy := map[model.Agent]int{} // an index into all
	for i := range r.Messages {
		m := &r.Messages[i]
		if m.Kind != model.Answer {
			begunBy[m.From] = len(all)
			all = append(all, Exchange{From: m.From, To: m.To, Pull: m.Kind == model.Pull})
		}
		exchange := &all[begunBy[initiator(m)]]
		switch {
		case m.Lost:
			exchange.Lost = m
		case m.Kind != model.Pull:
			exchange.Content = m
		}
	}
	return all
}

// initiator returns the agent whose push or pull a message is, or answers.
func initiator(m *model.Message) model.Agent {
	if m.Kind == model.Answer {
		return m.To
	}
	return m.From
}

// KindName is "pull", "answer" or "push".
func KindName(kind model.MessageKind) string {
	return [...]string{model.Pull: "pull", model.Answer: "answer", model.Push: "push"}[kind]
}

// Declarations returns, by label, the list that each agent declared. It is nil for silence.
func (s *Story) Declarations() [][]model.Ballot {
	cfg := s.End.Config()
	lists := make([][]model.Ballot, cfg.N+1)
	for _, label := range s.Labels() {
		for _, v := range s.End.Declared(label) {
			if lists[v.Voter] == nil {
				lists[v.Voter] = make([]model.Ballot, cfg.Q)
			}
			lists[v.Voter][v.Round-1] = model.Ballot{To: label, Value: v.Value}
		}
	}
	return lists
}

// plannedBallot returns a ballot of the list that an agent held when Commitment ended.
func (s *Story) plannedBallot(u model.Agent, round model.Round) model.Ballot {
	for _, r := range slices.Backward(s.roundsOf(model.Commitment)) {
		for _, a := range slices.Backward(r.Actions) {
			if a.Kind == model.DoIntend && a.Member == u {
				return a.Intention.At(round)
			}
		}
	}
	at := model.Address{Phase: model.Voting, Round: round, Agent: u, Slot: model.ValueSlot}
	drawn := s.choices.Choose(at, uint64(s.End.Config().M))
	return model.Ballot{To: s.End.Peer(model.Voting, round, u), Value: model.Residue(drawn)}
}
