package story

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// culprit returns a forgery that an honest agent ends with, the one that was caught
// if it can. Failing that, it returns the first that was made, unless a certificate was caught.
func (s *Story) culprit() (model.Certificate, bool) {
	suspects := slices.Concat(slices.Collect(s.End.Survivors()), s.Made)
	if catchers := s.catchers(); catchers != nil {
		suspects = []model.Certificate{s.End.Held(catchers[0])}
	}
	for _, c := range suspects {
		if properties.FlawsOf(s.End, c) != 0 {
			return c, true
		}
	}
	return model.Certificate{}, false
}

func (s *Story) forgeryMoment(steps []Step) *Moment {
	c, found := s.culprit()
	if !found {
		return nil
	}
	if !slices.ContainsFunc(s.Made, c.Equal) {
		if len(s.End.Members()) == 0 || s.fatal != nil {
			return nil // nobody forged it: a vote was lost
		}
		text := fmt.Sprintf("Agent %d's own certificate, %s, counts as forged, since the votes that reached it are not those declared.", c.Owner, s.Name(c))
		return &Moment{Step: 2 * s.End.Config().Q, Agent: c.Owner, Text: text + " " + s.Flaws(c)}
	}
	for i, step := range steps {
		for _, a := range step.Actions {
			if HasCertificate(a) && a.Certificate.Equal(c) {
				text := s.claim(a.Member, c) + " " + s.Flaws(c)
				return &Moment{Step: i, Agent: a.Member, Text: text}
			}
		}
	}
	return nil
}

// claim says what a forger asks the others to believe.
func (s *Story) claim(forger model.Agent, c model.Certificate) string {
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

// Flaws says in plain words what is forged about a certificate, or is "".
func (s *Story) Flaws(c model.Certificate) string {
	x, flaws := s.End, properties.FlawsOf(s.End, c)
	undeclared, omitted := s.Diff(c)
	var parts []string
	add := func(flaw properties.Flaws, format string, args ...any) {
		if flaws&flaw != 0 {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	add(properties.Malformed, "It is malformed.")
	if flaws&properties.WrongSum != 0 {
		add(flaws, "Its votes give k = %d, not %d.", s.tally(c), c.K)
	}
	if slices.EqualFunc(undeclared, omitted, func(v, w model.Vote) bool { return v.Voter == w.Voter && v.Round == w.Round }) {
		add(properties.UndeclaredVote, "It changes the value of %s.", words.Count(len(undeclared), "declared vote"))
	} else {
		add(properties.UndeclaredVote, "It counts %s that nobody declared.", words.Count(len(undeclared), "vote"))
		add(properties.OmittedVote, "It leaves out %s declared for agent %d.", words.Count(len(omitted), "vote"), c.Owner)
	}
	add(properties.FaultyLabel, "It is in the name of agent %d, which is faulty and made none.", c.Owner)
	if flaws&properties.Impersonation != 0 {
		own := x.Own(c.Owner)
		add(flaws, "It poses as agent %d's, whose real one has k = %d and colour %s.", c.Owner, own.K, x.ColorName(own.Color))
		if flaws == properties.Impersonation {
			var restored string
			if _, withheld := s.Diff(own); len(withheld) > 0 {
				restored = fmt.Sprintf(", including %s that agent %d never got", words.Count(len(withheld), "vote"), c.Owner)
			}
			add(flaws, "Its votes are exactly the declared ones%s.", restored)
		}
	}
	return strings.Join(parts, " ")
}
