package story

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Stolen reports whether a member's colour wins where, on the same choices with no coalition, a rival's does.
func (s *Story) Stolen() bool {
	isOurs := func(c model.Color) bool {
		return slices.ContainsFunc(s.End.Members(), func(u model.Agent) bool { return s.End.Color(u) == c })
	}
	return s.honestly != nil && s.Facts.Consensus() && isOurs(s.Facts.Winner) && s.honestly.Consensus() && !isOurs(s.honestly.Winner)
}

func (s *Story) theft() string {
	if !s.Stolen() {
		return ""
	}
	return "with no cheating, colour " + s.End.ColorName(s.honestly.Winner) + " wins"
}

// readMoment says which honest lists the members read, if they made use of them.
func (s *Story) readMoment() *Moment {
	var read []model.Agent
	var moment Moment
	for i, r := range s.Rounds[:s.End.Config().Q] {
		for _, e := range r.Exchanges() {
			if s.End.IsMember(e.From) && s.End.IsHonest(e.To) && e.Content != nil {
				read, moment = append(read, e.To), Moment{Step: i, Agent: e.From}
			}
		}
	}
	slices.Sort(read)
	read = slices.Compact(read)
	lists := map[bool]string{false: "the list of ", true: "the lists of "}[len(read) > 1] + agents(read)
	switch {
	case read == nil || !s.Stolen() && s.spoilt() == nil:
		return nil
	case s.End.Config().Sealed:
		moment.Text = "The coalition pulls " + lists + ". A sealed list shows whom each vote is for, but not its value."
	default:
		moment.Text = "The coalition reads " + lists + ", and so knows those votes before they are sent."
	}
	return &moment
}

// rewriteMoment is the last time that a member changes its list.
func (s *Story) rewriteMoment(steps []Step) (last *Moment) {
	asked := map[model.Agent]bool{}
	for i, step := range steps[:s.End.Config().Q] {
		note := func(after bool) {
			for _, a := range step.Actions {
				if a.Kind != model.DoIntend || a.After != after {
					continue
				}
				if last = (&Moment{Step: i, Agent: a.Member, Text: s.plainDeviation(a), routine: true}); !asked[a.Member] {
					last.Text += " No honest agent has seen its list yet, so nobody can tell."
				}
			}
		}
		note(false)
		for _, e := range step.Exchanges() {
			asked[e.To] = asked[e.To] || s.End.IsHonest(e.From) && e.Lost == nil
		}
		note(true)
	}
	return last
}

// spoilt returns the honest agents that got from a member a vote that it had not declared, lowest owed k first.
func (s *Story) spoilt() (all []model.Agent) {
	for _, u := range s.End.Honest() {
		if s.spoiler(u) != nil {
			all = append(all, u)
		}
	}
	slices.SortStableFunc(all, func(u, v model.Agent) int { return cmp.Compare(s.Owed(u), s.Owed(v)) })
	return all
}

// spoiler returns the first such vote of an agent.
func (s *Story) spoiler(u model.Agent) *model.Vote {
	undeclared, _ := s.Diff(s.End.Own(u))
	if i := slices.IndexFunc(undeclared, func(v model.Vote) bool { return s.End.IsMember(v.Voter) }); i >= 0 {
		return &undeclared[i]
	}
	return nil
}

func (s *Story) spoilMoment(steps []Step) *Moment {
	spoilt := s.spoilt()
	if spoilt == nil {
		return nil
	}
	u, vote := spoilt[0], s.spoiler(spoilt[0])
	text := fmt.Sprintf("Agent %d sends agent %d a vote of %d that is not in its declared list.", vote.Voter, u, vote.Value)
	if len(spoilt) > 1 {
		text += " The coalition does the same to " + agents(slices.Sorted(slices.Values(spoilt[1:]))) + "."
	}
	for _, v := range spoilt[:min(len(spoilt), roundsShown)] {
		switch owed, k := s.Owed(v), s.End.Own(v).K; {
		case k > owed:
			text += fmt.Sprintf(" Agent %d is spoilt: its k rises from %d to %d.", v, owed, k)
		case k < owed:
			text += fmt.Sprintf(" Agent %d's k falls from %d to %d.", v, owed, k)
		default:
			text += fmt.Sprintf(" Agent %d's k stays at %d.", v, k)
		}
	}
	return &Moment{Agent: u, Text: text, Step: slices.IndexFunc(steps, func(st Step) bool { return st.Phase == model.Voting && st.Number == vote.Round })}
}

// whyUnnoticed explains a theft in which no forgery is accepted.
func (s *Story) whyUnnoticed() string {
	survivors := slices.Collect(s.End.Survivors())
	winner := survivors[0]
	if properties.FlawsOf(s.End, winner) != 0 || slices.ContainsFunc(survivors, func(c model.Certificate) bool { return !c.Equal(winner) }) {
		return ""
	}
	text := fmt.Sprintf(" Only the winner's certificate is verified, and %s has exactly the votes that were declared for agent %d.", s.Name(winner), winner.Owner)
	var names []string
	for _, u := range slices.Sorted(slices.Values(s.spoilt())) {
		names = append(names, s.Name(s.End.Own(u)))
	}
	if names != nil && !slices.Contains(names, s.Name(winner)) {
		text += " The undeclared votes are in " + some(names) + ", which no honest agent ends with, so none is checked."
	}
	return text
}
