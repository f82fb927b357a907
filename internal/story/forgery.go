package story

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// mainForgery returns the forgery that matters. If a certificate was caught, only that one can be it.
// Otherwise it is one that an honest agent ends with or, failing that, the first that was made.
func (s *Story) mainForgery() (c model.Certificate, found bool) {
	var suspects []model.Certificate
	if catchers := s.catchers(); len(catchers) > 0 {
		suspects = []model.Certificate{s.End.Held(catchers[0])}
	} else {
		suspects = slices.Concat(slices.Collect(s.End.Survivors()), s.Made)
	}
	i := slices.IndexFunc(suspects, s.isForged)
	if i < 0 {
		return model.Certificate{}, false
	}
	return suspects[i], true
}

// forgeryMoment is the step at which the main forgery first appears.
func (s *Story) forgeryMoment(steps []Step) *Moment {
	c, found := s.mainForgery()
	if !found {
		return nil
	}
	if !slices.ContainsFunc(s.Made, c.Equal) {
		return s.ownForgeryMoment(steps, c)
	}
	for i, step := range steps {
		for _, a := range step.Actions {
			if hasCertificate(a) && a.Certificate.Equal(c) {
				return &Moment{Step: i, Agent: a.Member, Text: sentences(s.forgersClaim(a.Member, c), s.Flaws(c))}
			}
		}
	}
	return nil
}

// ownForgeryMoment is for an agent's own certificate, whose votes are not those declared for it.
func (s *Story) ownForgeryMoment(steps []Step, c model.Certificate) *Moment {
	if len(s.End.Members()) == 0 || s.fatalLoss != nil || s.fatalStop != nil {
		return nil // nobody forged it: a vote was lost, or its voter crashed
	}
	text := fmt.Sprintf(
		"Agent %d's own certificate, %s, counts as forged, since the votes that reached it are not those declared.",
		c.Owner, s.Name(c))
	return &Moment{Step: stepOfStage(steps, Certificates), Agent: c.Owner, Text: sentences(text, s.Flaws(c))}
}

// forgersClaim says what a forger asks the others to believe.
func (s *Story) forgersClaim(forger model.Agent, c model.Certificate) string {
	color := "colour " + s.End.ColorName(c.Color)
	if c.Color == s.End.Color(forger) {
		color = "its own " + color
	}
	text := fmt.Sprintf("Agent %d forges certificate %s, which claims k = %d for %s", forger, s.Name(c), c.K, color)
	if own := s.End.Own(forger); c.Owner == forger && own.K != c.K {
		text += fmt.Sprintf(" (its real k is %d)", own.K)
	}
	return text + "."
}

// forgeryDetails lists the flaws of a certificate and the votes concerned, or is "" if it is not forged.
func (s *Story) forgeryDetails(c model.Certificate) string {
	flaws := properties.FlawsOf(s.End, c)
	if flaws == 0 {
		return ""
	}
	text := fmt.Sprintf("%s is FORGED: %v.", s.Name(c), flaws)
	if undeclared := s.undeclaredIn(c); len(undeclared) > 0 {
		text += " Not declared: " + votes(undeclared) + "."
	}
	if omitted := s.omittedFrom(c); len(omitted) > 0 {
		text += " Left out: " + votes(omitted) + "."
	}
	if flaws&properties.Impersonation != 0 && s.HasCertified(c.Owner) {
		text += " The real one is " + s.describe(s.End.Own(c.Owner)) + "."
	}
	return text
}

// Flaws says in plain words what is forged about a certificate, or is "".
func (s *Story) Flaws(c model.Certificate) string {
	flaws := properties.FlawsOf(s.End, c)
	var parts []string
	if flaws&properties.Malformed != 0 {
		parts = append(parts, "It is malformed.")
	}
	if flaws&properties.WrongSum != 0 {
		parts = append(parts, fmt.Sprintf("Its votes give k = %d, not %d.", s.tally(c), c.K))
	}
	parts = append(parts, s.flawsOfVotes(c, flaws)...)
	if flaws&properties.FaultyLabel != 0 {
		parts = append(parts, fmt.Sprintf("It is in the name of agent %d, which is faulty and made none.", c.Owner))
	}
	if flaws&properties.Impersonation != 0 {
		parts = append(parts, s.pose(c.Owner))
	}
	if flaws == properties.Impersonation {
		parts = append(parts, s.impersonatorsVotes(c.Owner))
	}
	return sentences(parts...)
}

// pose sets a forgery in the name of an honest agent against what that agent made.
func (s *Story) pose(victim model.Agent) string {
	if !s.HasCertified(victim) {
		return fmt.Sprintf("It is in the name of agent %d, which crashed and made none.", victim)
	}
	own := s.End.Own(victim)
	return fmt.Sprintf("It poses as agent %d's, whose real one has k = %d and colour %s.",
		victim, own.K, s.End.ColorName(own.Color))
}

// flawsOfVotes says how the votes of c differ from the declared ones.
func (s *Story) flawsOfVotes(c model.Certificate, flaws properties.Flaws) []string {
	undeclared := s.undeclaredIn(c)
	omitted := s.omittedFrom(c)
	isSameBallot := func(v, w model.Vote) bool { return v.Voter == w.Voter && v.Round == w.Round }
	onlyValuesDiffer := slices.EqualFunc(undeclared, omitted, isSameBallot)

	var parts []string
	if flaws&properties.UndeclaredVote != 0 {
		if onlyValuesDiffer {
			parts = append(parts, "It changes the value of "+words.Count(len(undeclared), "declared vote")+".")
		} else {
			parts = append(parts, "It counts "+words.Count(len(undeclared), "vote")+" that nobody declared.")
		}
	}
	if flaws&properties.OmittedVote != 0 && !onlyValuesDiffer {
		count := words.Count(len(omitted), "vote")
		parts = append(parts, fmt.Sprintf("It leaves out %s declared for agent %d.", count, c.Owner))
	}
	return parts
}

// impersonatorsVotes describes the votes of a forgery whose only flaw is that it bears the victim's label.
func (s *Story) impersonatorsVotes(victim model.Agent) string {
	withheld := s.omittedFrom(s.End.Own(victim))
	if len(withheld) == 0 {
		return "Its votes are exactly the declared ones."
	}
	return fmt.Sprintf("Its votes are exactly the declared ones, including %s that agent %d never got.",
		words.Count(len(withheld), "vote"), victim)
}
