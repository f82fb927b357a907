package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// So that a large trace still fits a screen.
const (
	roundsShown = 3  // of a phase
	itemsShown  = 6  // of a list
	agentsShown = 16 // of a graph
)

// Text tells the story in about a screen. The heading function sets a title off.
func (s *Story) Text(heading func(string) string) string {
	cfg := s.End.Config()
	text := words.Wrap(0, s.Title()) + words.Wrap(0, terms.Instance(cfg)) + words.Wrap(0, s.Cast()) + words.Wrap(0, terms.Parameters(cfg))
	if s.HasGraph() {
		text += heading("The graph: an agent can contact only itself and its neighbours") + indented(capped(s.graph(), agentsShown, "agents"))
	}
	stage := func(name string) string { return heading(name + ": " + s.Purpose(name)) }
	for rounds := range slices.Chunk(s.Rounds, cfg.Q) {
		text += stage(rounds[0].Phase.String()) + s.phase(rounds)
	}
	text += stage(Verification)
	for _, line := range capped(s.Endings(), itemsShown, "kinds of ending") {
		text += indented(strings.SplitAfter(line, ". "))
	}
	text += heading("In short")
	for _, m := range s.Moments() {
		if !m.routine {
			text += "  - " + words.Wrap(4, m.Text)
		}
	}
	text += "\n"
	for sentence := range strings.SplitAfterSeq(s.Moral(), ". ") {
		text += words.Wrap(0, sentence)
	}
	return text
}

func indented(lines []string) (text string) {
	for _, line := range lines {
		text += "  " + words.Wrap(2, line)
	}
	return text
}

func (s *Story) graph() (lines []string) {
	for u := model.Agent(1); int(u) <= s.End.Config().N; u++ {
		line := fmt.Sprint("agent ", u)
		if names := s.End.Config().Graph.Names; len(names) > 0 {
			line += " (" + names[u-1] + ")"
		}
		if neighbors := s.Neighbors(u); len(neighbors) > 0 {
			lines = append(lines, line+" is next to "+agents(neighbors))
		} else {
			lines = append(lines, line+" has no neighbour")
		}
	}
	return lines
}

// Title says what the trace was saved for.
func (s *Story) Title() string {
	t, title := s.Trace, "A trace of one execution."
	switch t.Shows {
	case "":
	case properties.Stolen:
		title = "A trace saved as a stolen election."
	case properties.Failure, properties.Split, properties.ForgeryAccepted:
		title = fmt.Sprintf("A trace saved as a witness of the risk %s: %s.", t.Shows, terms.Meaning(t.Shows))
	default:
		title = fmt.Sprintf("A trace saved as a violation of %s.", t.Shows)
	}
	return strings.TrimSpace(title + " " + s.Caveat())
}

// Caveat says which rules are run, if the trace or the story changes any.
func (s *Story) Caveat() (text string) {
	if len(s.Changed) > 0 {
		text = fmt.Sprintf("It runs here under changed rules (%s). ", strings.Join(s.Changed, ", "))
	}
	if lacking := s.Lacking(); len(lacking) > 0 {
		text += fmt.Sprintf("It was made with changed rules (%s), and is replayed here with the standard ones. "+
			"Rules are code: to run yours, pass them to Story in the Go package report.", strings.Join(lacking, ", "))
	}
	return strings.TrimSpace(text)
}

// Cast says who is not honest.
func (s *Story) Cast() string {
	text := "There is no coalition."
	if members := s.End.Members(); len(members) > 0 {
		text = fmt.Sprintf("The coalition is %s, playing %s.", agents(members), cmp.Or(s.Trace.Strategy, "a script"))
	}
	if faulty := s.End.Faulty(); len(faulty) > 0 {
		text += " Faulty: " + agents(faulty) + "."
	}
	return text
}

func (s *Story) phase(rounds []Round) (text string) {
	// With many rounds, that of a fatal loss comes first, and then those in which the coalition acts.
	interest := func(r Round) int {
		if s.fatal != nil && s.fatal.Phase == r.Phase && s.fatal.Round == r.Number {
			return 2
		}
		return min(1, len(r.Actions))
	}
	shown := slices.Clone(rounds)
	slices.SortStableFunc(shown, func(a, b Round) int { return interest(b) - interest(a) })
	shown = shown[:min(len(shown), roundsShown)]
	slices.SortFunc(shown, func(a, b Round) int { return int(a.Number - b.Number) })
	last := rounds[len(rounds)-1]
	deviations := func(r Round, after bool) {
		var lines []string
		for _, a := range r.Actions {
			if a.After == after {
				lines = append(lines, s.Deviation(a))
			}
		}
		for _, line := range capped(lines, itemsShown, "deviations") {
			text += "  ! " + words.Wrap(4, line)
		}
	}
	for _, r := range shown {
		deviations(r, false)
		label := fmt.Sprintf("  round %-4s", fmt.Sprint(r.Number, ": "))
		text += label + words.Wrap(len(label), words.List(s.lostFirst(r), itemsShown))
		if r.Number != last.Number {
			deviations(r, true)
		}
	}
	if hidden := len(rounds) - len(shown); hidden > 0 {
		text += fmt.Sprintf("  (%s not shown)\n", words.Count(hidden, "round"))
	}
	if last.Phase == model.Commitment && len(s.End.Active()) <= roundsShown {
		text += s.lists()
	}
	if last.Phase == model.Voting {
		text += s.certificates()
	}
	deviations(last, true)
	return text
}

func (s *Story) certificates() string {
	active := slices.Clone(s.End.Active())
	if len(active) > itemsShown {
		slices.SortStableFunc(active, func(u, v model.Agent) int { return cmp.Compare(s.End.Own(u).K, s.End.Own(v).K) })
	}
	var lines []string
	for _, u := range active {
		lines = append(lines, fmt.Sprintf("agent %d makes %s", u, s.Describe(s.End.Own(u))))
	}
	return indented(capped(lines, itemsShown, "certificates, none with a lower k"))
}

func (s *Story) lists() (text string) {
	verb := map[bool]string{false: "declares", true: "seals"}[s.End.Config().Sealed]
	for u, list := range s.Declarations() {
		if list != nil {
			text += "  " + words.Wrap(2, fmt.Sprintf("agent %d %s %s", u, verb, ballots(model.NewIntention(list))))
		}
	}
	return text
}

// lostFirst keeps lost messages in sight, in a round that has too many events to list.
func (s *Story) lostFirst(r Round) []string {
	events := s.Events(r)
	if len(events) <= itemsShown {
		return events
	}
	var fatal, lost, rest []string
	for i, e := range r.Exchanges() {
		switch e.Lost {
		case nil:
			rest = append(rest, events[i])
		case s.fatal:
			fatal = append(fatal, events[i])
		default:
			lost = append(lost, events[i])
		}
	}
	return slices.Concat(fatal, lost, rest)
}

func capped(lines []string, most int, what string) []string {
	if len(lines) <= most {
		return lines
	}
	return append(lines[:most:most], fmt.Sprintf("(%s more %s)", words.Commas(len(lines)-most), what))
}

func agents(all []model.Agent) string {
	labels := make([]string, len(all))
	for i, u := range all {
		labels[i] = fmt.Sprint(u)
	}
	if len(all) == 1 {
		return "agent " + labels[0]
	}
	return "agents " + some(labels)
}

func some(items []string) string {
	if len(items) > itemsShown {
		return words.List(items, itemsShown)
	}
	return words.And(items)
}
