package render

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

func checkCheatAnswer(r *properties.Result) document.Answer {
	a := cheatAnswer(r, r.Property(properties.Equilibrium).Trace)
	switch {
	case !canSearch(r):
	case len(r.Rules) > 0:
		a.Say(document.Useful, searchInGo)
	default:
		a.Suggest(document.Useful, searchCommand(r))
	}
	return a
}

// cheatAnswer gives the one verdict on cheating, with its grounds and its remedy.
// It does not repeat a trace that the screen has shown already.
func cheatAnswer(r *properties.Result, shownTrace string) document.Answer {
	best := *r.BestCheat
	a := document.Answer{Tone: document.ToneOf(best.Verdict)}
	reasons, remedy := splitRemedy(best.Detail)
	switch {
	case best.Verdict == properties.Exposed:
		isSampled := orZero(best.Wins).Trials > 0
		a.Headline = sentence(exposedClause(best, isSampled))
		if r.Config.Graph != nil {
			a.Say(document.Useful, "On a graph, a good position can beat the share by itself.")
		}
	case isSafe(&best):
		a.Headline = sentence(safeClause(best))
		a.Say(document.Essential, plain(reasons))
	default:
		a.Headline = "Open: it is not known whether anyone can cheat."
		a.Say(document.Useful, plain(reasons))
	}
	a.Headline = joinSentences(a.Headline, requireSafeNote(r))
	if clause := beatsShareClause(r); clause != "" {
		a.Say(document.Useful, sentence(clause))
	}
	a.Say(document.Extra, triedNote(r))
	if best.Trace != shownTrace {
		a.Watch(document.Essential, best.Trace)
	}
	a.Say(document.Essential, plain(remedy))
	return a
}

// triedNote lists the cheats that were run, from the one that wins most.
func triedNote(r *properties.Result) string {
	tried := filter(cheatsTried(r), func(c cheatTried) bool { return isMeasured(c.wins) })
	slices.SortStableFunc(tried, func(a, b cheatTried) int { return cmp.Compare(b.wins.Value, a.wins.Value) })
	var seen, unseen []string
	for _, c := range tried {
		if isUnseen(c.wins) {
			unseen = append(unseen, c.name)
		} else {
			seen = append(seen, c.name+" "+percent(c.wins, digitsOfWins(c.wins)))
		}
	}
	switch {
	case len(tried) == 0:
		return ""
	case len(seen) == 0:
		return "Tried, and not seen to win: " + words.List(unseen, mostListed) + "."
	case len(unseen) == 0 || len(seen) > mostListed:
		return "Wins: " + words.List(append(seen, unseen...), mostListed) + "."
	}
	return "Wins: " + words.List(seen, mostListed) + "; none seen for " + words.List(unseen, mostListed) + "."
}

// digitsOfWins spares a digit where it would not matter.
func digitsOfWins(wins properties.Probability) int {
	const small = 0.1
	if wins.Value < small {
		return riskDigits
	}
	return winDigits
}
