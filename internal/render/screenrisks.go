package render

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

func failureAnswer(r *properties.Result, plan document.Command) document.Answer {
	a := failureRates(r)
	if tooHigh := risksTooHigh(r); len(tooHigh) > 0 {
		a.Tone = document.Bad
		a.Say(document.Essential, "Above the risk limit: "+riskList(tooHigh)+".")
		a.Watch(document.Essential, witnessOf(r, tooHigh[0].Name, tooHigh[0].Strategy))
	}
	a.Say(document.Essential, riskLimitNote(r))
	switch {
	case !failsOften(r.Outcomes):
	case plan.Line != "":
		a.Suggest(document.Useful, plan)
	case a.Tone != document.Bad:
		a.Watch(document.Useful, witnessOf(r, properties.Failure, ""))
	}
	return a
}

// failureRates starts the answer to how often honest elections go wrong.
func failureRates(r *properties.Result) document.Answer {
	var a document.Answer
	if failsOften(r.Outcomes) {
		a.Tone = document.Doubt
	}
	fail := elections(percentOrRange(r.Outcomes.Failure))
	split := percentOrRange(r.Outcomes.Split)
	two := orZero(r.Local).Disagreement
	if !isMeasured(two) {
		a.Headline = fmt.Sprintf("With no cheat, %s fail, and %s split.", fail, split)
		return a
	}
	a.Headline = fmt.Sprintf("With no cheat, %s fail, and %s%s have %s.",
		fail, percentOrRange(two), sampledMark(r.Mode, two.Trials), twoLeaders(r.Config))
	if r.Outcomes.Split.Value >= splitsOften {
		a.Say(document.Essential, fmt.Sprintf("%s split: they have %s, and no agent fails.",
			capitalise(split), twoLeaders(r.Config)))
	}
	a.Say(document.Essential, stoppedWinnerNote(r))
	return a
}

func riskList(risks []properties.Risk) string {
	var all []string
	for _, risk := range risks {
		name := string(risk.Name)
		if risk.Strategy != "" {
			name = "a false claim by " + risk.Strategy
		}
		all = append(all, name+" ("+percent(risk.Probability, riskDigits)+")")
	}
	return words.List(all, mostListed)
}
