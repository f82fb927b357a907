package render

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/base/stats"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/properties"
)

func (s Style) attacks(r *properties.Result) string {
	if len(r.Attacks) == 0 {
		return ""
	}
	text := s.Heading(fmt.Sprintf("Cheats by a coalition of %s, whose fair share of wins is %.4g", words.Commas(r.Config.Coalition), r.Attacks[0].FairShare))
	text += words.Table("  ", AttackRows(r))
	if rows := EventRows(r); rows != nil {
		text += s.Heading("How often the events of Definition 5 held") + words.Table("  ", rows)
	}
	for _, note := range AttackNotes(r) {
		text += "  " + words.Wrap(2, note)
	}
	return text
}

// AttackRows is the table of strategies, with its header.
func AttackRows(r *properties.Result) [][]string {
	rows := [][]string{{"strategy", "wins", "fails", "caught by", "least gain of a member", "pays"}}
	for _, a := range r.Attacks {
		gain := fmt.Sprintf("%+.3g", a.Gain.Value)
		if fmt.Sprintf("%+.3g", a.Gain.Low) != fmt.Sprintf("%+.3g", a.Gain.High) {
			gain += " " + Interval(a.Gain.Low, a.Gain.High)
		}
		rows = append(rows, []string{a.Strategy, Rate(a.CoalitionWins), a.Outcomes.Failure.String(), caughtBy(a), gain, pays(a.Gain, r.Epsilon)})
	}
	if r.Attacks[0].Caught == nil {
		for i := range rows {
			rows[i] = slices.Delete(rows[i], 3, 4)
		}
	}
	return rows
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

// EventRows is the table of the events of Definition 5, or nil if they were not
// measured. Strategies with the same rates share a row.
func EventRows(r *properties.Result) [][]string {
	rows := [][]string{{"audited", "coherent", "hidden", "all three", "under"}}
	under := [][]string{nil}
	for _, a := range r.Attacks {
		if a.Events == nil {
			return nil
		}
		row := []string{a.Events["audited"].String(), a.Events["coherent"].String(), a.Events["hidden"].String(), a.Events["all"].String()}
		if i := slices.IndexFunc(rows, func(other []string) bool { return slices.Equal(other[:len(row)], row) }); i >= 0 {
			under[i] = append(under[i], a.Strategy)
			rows[i][len(row)] = words.List(under[i], 4)
		} else {
			rows, under = append(rows, append(row, a.Strategy)), append(under, []string{a.Strategy})
		}
	}
	return rows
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

// AttackNotes says what the tables cannot.
func AttackNotes(r *properties.Result) (notes []string) {
	if len(r.Attacks) > 0 && r.Sampling != nil {
		notes = append(notes, fmt.Sprintf("Wins have 95%% intervals, and the other rates are within %s at 95%%. Gains have %.5g%% intervals.",
			words.Bound(margin(r.Attacks), 2, math.Ceil), 100-200*stats.Significance/float64(len(r.Attacks))))
	}
	if len(r.Attacks) > 0 && r.Attacks[0].Events != nil {
		notes = append(notes, "hidden: each agent gets a vote from an honest agent that no member pulled")
	}
	for _, a := range r.Attacks {
		if a.BeatsShare && !a.Gain.Pays {
			notes = append(notes, fmt.Sprintf("Under %s the coalition as a whole wins more than its share, although member %d is not shown to gain over ε.",
				a.Strategy, a.Gain.Member))
		}
	}
	return notes
}
