package render

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// cheatTried is a strategy that was run, and what it won for the coalition.
type cheatTried struct {
	name  string
	wins  properties.Probability
	share float64
}

// cheatsTried lists the strategies of a job, and then the best cheat if it is not among them.
func cheatsTried(r *properties.Result) []cheatTried {
	var all []cheatTried
	for _, a := range r.Attacks {
		all = append(all, cheatTried{name: a.Strategy, wins: a.CoalitionWins, share: a.FairShare})
	}
	if best := r.BestCheat; wasRunUnasked(r) {
		all = append(all, cheatTried{name: best.Strategy, wins: *best.Wins, share: best.Share})
	}
	return all
}

// wasRunUnasked is true if the best cheat is none of the job's strategies. A check adds
// spoil by itself, and measures only its wins.
func wasRunUnasked(r *properties.Result) bool {
	best := orZero(r.BestCheat)
	isBest := func(a properties.Attack) bool { return a.Strategy == best.Strategy }
	return best.Wins != nil && !slices.ContainsFunc(r.Attacks, isBest)
}

func attackSections(r *properties.Result) []document.Section {
	if !slices.ContainsFunc(r.Attacks, func(a properties.Attack) bool { return isMeasured(a.CoalitionWins) }) {
		return nil
	}
	hasEvents := !slices.ContainsFunc(r.Attacks, func(a properties.Attack) bool { return a.Events == nil })
	section := document.Section{
		Title:  "Cheats tried",
		Tables: []document.Table{gainTable(r, !hasEvents)},
		Notes:  attackNotes(r),
	}
	if hasEvents {
		section.Tables = append(section.Tables, eventTable(r))
	}
	return []document.Section{section}
}

// gainTable can leave the rate of failure to the table that explains it.
func gainTable(r *properties.Result, withFailure bool) document.Table {
	cells := func(strategy, wins, fails, gain, pays string) []string {
		if withFailure {
			return []string{strategy, wins, fails, gain, pays}
		}
		return []string{strategy, wins, gain, pays}
	}
	t := document.Table{Head: cells("strategy", "wins", "fails", "gain", "pays"), Keys: 1}
	for _, a := range r.Attacks {
		row := document.Row{
			Cells: cells(a.Strategy, rate(a.CoalitionWins), a.Outcomes.Failure.String(), gain(a.Gain), pays(a.Gain, r)),
		}
		if a.Gain.Pays {
			row.Tone = document.Bad
		}
		t.Rows = append(t.Rows, row)
	}
	if best := r.BestCheat; wasRunUnasked(r) {
		row := document.Row{Cells: cells(best.Strategy, cheatWins(*best, r.Mode), "-", "-", "beats the share")}
		if best.Verdict == properties.Exposed {
			row.Tone = document.Bad
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func signed(x float64) string { return fmt.Sprintf("%+.3g", x) }

// gain adds the interval if its ends differ in the digits that are shown.
func gain(g properties.Gain) string {
	if signed(g.Low) == signed(g.High) {
		return signed(g.Value)
	}
	return signed(g.Value) + " " + words.Interval(g.Low, g.High)
}

func pays(g properties.Gain, r *properties.Result) string {
	switch {
	case r.Sampling != nil && isPartial(r):
		return "not judged yet"
	case g.BreakEvenChi == nil && g.Pays:
		return "YES; no added failure seen"
	case !g.Pays && g.High > r.Epsilon:
		return "not shown"
	case g.BreakEvenChi == nil || *g.BreakEvenChi == 0:
		return "no"
	case g.Pays:
		return fmt.Sprintf("YES, up to χ = %.3g", *g.BreakEvenChi)
	}
	return fmt.Sprintf("no; only up to χ = %.3g", *g.BreakEvenChi)
}

// eventTable says what stopped each strategy, and how often the events of Definition 5 held.
func eventTable(r *properties.Result) document.Table {
	t := document.Table{
		Head: []string{"strategy", "fails", "caught by", "audited", "coherent", "hidden", "all three"},
		Keys: 1,
	}
	for _, a := range r.Attacks {
		cells := []string{a.Strategy, shortRate(a.Outcomes.Failure), caughtBy(a)}
		for _, event := range []string{"audited", "coherent", "hidden", "all"} {
			cells = append(cells, shortRate(a.Events[event]))
		}
		t.Add(cells...)
	}
	return t
}

// shortRate has no interval.
func shortRate(p properties.Probability) string {
	if !isMeasured(p) {
		return "-"
	}
	return strings.Replace(p.String(), "below ", "<", 1)
}

// caughtBy names what fired in at least a tenth of the failures, most frequent first.
func caughtBy(a properties.Attack) string {
	names := lists.Filter(slices.Sorted(maps.Keys(a.Caught)), func(name string) bool {
		fired := a.Caught[name].Value
		return fired > 0 && fired >= a.Outcomes.Failure.Value/10
	})
	slices.SortStableFunc(names, func(x, y string) int { return cmp.Compare(a.Caught[y].Value, a.Caught[x].Value) })
	return cmp.Or(strings.Join(names, ","), "-")
}

// attackNotes say what the tables cannot.
func attackNotes(r *properties.Result) []string {
	notes := []string{joinSentences(
		"Gain is over honest play, for the member who gains least.",
		"A cheat pays if that is above ε, when a failed election costs χ.",
		eventNote(r),
		intervalNote(r),
	)}
	if p := r.Property(properties.Equilibrium); p.Verdict == properties.Passed {
		notes = append(notes, "Equilibrium covers only "+strings.Join(r.Strategies, ", ")+": "+p.Detail+".")
	}
	if wasRunUnasked(r) {
		flags := "-strategy " + r.BestCheat.Strategy
		if isSampledAmongExact(r.Mode, *r.BestCheat) {
			flags += ", and drop -exhaustive,"
		}
		notes = append(notes, fmt.Sprintf("Only the wins of %s are measured, and equilibrium leaves it out. "+
			"Add %s for the rest.", r.BestCheat.Strategy, flags))
	}
	for _, a := range r.Attacks {
		if a.BeatsShare && !a.Gain.Pays && orZero(r.BestCheat).Verdict != properties.Safe {
			notes = append(notes, fmt.Sprintf("Under %s the coalition as a whole wins more than its share, "+
				"although member %d is not shown to gain over ε.", a.Strategy, a.Gain.Member))
		}
	}
	return notes
}

func eventNote(r *properties.Result) string {
	const note = "The paper needs three events of Definition 5; " +
		"hidden is that each agent gets a vote from an honest agent"
	switch {
	case r.Attacks[0].Events == nil:
		return ""
	case r.Config.Sealed:
		return note + "."
	}
	return note + " that no member asked."
}

func intervalNote(r *properties.Result) string {
	if r.Sampling == nil {
		return ""
	}
	// The strategies share the chance of a false alarm, and an interval has two tails.
	confidence := 100 - 200*stats.Significance/float64(len(r.Attacks))
	return fmt.Sprintf("Wins have 95%% intervals, and the other rates are within %s at 95%%. "+
		"Gains have %.5g%% intervals.", words.AtMost(widestMargin(r.Attacks), 2), confidence)
}

// widestMargin returns the widest half of the intervals that the tables have no room for.
func widestMargin(attacks []properties.Attack) float64 {
	widest := 0.0
	for _, a := range attacks {
		rates := append(slices.Collect(maps.Values(a.Events)), a.Outcomes.Failure)
		for _, p := range rates {
			widest = max(widest, p.High-p.Value, p.Value-p.Low)
		}
	}
	return widest
}
