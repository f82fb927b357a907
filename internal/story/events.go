package story

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// Events returns a phrase for each of a round's [Round.Exchanges].
func (s *Story) Events(r Round) []string {
	exchanges := r.Exchanges()
	if len(exchanges) == 0 {
		return []string{"no messages"}
	}
	var heldBefore []model.Certificate
	if r.Phase == model.FindMin {
		heldBefore = s.heldBefore(r)
	}
	var events []string
	for _, e := range exchanges {
		events = append(events, s.event(r, e, heldBefore))
	}
	return events
}

// heldBefore returns, by label, what each agent holds when the pulls of a round of Find-Min are sent.
func (s *Story) heldBefore(r Round) []model.Certificate {
	held := slices.Clone(s.roundBefore(r).Held)
	for _, a := range r.actionsBefore() {
		if takesUp(a) {
			held[a.Member] = a.Certificate
		}
	}
	return held
}

func (s *Story) event(r Round, e Exchange, heldBefore []model.Certificate) string {
	if e.Lost != nil {
		return s.lostEvent(e.Lost)
	}
	if r.Stopped[e.To] {
		return s.eventWithStopped(r, e)
	}
	if e.Content == nil {
		return fmt.Sprintf("%d pulls %d (silence)", e.From, e.To)
	}
	carried := e.Content.Certificate
	switch r.Phase {
	case model.Voting:
		return fmt.Sprintf("%d sends vote %d to %d", e.From, e.Content.Vote, e.To)
	case model.FindMin:
		adopts := carried.Equal(r.Held[e.From]) && !carried.Equal(heldBefore[e.From])
		if adopts {
			return fmt.Sprintf("%d pulls %d and adopts %s", e.From, e.To, s.Name(carried))
		}
	case model.Coherence:
		event := fmt.Sprintf("%d pushes %s to %d", e.From, s.pushed(e.Content), e.To)
		if s.causesClash(r, *e.Content) {
			event += fmt.Sprintf(" (which holds %s and fails)", s.Name(r.Held[e.To]))
		} else if s.warns(r, *e.Content) {
			event += " (which fails)"
		}
		return event
	}
	return fmt.Sprintf("%d pulls %d", e.From, e.To)
}

// eventWithStopped is for a peer that has crashed.
func (s *Story) eventWithStopped(r Round, e Exchange) string {
	switch {
	case e.Pull:
		return fmt.Sprintf("%d pulls %d (crashed)", e.From, e.To)
	case r.Phase == model.Voting:
		return fmt.Sprintf("%d sends vote %d to %d (crashed)", e.From, e.Content.Vote, e.To)
	}
	return fmt.Sprintf("%d pushes %s to %d (crashed)", e.From, s.pushed(e.Content), e.To)
}

func (s *Story) lostEvent(m *model.Message) string {
	switch {
	case m.Kind == model.Pull:
		return fmt.Sprintf("%d pulls %d (the pull is LOST)", m.From, m.To)
	case m.Kind == model.Answer:
		return fmt.Sprintf("%d pulls %d (the answer is LOST)", m.To, m.From)
	case m.Phase == model.Voting:
		return fmt.Sprintf("%d sends vote %d to %d (LOST)", m.From, m.Vote, m.To)
	}
	return fmt.Sprintf("%d pushes %s to %d (LOST)", m.From, s.pushed(m), m.To)
}

// causesClash reports whether a certificate that is pushed in a round makes an honest agent fail.
func (s *Story) causesClash(r Round, m model.Message) bool {
	if m.Phase != model.Coherence || m.Lost || m.Alarm || !r.Clashed[m.To] {
		return false
	}
	return s.End.Rules().Conflict(&r.Held[m.To], &m.Certificate)
}

// Deviation puts an action in a sentence.
func (s *Story) Deviation(a model.Action) string { return s.deviation("Member", a) }

// deviation calls the member by a noun.
func (s *Story) deviation(noun string, a model.Action) string {
	text := fmt.Sprintf("%s %d %s.", noun, a.Member, s.whatMemberDoes(a))
	if hasCertificate(a) {
		return sentences(text, s.forgeryDetails(a.Certificate))
	}
	return text
}

func (s *Story) whatMemberDoes(a model.Action) string {
	switch a.Kind {
	case model.DoIntend:
		return "changes its list to " + ballots(a.Intention.Ballots())
	case model.DoDeclare:
		return fmt.Sprintf("answers agent %d with %s", a.Peer, ballots(a.Intention.Ballots()))
	case model.DoPull:
		return fmt.Sprintf("chooses to pull agent %d", a.Peer)
	case model.DoVote:
		planned := s.plannedBallot(a.Member, a.Round)
		return fmt.Sprintf("sends vote %d to agent %d, having planned %d for agent %d",
			a.Value, a.Peer, planned.Value, planned.To)
	case model.DoIdle:
		if a.Phase != model.Voting {
			return "sits this round out"
		}
		planned := s.plannedBallot(a.Member, a.Round)
		return fmt.Sprintf("withholds the vote %d that it planned for agent %d", planned.Value, planned.To)
	case model.DoHold:
		return "takes up " + s.describe(a.Certificate)
	case model.DoInsist:
		return "from now on offers only " + s.describe(a.Certificate)
	case model.DoOffer:
		return fmt.Sprintf("answers agent %d with %s", a.Peer, s.describe(a.Certificate))
	case model.DoIgnore:
		return fmt.Sprintf("does not answer agent %d", a.Peer)
	case model.DoPush:
		return fmt.Sprintf("pushes to agent %d %s", a.Peer, s.describe(a.Certificate))
	}
	return fmt.Sprintf("takes the action %q", a.Kind)
}
