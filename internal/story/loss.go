package story

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Lost returns the messages that never arrived, in order.
func (s *Story) Lost() []*model.Message {
	var lost []*model.Message
	for _, r := range s.Rounds {
		for i := range r.Messages {
			if m := &r.Messages[i]; m.Lost {
				lost = append(lost, m)
			}
		}
	}
	return lost
}

// Lossy reports whether the instance can lose messages.
func (s *Story) Lossy() bool { return s.End.Config().Loss > 0 }

// Tries returns how many times the transport tries a message before it is lost.
func (s *Story) Tries() int { return s.End.Config().Tries() }

func lossless(c counterexamples.Case) counterexamples.Case {
	c.Config.Loss = 0
	return c
}

// findFatalLoss returns the lost message on which a check fired or, failing that,
// one that would have brought consensus had it alone arrived. It may be nil.
func (s *Story) findFatalLoss(ctx context.Context, c counterexamples.Case) *model.Message {
	if s.Facts.Consensus() {
		return nil
	}
	if m := s.lossThatFiredCheck(); m != nil {
		return m
	}
	if !isConsensus(s.withoutLoss) {
		return nil
	}
	lost := s.Lost()
	tries := min(len(lost), s.alternativesToTry())
	for _, m := range lost[:tries] {
		c.Choices = averting{Choices: s.choices, event: lossAddress(m)}
		if isConsensus(outcomeOf(ctx, c)) {
			return m
		}
	}
	return nil
}

// lossThatFiredCheck returns the loss that set the first catcher's ledger against its certificate, or nil.
func (s *Story) lossThatFiredCheck() *model.Message {
	catchers := s.catchers()
	if len(catchers) == 0 {
		return nil
	}
	o := s.firstObjection(catchers[0])
	if o == nil {
		return nil
	}
	voter := o.To
	held := s.End.Held(catchers[0])
	if len(votesBy(voter, s.undeclaredIn(held))) > 0 {
		return nil // no loss adds a vote
	}
	omitted := votesBy(voter, s.omittedFrom(held))

	// Had the list arrived it would have matched, unless the certificate lacks one of its votes.
	// With no coalition, such a vote was itself lost, so losses are to blame either way.
	// Neither holds of a voter that crashes.
	lossesAreToBlame := len(omitted) == 0 || len(s.End.Members()) == 0
	if o.Lost != nil && lossesAreToBlame && !hasStopped(s.End, voter) {
		return o.Lost
	}
	for _, m := range s.Lost() {
		vote := model.Vote{Voter: m.From, Round: m.Round, Value: m.Vote}
		isOmittedVote := m.Phase == model.Voting && m.To == held.Owner && slices.Contains(omitted, vote)
		if isOmittedVote && held.Equal(s.End.Own(held.Owner)) {
			return m
		}
	}
	return nil
}

// lossAddress returns the choice that decided the loss of a message.
func lossAddress(m *model.Message) model.Address {
	at := model.Address{Phase: m.Phase, Round: m.Round, Agent: initiator(m), Slot: model.LossSlot}
	if m.Kind == model.Answer {
		at.Slot = model.AnswerLossSlot
	}
	return at
}

// lossMoment is the fatal loss or, if there is none, the first.
func (s *Story) lossMoment(steps []Step) *Moment {
	lost := s.Lost()
	if len(lost) == 0 {
		return nil
	}
	m := s.fatalLoss
	if m == nil {
		m = lost[0]
	}
	text := fmt.Sprintf("In round %d of %v, %s is lost.", m.Round, m.Phase, s.describeMessage(m))
	if tries := s.Tries(); tries > 1 {
		text += fmt.Sprintf(" It was tried %d times.", tries)
	}
	if s.fatalLoss != nil {
		text += " " + s.whyFatal(m)
	}
	if len(lost) > 1 {
		text += " In all, " + words.Count(len(lost), "message") + " are lost."
	}
	if s.withoutLoss != nil && !s.Facts.Consensus() {
		text += " With no loss at all, the same choices end in " + s.outcome(*s.withoutLoss) + "."
	}
	return &Moment{Step: stepOfRound(steps, m.Phase, m.Round), Agent: initiator(m), Text: text}
}

func (s *Story) describeMessage(m *model.Message) string {
	switch {
	case m.Kind == model.Pull:
		return fmt.Sprintf("agent %d's pull of agent %d", m.From, m.To)
	case m.Kind == model.Answer:
		return fmt.Sprintf("agent %d's answer to agent %d", m.From, m.To)
	case m.Phase == model.Voting:
		return fmt.Sprintf("agent %d's vote of %d for agent %d", m.From, m.Vote, m.To)
	}
	return fmt.Sprintf("agent %d's push of %s to agent %d", m.From, s.pushed(m), m.To)
}

func (s *Story) whyFatal(m *model.Message) string {
	const failure = "This loss makes the election fail."
	checkFired := s.Facts.Caught != 0
	switch {
	case checkFired && m.Phase == model.Commitment:
		return fmt.Sprintf("Agent %d takes that for silence, which declares no votes. %s", initiator(m), failure)
	case checkFired && m.Phase == model.Voting && s.End.Held(s.catchers()[0]).Owner == m.To:
		return fmt.Sprintf("So %s lacks a declared vote, as a forgery might. %s", s.Name(s.End.Own(m.To)), failure)
	}
	return "Had it arrived, the agents would have agreed."
}
