package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Moment is a turning point of the story, for a reader who is new to the protocol.
type Moment struct {
	Step  int         `json:"step"`  // an index into Steps
	Agent model.Agent `json:"agent"` // whom to look at
	Text  string      `json:"text"`
	Key   bool        `json:"key"` // it explains the outcome best

	routine bool // the text of the rounds says as much
}

// Moments returns the few steps that decide the outcome, in order. One of them is the key.
func (s *Story) Moments() []Moment {
	steps := s.Steps()
	forgery, loss, spoil, rewrite := s.forgeryMoment(steps), s.lossMoment(steps), s.spoilMoment(steps), s.rewriteMoment(steps)
	draw, spread, clash, end := s.drawMoment(), s.spreadMoment(steps), s.clashMoment(steps), s.endMoment(len(steps)-1)
	key := end
	switch f := s.Facts; {
	case s.fatal != nil:
		key = loss
	case f.Accepted != 0:
		key = cmp.Or(forgery, end)
	case f.Caught != 0:
	case s.Stolen():
		key = cmp.Or(spoil, rewrite, draw)
	case f.Clashed:
		key = cmp.Or(clash, end)
	case f.Split:
		key = cmp.Or(spread, end)
	}
	key.Key, key.routine = true, false
	var moments []Moment
	for _, m := range []*Moment{
		s.readMoment(), cmp.Or(rewrite, s.deviationMoment(steps, model.Commitment)), cmp.Or(spoil, s.deviationMoment(steps, model.Voting)),
		loss, draw, forgery, spread, clash, end,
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
	case s.fatal != nil && f.Failed:
		return "A message is lost, and the election fails"
	case f.Accepted != 0:
		return "A forged certificate is accepted"
	case f.Caught != 0 && len(s.Trace.Actions) > 0:
		return "A check catches the cheat, and the election fails"
	case f.Caught != 0:
		return "A check rejects a certificate, and the election fails"
	case f.Clashed:
		return "Certificates clash, and the election fails"
	case f.Failed:
		return "An agent never decides, and the election fails"
	case f.Split:
		return "The agents disagree, and none of them notices"
	case s.Stolen():
		return "The coalition steals the election, and no check fires"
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
			first = &Moment{Step: i, Agent: step.Actions[0].Member, Text: s.plainDeviation(step.Actions[0]), routine: true}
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
	owed, owedK := s.lowest(s.Owed)
	if !slices.Equal(owed, drawn) {
		text += fmt.Sprintf(" By the declared votes it would be %s, with k = %d.", agents(owed), owedK)
	}
	restored := slices.DeleteFunc(slices.Clone(s.Rounds[2*x.Config().Q-1].Held), func(c model.Certificate) bool {
		return !x.IsMember(c.Owner) || c.Equal(x.Own(c.Owner)) || properties.FlawsOf(x, c) != 0
	})
	if len(restored) > 0 {
		c := slices.MinFunc(restored, func(a, b model.Certificate) int { return cmp.Compare(a.K, b.K) })
		text += fmt.Sprintf(" The coalition offers %s, which has the votes declared for agent %d, and k = %d.", s.Name(c), c.Owner, c.K)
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
		text := fmt.Sprintf("Find-Min ends with agent %d holding %s (k = %d) and agent %d holding %s (k = %d).",
			honest[0], s.Name(winner), winner.K, honest[i], s.Name(other), other.K)
		switch {
		case s.changes("Adopt"):
		case other.K != winner.K:
			text += " The lowest k has not reached everyone."
		case s.End.Config().TieBreak && other.Owner != winner.Owner:
			text += " The lower label has not reached everyone."
		default:
			text += " On equal k, each keeps what it has."
		}
		return &Moment{Step: last, Agent: honest[i], Text: text}
	}
	for i := last; i > first; i-- {
		if at := lacks(steps[i-1].Held); at >= 0 {
			who := "Every honest agent now holds"
			if len(honest) == 1 {
				who = fmt.Sprintf("Agent %d adopts", honest[0])
			}
			text := fmt.Sprintf("%s %s, with k = %d.", who, s.Name(winner), winner.K)
			drawn, k := s.Draw()
			tied := s.End.Config().TieBreak && !s.changes("Adopt") && len(drawn) > 1 && winner.K == k && winner.Owner == drawn[0]
			if tied {
				text += " It wins the tie by its lower label."
			}
			return &Moment{Step: i, Agent: honest[at], Text: text, routine: !tied}
		}
	}
	return nil
}

// conflicts reports whether a message of a round makes an honest agent fail.
func (s *Story) conflicts(r Round, m model.Message) bool {
	return m.Phase == model.Coherence && !m.Lost && r.Clashed[m.To] && s.End.Rules().Conflict(&r.Held[m.To], &m.Certificate)
}

// clashMoment is the first failure in Coherence.
func (s *Story) clashMoment(steps []Step) *Moment {
	why := "They differ"
	if s.changes("Conflict") {
		why = "By the changed rule they conflict"
	}
	for i, step := range steps {
		for _, m := range step.Messages {
			if s.conflicts(step.Round, m) {
				return &Moment{Step: i, Agent: m.To, Text: fmt.Sprintf("Agent %d pushes %s to agent %d, which holds %s. %s, so agent %[3]d fails.",
					m.From, s.Name(m.Certificate), m.To, s.Name(step.Held[m.To]), why)}
			}
		}
	}
	return nil
}

func (s *Story) endMoment(step int) *Moment {
	f, m := s.Facts, &Moment{Step: step, Agent: s.End.Honest()[0]}
	if i := slices.IndexFunc(s.End.Honest(), func(u model.Agent) bool { return s.Strict.Decision(u).Caught != 0 }); i >= 0 {
		m.Agent = s.End.Honest()[i]
	}
	switch {
	case f.Caught != 0:
		m.Agent, m.Text = s.catchers()[0], s.catch()+" The election fails, and nobody wins."
	case f.Clashed:
		m.Text = "An honest agent has failed, so the election fails, and nobody wins."
	case f.Failed:
		m.Text = "An honest agent is left undecided, so the election fails, and nobody wins."
	case f.Split && s.changes("Conflict", "Decide"):
		m.Text = "No agent fails, yet they decide on different colours."
	case f.Split:
		m.Text = "No push in Coherence showed an honest agent a different certificate, so they decide on different colours."
	case s.changes("Decide"):
		m.Text = fmt.Sprintf("No check objects, and by the changed rule Decide colour %s wins.", s.End.ColorName(f.Winner))
	default:
		m.Text = fmt.Sprintf("No check objects, so colour %s wins.", s.End.ColorName(f.Winner))
	}
	switch missing := s.Summary().Missing; {
	case f.Accepted != 0 && missing != 0:
		m.Text += fmt.Sprintf(" The forgery would have been caught by %s, had that been on.", s.duties(missing))
	case f.Accepted != 0 && s.changesChecks():
		m.Text += " The changed checks let the forgery pass."
	case f.Accepted != 0:
		m.Text += " No agent that holds the forgery has anything in its ledger to contradict it."
	case s.Stolen():
		m.Text += s.whyUnnoticed()
	}
	return m
}
