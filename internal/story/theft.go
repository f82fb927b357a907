package story

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/model"
)

// Stolen reports whether a member's colour wins where, on the same choices with no coalition, a rival's does.
func (s *Story) Stolen() bool {
	if !s.Facts.Consensus() || !isConsensus(s.withoutCoalition) {
		return false
	}
	return s.isMembersColor(s.Facts.Winner) && !s.isMembersColor(s.withoutCoalition.Winner)
}

func (s *Story) isMembersColor(c model.Color) bool {
	return slices.ContainsFunc(s.End.Members(), func(u model.Agent) bool { return s.End.Color(u) == c })
}

// listsReadMoment says which honest lists the members read, if they made use of them.
func (s *Story) listsReadMoment(steps []Step) *Moment {
	var read []model.Agent
	var last *Moment
	for _, r := range s.roundsOf(model.Commitment) {
		for _, pull := range r.Exchanges() {
			if s.End.IsMember(pull.From) && s.End.IsHonest(pull.To) && pull.Content != nil {
				read = append(read, pull.To)
				last = &Moment{Step: stepOfRound(steps, r.Phase, r.Number), Agent: pull.From}
			}
		}
	}
	madeUse := s.Stolen() || len(s.victims()) > 0
	if last == nil || !madeUse {
		return nil
	}
	slices.Sort(read)
	read = slices.Compact(read)
	lists := "the list of " + agents(read)
	if len(read) > 1 {
		lists = "the lists of " + agents(read)
	}
	if s.Sealed() {
		last.Text = "The coalition pulls " + lists + ". A sealed list shows whom each vote is for, but not its value."
	} else {
		last.Text = "The coalition reads " + lists + ", and so knows those votes before they are sent."
	}
	return last
}

// listChangedMoment is the last time that a member changes its list.
func (s *Story) listChangedMoment(steps []Step) *Moment {
	var last *model.Action
	var wasSeen bool
	asked := map[model.Agent]bool{} // by an honest agent, so far
	noteChanges := func(actions []model.Action) {
		for _, a := range actions {
			if a.Kind == model.DoIntend {
				last = &a
				wasSeen = asked[a.Member]
			}
		}
	}
	for _, r := range s.roundsOf(model.Commitment) {
		noteChanges(r.actionsBefore())
		for _, pull := range r.Exchanges() {
			if s.End.IsHonest(pull.From) && pull.Lost == nil {
				asked[pull.To] = true
			}
		}
		noteChanges(r.actionsAfter())
	}
	if last == nil {
		return nil
	}
	text := s.plainDeviation(*last)
	if !wasSeen {
		text += " No honest agent has seen its list yet, so nobody can tell."
	}
	return &Moment{Step: stepOfRound(steps, last.Phase, last.Round), Agent: last.Member, Text: text, routine: true}
}

// victims returns, in label order, the honest agents that got from a member a vote that it had not declared.
func (s *Story) victims() []model.Agent {
	return lists.Filter(s.End.Honest(), func(u model.Agent) bool { return len(s.undeclaredByMembers(u)) > 0 })
}

func (s *Story) undeclaredByMembers(u model.Agent) []model.Vote {
	return lists.Filter(s.undeclaredIn(s.End.Own(u)), func(v model.Vote) bool { return s.End.IsMember(v.Voter) })
}

// undeclaredVoteMoment is the first undeclared vote for the victim that was closest to winning.
func (s *Story) undeclaredVoteMoment(steps []Step) *Moment {
	victims := s.victims()
	if len(victims) == 0 {
		return nil
	}
	slices.SortStableFunc(victims, func(u, v model.Agent) int { return cmp.Compare(s.DeclaredK(u), s.DeclaredK(v)) })
	first := victims[0]
	vote := s.undeclaredByMembers(first)[0]
	text := fmt.Sprintf("Agent %d sends agent %d a vote of %d that is not in its declared list.",
		vote.Voter, first, vote.Value)
	if others := slices.Sorted(slices.Values(victims[1:])); len(others) > 0 {
		text += " The coalition does the same to " + agents(others) + "."
	}
	for _, u := range victims[:min(len(victims), victimsShown)] {
		text += " " + s.changeOfK(u)
	}
	return &Moment{Step: stepOfRound(steps, model.Voting, vote.Round), Agent: first, Text: text}
}

// changeOfK sets an agent's k against the one that the declared votes give.
func (s *Story) changeOfK(u model.Agent) string {
	declared := s.DeclaredK(u)
	k := s.End.Own(u).K
	switch {
	case k > declared:
		return fmt.Sprintf("Agent %d is spoilt: its k rises from %d to %d.", u, declared, k)
	case k < declared:
		return fmt.Sprintf("Agent %d's k falls from %d to %d.", u, declared, k)
	}
	return fmt.Sprintf("Agent %d's k stays at %d.", u, k)
}

// whyTheftPassed is "" unless the election is stolen and all honest agents end with one true certificate.
func (s *Story) whyTheftPassed() string {
	if !s.Stolen() {
		return ""
	}
	survivors := slices.Collect(s.End.Survivors())
	winner := survivors[0]
	isRival := func(c model.Certificate) bool { return !c.Equal(winner) }
	if s.isForged(winner) || slices.ContainsFunc(survivors, isRival) {
		return ""
	}
	text := fmt.Sprintf(
		"Only the winner's certificate is verified, and %s has exactly the votes that were declared for agent %d.",
		s.Name(winner), winner.Owner)
	var unchecked []string
	for _, u := range s.victims() {
		unchecked = append(unchecked, s.Name(s.End.Own(u)))
	}
	if len(unchecked) > 0 && !slices.Contains(unchecked, s.Name(winner)) {
		text += fmt.Sprintf(" The undeclared votes are in %s, which no honest agent ends with, so none is checked.",
			shortList(unchecked))
	}
	return text
}
