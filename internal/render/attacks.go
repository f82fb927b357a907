package render

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

func attacks(r *properties.Result) []document.Section {
	if !slices.ContainsFunc(r.Attacks, func(a properties.Attack) bool { return isMeasured(a.CoalitionWins) }) {
		return nil
	}
	t := document.Table{Head: []string{"strategy", "wins", "fails", "gain", "pays"}, Keys: 1}
	for _, a := range r.Attacks {
		gain := fmt.Sprintf("%+.3g", a.Gain.Value)
		if fmt.Sprintf("%+.3g", a.Gain.Low) != fmt.Sprintf("%+.3g", a.Gain.High) {
			gain += " " + words.Interval(a.Gain.Low, a.Gain.High)
		}
		row := document.Row{Cells: []string{a.Strategy, rate(a.CoalitionWins), a.Outcomes.Failure.String(), gain, pays(a.Gain, r)}}
		if a.Gain.Pays {
			row.Tone = document.Bad
		}
		t.Rows = append(t.Rows, row)
	}
	out := document.Section{Title: "Cheats tried", Tables: []document.Table{t}, Notes: attackNotes(r)}
	if !slices.ContainsFunc(r.Attacks, func(a properties.Attack) bool { return a.Events == nil }) {
		const fails = 2 // moves to the table that explains it
		out.Tables[0].Head = slices.Delete(t.Head, fails, fails+1)
		for i, row := range t.Rows {
			t.Rows[i].Cells = slices.Delete(row.Cells, fails, fails+1)
		}
		out.Tables = append(out.Tables, events(r))
	}
	return []document.Section{out}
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

// events says what stopped each strategy, and how often the events of Definition 5 held.
func events(r *properties.Result) document.Table {
	t := document.Table{Head: []string{"strategy", "fails", "caught by", "audited", "coherent", "hidden", "all three"}, Keys: 1}
	short := func(p properties.Probability) string {
		if !isMeasured(p) {
			return "-"
		}
		return strings.Replace(p.String(), "below ", "<", 1)
	}
	for _, a := range r.Attacks {
		t.Add(a.Strategy, short(a.Outcomes.Failure), caughtBy(a), short(a.Events["audited"]), short(a.Events["coherent"]), short(a.Events["hidden"]), short(a.Events["all"]))
	}
	return t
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
		note += " The paper needs three events of Definition 5; hidden is that each agent gets a vote from an honest agent."
	default:
		note += " The paper needs three events of Definition 5; hidden is that each agent gets a vote from an honest agent that no member asked."
	}
	if r.Sampling != nil {
		note += fmt.Sprintf(" Wins have 95%% intervals, and the other rates are within %s at 95%%. Gains have %.5g%% intervals.",
			words.AtMost(margin(r.Attacks), 2), 100-200*stats.Significance/float64(len(r.Attacks)))
	}
	notes = []string{note}
	for _, a := range r.Attacks {
		if a.BeatsShare && !a.Gain.Pays && orZero(r.BestCheat).Verdict != properties.Safe {
			notes = append(notes, fmt.Sprintf("Under %s the coalition as a whole wins more than its share, although member %d is not shown to gain over ε.",
				a.Strategy, a.Gain.Member))
		}
	}
	return notes
}
