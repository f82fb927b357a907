package story

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Events returns a phrase for each of a round's [Round.Exchanges].
func (s *Story) Events(r Round) []string {
	index := int(r.Phase)*s.End.Config().Q + int(r.Number) - 1
	var before []model.Certificate
	if r.Phase == model.FindMin {
		before = slices.Clone(s.Rounds[index-1].Held)
		for _, a := range r.Actions {
			if !a.After && (a.Kind == model.DoHold || a.Kind == model.DoInsist) {
				before[a.Member] = a.Certificate
			}
		}
	}
	var events []string
	for _, e := range r.Exchanges() {
		switch m := e.Content; {
		case e.Lost != nil:
			events = append(events, s.lostEvent(*e.Lost))
		case m == nil:
			events = append(events, fmt.Sprintf("%d pulls %d (silence)", e.From, e.To))
		case r.Phase == model.Voting:
			events = append(events, fmt.Sprintf("%d sends vote %d to %d", e.From, m.Vote, e.To))
		case r.Phase == model.Coherence:
			event := fmt.Sprintf("%d pushes %s to %d", e.From, s.Name(m.Certificate), e.To)
			if s.conflicts(r, *m) {
				event += fmt.Sprintf(" (which holds %s and fails)", s.Name(r.Held[e.To]))
			}
			events = append(events, event)
		case r.Phase == model.FindMin && m.Certificate.Equal(r.Held[e.From]) && !m.Certificate.Equal(before[e.From]):
			events = append(events, fmt.Sprintf("%d pulls %d and adopts %s", e.From, e.To, s.Name(m.Certificate)))
		default:
			events = append(events, fmt.Sprintf("%d pulls %d", e.From, e.To))
		}
	}
	if len(events) == 0 {
		return []string{"no messages"}
	}
	return events
}

// Describe names a certificate and gives its content.
func (s *Story) Describe(c model.Certificate) string {
	return fmt.Sprintf("%s = (k %d, colour %s, label %d, %s)", s.Name(c), c.K, s.End.ColorName(c.Color), c.Owner, votes(c.Votes()))
}

func votes(all []model.Vote) string {
	if len(all) == 0 {
		return "no votes"
	}
	var items []string
	for _, v := range all {
		items = append(items, fmt.Sprintf("%d from agent %d in round %d", v.Value, v.Voter, v.Round))
	}
	if len(all) == 1 {
		return "vote " + items[0]
	}
	return "votes " + words.List(items, 4)
}

// Forgery says what is forged about a certificate, or is "".
func (s *Story) Forgery(c model.Certificate) string {
	flaws := properties.FlawsOf(s.End, c)
	if flaws == 0 {
		return ""
	}
	text := fmt.Sprintf("%s is FORGED: %v.", s.Name(c), flaws)
	undeclared, omitted := s.Diff(c)
	if len(undeclared) > 0 {
		text += " Not declared: " + votes(undeclared) + "."
	}
	if len(omitted) > 0 {
		text += " Left out: " + votes(omitted) + "."
	}
	if flaws&properties.Impersonation != 0 {
		text += " The real one is " + s.Describe(s.End.Own(c.Owner)) + "."
	}
	return text
}

// Deviation puts an action in a sentence.
func (s *Story) Deviation(a model.Action) string {
	var text string
	switch a.Kind {
	case model.DoIntend:
		text = "changes its list to " + ballots(a.Intention)
	case model.DoDeclare:
		text = fmt.Sprintf("answers agent %d with %s", a.Peer, ballots(a.Intention))
	case model.DoPull:
		text = fmt.Sprintf("chooses to pull agent %d", a.Peer)
	case model.DoVote:
		b := s.Planned(a.Member, a.Round)
		text = fmt.Sprintf("sends vote %d to agent %d, having planned %d for agent %d", a.Value, a.Peer, b.Value, b.To)
	case model.DoIdle:
		if text = "sits this round out"; a.Phase == model.Voting {
			b := s.Planned(a.Member, a.Round)
			text = fmt.Sprintf("withholds the vote %d that it planned for agent %d", b.Value, b.To)
		}
	case model.DoHold:
		text = "takes up " + s.Describe(a.Certificate)
	case model.DoInsist:
		text = "from now on offers only " + s.Describe(a.Certificate)
	case model.DoOffer:
		text = fmt.Sprintf("answers agent %d with %s", a.Peer, s.Describe(a.Certificate))
	case model.DoIgnore:
		text = fmt.Sprintf("does not answer agent %d", a.Peer)
	case model.DoPush:
		text = fmt.Sprintf("pushes to agent %d %s", a.Peer, s.Describe(a.Certificate))
	}
	text = fmt.Sprintf("Member %d %s.", a.Member, text)
	if HasCertificate(a) {
		text = strings.TrimSpace(text + " " + s.Forgery(a.Certificate))
	}
	return text
}

func ballots(in model.Intention) string {
	if in.Len() == 0 {
		return "silence"
	}
	var items []string
	for _, b := range in.Ballots() {
		items = append(items, fmt.Sprintf("%d for agent %d", b.Value, b.To))
	}
	return "[" + words.List(items, 4) + "]"
}

// Ending says how honest agent u ended.
func (s *Story) Ending(u model.Agent) string {
	d, held := s.End.Decision(u), s.Name(s.End.Held(u))
	var text string
	switch {
	case d.Caught != 0:
		text = fmt.Sprintf("%s is caught by the check %v: failed", held, d.Caught)
	case d.Clashed:
		text = "failed in Coherence, holding " + held
	case !d.Decided:
		text = held + " passes, but no colour is decided"
	default:
		text = fmt.Sprintf("%s passes: decided colour %s", held, s.End.ColorName(d.Color))
	}
	if missing := s.Missing(u); missing != 0 && d.Caught == 0 {
		text += fmt.Sprintf(". The check %v would have caught it, but is off", missing)
	}
	return text + "."
}

// Endings groups the honest agents by how they ended.
func (s *Story) Endings() []string {
	var lines []string
	by := map[string][]model.Agent{}
	for _, u := range s.End.Honest() {
		ending := s.Ending(u)
		if by[ending] == nil {
			lines = append(lines, ending)
		}
		by[ending] = append(by[ending], u)
	}
	for i, ending := range lines {
		lines[i] = agents(by[ending]) + ": " + ending
	}
	return lines
}

// Moral gives the outcome, and says whether a property is violated.
func (s *Story) Moral() string {
	f := s.Facts
	text := "Outcome: " + s.outcome(f.Outcome) + "."
	if f.Split {
		text = "Outcome: split. No agent failed, yet they support different colours."
	}
	var violated []string
	for _, name := range f.Violated() {
		violated = append(violated, string(name))
	}
	switch {
	case slices.Contains(violated, string(properties.Forgery)):
		text += " A forgery was accepted, although every agent was audited and the honest ones hold one certificate."
	case f.Accepted != 0 && !f.Audited:
		text += " A forgery was accepted, but no honest agent had heard from " + agents(s.unaudited()) + " in Commitment, so the execution is not audited."
	case f.Accepted != 0:
		text += " A forgery was accepted, but not by all, so the execution is not coherent."
	}
	if s.standard != nil {
		text += " Under the standard rules the same choices and actions end in " + s.outcome(*s.standard) + "."
	}
	switch theft, lacking := s.theft(), s.Lacking(); {
	case len(lacking) > 0 && len(violated) > 0:
		return text + " Even without the trace's changed rules, this violates " + strings.Join(violated, " and ") + "."
	case len(lacking) > 0:
		return text + " But the trace's changed rules (" + strings.Join(lacking, ", ") + ") were not run, so the verdict is unknown."
	case len(violated) > 0:
		return text + " This violates " + strings.Join(violated, " and ") + "."
	case theft != "":
		return text + " No property is violated, but the election is stolen: " + theft + "."
	}
	return text + " No property is violated."
}

func (s *Story) outcome(o properties.Outcome) string {
	switch {
	case o.Failed:
		return "failure"
	case o.Split:
		return "a split"
	}
	return "consensus on colour " + s.End.ColorName(o.Winner)
}

func (s *Story) unaudited() (all []model.Agent) {
	for u := model.Agent(1); int(u) <= s.End.Config().N; u++ {
		if !s.End.Audited(u) {
			all = append(all, u)
		}
	}
	return all
}
