package render

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/ceiling"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// No agent sees the outcome of an election. This file says what single agents do.

const (
	localTitle = "Single agents"
	localNote  = "misled: an honest agent decides, although there is no consensus. " +
		"disagreement: two honest agents decide on different colours, whether or not a third fails. " +
		"A split is the rare case of it in which none fails."
	convincedNote = "convinced: the mean share of the honest agents that decide on a colour of the coalition."
)

// twoLeaders names a disagreement.
func twoLeaders(cfg model.Config) string {
	if len(cfg.Colors) > 0 {
		return "two winners"
	}
	return "two leaders"
}

// stoppedWinner is unmeasured unless agents crash.
func stoppedWinner(local *properties.Local) properties.Probability {
	return orZero(orZero(local).WinnerCrashed)
}

func stoppedWinnerNote(r *properties.Result) string {
	p := stoppedWinner(r.Local)
	if !isMeasured(p) {
		return ""
	}
	return "In " + percentOrRange(p) + sampledMark(r.Mode, p.Trials) + " of elections, the winner has crashed."
}

// convincesMost is true if most agents decide for the coalition, and far more often than it wins.
// They do so in elections that have failed, and the alarm would tell them.
func convincesMost(a *sweep.Attack) bool {
	const most, farMore = 0.5, 0.25
	convinced := orZero(orZero(a.Local).Convinced)
	isBeyondError := convinced.Low > max(a.CoalitionWins.High, a.FairShare)
	return isBeyondError && convinced.Value > max(most, a.CoalitionWins.Value+farMore)
}

// convincedWarning names the cheats that convince most agents, if any do.
func convincedWarning(r *properties.Result) string {
	var most properties.Mean
	var names []string
	for _, a := range r.Attacks {
		if !convincesMost(sweep.AttackOf(a)) {
			continue
		}
		names = append(names, a.Strategy)
		if a.Local.Convinced.Value > most.Value {
			most = *a.Local.Convinced
		}
	}
	if len(names) == 0 {
		return ""
	}
	opening := "Yet"
	if orZero(r.BestCheat).Verdict == properties.Exposed {
		opening = "Also,"
	}
	verb := "convinces"
	if len(names) > 1 {
		verb = "convince up to"
	}
	text := fmt.Sprintf("%s %s %s %s.", opening, words.And(names), verb, honestAgents(most, r.Mode))
	switch {
	case r.Config.Alarm:
		return text
	case alarmRepairs(r, most.Low):
		return text + " -alarm repairs that."
	}
	return text + " Try -alarm."
}

func honestAgents(convinced properties.Mean, mode properties.Mode) string {
	share := words.Percent(convinced.Value, riskDigits)
	if convinced.Value > nearlyAll {
		share = "about 100%"
	}
	return share + " of honest agents" + sampledMark(mode, convinced.Trials)
}

// forgeryCaveat warns, where agents crash, that forgery has passed although it is known not to hold.
func forgeryCaveat(local *properties.Local, all []properties.Property) string {
	hasPassed := slices.Contains(namesWith(all, properties.Passed), string(properties.Forgery))
	if !isMeasured(stoppedWinner(local)) || !hasPassed {
		return ""
	}
	return "With crashes, -strategy recolor can violate forgery. Samples may miss that."
}

// alarmRepairs reports whether, with the alarm, no cheat could convince even half as many agents.
// On a graph that is not promised, as the alarm may have to pass through a cheater.
func alarmRepairs(r *properties.Result, convinced float64) bool {
	if orZero(r.BestCheat).Ceiling == nil || r.Config.Graph != nil {
		return false
	}
	cfg := r.Config
	cfg.Alarm = true
	bound, err := ceiling.Of(cfg)
	if err != nil {
		return false
	}
	eachAgent, err := bound.EachAgent(context.Background())
	return err == nil && *eachAgent < convinced/2
}

// nearlyAll is the share from which two digits would read as certainty.
const nearlyAll = 0.995

func eachAgentNote(c properties.BestCheat) string {
	switch {
	case c.EachAgent != nil && *c.EachAgent > nearlyAll && isSafe(&c):
		return "A given agent may still be convinced, as an alarm may not reach it."
	case c.EachAgent == nil || *c.EachAgent > nearlyAll:
		return ""
	}
	return "No cheat convinces a given honest agent in over " + percentUp(*c.EachAgent, winDigits) + " of elections."
}

// eachAgentDetail is for the full text, which also says when there is no bound.
func eachAgentDetail(c properties.BestCheat, cfg model.Config) string {
	switch {
	case c.EachAgent != nil:
		return "For each agent: under any strategy, a given honest agent decides on a colour of the coalition " +
			"with probability at most " + ceilingText(*c.EachAgent, c.Share) + "."
	case c.Ceiling == nil:
		return ""
	case cfg.Alarm:
		return "No bound is known here on what a single agent can be made to decide."
	}
	return "The ceiling is about all agents together. With -alarm there is a bound for each."
}

func localSections(r *properties.Result) []document.Section {
	section := document.Section{
		Title:   localTitle,
		Tagline: "what they decide, as none of them sees the outcome",
		Notes:   []string{localNote},
	}
	if r.Local != nil && isMeasured(r.Local.Misled) {
		section.Tables = append(section.Tables, honestLocalTable(r))
	}
	if t := attackLocalTable(r); len(t.Rows) > 0 {
		section.Tables = append(section.Tables, t)
		section.Notes = append(section.Notes, convincedNote)
	}
	if len(section.Tables) == 0 {
		return nil
	}
	return []document.Section{section}
}

func honestLocalTable(r *properties.Result) document.Table {
	t := document.Table{Head: []string{"with no cheat", probabilityHead(r)}, Keys: 1, TraceHead: "an example"}
	add := func(name string, p properties.Probability, trace string) {
		cells := []string{name, rate(p) + boundedMark(p) + sampledMark(r.Mode, p.Trials)}
		t.Rows = append(t.Rows, document.Row{Cells: cells, Trace: trace})
	}
	add("misled", r.Local.Misled, "")
	add("disagreement: "+twoLeaders(r.Config), r.Local.Disagreement, witnessOf(r, properties.Disagreement, ""))
	if p := stoppedWinner(r.Local); isMeasured(p) {
		add("the winner has crashed", p, "")
	}
	return t
}

func attackLocalTable(r *properties.Result) document.Table {
	t := document.Table{Head: []string{"strategy", "convinced", "misled", "disagreement"}, Keys: 1}
	for _, a := range r.Attacks {
		if a.Local == nil || !isMeasured(a.Local.Misled) {
			continue
		}
		name := a.Strategy + sampledMark(r.Mode, a.Local.Misled.Trials)
		cells := []string{name, mean(a.Local.Convinced), rate(a.Local.Misled), rate(a.Local.Disagreement)}
		row := document.Row{Cells: cells}
		if convincesMost(sweep.AttackOf(a)) {
			row.Tone = document.Doubt
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// mean has its interval, unless it is exact.
func mean(m *properties.Mean) string {
	switch {
	case m == nil:
		return "-"
	case m.Trials == 0:
		return properties.Between(m.Low, m.High).String()
	}
	return fmt.Sprintf("%.4g %s", m.Value, words.Interval(m.Low, m.High))
}

// hasSampledLocal is true if what single agents do under some cheat was sampled.
func hasSampledLocal(r *properties.Result) bool {
	return slices.ContainsFunc(r.Attacks, func(a properties.Attack) bool { return orZero(a.Local).Misled.Trials > 0 })
}
