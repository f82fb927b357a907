package page

import (
	"context"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/studies/sweep"
	"github.com/fairgossip/fairgossip/properties"
)

// So that the page of a large grid stays quick and readable.
const (
	mostTraces = 8
	mostCharts = 12 // of a kind
	mostSeries = 6  // of a chart
)

// Sweep returns the page of a sweep, with a viewer for its first violations.
func Sweep(ctx context.Context, r *sweep.Result) ([]byte, error) {
	d := document{Kind: "Sweep", Title: "A grid of checks", Lead: []string{r.Covered()}, Verdict: r.Verdict(), Summary: r.Summary()}
	shelf, t := newShelf(), tableOf("", r.Table())
	t.Head = slices.Insert(t.Head, 0, "cell")
	verdicts := section{Title: "Verdicts and risks", Notes: r.Notes()}
	for i, cell := range r.Rows {
		line := &t.Rows[i]
		line.Cells, line.Alarm = slices.Insert(line.Cells, 0, fmt.Sprint(cell.Index)), cell.Verdict == properties.Violated
		for _, p := range cell.Properties {
			if len(shelf.traces)+len(shelf.missing) < mostTraces {
				shelf.load(ctx, fmt.Sprintf("Cell %d: violation of %s", cell.Index, p.Name), p.Trace)
			}
			line.Trace = max(line.Trace, shelf.places[p.Trace])
		}
	}
	if i := slices.IndexFunc(t.Rows, func(line row) bool { return line.Alarm }); i >= 0 {
		verdicts.Notes = append(verdicts.Notes, "The first violation in full: "+r.Rows[i].Command)
	}
	verdicts.Tables, verdicts.Notes = []table{t}, append(verdicts.Notes, shelf.missing...)
	charts, left := sweepCharts(r.Rows)
	drawn, err := chartSection(charts)
	if err != nil {
		return nil, err
	}
	if left > 0 {
		verdicts.Notes = append(verdicts.Notes, fmt.Sprintf("Charts left out for want of room: %d. Sweep a smaller grid to see them.", left))
	}
	d.Sections, d.Traces = append([]section{verdicts}, drawn...), shelf.traces
	return d.html()
}
