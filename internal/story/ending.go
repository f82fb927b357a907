package story

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Headline is the outcome in a few words.
func (s *Story) Headline() string {
	f := s.Facts
	switch {
	case f.TwoLeaders && f.Failed:
		return "The election fails, yet agents decide on different leaders"
	case len(s.staying()) == 0:
		return "Every honest agent crashes, and the election fails"
	case s.fatalLoss != nil && f.Failed:
		return "A message is lost, and the election fails"
	case s.fatalStop != nil && f.Failed:
		return "An agent crashes, and the election fails"
	case f.Accepted != 0:
		return "A forged certificate is accepted"
	case f.Caught != 0 && len(s.Trace.Actions) > 0 && s.Untellable == nil:
		return "A check catches the cheat, and the election fails"
	case f.Caught != 0:
		return "A check rejects a certificate, and the election fails"
	case f.Clashed && s.HasAlarm() && s.clashMoment(s.Steps()) == nil:
		return "Agents fail in Coherence, and so does the election"
	case f.Clashed:
		return "Certificates clash, and the election fails"
	case f.Failed:
		return "An agent never decides, and the election fails"
	case f.Split:
		return "The agents disagree, and none of them notices"
	case s.Stolen():
		return "The coalition steals the election, and no check fires"
	case s.stoppedWinner() != nil:
		return "The agents agree on a winner that has crashed"
	}
	return "The agents agree on colour " + s.End.ColorName(f.Winner)
}

// Ending says how honest agent u ended.
func (s *Story) Ending(u model.Agent) string {
	if crash := s.stopOf(u); crash != nil {
		return "crashed " + crash.when() + "."
	}
	d := s.End.Decision(u)
	held := s.Name(s.End.Held(u))
	var text string
	switch {
	case d.Caught != 0:
		return fmt.Sprintf("%s is caught by the check %v: failed.", held, d.Caught)
	case s.warned[u]:
		text = fmt.Sprintf("failed on an alarm, holding %s.", held)
	case d.Clashed:
		text = fmt.Sprintf("failed in Coherence, holding %s.", held)
	case !d.Decided:
		text = held + " passes, but no colour is decided."
	default:
		text = fmt.Sprintf("%s passes: decided colour %s.", held, s.End.ColorName(d.Color))
	}
	if missing := s.missingChecksOf(u); missing != 0 {
		text += fmt.Sprintf(" The check %v would have caught it, but is off.", missing)
	}
	return text
}

// endings has a line for each way in which honest agents ended.
func (s *Story) endings() []string {
	var distinct []string
	agentsWith := map[string][]model.Agent{}
	for _, u := range s.End.Honest() {
		ending := s.Ending(u)
		if agentsWith[ending] == nil {
			distinct = append(distinct, ending)
		}
		agentsWith[ending] = append(agentsWith[ending], u)
	}
	var lines []string
	for _, ending := range distinct {
		lines = append(lines, agents(agentsWith[ending])+": "+ending)
	}
	return lines
}

// missingChecksOf returns the checks that are off, and would have made honest agent u fail.
func (s *Story) missingChecksOf(u model.Agent) model.Checks {
	return s.Strict.Decision(u).Caught &^ s.End.Config().Verify
}

// missingChecks returns those of all honest agents.
func (s *Story) missingChecks() model.Checks {
	var missing model.Checks
	for _, u := range s.End.Honest() {
		missing |= s.missingChecksOf(u)
	}
	return missing
}

// Conclusion gives the outcome, and says whether a property is violated.
func (s *Story) Conclusion() string {
	outcome := "Outcome: " + s.outcome(s.Facts.Outcome) + "."
	if s.Facts.Split {
		outcome = "Outcome: split. No agent failed, yet they support different colours."
	}
	var underStandardRules string
	if s.underStandardRules != nil {
		underStandardRules = fmt.Sprintf("Under the standard rules the same choices and actions end in %s.",
			s.outcome(*s.underStandardRules))
	}
	var winner string
	if crash := s.stoppedWinner(); crash != nil {
		winner = fmt.Sprintf("The winner, agent %d, has crashed.", crash.agent)
	}
	return sentences(s.whoCounts(), outcome, winner, s.whoIsMisled(), s.acceptedForgery(),
		underStandardRules, s.verdictSentence())
}

func (s *Story) outcome(o properties.Outcome) string {
	switch {
	case o.Failed:
		return "failure"
	case o.Split:
		return "a split"
	}
	return "consensus on colour " + s.End.ColorName(o.Winner)
}

// acceptedForgery says whether the premises of the property forgery held, or is "" if no forgery was accepted.
func (s *Story) acceptedForgery() string {
	f := s.Facts
	switch {
	case slices.Contains(f.Violated(), properties.Forgery):
		return "A forgery was accepted, although every agent was audited and the honest ones hold one certificate."
	case f.Accepted == 0:
		return ""
	case !f.Audited:
		unaudited := lists.Filter(s.Labels(), func(u model.Agent) bool { return !s.End.Audited(u) })
		return "A forgery was accepted, but no honest agent had heard from " + agents(unaudited) +
			" in Commitment, so the execution is not audited."
	}
	return "A forgery was accepted, but not by all, so the execution is not coherent."
}

func (s *Story) verdictSentence() string {
	violated := strings.Join(s.Violated(), " and ")
	notRun := s.rulesNotRun()
	switch {
	case len(notRun) > 0 && violated != "":
		return "Even without the trace's changed rules, this violates " + violated + "."
	case len(notRun) > 0:
		return fmt.Sprintf("But the trace's changed rules (%s) were not run, so the verdict is unknown.",
			strings.Join(notRun, ", "))
	case violated != "":
		return "This violates " + violated + "."
	case s.Stolen():
		return fmt.Sprintf("No property is violated, but the election is stolen: with no cheating, colour %s wins.",
			s.End.ColorName(s.withoutCoalition.Winner))
	}
	return "No property is violated."
}

// endMoment says why the election ends as it does.
func (s *Story) endMoment(steps []Step) *Moment {
	return &Moment{
		Step:  len(steps) - 1,
		Agent: s.mostInformedAgent(),
		Text:  sentences(s.whoCounts(), s.whyItEnds(), s.whoKnows(), s.whyNoCheckFired()),
	}
}

// mostInformedAgent returns an honest agent that catches a certificate, or else one that could have.
func (s *Story) mostInformedAgent() model.Agent {
	if catchers := s.catchers(); len(catchers) > 0 {
		return catchers[0]
	}
	for _, u := range s.End.Honest() {
		if s.Strict.Decision(u).Caught != 0 {
			return u
		}
	}
	if staying := s.staying(); len(staying) > 0 {
		return staying[0]
	}
	return s.End.Honest()[0]
}

func (s *Story) whyItEnds() string {
	f := s.Facts
	switch {
	case len(s.staying()) == 0:
		return "No honest agent is left, so the election fails."
	case f.Caught != 0 && !s.HasAlarm():
		return s.whoCatchesWhat() + " The election fails, and nobody wins."
	case f.Caught != 0 || f.Clashed:
		return "An honest agent has failed, so the election fails, and nobody wins."
	case f.Failed:
		return "An honest agent is left undecided, so the election fails, and nobody wins."
	case f.Split && (s.Changes("Conflict") || s.Changes("Decide")):
		return "No agent fails, yet they decide on different colours."
	case f.Split:
		return "No push in Coherence showed an honest agent a different certificate, " +
			"so they decide on different colours."
	case s.Changes("Decide"):
		return fmt.Sprintf("No check objects, and by the changed rule Decide colour %s wins.",
			s.End.ColorName(f.Winner))
	}
	return fmt.Sprintf("No check objects, so colour %s wins.", s.End.ColorName(f.Winner))
}

// whyNoCheckFired is "" unless a forgery is accepted or the election is stolen.
func (s *Story) whyNoCheckFired() string {
	if s.Facts.Accepted == 0 {
		return s.whyTheftPassed()
	}
	if missing := s.missingChecks(); missing != 0 {
		return fmt.Sprintf("The forgery would have been caught by %s, had that been on.", s.describeChecks(missing))
	}
	if s.changesChecks() {
		return "The changed checks let the forgery pass."
	}
	text := "No agent that holds the forgery has anything in its ledger to contradict it."
	if crash := s.stoppedVictim(); crash != nil {
		text += fmt.Sprintf(" Agent %d would know that it is not its own, but has crashed.", crash.agent)
	}
	return text
}
