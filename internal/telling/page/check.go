package page

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/base/words"
	"github.com/fairgossip/fairgossip/internal/telling/render"
	"github.com/fairgossip/fairgossip/internal/telling/story"
	"github.com/fairgossip/fairgossip/properties"
)

// Check returns the page of a result, with a viewer for the traces that it names.
func Check(ctx context.Context, r *properties.Result) ([]byte, error) {
	d := document{
		Kind: "Check", Title: words.Instance(r.Config), Verdict: r.Verdict(), Summary: render.Summary(r),
		Lead: []string{words.Parameters(r.Config) + ".", render.Covered(r)},
	}
	shelf := loadTraces(ctx, r)
	d.Traces, d.Sections = shelf.traces, []section{verdicts(r, shelf)}
	if r.Outcomes != nil {
		charts, err := chartSection(checkCharts(ctx, r))
		if err != nil {
			return nil, err
		}
		d.Sections = slices.Concat(d.Sections, []section{risks(r, shelf)}, charts, attacks(r))
	}
	if c := r.Costs; c != nil {
		d.Sections = append(d.Sections, section{Title: "Costs", Intro: "Over " + words.Count(c.Executions, "execution") + " with no coalition: " + render.Costs(c) + "."})
	}
	return d.html()
}

// shelf is the traces of a page.
type shelf struct {
	traces  []*trace
	places  map[string]int // by path, from 1
	missing []string       // why a trace is not shown
}

func newShelf() *shelf { return &shelf{places: map[string]int{}} }

// loadTraces puts the gravest first: violations, then accepted forgeries, splits and failures.
func loadTraces(ctx context.Context, r *properties.Result) *shelf {
	s := newShelf()
	for _, p := range r.Properties {
		s.load(ctx, "Violation of "+string(p.Name), p.Trace)
	}
	for _, risk := range []properties.Name{properties.ForgeryAccepted, properties.Split, properties.Failure} {
		for _, w := range r.Witnesses {
			if w.Risk == risk {
				s.load(ctx, "Risk: "+riskName(w.Risk, w.Strategy), w.Trace)
			}
		}
	}
	return s
}

// load notes a trace that cannot be shown, since the verdicts stand without it.
func (s *shelf) load(ctx context.Context, name, path string) {
	if path == "" || s.places[path] > 0 {
		return
	}
	told, err := replay(ctx, path)
	if err != nil {
		s.missing = append(s.missing, fmt.Sprintf("The trace %s is not shown: %v.", path, err))
		return
	}
	s.traces = append(s.traces, traceOf(told, name, path))
	s.places[path] = len(s.traces)
}

func replay(ctx context.Context, path string) (*story.Story, error) {
	t, err := counterexamples.Load(path)
	if err != nil {
		return nil, err
	}
	if err := Fits(t.Config); err != nil {
		return nil, err
	}
	return story.Replay(ctx, t)
}

func verdicts(r *properties.Result, s *shelf) section {
	out := section{Title: "Verdicts", Notes: []string{words.Footnotes[0]}}
	for _, p := range r.Properties {
		out.Verdicts = append(out.Verdicts, verdictRow{string(p.Name), string(p.Verdict), words.Meaning(p.Name), p.Detail, p.Command, s.places[p.Trace]})
	}
	if r.Good != nil {
		out.Notes[0] += " (" + render.Rate(*r.Good) + ")"
	}
	if r.Config.Coalition > 0 {
		out.Notes = append(out.Notes, words.Footnotes[1])
	}
	out.Notes = append(out.Notes, s.missing...)
	return out
}

func riskName(name properties.Name, strategy string) string {
	if strategy != "" {
		return "forgery by " + strategy
	}
	return string(name)
}

func risks(r *properties.Result, s *shelf) section {
	t := table{Head: []string{"risk", "meaning", "probability"}}
	if r.Sampling != nil {
		t.Head[2] = "rate [95% interval]"
	}
	for _, risk := range r.Risks {
		line := row{Cells: []string{riskName(risk.Name, risk.Strategy), words.Meaning(risk.Name), render.Rate(risk.Probability)}, Alarm: risk.TooHigh}
		if risk.TooHigh {
			line.Cells[2] += fmt.Sprintf(", above the limit of %g", *r.MaxRisk)
		}
		for _, w := range r.Witnesses {
			if w.Risk == risk.Name && w.Strategy == risk.Strategy {
				line.Trace = s.places[w.Trace]
			}
		}
		t.Rows = append(t.Rows, line)
	}
	return section{Title: "Risks", Intro: "These are not violations: the protocol only promises that they are rare.", Tables: []table{t}}
}

func attacks(r *properties.Result) []section {
	if len(r.Attacks) == 0 {
		return nil
	}
	t := tableOf("", render.AttackRows(r))
	for i, a := range r.Attacks {
		t.Rows[i].Alarm = a.Gain.Pays
	}
	out := section{
		Title: "Cheats", Tables: []table{t}, Notes: render.AttackNotes(r),
		Intro: fmt.Sprintf("By a coalition of %s, whose fair share of wins is %.4g.", words.Commas(r.Config.Coalition), r.Attacks[0].FairShare),
	}
	if rows := render.EventRows(r); rows != nil {
		out.Tables = append(out.Tables, tableOf("How often the events of Definition 5 held", rows))
	}
	return []section{out}
}

// clip shortens a name for an axis.
func clip(name string) string {
	const most = 14
	if runes := []rune(words.Safe(name)); len(runes) > most {
		return strings.TrimSpace(string(runes[:most-1])) + "…"
	}
	return words.Safe(name)
}
