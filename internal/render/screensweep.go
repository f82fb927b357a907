package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

func sweepScreen(r *sweep.Result) document.Screen {
	s := document.Screen{
		Title:   gridTitle(r, withShortNames(r.Grid.SharedOptions())),
		Setting: gridCoverage(r),
		Table:   screenTable(r),
		Legend:  screenLegend(r),
		Answers: []document.Answer{cellsAnswer(r)},
	}
	if w := failingCells(r); w.clause != "" {
		s.Answers = append(s.Answers, document.Answer{Headline: plain(sentence(w.clause)), Tone: w.tone})
	}
	if a := sweepCheatAnswer(r); a.Headline != "" {
		s.Answers = append(s.Answers, a)
	}
	return s
}

func screenLegend(r *sweep.Result) string {
	legend := "The column fails is for elections with no cheat."
	if !r.Grid.Exhaustive {
		legend += " Rates are estimates: -v gives their intervals."
	}
	isAbove := func(row sweep.Row) bool {
		return isSafeCell(row) && isAboveCeiling(shownCheat(row).wins, row.BestCheat)
	}
	if slices.ContainsFunc(r.Rows, isAbove) {
		legend += " In a safe cell, sampled wins can be above the share by chance."
	}
	return legend
}

// screenTable has one row for each cell, with one cheat and one verdict. It names the
// cheats only if there is room, as the rows should not wrap.
func screenTable(r *sweep.Result) document.Table {
	withNames := screenRows(r, lists.Filter(r.Rows, hasVerdict), true).Fits()
	return screenRows(r, r.Rows, withNames)
}

func screenRows(r *sweep.Result, rows []sweep.Row, withNames bool) document.Table {
	keys := axisColumns(r.Grid)
	for i := range keys {
		keys[i].head = plain(keys[i].head)
	}
	fails := func(row sweep.Row) string { return narrow(percent(orZero(row.Outcomes).Failure, riskDigits)) }
	figures := []column{{"fails", fails}}
	if hasStrategies(r) {
		name := column{"cheat", func(row sweep.Row) string { return shownCheat(row).name }}
		if r.Grid.Strategy != nil || r.Grid.Programs != nil {
			keys = append(keys, name)
		} else if withNames {
			figures = append(figures, name)
		}
		figures = append(figures, shownCheatColumns(r)...)
	}
	t := cellTable(rows, keys, append(figures, column{"verdict", screenVerdict}))
	t.Badges = true
	return t
}

// narrow shortens a percentage for a table.
func narrow(percentage string) string { return strings.Replace(percentage, "under ", "<", 1) }

func shownCheatColumns(r *sweep.Result) []column {
	wins := func(row sweep.Row) string {
		wins := shownCheat(row).wins
		return narrow(percent(wins, digitsOfWins(wins))) + sampledMark(r.Mode, wins.Trials)
	}
	share := func(row sweep.Row) string {
		cheat := shownCheat(row)
		if !isMeasured(cheat.wins) {
			return ""
		}
		return words.Percent(cheat.share, winDigits)
	}
	return []column{{"wins", wins}, {"share", share}}
}

// shownCheat is a row's own strategy if the user chose one, and otherwise the best that is known.
func shownCheat(row sweep.Row) cheatTried {
	best := orZero(row.BestCheat)
	if row.Strategy == "" && best.Wins != nil {
		return cheatTried{name: best.Strategy, wins: *best.Wins, share: best.Share}
	}
	a := orZero(row.Attack)
	return cheatTried{name: played(row), wins: a.CoalitionWins, share: a.FairShare}
}

// screenVerdict gives that of the best cheat, after that of the properties unless they pass.
// What is violated or unknown is left to [troubleCounts], so that the rows stay short.
func screenVerdict(row sweep.Row) string {
	isTroubled := row.Verdict != properties.Passed && len(troubleNames(row)) > 0
	switch {
	case !hasVerdict(row):
		return plain(cellVerdict(row))
	case isTroubled && row.BestCheat != nil:
		return fmt.Sprintf("%s, %s", row.Verdict, safety(row))
	case isTroubled:
		return string(row.Verdict)
	case row.BestCheat == nil:
		return cellVerdict(row)
	case isExposed(row) && row.BestCheat.Strategy != shownCheat(row).name:
		return "exposed by " + row.BestCheat.Strategy
	}
	return safetyWord(row)
}

// troubleCounts says what is violated and what is unknown, and in how many cells.
func troubleCounts(r *sweep.Result) string {
	var sentences []string
	for _, verdict := range []properties.Verdict{properties.Violated, properties.Unknown} {
		var names, counts []string
		for _, row := range r.Rows {
			if hasVerdict(row) && row.Verdict == verdict {
				names = append(names, troubleNames(row)...)
			}
		}
		for _, g := range groupBy(names, func(name string) string { return name }) {
			counts = append(counts, g.name+" in "+words.Commas(len(g.items)))
		}
		if len(counts) > 0 {
			sentences = append(sentences, sentence(string(verdict)+": "+strings.Join(counts, ", ")))
		}
	}
	return joinSentences(sentences...)
}

func cellsAnswer(r *sweep.Result) document.Answer {
	a := document.Answer{Headline: cellCounts(r), Tone: document.ToneOf(r.Verdict())}
	if a.Tone == document.Good && concludeSweep(r).Tone != document.Good {
		a.Tone = document.Neutral // green would be read as all being well
	}
	a.Say(document.Essential, troubleCounts(r))
	if i := slices.IndexFunc(r.Rows, isViolated); i >= 0 {
		a.Suggest(document.Essential, document.Command{Label: "repeat the first violation", Line: r.Rows[i].Command})
		a.Watch(document.Useful, violationTrace(r.Rows[i]))
	}
	a.Say(document.Essential, sweepForgeryCaveat(r))
	a.Say(document.Useful, falseAlarmNote(r))
	a.Say(document.Essential, missingShardsNote(r))
	if !r.Complete && len(r.Missing) == 0 {
		a.Say(document.Essential, howToResume)
	}
	if r.Shard != "" && r.Complete {
		a.Say(document.Essential, "This shard is finished: check merge joins it with the others.")
	}
	return a
}

// sweepCheatAnswer has no headline if no cell has a verdict on cheating.
func sweepCheatAnswer(r *sweep.Result) document.Answer {
	open := openCells(r)
	if open.clause != "" && r.Complete && r.Shard == "" {
		open.clause += ": try check search"
	}
	var a document.Answer
	for _, w := range []warning{cheatedCells(r), open, safeCells(r)} {
		if w.clause != "" {
			a.Headline = joinSentences(a.Headline, sentence(w.clause))
			a.Tone = max(a.Tone, w.tone)
		}
	}
	if i := slices.IndexFunc(r.Rows, isExposed); i >= 0 {
		first := r.Rows[i]
		reasons, remedy := splitRemedy(first.BestCheat.Detail)
		advantage, _ := splitOff(aboutHonestPlay, plain(reasons))
		a.Say(document.Essential, joinSentences(plain(firstExposed(r.Grid, first)), advantage))
		a.Watch(document.Useful, first.BestCheat.Trace)
		a.Say(document.Essential, plain(forThatCell(remedy)))
	}
	a.Say(document.Essential, plain(firstGain(r)))
	a.Say(document.Essential, sweepAssumes(r))
	a.Say(document.Essential, plain(sweepConvincedWarning(r)))
	return a
}

// forThatCell keeps the remedy of one cell from being taken for that of all.
func forThatCell(remedy string) string {
	if remedy == "" {
		return ""
	}
	if change, found := strings.CutPrefix(remedy, "Remedy: "); found {
		return "Remedy for that one cell: " + change
	}
	return "For that one cell: " + remedy
}
