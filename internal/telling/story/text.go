package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/telling/terms"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// So that a large trace still fits a screen.
const (
	roundsShown = 3 // of a phase
	itemsShown  = 6 // of a list
)

// Purpose says what each phase is for.
var Purpose = [...]string{
	model.Commitment: "agents pull each other's planned votes, to check them later",
	model.Voting:     "agents push their votes; the sum that an agent receives is its k",
	model.FindMin:    "agents pull certificates and keep the one with the lowest k",
	model.Coherence:  "agents push their certificate; one that receives a different one fails",
}

// Text tells the story in about a screen. The heading function sets a title off.
func (s *Story) Text(heading func(string) string) string {
	cfg := s.End.Config()
	text := words.Wrap(0, s.Title()) + words.Wrap(0, terms.Instance(cfg)) + words.Wrap(0, s.Cast()) + words.Wrap(0, terms.Parameters(cfg))
	for rounds := range slices.Chunk(s.Rounds, cfg.Q) {
		phase := rounds[0].Phase
		text += heading(fmt.Sprintf("%v: %s", phase, Purpose[phase])) + s.phase(rounds)
	}
	text += heading("Verification: each honest agent checks its certificate against what it pulled")
	for _, line := range capped(s.Endings(), "kinds of ending") {
		for sentence := range strings.SplitAfterSeq(line, ". ") {
			text += "  " + words.Wrap(2, sentence)
		}
	}
	return text + "\n" + words.Wrap(0, s.Moral())
}

// Title says what the trace was saved for.
func (s *Story) Title() string {
	t, title := s.Trace, "A trace of one execution."
	switch t.Shows {
	case "":
	case properties.Failure, properties.Split, properties.ForgeryAccepted:
		title = fmt.Sprintf("A trace saved as a witness of the risk %s: %s.", t.Shows, terms.Meaning(t.Shows))
	default:
		title = fmt.Sprintf("A trace saved as a violation of %s.", t.Shows)
	}
	if len(t.ChangedRules) > 0 {
		title += fmt.Sprintf(" It was made with changed rules (%s), and is replayed here with the standard ones.", strings.Join(t.ChangedRules, ", "))
	}
	return title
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
	// With many rounds, those in which the coalition acts come first.
	shown := slices.Clone(rounds)
	slices.SortStableFunc(shown, func(a, b Round) int { return min(1, len(b.Actions)) - min(1, len(a.Actions)) })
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
		for _, line := range capped(lines, "deviations") {
			text += "  ! " + words.Wrap(4, line)
		}
	}
	for _, r := range shown {
		deviations(r, false)
		text += fmt.Sprintf("  round %-5s", fmt.Sprint(r.Number, ": ")) + words.Wrap(13, words.List(s.Events(r), itemsShown))
		if r.Number != last.Number {
			deviations(r, true)
		}
	}
	if hidden := len(rounds) - len(shown); hidden > 0 {
		text += fmt.Sprintf("  (%s not shown)\n", words.Count(hidden, "round"))
	}
	if last.Phase == model.Voting {
		text += s.certificates()
	}
	deviations(last, true)
	return text
}

func (s *Story) certificates() (text string) {
	active := slices.Clone(s.End.Active())
	if len(active) > itemsShown {
		slices.SortStableFunc(active, func(u, v model.Agent) int { return cmp.Compare(s.End.Own(u).K, s.End.Own(v).K) })
	}
	var lines []string
	for _, u := range active {
		lines = append(lines, fmt.Sprintf("agent %d makes %s", u, s.Describe(s.End.Own(u))))
	}
	for _, line := range capped(lines, "certificates, none with a lower k") {
		text += "  " + words.Wrap(2, line)
	}
	return text
}

func capped(lines []string, what string) []string {
	if len(lines) <= itemsShown {
		return lines
	}
	return append(lines[:itemsShown:itemsShown], fmt.Sprintf("(%s more %s)", words.Commas(len(lines)-itemsShown), what))
}

func agents(all []model.Agent) string {
	labels := make([]string, len(all))
	for i, u := range all {
		labels[i] = fmt.Sprint(u)
	}
	if len(all) == 1 {
		return "agent " + labels[0]
	}
	return "agents " + words.List(labels, itemsShown)
}
