package story

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// What each check looks for, in the order of their bits.
var checkDuties = [...]string{
	"k must be the sum of well-formed votes",
	"each vote must be one that its voter declared",
	"no declared vote may be missing",
	"the agent named in a certificate must not be silent, and must know it as its own",
}

func (s *Story) duties(checks model.Checks) string {
	var parts []string
	for i, duty := range checkDuties {
		switch check := model.Checks(1 << i); {
		case checks&check == 0:
		case s.changesChecks(), check == model.Sum && s.changes("Tally"):
			parts = append(parts, fmt.Sprintf("“%v”", check))
		default:
			parts = append(parts, fmt.Sprintf("“%v” (%s)", check, duty))
		}
	}
	return "the check " + strings.Join(parts, " and the check ")
}

// catchers are the honest agents that a check makes fail.
func (s *Story) catchers() (all []model.Agent) {
	for _, u := range s.End.Honest() {
		if s.End.Decision(u).Caught != 0 {
			all = append(all, u)
		}
	}
	return all
}

// objection returns the first pull of agent u by which a check that is on rejects its certificate.
func (s *Story) objection(u model.Agent) (pull Exchange, round model.Round, found bool) {
	for _, r := range s.Rounds[:s.End.Config().Q] {
		for _, pull := range r.Exchanges() {
			if pull.From == u && s.Objections(s.End.Held(u), r.Number, pull)&s.End.Config().Verify != 0 {
				return pull, r.Number, true
			}
		}
	}
	return Exchange{}, 0, false
}

// catch says which certificate is caught, by whom and why.
func (s *Story) catch() string {
	all := s.catchers()
	u, c := all[0], s.End.Held(all[0])
	caught := s.End.Decision(u).Caught
	text := fmt.Sprintf("Agent %d catches %s by %s. %s", u, s.Name(c), s.duties(caught), s.grounds(u, c, caught))
	if others := slices.DeleteFunc(all[1:], func(v model.Agent) bool { return !s.End.Held(v).Equal(c) }); len(others) > 0 {
		text += fmt.Sprintf(" It is also caught by %s.", agents(others))
	}
	return text
}

// grounds is what agent u knows against c.
func (s *Story) grounds(u model.Agent, c model.Certificate, caught model.Checks) string {
	name := s.Name(c)
	if pull, round, found := s.objection(u); found {
		told := fmt.Sprintf("showed it a list that gives agent %d %s", c.Owner, values(entryOf(c.Owner, round, pull).Declared))
		counted := slices.DeleteFunc(c.Votes(), func(v model.Vote) bool { return v.Voter != pull.To })
		has := fmt.Sprintf("%s has %s from agent %d", name, values(counted), pull.To)
		if pull.Content == nil {
			if told = "gave it no answer"; pull.Lost != nil {
				told = "seemed silent to it, as a message was lost"
			}
			if pull.To == c.Owner {
				has = name + " is in that agent's name"
			}
		}
		text := fmt.Sprintf("In Commitment agent %d %s, and %s.", pull.To, told, has)
		if pull.Content != nil && !slices.Equal(pull.Content.Intention.Ballots(), s.Declarations()[pull.To]) {
			text += fmt.Sprintf(" Agent %d had given a different answer before.", pull.To)
		}
		return text
	}
	switch {
	case s.changesChecks():
		return "That is the finding of the changed checks."
	case caught&model.Sum == 0:
		return fmt.Sprintf("%s is in its own name, but is not the certificate that it made.", name)
	case !s.End.WellFormed(c):
		return name + " is malformed."
	}
	return fmt.Sprintf("%s claims k = %d, but its votes give %d.", name, c.K, s.tally(c))
}

// values lists the votes of one voter.
func values(all []model.Vote) string {
	var items []string
	for _, v := range all {
		items = append(items, fmt.Sprintf("%d (round %d)", v.Value, v.Round))
	}
	switch len(all) {
	case 0:
		return "no vote"
	case 1:
		return "a vote of " + items[0]
	}
	return "votes of " + words.List(items, 4)
}
