// Package chart draws series of rates as SVG, with gonum/plot.
//
// Start at [Chart], which says what to draw, and [Chart.Figure], which draws it.
// draw.go puts the picture together from the layers of series.go, the scales of
// axes.go and the colours and shapes of looks.go.
package chart

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strings"
)

// Chart is what to draw.
type Chart struct {
	Title, Caption string
	X, Y           string // the labels of the axes
	LogX, LogY     bool
	Names          []string // of x = 1, 2 and so on, if x is not a number
	Dodged         int      // so many series are set side by side at each x, on a logarithmic x
	Bars           string   // what the bars are, if not 95% intervals
	Series         []Series
	Looks          []string // names of series that are to look the same on every chart
	Marks          []Mark
}

// Series is the points that share an entry in the legend.
type Series struct {
	Name   string
	Style  Style
	Points []Point
}

// Style is how a series is drawn.
type Style int

// The styles.
const (
	Dots       Style = iota // measured, with intervals
	Joined                  // the same, with a line through them
	Line                    // a reference curve
	Guide                   // a reference curve that says nothing on its own, such as the fair share
	Limit                   // a curve that nothing can pass
	Level                   // a reference for each x on its own
	FaintLevel              // a second one
)

func (s Style) isMeasured() bool { return s == Dots || s == Joined }
func (s Style) isCurve() bool    { return s == Line || s == Guide || s == Limit }

// Mark is a vertical line.
type Mark struct {
	Name string
	X    float64
}

// Point is a value with its interval.
type Point struct {
	X, Y, Low, High float64
	Bound           bool   // only an upper bound is known, as when no event was seen, and Y is that
	Certain         bool   // Low and High are bounds that hold for certain, and not an interval from samples
	At, Text        string // X and Y, for the table of figures
}

func (p Point) hasInterval() bool { return p.Low < p.High }

// Computed returns a point that has no interval.
func Computed(x float64, at string, y float64) Point {
	return Point{X: x, Y: y, Low: y, High: y, At: at, Text: fmt.Sprintf("%.4g", y)}
}

// Figure is a chart that has been drawn.
type Figure struct {
	Title, Caption string
	SVG            template.HTML
	Legend         []LegendEntry
	Rows           [][]string // a head, then one for each x, with a column for each series
}

// LegendEntry is the name of a series, and a sample of its look.
type LegendEntry struct {
	Name string
	SVG  template.HTML
}

// IsEmpty is true of a chart that would show nothing that one figure does not. To show
// something it needs two measured points, or a curve that is more than a guide.
func (c Chart) IsEmpty() bool {
	measured := 0
	for _, s := range c.Series {
		drawn := len(slices.DeleteFunc(slices.Clone(s.Points), c.offScale))
		switch {
		case s.Style.isMeasured():
			measured += drawn
		case drawn > 1 && (s.Style == Line || s.Style == Limit):
			return false
		}
	}
	return measured < 2
}

// Figure draws c.
func (c Chart) Figure() (Figure, error) {
	f := Figure{Title: c.Title, Rows: c.rows()}
	notes := []string{c.Caption}
	hasBar := func(p Point) bool { return p.hasInterval() || p.Bound && !c.LogY }
	hasSampledBar := func(p Point) bool { return hasBar(p) && !p.Certain }
	switch {
	case c.hasPoint(hasSampledBar):
		notes = append(notes, cmp.Or(c.Bars, "Bars are 95% intervals."))
	case c.hasPoint(hasBar):
		notes = append(notes, "Bars are bounds that are certain.")
	}
	if c.hasPoint(c.offScale) {
		notes = append(notes, "A value that is 0, or too small for the log scale, is only in the figures.")
	}
	f.Caption = strings.Join(notes, " ")
	err := c.draw(&f)
	return f, err
}

func (c Chart) hasPoint(test func(Point) bool) bool {
	return slices.ContainsFunc(c.Series, func(s Series) bool { return slices.ContainsFunc(s.Points, test) })
}

// offScale is true of a point that a logarithmic axis cannot show.
func (c Chart) offScale(p Point) bool {
	const lowest = 1e-300
	return c.LogY && p.Low < lowest
}

// Xs returns the values of x, in order.
func (c Chart) Xs() []float64 {
	var xs []float64
	for _, s := range c.Series {
		for _, p := range s.Points {
			xs = append(xs, p.X)
		}
	}
	slices.Sort(xs)
	return slices.Compact(xs)
}

// rows returns the table of figures: see [Figure.Rows].
func (c Chart) rows() [][]string {
	xs := c.Xs()
	head := []string{c.X}
	body := make([][]string, len(xs))
	for i := range body {
		body[i] = make([]string, 1+len(c.Series))
	}
	for column, s := range c.Series {
		head = append(head, s.Name)
		for _, p := range s.Points {
			i, _ := slices.BinarySearch(xs, p.X)
			body[i][0] = p.At
			body[i][1+column] = p.Text
		}
	}
	return append([][]string{head}, body...)
}
