package story

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Moment is a turning point of the story, for a reader who is new to the protocol.
type Moment struct {
	Step  int         `json:"step"`  // an index into Steps
	Agent model.Agent `json:"agent"` // whom to look at
	Text  string      `json:"text"`
	Key   bool        `json:"key"` // it explains the outcome best

	routine bool // the text of the rounds says as much
}

// candidates are the moments that a story may have. Only end is never nil.
type candidates struct {
	listsRead      *Moment
	listChanged    *Moment
	undeclaredVote *Moment
	loss           *Moment
	lowestK        *Moment
	forgery        *Moment
	findMin        *Moment
	catch          *Moment
	clash          *Moment
	alarm          *Moment
	stops          []*Moment // the weightiest first
	end            *Moment
}

// Moments returns the few steps that decide the outcome, in order. One of them is the key.
func (s *Story) Moments() []Moment {
	if s.Untellable != nil {
		return nil
	}
	steps := s.Steps()
	c := candidates{
		listsRead:      s.listsReadMoment(steps),
		listChanged:    s.listChangedMoment(steps),
		undeclaredVote: s.undeclaredVoteMoment(steps),
		loss:           s.lossMoment(steps),
		lowestK:        s.lowestKMoment(steps),
		forgery:        s.forgeryMoment(steps),
		findMin:        s.findMinMoment(steps),
		catch:          s.catchMoment(steps),
		clash:          s.clashMoment(steps),
		alarm:          s.alarmMoment(steps),
		stops:          s.stopMoments(steps),
		end:            s.endMoment(steps),
	}
	key := s.keyMoment(c)
	key.Key = true
	key.routine = false

	inCommitment := cmp.Or(c.listChanged, s.deviationMoment(steps, model.Commitment))
	inVoting := cmp.Or(c.undeclaredVote, s.deviationMoment(steps, model.Voting))
	all := slices.Concat(c.stops, []*Moment{
		c.listsRead, inCommitment, inVoting, c.loss, c.lowestK, c.forgery, c.findMin, c.catch, c.clash, c.alarm, c.end,
	})
	var moments []Moment
	for _, m := range all {
		if m != nil {
			moments = append(moments, *m)
		}
	}
	slices.SortStableFunc(moments, func(a, b Moment) int { return cmp.Compare(a.Step, b.Step) })
	return moments
}

// keyMoment returns the one that explains the outcome best.
func (s *Story) keyMoment(c candidates) *Moment {
	f := s.Facts
	switch {
	case s.fatalLoss != nil:
		return c.loss
	case s.fatalStop != nil:
		return c.stops[0]
	case f.Accepted != 0:
		return cmp.Or(c.forgery, c.end)
	case f.Caught != 0:
		return cmp.Or(c.catch, c.end)
	case s.Stolen():
		return cmp.Or(c.undeclaredVote, c.listChanged, c.lowestK)
	case f.Clashed:
		return cmp.Or(c.clash, c.alarm, c.end)
	case f.Split:
		return cmp.Or(c.findMin, c.end)
	case s.stoppedWinner() != nil:
		return c.stops[0]
	}
	return c.end
}

// deviationMoment is the coalition's first deviation in the rounds of a phase.
func (s *Story) deviationMoment(steps []Step, phase model.Phase) *Moment {
	var actions []model.Action
	for _, step := range steps {
		if step.Stage == phase.String() {
			actions = append(actions, step.Actions...)
		}
	}
	if len(actions) == 0 {
		return nil
	}
	first := actions[0]
	text := s.plainDeviation(first)
	if len(actions) > 1 {
		text += fmt.Sprintf(" The coalition deviates %s in %v.", words.Count(len(actions), "time"), phase)
	}
	return &Moment{Step: stepOfRound(steps, phase, first.Round), Agent: first.Member, Text: text, routine: true}
}

// plainDeviation is [Story.Deviation] for a reader who does not know what a member is.
func (s *Story) plainDeviation(a model.Action) string {
	declared := s.Declarations()[a.Member]
	if a.Kind == model.DoIdle && a.Phase == model.Voting && declared != nil {
		b := declared[a.Round-1]
		return fmt.Sprintf("Agent %d has declared a vote of %d for agent %d, but holds it back.",
			a.Member, b.Value, b.To)
	}
	return s.deviation("Agent", a)
}

// lowestKMoment says who should win.
func (s *Story) lowestKMoment(steps []Step) *Moment {
	holders, k := s.LowestK()
	if len(holders) == 0 {
		return nil
	}
	verb := "has"
	if len(holders) > 1 {
		verb = "tie for"
	}
	text := fmt.Sprintf("The votes are in, and %s %s the lowest number, k = %d.", agents(holders), verb, k)

	declaredHolders, declaredK := s.lowest(s.DeclaredK)
	if !slices.Equal(declaredHolders, holders) {
		text += fmt.Sprintf(" By the declared votes it would be %s, with k = %d.", agents(declaredHolders), declaredK)
	}

	step := stepOfStage(steps, Certificates)
	if restored := lists.Filter(steps[step].Held, s.isRestored); len(restored) > 0 {
		c := slices.MinFunc(restored, func(a, b model.Certificate) int { return cmp.Compare(a.K, b.K) })
		text += fmt.Sprintf(" The coalition offers %s, which has the votes declared for agent %d, and k = %d.",
			s.Name(c), c.Owner, c.K)
	}
	return &Moment{Step: step, Agent: holders[0], Text: text}
}

// isRestored is true of a member's certificate that has the votes declared for it, in place of those that it got.
func (s *Story) isRestored(c model.Certificate) bool {
	return s.End.IsMember(c.Owner) && !c.Equal(s.End.Own(c.Owner)) && !s.isForged(c)
}

// findMinMoment says where Find-Min leaves the honest agents. It is nil if they agreed from the start, or all crash.
func (s *Story) findMinMoment(steps []Step) *Moment {
	staying := s.staying()
	if len(staying) == 0 {
		return nil
	}
	first := stepOfStage(steps, Certificates)
	last := stepOfRound(steps, model.FindMin, model.Round(s.End.Config().Q))
	winner := steps[last].Held[staying[0]]
	if other, found := s.firstWithout(winner, steps[last]); found {
		return &Moment{Step: last, Agent: other, Text: s.disagreement(steps[last], other)}
	}
	for step := last; step > first; step-- {
		if lastToAdopt, found := s.firstWithout(winner, steps[step-1]); found {
			return s.agreementMoment(step, lastToAdopt, winner)
		}
	}
	return nil
}

// firstWithout returns the first honest agent that stays up, and does not hold c when a step ends.
func (s *Story) firstWithout(c model.Certificate, step Step) (u model.Agent, found bool) {
	for _, honest := range s.staying() {
		if !step.Held[honest].Equal(c) {
			return honest, true
		}
	}
	return 0, false
}

// disagreement says why the first honest agent and agent v hold different certificates at the end of Find-Min.
func (s *Story) disagreement(end Step, v model.Agent) string {
	u := s.staying()[0]
	ofU := end.Held[u]
	ofV := end.Held[v]
	text := fmt.Sprintf("Find-Min ends with agent %d holding %s (k = %d) and agent %d holding %s (k = %d).",
		u, s.Name(ofU), ofU.K, v, s.Name(ofV), ofV.K)
	switch {
	case s.Changes("Adopt"):
		return text
	case ofU.K != ofV.K:
		return text + " The lowest k has not reached everyone."
	case s.breaksTies() && ofU.Owner != ofV.Owner:
		return text + " The lower label has not reached everyone."
	}
	return text + " On equal k, each keeps what it has."
}

// agreementMoment is the step at which the last honest agent adopts the winning certificate.
func (s *Story) agreementMoment(step int, lastToAdopt model.Agent, winner model.Certificate) *Moment {
	subject := "Every honest agent now holds"
	if len(s.staying()) == 1 {
		subject = fmt.Sprintf("Agent %d adopts", lastToAdopt)
	} else if len(s.stops) > 0 {
		subject = "Every honest agent that stays up now holds"
	}
	text := fmt.Sprintf("%s %s, with k = %d.", subject, s.Name(winner), winner.K)

	holders, k := s.LowestK()
	winsTie := s.breaksTies() && len(holders) > 1 && winner.K == k && winner.Owner == holders[0]
	if winsTie {
		text += " It wins the tie by its lower label."
	}
	return &Moment{Step: step, Agent: lastToAdopt, Text: text, routine: !winsTie}
}

// clashMoment is the first certificate that makes an agent fail, of those that stay up.
func (s *Story) clashMoment(steps []Step) *Moment {
	why := "They differ"
	if s.Changes("Conflict") {
		why = "By the changed rule they conflict"
	}
	for i, step := range steps {
		for _, m := range step.Messages {
			if s.causesClash(step.Round, m) && s.StaysUp(m.To) {
				text := fmt.Sprintf("Agent %d pushes %s to agent %d, which holds %s. %s, so agent %d fails.",
					m.From, s.Name(m.Certificate), m.To, s.Name(step.Held[m.To]), why, m.To)
				return &Moment{Step: i, Agent: m.To, Text: text}
			}
		}
	}
	return nil
}
