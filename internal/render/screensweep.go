package render

import (
	"slices"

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
		s.Answers = append(s.Answers, document.Answer{Headline: sentence(w.clause), Tone: w.tone})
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
	return legend
}

// screenTable has one row for each cell, with one cheat and one verdict.
func screenTable(r *sweep.Result) document.Table {
	keys := axisColumns(r.Grid)
	for i := range keys {
		keys[i].head = plain(keys[i].head)
	}
	fails := func(row sweep.Row) string { return percent(orZero(row.Outcomes).Failure, riskDigits) }
	figures := []column{{"fails", fails}}
	if hasStrategies(r) {
		name := column{"cheat", func(row sweep.Row) string { return shownCheat(row).name }}
		if r.Grid.Strategy != nil || r.Grid.Programs != nil {
			keys = append(keys, name)
		} else {
			figures = append(figures, name)
		}
		figures = append(figures, shownCheatColumns(r)...)
	}
	t := cellTable(r.Rows, keys, append(figures, column{"verdict", screenVerdict}))
	t.Badges = true
	return t
}

func shownCheatColumns(r *sweep.Result) []column {
	wins := func(row sweep.Row) string {
		wins := shownCheat(row).wins
		if r.Grid.Exhaustive && wins.Trials > 0 {
			return percent(wins, digitsOfWins(wins)) + " (sampled)"
		}
		return percent(wins, digitsOfWins(wins))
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

// screenVerdict gives that of the best cheat, unless the properties have worse to say.
func screenVerdict(row sweep.Row) string {
	switch {
	case row.Verdict != properties.Passed || row.BestCheat == nil:
		return plain(cellVerdict(row))
	case isExposed(row) && row.BestCheat.Strategy != shownCheat(row).name:
		return "exposed by " + row.BestCheat.Strategy
	}
	return string(safety(row))
}

func cellsAnswer(r *sweep.Result) document.Answer {
	a := document.Answer{Headline: cellCounts(r), Tone: document.ToneOf(r.Verdict())}
	if a.Tone == document.Good && concludeSweep(r).Tone != document.Good {
		a.Tone = document.Neutral // green would be read as all being well
	}
	if i := slices.IndexFunc(r.Rows, isViolated); i >= 0 {
		a.Suggest(document.Essential, document.Command{Label: "repeat the first violation", Line: r.Rows[i].Command})
		a.Watch(document.Useful, violationTrace(r.Rows[i]))
	}
	a.Say(document.Useful, falseAlarmNote(r))
	a.Say(document.Essential, missingShardsNote(r))
	if r.Shard != "" && r.Complete {
		a.Say(document.Essential, "This shard is finished: check merge joins it with the others.")
	}
	return a
}

// sweepCheatAnswer has no headline if no cell has a verdict on cheating.
func sweepCheatAnswer(r *sweep.Result) document.Answer {
	isSafe := func(row sweep.Row) bool { return safety(row) == properties.Safe }
	open := openCells(r)
	if open.clause != "" && r.Complete && r.Shard == "" {
		open.clause += ": try check search"
	}
	var a document.Answer
	for _, w := range []warning{cheatedCells(r), open, inCells(r, isSafe, document.Good, "safe in %s")} {
		if w.clause != "" {
			a.Headline = joinSentences(a.Headline, sentence(w.clause))
			a.Tone = max(a.Tone, w.tone)
		}
	}
	if i := slices.IndexFunc(r.Rows, isExposed); i >= 0 {
		first := r.Rows[i]
		_, remedy := splitRemedy(first.BestCheat.Detail)
		a.Say(document.Essential, plain(firstExposed(r.Grid, first)))
		a.Watch(document.Useful, first.BestCheat.Trace)
		a.Say(document.Essential, plain(remedy))
	}
	return a
}
