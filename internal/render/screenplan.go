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
	if hasCheaters(a) {
		s.Answers = append(s.Answers, planSafetyAnswer(a))
	}
	last := &s.Answers[len(s.Answers)-1]
	last.Suggest(document.Essential, electionCommand(a))
	return s
}

func roundsAnswer(a *plan.Answer) document.Answer {
	meaning := "The risk is that, with no cheat, the agents do not all end on one winner."
	if a.Config.Loss > 0 {
		meaning = "The risk is that, with no cheat, the agents do not all accept one winner."
	}
	answer := document.Answer{Tone: adviceTone(a)}
	if a.Cut != nil {
		answer.Headline = cutAdvice(a)
		return answer
	}
	if a.Q == 0 {
		answer.Headline = tieObstacle(a)
		answer.Say(document.Essential, meaning)
		answer.Say(document.Essential, tieRemedy(a.Target.Remedy))
		answer.Say(document.Essential, tieBreakHint)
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
	for _, hint := range planHints(a) {
		answer.Say(document.Useful, hint)
	}
	return answer
}

func planSafetyAnswer(a *plan.Answer) document.Answer {
	verdict, tone := planSafetyVerdict(a)
	answer := document.Answer{Headline: verdict, Tone: tone}
	if a.Safety == nil {
		answer.Say(document.Essential, sentence(plain(a.NoCeiling)))
		answer.Say(document.Essential, sealedRemedy(a.Sealed))
		if a.Sealed != nil {
			answer.Say(document.Essential, planAssumes(a))
		}
		return answer
	}
	if a.BestCheat.Unspread {
		answer.Say(document.Essential, fmt.Sprintf("Safe q for %s: %s.", cheaters(a), safeRounds(a.Safety)))
		answer.Say(document.Essential, planAssumes(a))
		return answer
	}
	if best := a.BestCheat; best.Safe {
		answer.Say(document.Essential, fmt.Sprintf("No cheat wins over %s, for a share of %s.",
			percentUp(max(best.Ceiling, best.Share), winDigits), words.Percent(best.Share, winDigits)))
	}
	answer.Say(document.Useful, fmt.Sprintf("Largest safe coalition: %s. Safe q for %s: %s.",
		safeCoalition(a, a.Safety), cheaters(a), safeRounds(a.Safety)))
	if a.Sealed != nil {
		answer.Say(document.Useful, fmt.Sprintf("With -sealed, largest safe coalition: %s. Safe q: %s.",
			safeCoalition(a, a.Sealed), safeRounds(a.Sealed)))
	}
	if a.Unsafe() {
		answer.Say(document.Essential, planRemedy(a))
	}
	answer.Say(document.Essential, planAssumes(a))
	return answer
}
