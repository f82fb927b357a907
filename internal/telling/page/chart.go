package page

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/telling/render"
	"github.com/fairgossip/fairgossip/properties"
)

// chart is what to draw. Without a point in its first series it is left out.
type chart struct {
	title, caption string
	x, y           string // the labels of the axes
	logX, logY     bool
	names          []string // of x = 1, 2 and so on, if x is not a number
	dodged         int      // so many series are set side by side at each x, on a logarithmic x
	bars           string   // what the bars are, if not 95% intervals
	series         []series
	looks          []string // names of series that are to look the same on every chart
	marks          []mark
}

type series struct {
	name   string
	style  style
	points []point
}

type style int

const (
	dots       style = iota // measured, with intervals
	joined                  // the same, with a line through them
	line                    // a reference curve
	level                   // a reference for each x on its own
	faintLevel              // a second one
)

func (s style) isMeasured() bool { return s == dots || s == joined }

// mark is a vertical line.
type mark struct {
	name string
	x    float64
}

type point struct {
	x, y, low, high float64
	bound           bool   // no event was seen, and y is the upper end of the interval
	at, text        string // x and y, for the table of figures
}

func measured(x float64, at string, p properties.Probability) point {
	if p.Exact == nil && p.Count == 0 {
		return point{x, p.High, p.High, p.High, true, at, p.String()}
	}
	return point{x, p.Value, p.Low, p.High, false, at, render.Rate(p)}
}

func computed(x float64, at string, y float64) point {
	return point{x, y, y, y, false, at, fmt.Sprintf("%.4g", y)}
}

// figure is a chart that has been drawn.
type figure struct {
	Title, Caption string
	SVG            template.HTML
	Legend         []legendEntry
	Table          table
}

type legendEntry struct {
	Name string
	SVG  template.HTML
}

// chartSection returns no section if there is nothing to draw.
func chartSection(charts []chart) ([]section, error) {
	out := section{Title: "Charts"}
	for _, c := range charts {
		if len(c.series) == 0 || len(c.series[0].points) == 0 {
			continue
		}
		f, err := c.figure()
		if err != nil {
			return nil, fmt.Errorf("cannot draw %q (%w): leave out -html", c.title, err)
		}
		out.Figures = append(out.Figures, f)
	}
	if out.Figures == nil {
		return nil, nil
	}
	return []section{out}, nil
}

func (c chart) figure() (figure, error) {
	f := figure{Title: c.title, Table: c.table()}
	notes := []string{c.caption}
	if c.has(func(p point) bool { return p.low < p.high }) {
		notes = append(notes, cmp.Or(c.bars, "Bars are 95% intervals."))
	}
	if c.has(c.offScale) {
		notes = append(notes, "A value that is 0, or too small for the log scale, is only in the figures.")
	}
	f.Caption = strings.Join(notes, " ")
	return f, c.draw(&f)
}

func (c chart) has(test func(point) bool) bool {
	return slices.ContainsFunc(c.series, func(s series) bool { return slices.ContainsFunc(s.points, test) })
}

func (c chart) offScale(p point) bool { return c.logY && p.low < 1e-300 }

// xs returns the values of x, in order.
func (c chart) xs() (xs []float64) {
	for _, s := range c.series {
		for _, p := range s.points {
			xs = append(xs, p.x)
		}
	}
	slices.Sort(xs)
	return slices.Compact(xs)
}

// table has a row for each x, and a column for each series.
func (c chart) table() table {
	t, xs := table{Head: []string{c.x}}, c.xs()
	for range xs {
		t.Rows = append(t.Rows, row{Cells: make([]string, 1+len(c.series))})
	}
	for column, s := range c.series {
		t.Head = append(t.Head, s.name)
		for _, p := range s.points {
			i, _ := slices.BinarySearch(xs, p.x)
			t.Rows[i].Cells[0], t.Rows[i].Cells[1+column] = p.at, p.text
		}
	}
	return t
}
