package chart

import (
	"html/template"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The size of a chart. It is small, so that the text is still legible when it is scaled to a phone.
const width, height vg.Length = 440, 290

// draw fills in the picture and the legend of a figure. It leaves them empty if no point can be shown.
func (c Chart) draw(f *Figure) error {
	var layers []plot.Plotter
	for i, s := range c.Series {
		s.Points = c.place(i)
		if len(s.Points) == 0 {
			continue
		}
		plotters, sample, err := s.plotters(c.look(i))
		if err != nil {
			return err
		}
		layers = append(layers, plotters...)
		f.Legend = append(f.Legend, legendEntry(s.Name, sample))
	}
	if layers == nil {
		return nil
	}
	if c.LogY && c.hasPoint(func(p Point) bool { return p.Bound }) {
		sample := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: grey, Radius: 4.5, Shape: boundGlyph{}}}
		name := "a certain upper bound"
		if c.hasPoint(func(p Point) bool { return p.Bound && !p.Certain }) {
			name = "never seen: a 95% upper bound"
		}
		f.Legend = append(f.Legend, legendEntry(name, sample))
	}

	grid := plotter.NewGrid()
	grid.Vertical.Color = nil
	grid.Horizontal.Color = faint
	p := plot.New()
	p.Add(grid)
	p.Add(layers...)
	c.setAxes(p)
	for _, mark := range c.Marks {
		if err := addMark(p, mark); err != nil {
			return err
		}
	}
	f.SVG = svg(width, height, func(canvas *draw.Canvas) {
		inside := c.drawTitles(*canvas, p.Y.Tick.Label)
		p.Draw(inside)
	})
	return nil
}

func legendEntry(name string, sample plot.Thumbnailer) LegendEntry {
	const sampleWidth, sampleHeight = 28, 14
	return LegendEntry{Name: name, SVG: svg(sampleWidth, sampleHeight, sample.Thumbnail)}
}

// addMark draws a dotted line over the whole height, with its name above it. The axes must be set.
func addMark(p *plot.Plot, mark Mark) error {
	bottom := plotter.XY{X: mark.X, Y: p.Y.Min}
	top := plotter.XY{X: mark.X, Y: p.Y.Max}
	label, err := plotter.NewLabels(plotter.XYLabels{XYs: plotter.XYs{top}, Labels: []string{mark.Name}})
	if err != nil {
		return err
	}
	label.TextStyle[0] = p.X.Tick.Label
	label.Offset.Y = 15
	line := &plotter.Line{XYs: plotter.XYs{bottom, top}, LineStyle: stroke(ink, 1, 1.5, 2.5)}
	p.Add(line, label)
	return nil
}

// place returns the points of the i-th series as they are drawn.
func (c Chart) place(i int) []Point {
	var points []Point
	for _, p := range c.Series[i].Points {
		if c.offScale(p) {
			continue
		}
		if p.Bound && !c.LogY {
			// A linear scale has room for the whole interval, from 0.
			p.Y = 0
			p.Low = 0
			p.Bound = false
		}
		for _, shift := range c.shifts(i) {
			moved := p
			moved.X *= math.Exp2(shift)
			points = append(points, moved)
		}
	}
	return points
}

// shifts returns how far, in doublings of x, each point of the i-th series is drawn from
// its place. Series that are set side by side share a band at each x, and each takes the
// middle of its part. Any later series is a reference, and runs level across the band.
func (c Chart) shifts(i int) []float64 {
	const band = 0.5
	switch {
	case c.Dodged < 2:
		return []float64{0}
	case i < c.Dodged:
		return []float64{band*(float64(i)+0.5)/float64(c.Dodged) - band/2}
	}
	return []float64{-band / 2, band / 2}
}

// svg returns an element for a page. The library escapes the text in it, and embeds no font.
func svg(w, h vg.Length, paint func(*draw.Canvas)) template.HTML {
	canvas := vgsvg.New(w, h)
	area := draw.New(canvas)
	paint(&area)
	var file strings.Builder
	_, _ = canvas.WriteTo(&file) // a Builder never fails
	_, element, _ := strings.Cut(file.String(), "<svg")
	return template.HTML("<svg" + element)
}
