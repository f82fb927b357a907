package story

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// HasAlarm reports whether agents verify before Coherence, and tell each other of a failure.
func (s *Story) HasAlarm() bool { return s.End.Config().Alarm }

// warns reports whether a message of a round is an alarm that reaches an honest agent which had not yet failed.
func (s *Story) warns(r Round, m model.Message) bool {
	if !m.Alarm || m.Lost || !r.Clashed[m.To] {
		return false
	}
	return r.caught[m.To] == 0 && !s.roundBefore(r).Clashed[m.To]
}

// findWarned returns the agents that first fail on an alarm.
func (s *Story) findWarned() map[model.Agent]bool {
	warned := map[model.Agent]bool{}
	for _, r := range s.roundsOf(model.Coherence) {
		for _, m := range r.Messages {
			if s.warns(r, m) {
				warned[m.To] = true
			}
		}
	}
	return warned
}

// alarmsSent counts them, lost or not.
func (s *Story) alarmsSent() int {
	count := 0
	for _, r := range s.Rounds {
		count += len(lists.Filter(r.Messages, func(m model.Message) bool { return m.Alarm }))
	}
	return count
}

// pushed names what a push in Coherence carries.
func (s *Story) pushed(m *model.Message) string {
	if m.Alarm {
		return "an alarm"
	}
	return s.Name(m.Certificate)
}

// catchMoment is the Verification that comes before Coherence. Without the alarm, the end says as much.
func (s *Story) catchMoment(steps []Step) *Moment {
	if !s.HasAlarm() || s.Facts.Caught == 0 {
		return nil
	}
	return &Moment{Step: stepOfStage(steps, Verification), Agent: s.catchers()[0], Text: s.whoCatchesWhat()}
}

// alarmMoment is the first alarm that makes an agent fail.
func (s *Story) alarmMoment(steps []Step) *Moment {
	for i, step := range steps {
		for _, m := range step.Messages {
			if !s.warns(step.Round, m) {
				continue
			}
			text := fmt.Sprintf("Agent %d has failed, so it pushes an alarm to agent %d, which fails too.",
				m.From, m.To)
			if len(s.warned) > 1 {
				text += " In all, " + words.Count(len(s.warned), "agent") + " fail on an alarm."
			}
			return &Moment{Step: i, Agent: m.To, Text: text}
		}
	}
	return nil
}
