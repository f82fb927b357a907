package render

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/search"
)

// Found is what a search says beside its result.
type Found struct {
	Steps   []string // the strategy, in plain sentences
	Effort  string   // what the search spent
	Notes   []string
	Saved   string // the strategy's file, if any
	Command string // runs that file
}

// Search tells the fresh trials of a search. Their first attack is the strategy found.
func Search(r *properties.Result, found Found) *document.Document {
	d := &document.Document{Kind: "Search", Title: terms.Instance(r.Config), Lead: append(setting(r), found.Effort, terms.Primer), Traces: traces(r)}
	named, c := *r, orZero(r.BestCheat)
	if len(r.Attacks) > 0 && c.Strategy == r.Attacks[0].Strategy {
		c.Strategy, named.BestCheat = "the strategy found", &c
	}
	d.Sections = []document.Section{strategyFound(r, found), freshTrials(r, found)}
	if r.BestCheat != nil {
		d.Sections = append(d.Sections, cheatSection(&named))
	}
	switch d.Tone = document.ToneOf(c.Verdict); c.Verdict {
	case properties.Exposed:
		d.Summary = "The instance is " + exposure(c, r.Mode) + "."
	case properties.Safe:
		d.Summary = "The ceiling shows that the instance is safe: no cheat wins over " + words.Percent(words.Up(orZero(c.Ceiling), 3), 3) + "."
	default:
		d.Summary, d.Tone = "The best cheat is open: none was shown to pay, but one may exist.", document.Doubt
	}
	for _, p := range r.Properties {
		if p.Verdict == properties.Violated && p.Name != properties.Equilibrium {
			d.Caveats, d.Tone = append(d.Caveats, fmt.Sprintf("These trials violate %s: %s.", p.Name, p.Detail)), document.Bad
		}
	}
	if failsOften(r.Outcomes) {
		d.Caveats, d.Tone = append(d.Caveats, "With no coalition, "+failures(*r.Outcomes)+"."), max(d.Tone, document.Doubt)
	}
	return d
}

func strategyFound(r *properties.Result, found Found) document.Section {
	out := document.Section{Title: "The strategy found", Tables: []document.Table{numbered(found.Steps)}}
	if found.Saved != "" {
		out.Notes = []string{"It is saved in " + found.Saved + "."}
	}
	if found.Command != "" {
		out.Commands = []document.Command{{Label: "run it", Line: found.Command}}
	}
	for _, w := range r.Witnesses {
		if w.Risk == properties.Stolen {
			out.Commands = append(out.Commands, document.Watch(w.Trace))
		}
	}
	return out
}

func freshTrials(r *properties.Result, found Found) document.Section {
	t, c := document.Table{Head: []string{"", "wins", "fails"}, Keys: 1}, orZero(r.BestCheat)
	if len(r.Attacks) > 0 {
		t.Add("the strategy found", rate(r.Attacks[0].CoalitionWins), r.Attacks[0].Outcomes.Failure.String())
	}
	if len(r.Attacks) > 1 {
		a := slices.MaxFunc(r.Attacks[1:], byWins)
		t.Add("the catalogue's best, "+a.Strategy, rate(a.CoalitionWins), a.Outcomes.Failure.String())
	}
	t.Add("fair share", fmt.Sprintf("%.4g", c.Share), "")
	if c.Ceiling != nil {
		t.Add("ceiling", ceilingText(*c.Ceiling, c.Share), "")
	}
	return document.Section{
		Title: "On fresh trials", Intro: []string{covered(r)}, Tables: []document.Table{t}, Notes: found.Notes,
		Charts: func(context.Context) []chart.Chart { return []chart.Chart{cheatsChart(r)} },
	}
}

// programs tells the strategies that a check read from files.
func programs(r *properties.Result) (all []document.Section) {
	for _, text := range r.Programs {
		if s, err := search.Parse([]byte(text)); err == nil {
			all = append(all, document.Section{Title: "The strategy " + s.Name(), Tables: []document.Table{numbered(strings.Split(fmt.Sprint(s), "\n"))}})
		}
	}
	return all
}

func numbered(steps []string) (t document.Table) {
	for i, step := range steps {
		t.Add(fmt.Sprint(i+1, "."), step)
	}
	return t
}
