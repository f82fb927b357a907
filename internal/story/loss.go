package story

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Lost returns the messages that never arrived, in order.
func (s *Story) Lost() (lost []*model.Message) {
	for _, r := range s.Rounds {
		for i, m := range r.Messages {
			if m.Lost {
				lost = append(lost, &r.Messages[i])
			}
		}
	}
	return lost
}

// fatalLoss returns the lost message on which a check fired or, failing that,
// one that would have brought consensus had it alone arrived. It may be nil.
func (s *Story) fatalLoss(ctx context.Context, c counterexamples.Case) *model.Message {
	const budget = 1_000_000 // votes, over all the runs that it tries
	if s.Facts.Consensus() {
		return nil
	}
	lost := s.Lost()
	if catchers := s.catchers(); catchers != nil {
		held := s.End.Held(catchers[0])
		pull, _, found := s.objection(catchers[0])
		undeclared, omitted := s.Diff(held)
		byPeer := func(v model.Vote) bool { return v.Voter == pull.To }
		if found && !slices.ContainsFunc(undeclared, byPeer) {
			// Had the list arrived it would have matched, unless the certificate lacks one of its votes.
			if pull.Lost != nil && (!slices.ContainsFunc(omitted, byPeer) || len(s.End.Members()) == 0) {
				return pull.Lost
			}
			if i := slices.IndexFunc(lost, func(m *model.Message) bool {
				return m.Phase == model.Voting && m.From == pull.To && m.To == held.Owner && held.Equal(s.End.Own(m.To)) &&
					slices.Contains(omitted, model.Vote{Voter: m.From, Round: m.Round, Value: m.Vote})
			}); i >= 0 {
				return lost[i]
			}
		}
	}
	if s.lossless == nil || !s.lossless.Consensus() {
		return nil
	}
	for _, m := range lost[:min(len(lost), 1+budget/(c.Config.N*c.Config.Q))] {
		if o := whatIf(ctx, c, func(c *counterexamples.Case) { c.Choices = delivering{c.Choices, m} }); o != nil && o.Consensus() {
			return m
		}
	}
	return nil
}

// delivering is some choices, except that one message arrives.
type delivering struct {
	model.Choices
	message *model.Message
}

func (d delivering) Choose(at model.Address, bound uint64) uint64 {
	m := d.message
	loss := model.Address{Phase: m.Phase, Round: m.Round, Agent: m.From, Slot: model.LossSlot}
	if m.Kind == model.Answer {
		loss.Agent, loss.Slot = m.To, model.AnswerLossSlot
	}
	if at == loss {
		return 0
	}
	return d.Choices.Choose(at, bound)
}

func (s *Story) lostEvent(m model.Message) string {
	switch {
	case m.Kind == model.Pull:
		return fmt.Sprintf("%d pulls %d (the pull is LOST)", m.From, m.To)
	case m.Kind == model.Answer:
		return fmt.Sprintf("%d pulls %d (the answer is LOST)", m.To, m.From)
	case m.Phase == model.Voting:
		return fmt.Sprintf("%d sends vote %d to %d (LOST)", m.From, m.Vote, m.To)
	}
	return fmt.Sprintf("%d pushes %s to %d (LOST)", m.From, s.Name(m.Certificate), m.To)
}

// lossMoment is the fatal loss or, if there is none, the first.
func (s *Story) lossMoment(steps []Step) *Moment {
	lost := s.Lost()
	if lost == nil {
		return nil
	}
	m := cmp.Or(s.fatal, lost[0])
	moment := &Moment{Agent: m.From, Step: slices.IndexFunc(steps, func(st Step) bool { return st.Phase == m.Phase && st.Number == m.Round })}
	what := fmt.Sprintf("agent %d's push of %s to agent %d", m.From, s.Name(m.Certificate), m.To)
	switch {
	case m.Kind == model.Pull:
		what = fmt.Sprintf("agent %d's pull of agent %d", m.From, m.To)
	case m.Kind == model.Answer:
		what, moment.Agent = fmt.Sprintf("agent %d's answer to agent %d", m.From, m.To), m.To
	case m.Phase == model.Voting:
		what = fmt.Sprintf("agent %d's vote of %d for agent %d", m.From, m.Vote, m.To)
	}
	moment.Text = fmt.Sprintf("In round %d of %v, %s is lost.", m.Round, m.Phase, what)
	switch {
	case s.fatal == nil:
	case m.Phase == model.Commitment && s.Facts.Caught != 0:
		moment.Text += fmt.Sprintf(" Agent %d takes that for silence, which declares no votes. This loss makes the election fail.", moment.Agent)
	case m.Phase == model.Voting && s.Facts.Caught != 0 && s.End.Held(s.catchers()[0]).Owner == m.To:
		moment.Text += fmt.Sprintf(" So %s lacks a declared vote, as a forgery might. This loss makes the election fail.", s.Name(s.End.Own(m.To)))
	default:
		moment.Text += " Had it arrived, the agents would have agreed."
	}
	if len(lost) > 1 {
		moment.Text += " In all, " + words.Count(len(lost), "message") + " are lost."
	}
	if s.lossless != nil && !s.Facts.Consensus() {
		moment.Text += " With no loss at all, the same choices end in " + s.outcome(*s.lossless) + "."
	}
	return moment
}
