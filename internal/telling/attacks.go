package telling

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/stats"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/telling/document"
	"github.com/fairgossip/fairgossip/properties"
)

func attacks(r *properties.Result) []document.Section {
	if len(r.Attacks) == 0 {
		return nil
	}
	t := document.Table{Head: []string{"strategy", "wins", "fails", "caught by", "gain", "pays"}, Keys: 1}
	for _, a := range r.Attacks {
		gain := fmt.Sprintf("%+.3g", a.Gain.Value)
		if fmt.Sprintf("%+.3g", a.Gain.Low) != fmt.Sprintf("%+.3g", a.Gain.High) {
			gain += " " + words.Interval(a.Gain.Low, a.Gain.High)
		}
		row := document.Row{Cells: []string{a.Strategy, rate(a.CoalitionWins), a.Outcomes.Failure.String(), caughtBy(a), gain, pays(a.Gain, r.Epsilon)}}
		if a.Gain.Pays {
			row.Tone = document.Bad
		}
		if r.Attacks[0].Caught == nil {
			row.Cells = slices.Delete(row.Cells, 3, 4)
		}
		t.Rows = append(t.Rows, row)
	}
	if r.Attacks[0].Caught == nil {
		t.Head = slices.Delete(t.Head, 3, 4)
	}
	return []document.Section{{Title: "Cheats tried", Tables: append([]document.Table{t}, events(r)...), Notes: attackNotes(r)}}
}

func byWins(a, b properties.Attack) int {
	return cmp.Compare(a.CoalitionWins.Value, b.CoalitionWins.Value)
}

// caughtBy names what fired in at least a tenth of the failures, most frequent first.
func caughtBy(a properties.Attack) string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(a.Caught)), func(name string) bool {
		return a.Caught[name].Value == 0 || a.Caught[name].Value < a.Outcomes.Failure.Value/10
	})
	slices.SortStableFunc(names, func(x, y string) int { return cmp.Compare(a.Caught[y].Value, a.Caught[x].Value) })
	return cmp.Or(strings.Join(names, ","), "-")
}

func pays(g properties.Gain, epsilon float64) string {
	switch {
	case g.BreakEvenChi == nil && g.Pays:
		return "YES; no added failure seen"
	case !g.Pays && g.High > epsilon:
		return "not shown"
	case g.BreakEvenChi == nil || *g.BreakEvenChi == 0:
		return "no"
	case g.Pays:
		return fmt.Sprintf("YES, up to χ = %.3g", *g.BreakEvenChi)
	}
	return fmt.Sprintf("no; only up to χ = %.3g", *g.BreakEvenChi)
}

// events is the table of those of Definition 5, if they were measured. Strategies with the same rates share a row.
func events(r *properties.Result) []document.Table {
	t := document.Table{Caption: "How often the events of Definition 5 held:", Head: []string{"audited", "coherent", "hidden", "all three", "under"}}
	cells := func(a properties.Attack) []string {
		return []string{a.Events["audited"].String(), a.Events["coherent"].String(), a.Events["hidden"].String(), a.Events["all"].String()}
	}
	if slices.ContainsFunc(r.Attacks, func(a properties.Attack) bool { return a.Events == nil }) {
		return nil
	}
	for _, g := range groupBy(r.Attacks, func(a properties.Attack) string { return strings.Join(cells(a), " ") }) {
		var names []string
		for _, a := range g.items {
			names = append(names, a.Strategy)
		}
		t.Add(append(cells(g.items[0]), words.List(names, 4))...)
	}
	return []document.Table{t}
}

// margin returns the widest half of the intervals that the tables have no room for.
func margin(attacks []properties.Attack) (widest float64) {
	for _, a := range attacks {
		for _, p := range append(slices.Collect(maps.Values(a.Events)), a.Outcomes.Failure) {
			widest = max(widest, p.High-p.Value, p.Value-p.Low)
		}
	}
	return widest
}

// attackNotes say what the tables cannot.
func attackNotes(r *properties.Result) (notes []string) {
	note := "Gain is over honest play, for the member who gains least. A cheat pays if that is above ε, when a failed election costs χ."
	switch {
	case r.Attacks[0].Events == nil:
	case r.Config.Sealed:
		note += " Hidden: each agent gets a vote from an honest agent."
	default:
		note += " Hidden: each agent gets a vote from an honest agent that no member asked."
	}
	if r.Sampling != nil {
		note += fmt.Sprintf(" Wins have 95%% intervals, and the other rates are within %s at 95%%. Gains have %.5g%% intervals.",
			words.AtMost(margin(r.Attacks), 2), 100-200*stats.Significance/float64(len(r.Attacks)))
	}
	notes = []string{note}
	for _, a := range r.Attacks {
		if a.BeatsShare && !a.Gain.Pays {
			notes = append(notes, fmt.Sprintf("Under %s the coalition as a whole wins more than its share, although member %d is not shown to gain over ε.",
				a.Strategy, a.Gain.Member))
		}
	}
	return notes
}
