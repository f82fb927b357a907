package story

import (
	"fmt"

	"github.com/fairgossip/fairgossip/model"
)

// The stages in which agents work alone, with no messages.
const (
	Certificates = "Certificates"
	Verification = "Verification"
)

// Step is a round or, with Number 0, a stage in which agents work alone.
type Step struct {
	Stage string // the name of a phase, Certificates or Verification
	Round
}

// Steps returns the rounds, with Certificates after Voting and Verification at the end.
func (s *Story) Steps() []Step {
	var steps []Step
	for _, r := range s.Rounds {
		if r.Phase != model.Voting || r.Held == nil {
			steps = append(steps, Step{r.Phase.String(), r})
			continue
		}
		// What the coalition does after the last vote, it does with its certificates in hand.
		last, made := r, Round{Phase: r.Phase, Held: r.Held, Clashed: r.Clashed}
		last.Held, last.Actions = nil, nil
		for _, a := range r.Actions {
			if a.After {
				made.Actions = append(made.Actions, a)
			} else {
				last.Actions = append(last.Actions, a)
			}
		}
		steps = append(steps, Step{r.Phase.String(), last}, Step{Certificates, made})
	}
	end := s.Rounds[len(s.Rounds)-1]
	return append(steps, Step{Verification, Round{Phase: end.Phase, Held: end.Held, Clashed: end.Clashed}})
}

// Purpose says what the agents do in a step.
func (s Step) Purpose() string {
	switch s.Stage {
	case Certificates:
		return "each agent adds up the votes that it received to get its k, and writes a certificate"
	case Verification:
		return "each honest agent checks the certificate that it holds against the plans in its ledger"
	}
	return Purpose[s.Phase]
}

// Exchange is a push, or a pull with its answer.
type Exchange struct {
	From, To model.Agent
	Pull     bool
	// Content is the push or the answer. It is nil for a pull that met silence.
	Content *model.Message
}

// Exchanges returns those of a round, in the order in which they began.
func (r Round) Exchanges() []Exchange {
	var all []Exchange
	pulls := map[model.Agent]int{}
	for i, m := range r.Messages {
		switch m.Kind {
		case model.Pull:
			pulls[m.From], all = len(all), append(all, Exchange{From: m.From, To: m.To, Pull: true})
		case model.Answer:
			all[pulls[m.To]].Content = &r.Messages[i]
		case model.Push:
			all = append(all, Exchange{From: m.From, To: m.To, Content: &r.Messages[i]})
		}
	}
	return all
}

// Declarations returns, by label, the list that each agent declared. It is nil for silence.
func (s *Story) Declarations() [][]model.Ballot {
	cfg := s.End.Config()
	lists := make([][]model.Ballot, cfg.N+1)
	for label := model.Agent(1); int(label) <= cfg.N; label++ {
		for _, v := range s.End.Declared(label) {
			if lists[v.Voter] == nil {
				lists[v.Voter] = make([]model.Ballot, cfg.Q)
			}
			lists[v.Voter][v.Round-1] = model.Ballot{To: label, Value: v.Value}
		}
	}
	return lists
}

// Role is "honest", "coalition" or "faulty".
func (s *Story) Role(u model.Agent) string {
	switch {
	case s.End.IsMember(u):
		return "coalition"
	case s.End.IsFaulty(u):
		return "faulty"
	}
	return "honest"
}

// Draw returns the agents whose own certificates have the lowest k, and that k.
func (s *Story) Draw() ([]model.Agent, model.Residue) {
	return s.lowest(func(u model.Agent) model.Residue { return s.End.Own(u).K })
}

// Objections returns the checks, on or off, that a certificate fails against the answer to a pull in Commitment.
func (s *Story) Objections(c model.Certificate, pull Exchange) model.Checks {
	entry := model.Entry{Voter: pull.To, Silent: pull.Content == nil}
	if !entry.Silent {
		for round, value := range pull.Content.Intention.For(c.Owner) {
			entry.Declared = append(entry.Declared, model.Vote{Voter: pull.To, Round: round, Value: value})
		}
	}
	return s.End.Rules().Audit(&c, entry)
}

// Title names a step.
func (s Step) Title() string {
	if s.Number == 0 {
		return s.Stage
	}
	return fmt.Sprintf("%s, round %d", s.Stage, s.Number)
}
