package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// cellVerdict is the verdict with what stands behind it or against it, or why there is none.
func cellVerdict(row sweep.Row) string {
	if row.Status != sweep.Done && row.Verdict != properties.Violated {
		return fmt.Sprintf("%s: %s", row.Status, row.Note)
	}
	var names []string
	for _, p := range row.Properties {
		if p.Verdict == row.Verdict {
			names = append(names, string(p.Name))
		}
	}
	if row.TooRisky {
		names = append(names, "the risk limit")
	}
	switch warning := cellWarning(row); {
	case names == nil && row.Verdict != properties.Passed: // by -require-safe
		return fmt.Sprintf("%s: the best cheat is %s", row.Verdict, safety(row))
	case row.Verdict == properties.Passed && warning != "":
		return "passed, but " + warning
	case row.Verdict == properties.Passed:
		return "passed"
	case row.Status == sweep.Unfinished:
		return fmt.Sprintf("%s: %s (unfinished)", row.Verdict, strings.Join(names, ", "))
	}
	return fmt.Sprintf("%s: %s", row.Verdict, strings.Join(names, ", "))
}

// cellWarning is the gravest thing that "passed" leaves out.
func cellWarning(row sweep.Row) string {
	switch {
	case beatsShare(row):
		return "beats its share"
	case safety(row) == properties.Exposed:
		return "exposed"
	case failsOften(row.Outcomes):
		return words.Percent(row.Outcomes.Failure.Value+row.Outcomes.Split.Value, 2) + " fail"
	case safety(row) == properties.Open:
		return "open"
	}
	return ""
}

// beatsShare is false within the ε that the ceiling allows.
func beatsShare(row sweep.Row) bool {
	return orZero(row.Attack).BeatsShare && safety(row) != properties.Safe
}

// isStatistical is true of a violation that rests on a test, and not on one execution.
func isStatistical(row sweep.Row) bool {
	return slices.ContainsFunc(row.Properties, func(p properties.Property) bool {
		return p.Verdict == properties.Violated && (p.Name == properties.Fairness || p.Name == properties.Equilibrium)
	})
}

func concludeSweep(d *document.Document, r *sweep.Result) {
	tally := map[string]int{}
	for _, row := range r.Rows {
		if row.Status == sweep.Done || row.Verdict == properties.Violated {
			tally[string(row.Verdict)]++
		} else {
			tally[string(row.Status)]++
		}
	}
	var counts []string
	for _, kind := range []string{"violated", "passed", "unknown", "impossible", "unfinished"} {
		if tally[kind] > 0 {
			counts = append(counts, words.Commas(tally[kind])+" "+kind)
		}
	}
	d.Summary, d.Tone = "Cells: "+cmp.Or(strings.Join(counts, ", "), "none in this shard")+".", document.ToneOf(r.Verdict())
	if len(r.Missing) > 0 {
		d.Summary += " Missing or unfinished shards: " + words.List(r.Missing, 20) + "."
	}
	warn := func(tone document.Tone, sentence string) {
		d.Summary, d.Tone = d.Summary+" "+sentence, max(d.Tone, tone)
	}
	cells := func(test func(sweep.Row) bool) int { return len(keep(r.Rows, test)) }
	// The gravest comes last, as a long summary ends the text with it.
	if n := cells(func(row sweep.Row) bool { return safety(row) == properties.Open }); n > 0 {
		warn(document.Doubt, "The best cheat is open in "+words.Count(n, "cell")+".")
	}
	if failing := keep(r.Rows, func(row sweep.Row) bool { return failsOften(row.Outcomes) }); len(failing) > 0 {
		worst := slices.MinFunc(failing, func(a, b sweep.Row) int { return cmp.Compare(a.Outcomes.Consensus.Value, b.Outcomes.Consensus.Value) })
		advice := ": see check plan."
		if slices.ContainsFunc(worst.Options, options.Value.IsOn) {
			advice = "."
		}
		warn(document.Doubt, "In the worst, "+failures(*worst.Outcomes)+advice)
	}
	if n := cells(func(row sweep.Row) bool { return safety(row) == properties.Exposed }); n > 0 {
		warn(document.Bad, "Exposed in "+words.Count(n, "cell")+": there the coalition beats its share.")
	} else if n := cells(beatsShare); n > 0 {
		warn(document.Doubt, "The coalition beats its share in "+words.Count(n, "cell")+".")
	}
}
