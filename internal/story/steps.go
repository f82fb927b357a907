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
	Decision     = "Decision" // only with the alarm, where Verification is not the last
)

// Step is a round or, with Number 0, a stage in which agents work alone.
type Step struct {
	Stage string // the name of a phase, or of one of the stages above
	Round
}

// Title names a step.
func (s Step) Title() string {
	if s.Number == 0 {
		return s.Stage
	}
	return fmt.Sprintf("%s, round %d", s.Stage, s.Number)
}

// Steps returns the rounds, with Certificates after Voting and Verification at the end.
// With the alarm, Verification comes before Coherence, and Decision at the end.
func (s *Story) Steps() []Step {
	if s.Untellable != nil {
		return nil
	}
	var steps []Step
	for _, r := range s.Rounds {
		if s.HasAlarm() && r.Phase == model.Coherence && r.Number == 1 {
			verification := s.roundBefore(r).localStep(Verification)
			verification.caught = r.caught
			steps = append(steps, verification)
		}
		endsVoting := r.Phase == model.Voting && r.Held != nil
		if !endsVoting {
			steps = append(steps, Step{Stage: r.Phase.String(), Round: r})
			continue
		}
		// What the coalition does after the last vote, it does with its certificates in hand.
		lastVotes := r
		lastVotes.Actions = r.actionsBefore()
		lastVotes.Held = nil
		certificates := r.localStep(Certificates)
		certificates.Actions = r.actionsAfter()
		steps = append(steps, Step{Stage: r.Phase.String(), Round: lastVotes}, certificates)
	}
	last := s.Rounds[len(s.Rounds)-1]
	return append(steps, last.localStep(s.LastStage()))
}

// LastStage is the one in which the agents decide.
func (s *Story) LastStage() string {
	if s.HasAlarm() {
		return Decision
	}
	return Verification
}

// localStep returns a step with no messages, in which the agents are as r left them.
func (r Round) localStep(stage string) Step {
	r.Number = 0
	r.Messages = nil
	r.Actions = nil
	return Step{Stage: stage, Round: r}
}

// stepOfRound returns the index of a round among the steps.
func stepOfRound(steps []Step, phase model.Phase, number model.Round) int {
	return slices.IndexFunc(steps, func(step Step) bool { return step.Phase == phase && step.Number == number })
}

// stepOfStage returns the index of a stage's first step.
func stepOfStage(steps []Step, stage string) int {
	return slices.IndexFunc(steps, func(step Step) bool { return step.Stage == stage })
}

// Purpose says what the agents do in a stage.
func (s *Story) Purpose(stage string) string {
	switch stage {
	case model.Commitment.String():
		if s.Sealed() {
			return "each agent pulls (asks for) sealed lists, which show whom each vote is for but not its value"
		}
		return "each agent pulls (asks for) others' lists of votes, to check later"
	case model.Voting.String():
		if s.Changes("Tally") {
			return "each pushes (sends) its votes; " +
				"the changed rule Tally turns the sum of those that it gets into its k"
		}
		return "each pushes (sends) its votes; its k is the sum of those that it gets"
	case Certificates:
		return "each agent writes a certificate: its k, colour and label, and the votes that it got"
	case model.FindMin.String():
		if s.Changes("Adopt") {
			return "each pulls certificates, and keeps one, by the changed rule Adopt"
		}
		if s.breaksTies() {
			return "each pulls certificates, and keeps the lowest k, and on a tie the lower label"
		}
		return "each pulls certificates, and keeps the one with the lowest k"
	case model.Coherence.String():
		return s.coherencePurpose()
	case Decision:
		return "each honest agent that has not failed decides"
	}
	return "each honest agent checks its certificate against the lists"
}

func (s *Story) coherencePurpose() string {
	purpose := "each pushes its certificate; one that gets another fails"
	if s.Changes("Conflict") {
		purpose = "each pushes its certificate; the changed rule Conflict says who fails"
	}
	if s.HasAlarm() {
		purpose += ". One that has failed pushes an alarm instead, and whoever gets that fails too"
	}
	return purpose
}
