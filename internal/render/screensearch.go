package render

import (
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/properties"
)

func searchScreen(r *properties.Result, found Found) document.Screen {
	s := document.Screen{
		Title:   screenTitle(r.Config),
		Setting: joinSentences(screenParameters(r.Config), found.Effort, briefCoverage(r)),
	}
	if found.CutShort != "" {
		s.Answers = append(s.Answers, document.Answer{Headline: found.CutShort, Tone: document.Doubt})
	}
	if r.BestCheat != nil {
		s.Answers = append(s.Answers, cheatAnswer(r, properties.Property{}))
	}
	if violations := violationsMet(r); len(violations) > 0 {
		names := namesWith(violations, properties.Violated)
		a := document.Answer{Headline: "These trials violate " + strings.Join(names, ", ") + ".", Tone: document.Bad}
		for _, p := range violations {
			addProperty(&a, p, string(p.Verdict), statement(r, p))
		}
		s.Answers = append(s.Answers, a)
	}
	if isMeasured(orZero(r.Outcomes).Failure) {
		s.Answers = append(s.Answers, failureRates(r))
	}
	// It comes last, so that its last steps are the first lines to give way.
	s.Answers = append(s.Answers, foundAnswer(r, found))
	return s
}

func foundAnswer(r *properties.Result, found Found) document.Answer {
	a := document.Answer{Headline: capitalise(foundName)}
	if len(r.Attacks) > 0 && isMeasured(r.Attacks[0].CoalitionWins) {
		a.Headline += " wins " + winsBesideCeiling(r, r.Attacks[0].CoalitionWins)
	}
	a.Headline += ". A better one may exist."
	if len(found.Unsaved) > 0 {
		a.Say(document.Essential, notSaved)
		for _, line := range found.Unsaved {
			a.Say(document.Useful, line)
		}
		return a
	}
	for i, step := range found.Steps {
		a.Lines = append(a.Lines, document.Line{Name: fmt.Sprint(i+1, "."), Text: step, Rank: document.Useful})
	}
	a.Watch(document.Extra, stolenTrace(r))
	a.Suggest(document.Essential, runCommand(found))
	return a
}
