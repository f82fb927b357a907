package render

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

func failureAnswer(r *properties.Result) document.Answer {
	a := failureRates(*r.Outcomes)
	if tooHigh := risksTooHigh(r); len(tooHigh) > 0 {
		a.Tone = document.Bad
		a.Say(document.Essential, "Above the risk limit: "+riskList(tooHigh)+".")
		a.Watch(document.Essential, witnessOf(r, tooHigh[0].Name, tooHigh[0].Strategy))
	}
	a.Say(document.Essential, riskLimitNote(r))
	switch {
	case !failsOften(r.Outcomes):
	case canPlan(r):
		a.Suggest(document.Useful, planCommand(r))
	case a.Tone != document.Bad:
		a.Watch(document.Useful, witnessOf(r, properties.Failure, ""))
	}
	return a
}

// failureRates starts the answer to how often honest elections go wrong.
func failureRates(o properties.Outcomes) document.Answer {
	a := document.Answer{Headline: fmt.Sprintf("With no cheat, %s of elections fail, and %s split.",
		percentOrRange(o.Failure), percentOrRange(o.Split))}
	if failsOften(&o) {
		a.Tone = document.Doubt
	}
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
