package story

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Moment is a turning point of the story, for a reader who is new to the protocol.
type Moment struct {
	Step  int         `json:"step"`  // an index into Steps
	Agent model.Agent `json:"agent"` // whom to look at
	Text  string      `json:"text"`
	Key   bool        `json:"key"` // it explains the outcome best
}

// Moments returns the few steps that decide the outcome, in order. One of them is the key.
func (s *Story) Moments() []Moment {
	steps := s.Steps()
	forgery, clash := s.forgeryMoment(steps), s.clashMoment(steps)
	spread, end := s.spreadMoment(steps), s.endMoment(len(steps)-1)
	switch {
	case forgery != nil:
		forgery.Key = true
	case clash != nil:
		clash.Key = true
	case s.Facts.Split:
		spread.Key = true
	default:
		end.Key = true
	}
	var moments []Moment
	for _, m := range []*Moment{
		s.deviationMoment(steps, model.Commitment), s.deviationMoment(steps, model.Voting),
		s.drawMoment(), forgery, spread, clash, end,
	} {
		if m != nil {
			moments = append(moments, *m)
		}
	}
	slices.SortStableFunc(moments, func(a, b Moment) int { return a.Step - b.Step })
	return moments
}

// Headline is the outcome in a few words.
func (s *Story) Headline() string {
	switch f := s.Facts; {
	case f.Accepted != 0:
		return "A forged certificate is accepted"
	case f.Caught != 0:
		return "A check catches the cheat, and the election fails"
	case f.Failed:
		return "The agents hold different certificates, and the election fails"
	case f.Split:
		return "The agents disagree, and none of them notices"
	}
	return "The agents agree on colour " + s.End.ColorName(s.Facts.Winner)
}

// deviationMoment is the coalition's first deviation in the rounds of a phase.
func (s *Story) deviationMoment(steps []Step, phase model.Phase) *Moment {
	var first *Moment
	count := 0
	for i, step := range steps {
		if step.Stage != phase.String() || len(step.Actions) == 0 {
			continue
		}
		if count += len(step.Actions); first == nil {
			first = &Moment{Step: i, Agent: step.Actions[0].Member, Text: s.plainDeviation(step.Actions[0])}
		}
	}
	if count > 1 {
		first.Text += fmt.Sprintf(" The coalition deviates %s in %v.", words.Count(count, "time"), phase)
	}
	return first
}

func (s *Story) plainDeviation(a model.Action) string {
	if list := s.Declarations()[a.Member]; a.Kind == model.DoIdle && a.Phase == model.Voting && list != nil {
		b := list[a.Round-1]
		return fmt.Sprintf("Agent %d has declared a vote of %d for agent %d, but holds it back.", a.Member, b.Value, b.To)
	}
	return "Agent" + strings.TrimPrefix(s.Deviation(a), "Member")
}

// drawMoment says who should win.
func (s *Story) drawMoment() *Moment {
	x := s.End
	drawn, k := s.Draw()
	text := fmt.Sprintf("The votes are in, and %s the lowest number, k = %d.", have(drawn), k)
	owed, owedK := s.lowest(func(u model.Agent) model.Residue {
		return model.Certificate{}.WithVotes(x.Declared(u)).Sum(x.Config().M)
	})
	if !slices.Equal(owed, drawn) {
		text += fmt.Sprintf(" By the declared votes it would be %s, with k = %d.", agents(owed), owedK)
	}
	return &Moment{Step: 2 * x.Config().Q, Agent: drawn[0], Text: text}
}

func (s *Story) lowest(k func(model.Agent) model.Residue) (who []model.Agent, least model.Residue) {
	for _, u := range s.End.Active() {
		switch mine := k(u); {
		case who == nil || mine < least:
			who, least = []model.Agent{u}, mine
		case mine == least:
			who = append(who, u)
		}
	}
	return who, least
}

func have(all []model.Agent) string {
	if len(all) == 1 {
		return agents(all) + " has"
	}
	return agents(all) + " tie for"
}

// culprit returns a forgery that an honest agent ends with or, failing that, the first that was made.
func (s *Story) culprit() (model.Certificate, bool) {
	for _, c := range slices.Concat(slices.Collect(s.End.Survivors()), s.Made) {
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
	add(properties.WrongSum, "Its votes add up to %d, not %d.", c.Sum(x.Config().M), c.K)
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

// spreadMoment says where Find-Min leaves the honest agents.
func (s *Story) spreadMoment(steps []Step) *Moment {
	honest, first, last := s.End.Honest(), 2*s.End.Config().Q, 3*s.End.Config().Q
	final := steps[last].Held
	winner := final[honest[0]]
	lacks := func(held []model.Certificate) int {
		return slices.IndexFunc(honest, func(u model.Agent) bool { return !held[u].Equal(winner) })
	}
	if i := lacks(final); i >= 0 {
		other := final[honest[i]]
		why := "The lowest k has not reached everyone."
		if other.K == winner.K {
			why = "On equal k, each keeps what it has."
		}
		return &Moment{Step: last, Agent: honest[i], Text: fmt.Sprintf(
			"Find-Min ends with agent %d holding %s (k = %d) and agent %d holding %s (k = %d). %s",
			honest[0], s.Name(winner), winner.K, honest[i], s.Name(other), other.K, why)}
	}
	for i := last; i > first; i-- {
		if at := lacks(steps[i-1].Held); at >= 0 {
			who := "Every honest agent now holds"
			if len(honest) == 1 {
				who = fmt.Sprintf("Agent %d adopts", honest[0])
			}
			return &Moment{Step: i, Agent: honest[at], Text: fmt.Sprintf("%s %s, which has the lowest k on offer.", who, s.Name(winner))}
		}
	}
	return nil
}

// clashMoment is the first failure in Coherence.
func (s *Story) clashMoment(steps []Step) *Moment {
	for i, step := range steps {
		for _, m := range step.Messages {
			if m.Phase == model.Coherence && step.Clashed[m.To] && !m.Certificate.Equal(step.Held[m.To]) {
				return &Moment{Step: i, Agent: m.To, Text: fmt.Sprintf("Agent %d pushes %s to agent %d, which holds %s. They differ, so agent %[3]d fails.",
					m.From, s.Name(m.Certificate), m.To, s.Name(step.Held[m.To]))}
			}
		}
	}
	return nil
}

// What each check looks for, in the order of their bits.
var checkDuties = [...]string{
	"k must be the sum of well-formed votes",
	"each vote must be one that its voter declared",
	"no declared vote may be missing",
	"the agent named in a certificate must not be silent, and must know it as its own",
}

func duties(checks model.Checks) string {
	var parts []string
	for i, duty := range checkDuties {
		if check := model.Checks(1 << i); checks&check != 0 {
			parts = append(parts, fmt.Sprintf("“%v” (%s)", check, duty))
		}
	}
	return "the check " + strings.Join(parts, " and the check ")
}

func (s *Story) endMoment(step int) *Moment {
	f, m := s.Facts, &Moment{Step: step, Agent: s.End.Honest()[0]}
	if i := slices.IndexFunc(s.End.Honest(), func(u model.Agent) bool { return s.Strict.Decision(u).Caught != 0 }); i >= 0 {
		m.Agent = s.End.Honest()[i]
	}
	switch {
	case f.Caught != 0:
		m.Text = fmt.Sprintf("The cheat is caught by %s. The election fails, and nobody wins.", duties(f.Caught))
	case f.Failed:
		m.Text = "An honest agent has failed, so the election fails, and nobody wins."
	case f.Split:
		m.Text = "No push in Coherence showed an honest agent a different certificate, so they decide on different colours."
	default:
		m.Text = fmt.Sprintf("No check objects, so colour %s wins.", s.End.ColorName(f.Winner))
	}
	switch missing := s.Summary().Missing; {
	case f.Accepted != 0 && missing != 0:
		m.Text += fmt.Sprintf(" The forgery would have been caught by %s, which is off.", duties(missing))
	case f.Accepted != 0:
		m.Text += " No agent that holds the forgery has anything in its ledger to contradict it."
	}
	return m
}
