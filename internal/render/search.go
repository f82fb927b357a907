package render

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/terms"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/search"
)

// Found is what a search says beside its result.
type Found struct {
	Steps    []string // the strategy, in plain sentences
	Effort   string   // what the search spent
	CutShort string   // says so, if fewer trials were run than were asked for
	Notes    []string // for the full text only
	Saved    string   // the strategy's file, if any
	Command  string   // runs that file
	Unsaved  []string // the lines of that file, if it could not be written
}

const (
	foundName = "the strategy found"
	notSaved  = "It could not be saved. These are the lines of its file:"
)

// Search returns the document of a search. The result is of fresh trials, whose first attack is the strategy found.
func Search(r *properties.Result, found Found) *document.Document {
	named := withFoundNamed(r)
	d := &document.Document{
		Kind:       "Search",
		Title:      terms.Instance(r.Config),
		Screen:     searchScreen(named, found),
		Lead:       lead(r, joinSentences(found.Effort, found.CutShort)),
		Sections:   []document.Section{foundSection(r, found), freshTrialsSection(r, found)},
		Conclusion: concludeSearch(named),
		Traces:     traces(r),
	}
	if found.CutShort != "" {
		d.AddCaveat(document.Doubt, found.CutShort)
	}
	if r.BestCheat != nil {
		d.Sections = append(d.Sections, cheatSection(named, cheatFinding(named)))
	}
	d.Sections = append(d.Sections, localSections(named)...)
	return d
}

// withFoundNamed returns a copy of r in which the strategy found is called so, and not by its hash.
func withFoundNamed(r *properties.Result) *properties.Result {
	if len(r.Attacks) == 0 {
		return r
	}
	named := *r
	named.Attacks = slices.Clone(r.Attacks)
	named.Attacks[0].Strategy = foundName
	if r.BestCheat != nil {
		rename := strings.NewReplacer(r.Attacks[0].Strategy, foundName)
		best := *r.BestCheat
		best.Strategy = rename.Replace(best.Strategy)
		best.Detail = rename.Replace(best.Detail)
		named.BestCheat = &best
	}
	return &named
}

func concludeSearch(r *properties.Result) document.Conclusion {
	best := orZero(r.BestCheat)
	c := document.Conclusion{Tone: document.ToneOf(best.Verdict)}
	switch {
	case best.Verdict == properties.Exposed:
		c.Summary = "The instance is " + exposedClause(best, false) + "."
	case isSafe(&best):
		c.Summary = "The ceiling shows that the instance is safe: no cheat wins over " +
			percentUp(*best.Ceiling, winDigits) + "."
	default:
		c.Summary = "The best cheat is open: none was shown to " + beatTheShare(best) + ", but one may exist."
		c.Tone = document.Doubt
	}
	if gain := gainNote(&best); gain != "" {
		c.Append(document.Doubt, gain)
	}
	for _, p := range violationsMet(r) {
		c.AddCaveat(document.Bad, fmt.Sprintf("These trials violate %s: %s.", p.Name, p.Detail))
	}
	if failsOften(r.Outcomes) {
		c.AddCaveat(document.Doubt, "With no coalition, "+failureClause(*r.Outcomes)+".")
	}
	return c
}

// violationsMet leaves out equilibrium, as the best cheat is a search's verdict on cheating.
func violationsMet(r *properties.Result) []properties.Property {
	return lists.Filter(r.Properties, func(p properties.Property) bool {
		return p.Verdict == properties.Violated && p.Name != properties.Equilibrium
	})
}

func foundSection(r *properties.Result, found Found) document.Section {
	section := document.Section{Title: capitalise(foundName), Tables: []document.Table{numbered(found.Steps)}}
	if found.Saved != "" {
		section.Notes = []string{"It is saved in " + found.Saved + "."}
	}
	if len(found.Unsaved) > 0 {
		section.Notes = append([]string{notSaved}, found.Unsaved...)
	}
	if found.Command != "" {
		section.Commands = []document.Command{runCommand(found)}
	}
	if path := stolenTrace(r); path != "" {
		section.Commands = append(section.Commands, document.Watch(path))
	}
	return section
}

func runCommand(found Found) document.Command {
	return document.Command{Label: "run it", Line: found.Command}
}

// stolenTrace returns that of the strategy found, where another is the best cheat, or "".
func stolenTrace(r *properties.Result) string {
	for _, w := range r.Witnesses {
		if w.Risk == properties.Stolen {
			return w.Trace
		}
	}
	return ""
}

func freshTrialsSection(r *properties.Result, found Found) document.Section {
	t := document.Table{Head: []string{"", "wins", "fails"}, Keys: 1}
	addAttack := func(name string, a properties.Attack) {
		t.Add(name, rate(a.CoalitionWins), a.Outcomes.Failure.String())
	}
	if len(r.Attacks) > 0 {
		addAttack(foundName, r.Attacks[0])
	}
	if len(r.Attacks) > 1 {
		known := slices.MaxFunc(r.Attacks[1:], func(a, b properties.Attack) int {
			return cmp.Compare(a.CoalitionWins.Value, b.CoalitionWins.Value)
		})
		addAttack("the catalogue's best, "+known.Strategy, known)
	}
	best := orZero(r.BestCheat)
	t.Add("fair share", fmt.Sprintf("%.4g", best.Share), "")
	if best.Ceiling != nil {
		t.Add("ceiling", ceilingText(*best.Ceiling, best.Share), "")
	}
	return document.Section{
		Title:  "On fresh trials",
		Intro:  []string{coverage(r)},
		Tables: []document.Table{t},
		Notes:  found.Notes,
		Charts: func(context.Context) []chart.Chart { return []chart.Chart{cheatsTriedChart(r)} },
	}
}

// programSections describe the strategies that a check read from files.
func programSections(r *properties.Result) []document.Section {
	var all []document.Section
	for _, text := range r.Programs {
		s, err := search.Parse([]byte(text))
		if err != nil {
			continue // a strategy of the user's own, in another format
		}
		steps := numbered(strings.Split(fmt.Sprint(s), "\n"))
		all = append(all, document.Section{Title: "The strategy " + s.Name(), Tables: []document.Table{steps}})
	}
	return all
}

func numbered(steps []string) document.Table {
	var t document.Table
	for i, step := range steps {
		t.Add(fmt.Sprint(i+1, "."), step)
	}
	return t
}
