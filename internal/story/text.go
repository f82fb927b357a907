package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Text tells the story in about a screen. The heading function sets a title off.
func (s *Story) Text(heading func(string) string) string {
	text := paragraphs("", []string{s.Title()}) + paragraphs("", s.Setting())
	if s.Untellable == nil {
		text += s.roundsText(heading)
	}
	return text + "\n" + paragraphs("", splitSentences(s.Conclusion()))
}

// What a paragraph of the text can start with.
const (
	indent        = "  "
	bullet        = "  - "
	deviationMark = "  ! "
	stopMark      = "  x "
)

// paragraphs wraps each line as a paragraph that hangs under a prefix.
func paragraphs(prefix string, lines []string) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(prefix + words.Wrap(len(prefix), line))
	}
	return text.String()
}

func splitSentences(text string) []string { return strings.SplitAfter(text, ". ") }

// roundsText is all that stands between the setting and the conclusion.
func (s *Story) roundsText(heading func(string) string) string {
	var text strings.Builder
	if s.HasGraph() {
		text.WriteString(heading("The graph: an agent can contact only itself and its neighbours"))
		text.WriteString(paragraphs(indent, s.graphLines()))
	}
	begin := func(stage string) { text.WriteString(heading(stage + ": " + s.Purpose(stage))) }
	for _, phase := range phases {
		if s.HasAlarm() && phase == model.Coherence {
			begin(Verification)
			text.WriteString(s.earlyVerificationText())
		}
		begin(phase.String())
		text.WriteString(s.phaseText(phase))
	}
	begin(s.LastStage())
	for _, line := range capped(s.endings(), itemsShown, "kinds of ending") {
		text.WriteString(paragraphs(indent, splitSentences(line)))
	}
	text.WriteString(heading("In short"))
	for _, m := range s.Moments() {
		if !m.routine {
			text.WriteString(paragraphs(bullet, []string{m.Text}))
		}
	}
	return text.String()
}

// earlyVerificationText says who has failed a check when Coherence begins, under the alarm.
func (s *Story) earlyVerificationText() string {
	first := s.roundsOf(model.Coherence)[0]
	catchers := lists.Filter(s.End.Honest(), func(u model.Agent) bool { return first.caught[u] != 0 })
	if len(catchers) == 0 {
		return paragraphs(indent, []string{"no agent that goes on to Coherence has failed"})
	}
	return paragraphs(indent, []string{"failed: " + agents(catchers)})
}

func (s *Story) graphLines() []string {
	var lines []string
	for _, u := range s.Labels() {
		subject := fmt.Sprint("agent ", u)
		if name := s.NameInGraph(u); name != "" {
			subject += " (" + name + ")"
		}
		if neighbors := s.Neighbors(u); len(neighbors) > 0 {
			lines = append(lines, subject+" is next to "+agents(neighbors))
		} else {
			lines = append(lines, subject+" has no neighbour")
		}
	}
	return capped(lines, neighborsShown, "agents")
}

// phaseText is a few rounds of a phase, then what the phase leaves the agents with.
func (s *Story) phaseText(phase model.Phase) string {
	rounds := s.roundsOf(phase)
	last := rounds[len(rounds)-1]
	shown := s.roundsToShow(rounds)

	var text strings.Builder
	for _, r := range shown {
		text.WriteString(paragraphs(stopMark, capped(s.Stops(r), itemsShown, "crashes")))
		text.WriteString(s.deviationsText(r.actionsBefore()))
		label := fmt.Sprintf("  round %-4s", fmt.Sprint(r.Number, ": "))
		text.WriteString(paragraphs(label, []string{words.List(s.eventsToShow(r), itemsShown)}))
		if r.Number != last.Number {
			text.WriteString(s.deviationsText(r.actionsAfter()))
		}
	}
	if hidden := len(rounds) - len(shown); hidden > 0 {
		fmt.Fprintf(&text, "  (%s not shown)\n", words.Count(hidden, "round"))
	}
	if phase == model.Commitment && len(s.End.Active()) <= intentionsShown {
		text.WriteString(paragraphs(indent, s.declarationLines()))
	}
	if phase == model.Voting {
		text.WriteString(paragraphs(indent, s.certificateLines()))
	}
	// These come last, since the coalition acts on what the phase has left it.
	text.WriteString(s.deviationsText(last.actionsAfter()))
	return text.String()
}

// roundsToShow picks the round of a fatal loss, then those with an action or a crash, then the earliest.
func (s *Story) roundsToShow(rounds []Round) []Round {
	rank := func(r Round) int {
		switch {
		case s.fatalLoss != nil && r.has(s.fatalLoss):
			return 0
		case len(r.Actions) > 0 || len(s.Stops(r)) > 0:
			return 1
		}
		return 2
	}
	shown := slices.Clone(rounds)
	slices.SortStableFunc(shown, func(a, b Round) int { return cmp.Compare(rank(a), rank(b)) })
	shown = shown[:min(len(shown), roundsShown)]
	slices.SortFunc(shown, func(a, b Round) int { return cmp.Compare(a.Number, b.Number) })
	return shown
}

// eventsToShow puts lost messages first if a round has too many events to list, so that they stay in sight.
func (s *Story) eventsToShow(r Round) []string {
	events := s.Events(r)
	if len(events) <= itemsShown {
		return events
	}
	var fatal, lost, rest []string
	for i, e := range r.Exchanges() {
		switch e.Lost {
		case nil:
			rest = append(rest, events[i])
		case s.fatalLoss:
			fatal = append(fatal, events[i])
		default:
			lost = append(lost, events[i])
		}
	}
	return slices.Concat(fatal, lost, rest)
}

func (s *Story) deviationsText(actions []model.Action) string {
	var lines []string
	for _, a := range actions {
		lines = append(lines, s.Deviation(a))
	}
	return paragraphs(deviationMark, capped(lines, itemsShown, "deviations"))
}

func (s *Story) declarationLines() []string {
	verb := "declares"
	if s.Sealed() {
		verb = "seals"
	}
	var lines []string
	for u, list := range s.Declarations() {
		crash := s.stopOf(model.Agent(u))
		neverSpoke := crash != nil && crash.phase == model.Commitment && crash.round == 1
		if list != nil && !neverSpoke {
			lines = append(lines, fmt.Sprintf("agent %d %s %s", u, verb, ballots(list)))
		}
	}
	return lines
}

// certificateLines keeps to those with the lowest k, if there are too many to list.
func (s *Story) certificateLines() []string {
	active := s.certified()
	if len(active) > itemsShown {
		slices.SortStableFunc(active, func(u, v model.Agent) int { return cmp.Compare(s.End.Own(u).K, s.End.Own(v).K) })
	}
	var lines []string
	for _, u := range active {
		lines = append(lines, fmt.Sprintf("agent %d makes %s", u, s.describe(s.End.Own(u))))
	}
	return capped(lines, itemsShown, "certificates, none with a lower k")
}
