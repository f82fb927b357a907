package render

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
)

func planScreen(a *plan.Answer) document.Screen {
	s := document.Screen{
		Title:   screenTitle(a.Config),
		Setting: computed,
		Answers: []document.Answer{roundsAnswer(a)},
	}
	if a.Coalition != nil {
		s.Answers = append(s.Answers, planSafetyAnswer(a))
	}
	return s
}

func roundsAnswer(a *plan.Answer) document.Answer {
	const meaning = "The risk is that, with no cheat, the agents do not all end on one winner."
	answer := document.Answer{Tone: adviceTone(a)}
	if a.Q == 0 {
		answer.Headline = tieObstacle(a)
		answer.Say(document.Essential, meaning)
		answer.Say(document.Essential, tieRemedy(a.Target.Remedy))
		return answer
	}
	answer.Headline = plain(advice(a))
	answer.Say(document.Essential, meaning)
	if a.Target != nil {
		answer.Say(document.Essential, fmt.Sprintf("At q = %d it is %v.", a.Q, a.NoConsensus))
	}
	answer.Say(document.Useful, fmt.Sprintf("An election takes %s, %s%s, and about %s.",
		words.Count(a.Traffic.Rounds, "round"), words.Count(a.Traffic.Messages, "message"), onAverage(a),
		words.Bytes(float64(a.Traffic.Bits))))
	return answer
}

func planSafetyAnswer(a *plan.Answer) document.Answer {
	verdict, tone := planSafetyVerdict(a)
	answer := document.Answer{Headline: verdict, Tone: tone}
	if a.Safety == nil {
		answer.Say(document.Essential, sentence(plain(a.NoCeiling)))
		return answer
	}
	if a.BestCheat.Safe {
		answer.Say(document.Essential, fmt.Sprintf("No cheat wins over %s, for a share of %s.",
			percentUp(a.BestCheat.Ceiling, winDigits), words.Percent(a.BestCheat.Share, winDigits)))
	}
	answer.Say(document.Useful, fmt.Sprintf("Largest safe coalition: %s. Safe q for %s: %s.",
		safeCoalition(a.Safety), cheaters(a), safeRounds(a.Safety)))
	if a.Sealed != nil {
		answer.Say(document.Useful, fmt.Sprintf("With -sealed, largest safe coalition: %s. Safe q: %s.",
			safeCoalition(a.Sealed), safeRounds(a.Sealed)))
	}
	if len(a.Config.Colors) > 0 {
		answer.Say(document.Essential, ownColourNote)
	}
	if canSpoil(a) {
		answer.Suggest(document.Useful, spoilCommand(a))
	}
	if a.Unsafe() {
		answer.Say(document.Essential, planRemedy(a))
	}
	return answer
}
