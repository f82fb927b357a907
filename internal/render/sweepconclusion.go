package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// hasVerdict is false of a cell that is unfinished or impossible, unless it has shown a violation.
func hasVerdict(row sweep.Row) bool { return row.Status == sweep.Done || isViolated(row) }

// cellVerdict is the verdict with what stands behind it or against it, or why there is none.
func cellVerdict(row sweep.Row) string {
	switch {
	case !hasVerdict(row):
		return fmt.Sprintf("%s: %s", row.Status, row.Note)
	case row.Verdict != properties.Passed:
		return fmt.Sprintf("%s: %s", row.Verdict, cellTrouble(row))
	case isExposed(row) && row.BestCheat.Strategy != played(row):
		return "exposed by " + row.BestCheat.Strategy
	case isExposed(row):
		return string(properties.Exposed)
	case cellWarning(row) != "":
		return "passed, but " + cellWarning(row)
	}
	return "passed"
}

// troubleNames are of what is violated or unknown, in a cell that has not passed.
func troubleNames(row sweep.Row) []string {
	names := namesWith(row.Properties, row.Verdict)
	if row.TooRisky {
		names = append(names, "the risk limit")
	}
	return names
}

func cellTrouble(row sweep.Row) string {
	names := troubleNames(row)
	switch {
	case len(names) == 0: // by -require-safe
		return "the best cheat is " + string(safety(row))
	case row.Status == sweep.Unfinished:
		return strings.Join(names, ", ") + " (unfinished)"
	}
	return strings.Join(names, ", ")
}

// cellWarning is the gravest thing that "passed" leaves out, in a cell that is not exposed.
func cellWarning(row sweep.Row) string {
	switch {
	case beatsShare(row):
		return "beats its share"
	case failsOften(row.Outcomes):
		return failureWarning(*row.Outcomes)
	case isOpen(row):
		return "open"
	}
	return ""
}

// failureWarning counts the splits too, and says so where they matter.
func failureWarning(o properties.Outcomes) string {
	verb := " fail"
	if o.Split.Value >= splitsOften {
		verb = " fail or split"
	}
	if o.Consensus.Bounded {
		either := odds.Bounds{Low: o.Consensus.Low, High: o.Consensus.High}.Not()
		return percent(properties.Between(either.Low, either.High), riskDigits) + verb
	}
	return words.Percent(noConsensus(o), riskDigits) + verb
}

func cellTone(row sweep.Row) document.Tone {
	switch {
	case isViolated(row):
		return document.Bad
	case isExposed(row) || cellWarning(row) != "":
		return document.Doubt
	}
	return document.Neutral
}

// beatsShare is false within the ε that the ceiling allows.
func beatsShare(row sweep.Row) bool {
	return orZero(row.Attack).BeatsShare && safety(row) != properties.Safe
}

// concludeSweep puts the gravest last, as a long summary ends the text with it.
func concludeSweep(r *sweep.Result) document.Conclusion {
	c := document.Conclusion{
		Summary: joinSentences(cellCounts(r), missingShardsNote(r)),
		Tone:    document.ToneOf(r.Verdict()),
	}
	for _, w := range []warning{openCells(r), failingCells(r), cheatedCells(r)} {
		if w.clause != "" {
			c.Append(w.tone, sentence(w.clause))
		}
	}
	for _, caveat := range []string{sweepForgeryCaveat(r), sweepConvincedWarning(r)} {
		if caveat != "" {
			c.AddCaveat(document.Neutral, caveat)
		}
	}
	return c
}

// cellCounts says how many cells have each verdict.
func cellCounts(r *sweep.Result) string {
	counts := map[string]int{}
	for _, row := range r.Rows {
		if hasVerdict(row) {
			counts[string(row.Verdict)]++
		} else {
			counts[string(row.Status)]++
		}
	}
	var parts []string
	for _, kind := range []string{"violated", "passed", "unknown", "impossible", "unfinished"} {
		count := counts[kind]
		if kind == "passed" && slices.ContainsFunc(r.Rows, isExposed) {
			kind = "with no violation" // "passed" would read as a verdict on cheating
		}
		if count > 0 {
			parts = append(parts, words.Commas(count)+" "+kind)
		}
	}
	return "Cells: " + cmp.Or(strings.Join(parts, ", "), "none in this shard") + "."
}

func missingShardsNote(r *sweep.Result) string {
	const mostShards = 20
	if len(r.Missing) == 0 {
		return ""
	}
	return "Missing or unfinished shards: " + words.List(r.Missing, mostShards) + "."
}

// inCells warns of something that some cells show. Its clause is "" if none does.
func inCells(r *sweep.Result, shows func(sweep.Row) bool, tone document.Tone, format string) warning {
	count := len(lists.Filter(r.Rows, shows))
	if count == 0 {
		return warning{}
	}
	return warning{clause: fmt.Sprintf(format, words.Count(count, "cell")), tone: tone}
}

func openCells(r *sweep.Result) warning {
	return inCells(r, isOpen, document.Doubt, "the best cheat is open in %s")
}

func cheatedCells(r *sweep.Result) warning {
	return cmp.Or(
		inCells(r, isExposed, document.Bad, "exposed in %s: there the coalition beats its share"),
		inCells(r, beatsShare, document.Doubt, "the coalition beats its share in %s"),
	)
}

// failingCells names the cell that fails most often and, if splits matter too, the one that splits most often.
// It ends with the cell that does best.
func failingCells(r *sweep.Result) warning {
	failing := lists.Filter(r.Rows, func(row sweep.Row) bool { return failsOften(row.Outcomes) })
	if len(failing) == 0 {
		return warning{}
	}
	fails := slices.MaxFunc(failing, func(a, b sweep.Row) int {
		return cmp.Compare(a.Outcomes.Failure.Value, b.Outcomes.Failure.Value)
	})
	splits := slices.MaxFunc(failing, func(a, b sweep.Row) int {
		return cmp.Compare(a.Outcomes.Split.Value, b.Outcomes.Split.Value)
	})
	atWorst := func(row sweep.Row, p properties.Probability, verb string) string {
		return fmt.Sprintf("at worst (%s), %s %s", cellName(r.Grid, row), elections(percent(p, riskDigits)), verb)
	}
	var clauses []string
	if happens(fails.Outcomes.Failure) {
		clauses = append(clauses, atWorst(fails, fails.Outcomes.Failure, "fail"))
	}
	if len(clauses) == 0 || splits.Outcomes.Split.Value >= often {
		clauses = append(clauses, atWorst(splits, splits.Outcomes.Split, "split"))
	}
	if best := bestCellClause(r, fails); best != "" {
		clauses = append(clauses, best)
	}
	clause := strings.Join(clauses, "; ")
	if planModels(r.Grid.OptionsOf(fails.Cell)) {
		clause += ": see check plan"
	}
	return warning{clause: clause, tone: document.Doubt}
}

// bestCellClause names the cell in which most elections end in consensus, unless it is no better than the worst.
func bestCellClause(r *sweep.Result, worst sweep.Row) string {
	measured := lists.Filter(r.Rows, func(row sweep.Row) bool { return isMeasured(orZero(row.Outcomes).Failure) })
	best := slices.MinFunc(append(measured, worst), func(a, b sweep.Row) int {
		return cmp.Compare(noConsensus(*a.Outcomes), noConsensus(*b.Outcomes))
	})
	if noConsensus(*best.Outcomes) == noConsensus(*worst.Outcomes) {
		return ""
	}
	clause := fmt.Sprintf("at best (%s), %s fail", cellName(r.Grid, best), percent(best.Outcomes.Failure, riskDigits))
	if best.Outcomes.Split.Value >= splitsOften {
		clause += " and " + percent(best.Outcomes.Split, riskDigits) + " split"
	}
	return clause
}

// firstGain explains the first cell in which a cheat pays although it is not exposed, if there is one.
func firstGain(r *sweep.Result) string {
	for _, row := range r.Rows {
		if gain := gainNote(row.BestCheat); gain != "" {
			return fmt.Sprintf("With %s, %s", cellName(r.Grid, row), strings.TrimPrefix(gain, "Yet "))
		}
	}
	return ""
}

// safeCells is green only if every safe cell would be.
func safeCells(r *sweep.Result) warning {
	w := inCells(r, isSafeCell, document.Good, "safe in %s")
	isDoubtful := func(row sweep.Row) bool {
		return isSafeCell(row) && cheatTone(row.BestCheat, row.Outcomes) != document.Good
	}
	if slices.ContainsFunc(r.Rows, isDoubtful) {
		w.tone = document.Doubt
	}
	safe := lists.Filter(r.Rows, isSafeCell)
	failing := lists.Filter(safe, isSafeButFails)
	what := "elections often fail"
	if len(lists.Filter(failing, isHollowCell)) == len(failing) {
		what = "few elections succeed"
	}
	switch len(failing) {
	case 0:
	case len(safe):
		w.clause += ", but there " + what
	default:
		w.clause += fmt.Sprintf(", but in %s of them %s", words.Commas(len(failing)), what)
	}
	return w
}
