package render

import (
	"cmp"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

func checkCheatAnswer(r *properties.Result) document.Answer {
	a := cheatAnswer(r, r.Property(properties.Equilibrium))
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
// An equilibrium that is violated is told among those grounds.
func cheatAnswer(r *properties.Result, equilibrium properties.Property) document.Answer {
	best := *r.BestCheat
	reasons, remedy := splitRemedy(best.Detail)
	gain, reasons := splitOff(aboutGain, reasons)
	a := cheatVerdict(r, reasons)
	a.Headline = joinSentences(a.Headline, requireSafeNote(r))
	if clause := beatsShareClause(r); clause != "" {
		a.Say(document.Useful, sentence(clause))
	}
	a.Say(document.Extra, triedNote(r))
	if best.Trace != equilibrium.Trace {
		a.Watch(document.Essential, best.Trace)
	}
	if equilibrium.Verdict == properties.Violated {
		a.Tone = document.Bad
		violation := "Every cheater gains by " + payingCheats(r) + winsOfLonePayer(r) + ", which violates equilibrium."
		a.Say(document.Essential, joinSentences(violation, aboutGain.ReplaceAllString(gain, "Under $1 they do so $2.")))
		addEvidence(&a, equilibrium)
	} else {
		a.Say(document.Essential, gain)
	}
	if best.Verdict == properties.Open {
		remedy = rewritten(remedy, whileOpen)
	}
	a.Say(document.Essential, plain(remedy))
	a.Say(document.Essential, convincedWarning(r))
	return a
}

// winsOfLonePayer is "" unless just one cheat pays, and the headline is about another.
func winsOfLonePayer(r *properties.Result) string {
	paying := lists.Filter(r.Attacks, func(a properties.Attack) bool { return a.Gain.Pays })
	if len(paying) != 1 || paying[0].Strategy == r.BestCheat.Strategy {
		return ""
	}
	return " (wins " + percent(paying[0].CoalitionWins, winDigits) + ")"
}

// cheatVerdict starts that answer with the verdict and what limits it.
func cheatVerdict(r *properties.Result, reasons string) document.Answer {
	best := *r.BestCheat
	a := document.Answer{Tone: cheatTone(&best, r.Outcomes)}
	noCeiling, others := splitOff(aboutNoCeiling, plain(reasons))
	switch {
	case best.Verdict == properties.Exposed:
		isSampled := orZero(best.Wins).Trials > 0
		a.Headline = sentence(exposedClause(best, isSampled))
		advantage, _ := splitOff(aboutHonestPlay, others)
		a.Say(document.Essential, advantage)
		a.Say(document.Useful, noCeiling)
		a.Say(document.Useful, eachAgentNote(best))
	case isSafe(&best):
		a.Headline = sentence(safeClause(best))
		if isHollow(&best, r.Outcomes) {
			a.Headline += " But few elections succeed."
		}
		a.Say(document.Essential, plain(reasons))
		a.Say(document.Essential, eachAgentNote(best))
		a.Say(document.Essential, safeAssumes(r.Config.Sealed))
	default:
		a.Headline = "Open: it is not known whether anyone can cheat."
		if gainNote(&best) != "" {
			a.Headline = "Open: a cheat pays, but none is shown to " + beatTheShare(best) + "."
		}
		if best.Wins != nil {
			a.Say(document.Useful, "The best known: "+best.Strategy+" wins "+winsBesideCeiling(r, *best.Wins)+".")
		}
		a.Say(document.Essential, noCeiling)
		a.Say(document.Useful, others)
		a.Say(document.Useful, eachAgentNote(best))
	}
	return a
}

// beatTheShare is what no cheat is shown to do, where the verdict is open.
func beatTheShare(best properties.BestCheat) string {
	if best.Wins != nil {
		return "beat the share by more than is tolerated"
	}
	return "beat the share"
}

// triedNote lists the cheats that were run, from the one that wins most.
func triedNote(r *properties.Result) string {
	tried := lists.Filter(cheatsTried(r), func(c cheatTried) bool { return isMeasured(c.wins) })
	slices.SortStableFunc(tried, func(a, b cheatTried) int { return cmp.Compare(b.wins.Value, a.wins.Value) })
	var seen, unseen []string
	var caution string
	for _, c := range tried {
		if isUnseen(c.wins) {
			unseen = append(unseen, c.name)
		} else {
			seen = append(seen, c.name+" "+winsBesideCeiling(r, c.wins))
		}
		if isAboveCeiling(c.wins, r.BestCheat) && c.wins.Low > *r.BestCheat.Ceiling {
			caution = byChance
		}
	}
	return joinSentences(winsList(seen, unseen), caution)
}

// winsBesideCeiling shows the error of a sample whose one figure would seem to contradict the ceiling.
func winsBesideCeiling(r *properties.Result, wins properties.Probability) string {
	if isAboveCeiling(wins, r.BestCheat) {
		return percentOrRange(wins) + " (sampled)"
	}
	return percent(wins, digitsOfWins(wins)) + sampledMark(r.Mode, wins.Trials)
}

func winsList(seen, unseen []string) string {
	switch {
	case len(seen)+len(unseen) == 0:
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
