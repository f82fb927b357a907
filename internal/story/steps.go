package story

import (
	"fmt"
	"slices"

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

// Purpose says what the agents do in a stage.
func (s *Story) Purpose(stage string) string {
	k, keep, fail := "its k is the sum of those that it gets", "keeps the one with the lowest k", "one that gets another fails"
	switch {
	case s.changes("Adopt"):
		keep = "keeps one, by the changed rule Adopt"
	case s.End.Config().TieBreak:
		keep = "keeps the lowest k, and on a tie the lower label"
	}
	if s.changes("Tally") {
		k = "the changed rule Tally turns the sum of those that it gets into its k"
	}
	if s.changes("Conflict") {
		fail = "the changed rule Conflict says who fails"
	}
	switch stage {
	case model.Commitment.String():
		if s.End.Config().Sealed {
			return "each agent pulls (asks for) sealed lists, which show whom each vote is for but not its value"
		}
		return "each agent pulls (asks for) others' lists of votes, to check later"
	case model.Voting.String():
		return "each pushes (sends) its votes; " + k
	case Certificates:
		return "each agent writes a certificate: its k, colour and label, and the votes that it got"
	case model.FindMin.String():
		return "each pulls certificates, and " + keep
	case model.Coherence.String():
		return "each pushes its certificate; " + fail
	}
	return "each honest agent checks its certificate against the lists"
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
	begun := map[model.Agent]int{}
	for i, m := range r.Messages {
		starter := m.To
		if m.Kind != model.Answer {
			starter, begun[m.From], all = m.From, len(all), append(all, Exchange{From: m.From, To: m.To, Pull: m.Kind == model.Pull})
		}
		if e := &all[begun[starter]]; m.Lost {
			e.Lost = &r.Messages[i]
		} else if m.Kind != model.Pull {
			e.Content = &r.Messages[i]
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

// Objections returns the checks, on or off, that a certificate fails against the answer to a pull in a round of Commitment.
func (s *Story) Objections(c model.Certificate, round model.Round, pull Exchange) model.Checks {
	return s.End.Rules().Audit(&c, entryOf(c.Owner, round, pull))
}

func entryOf(label model.Agent, round model.Round, pull Exchange) model.Entry {
	entry := model.Entry{Round: round, Voter: pull.To, Silent: pull.Content == nil}
	if !entry.Silent {
		for round, value := range pull.Content.Intention.For(label) {
			entry.Declared = append(entry.Declared, model.Vote{Voter: pull.To, Round: round, Value: value})
		}
	}
	return entry
}

// Neighbors returns those of an agent, which is not its own.
func (s *Story) Neighbors(u model.Agent) []model.Agent {
	return slices.DeleteFunc(slices.Collect(s.End.Peers(u)), func(v model.Agent) bool { return v == u })
}

// HasGraph is false if every agent can contact every other.
func (s *Story) HasGraph() bool {
	g := s.End.Config().Graph
	return g != nil && (g.Name != "complete" || len(g.Edges) > 0)
}

// Title names a step.
func (s Step) Title() string {
	if s.Number == 0 {
		return s.Stage
	}
	return fmt.Sprintf("%s, round %d", s.Stage, s.Number)
}
