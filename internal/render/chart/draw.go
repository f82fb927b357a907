package chart

import (
	"html/template"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Small, so that the text is still legible when a chart is scaled to a phone.
const width, height vg.Length = 440, 290

// Above this many points, a series is drawn finely.
const crowded = 60

var (
	ink   = color.Gray{0x30}
	grey  = color.Gray{0x80}
	faint = color.Gray{0xe8}
	alarm = color.RGBA{0xb3, 0x26, 0x1e, 0xff}
	// Series differ in shape as well, and no shape is a bound's triangle.
	hues = [...]color.RGBA{
		{0x1f, 0x5f, 0xb0, 0xff}, {0xc2, 0x50, 0x00, 0xff}, {0x00, 0x80, 0x60, 0xff}, {0xa0, 0x40, 0x90, 0xff}, {0x80, 0x68, 0x00, 0xff},
	}
	shapes = [...]draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{},
		polygon{{X: -1.3}, {Y: 1.3}, {X: 1.3}, {Y: -1.3}},
		polygon{{X: -1.2, Y: -0.8}, {Y: 1.3}, {X: 1.2, Y: -0.8}},
		polygon{{X: -1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}},
		polygon{{X: -1, Y: -1.2}, {X: 1.3}, {X: -1, Y: 1.2}},
	}
)

// draw fills in the picture and the legend of a figure.
func (c Chart) draw(f *Figure) error {
	p := plot.New()
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, faint
	p.Add(grid)
	var layers []plot.Plotter
	for i, s := range c.Series {
		if s.Points = c.place(i); len(s.Points) == 0 {
			continue
		}
		plotters, key, err := s.plotters(c.look(i))
		if err != nil {
			return err
		}
		layers = slices.Concat(layers, plotters)
		f.Legend = append(f.Legend, LegendEntry{s.Name, svg(28, 14, key.Thumbnail)})
	}
	if layers == nil {
		return nil
	}
	if c.LogY && c.has(func(p Point) bool { return p.Bound }) {
		key := plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: grey, Radius: 4.5, Shape: boundGlyph{}}}
		f.Legend = append(f.Legend, LegendEntry{"never seen: a 95% upper bound", svg(28, 14, key.Thumbnail)})
	}
	p.Add(layers...)
	c.axes(p)
	for _, m := range c.Marks {
		rule := &plotter.Line{XYs: plotter.XYs{{X: m.X, Y: p.Y.Min}, {X: m.X, Y: p.Y.Max}}, LineStyle: stroke(ink, 1, 1.5, 2.5)}
		label, err := plotter.NewLabels(plotter.XYLabels{XYs: rule.XYs[1:], Labels: []string{m.Name}})
		if err != nil {
			return err
		}
		label.TextStyle[0], label.Offset.Y = p.X.Tick.Label, 15
		p.Add(rule, label)
	}
	f.SVG = svg(width, height, func(canvas *draw.Canvas) { p.Draw(c.titles(*canvas, p.Y.Tick.Label)) })
	return nil
}

// look picks the hue and shape of the i-th series.
func (c Chart) look(i int) int {
	if known := slices.Index(c.Looks, c.Series[i].Name); known >= 0 {
		return known
	}
	return i
}

// place returns the points of the i-th series as they are drawn. If the chart sets series
// side by side, they share half a doubling at each x, and a reference runs level across it.
func (c Chart) place(i int) (points []Point) {
	for _, p := range c.Series[i].Points {
		shifts := []float64{0}
		switch {
		case c.offScale(p):
			continue
		case c.Dodged < 2:
		case i < c.Dodged:
			shifts[0] = 0.5*(float64(i)+0.5)/float64(c.Dodged) - 0.25
		default:
			shifts = []float64{-0.25, 0.25}
		}
		if p.Bound && !c.LogY {
			p.Y, p.Low, p.Bound = 0, 0, false // a linear scale has room for its whole interval
		}
		for _, shift := range shifts {
			moved := p
			moved.X *= math.Exp2(shift)
			points = append(points, moved)
		}
	}
	return points
}

func stroke(c color.Color, width vg.Length, dashes ...vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width, Dashes: dashes}
}

// plotters returns the layers of a series, and the one that stands for it in the legend.
func (s Series) plotters(look int) ([]plot.Plotter, plot.Thumbnailer, error) {
	if s.Style.isMeasured() {
		return s.measurements(hues[look%len(hues)], shapes[look%len(shapes)])
	}
	path, isCurve := &plotter.Line{LineStyle: stroke(ink, 1.3)}, s.Style == Line || s.Style == Limit
	switch s.Style {
	case FaintLevel:
		path.LineStyle = stroke(grey, 1.3, 4, 3)
	case Limit:
		path.LineStyle = stroke(alarm, 1.6, 6, 3)
	default:
	}
	if len(s.Points) == 1 && isCurve {
		dot := &plotter.Scatter{XYs: plotter.XYs{{X: s.Points[0].X, Y: s.Points[0].Y}}, GlyphStyle: draw.GlyphStyle{Color: path.Color, Radius: 5, Shape: draw.PlusGlyph{}}}
		return []plot.Plotter{dot}, dot, nil
	}
	for _, p := range s.Points {
		if isCurve {
			path.XYs = append(path.XYs, plotter.XY{X: p.X, Y: p.Y})
		} else {
			path.XYs = append(path.XYs, plotter.XY{X: p.X - 0.5, Y: p.Y}, plotter.XY{X: p.X + 0.5, Y: p.Y})
		}
	}
	return []plot.Plotter{path}, path, nil
}

func (s Series) measurements(hue color.RGBA, shape draw.GlyphDrawer) ([]plot.Plotter, plot.Thumbnailer, error) {
	var all plotter.XYs
	var sampled struct {
		plotter.XYs
		plotter.YErrors
	}
	for _, p := range s.Points {
		if all = append(all, plotter.XY{X: p.X, Y: p.Y}); p.Low < p.High {
			sampled.XYs = append(sampled.XYs, all[len(all)-1])
			sampled.YErrors = append(sampled.YErrors, struct{ Low, High float64 }{p.Y - p.Low, p.High - p.Y})
		}
	}
	bars, err := plotter.NewYErrorBars(sampled)
	if err != nil {
		return nil, nil, err
	}
	glyph := draw.GlyphStyle{Color: hue, Radius: 3.2, Shape: shape}
	bars.LineStyle, bars.CapWidth = stroke(hue, 1), 6
	boundHue := color.Color(hue)
	if len(all) > crowded {
		boundHue = grey // too small to tell by its shape
		glyph.Radius, bars.CapWidth, bars.LineStyle = 1, 0, stroke(color.NRGBA{hue.R, hue.G, hue.B, 0x38}, 0.5)
	}
	scatter := &plotter.Scatter{XYs: all, GlyphStyle: draw.GlyphStyle{Color: hue, Radius: 3.2, Shape: shape}}
	scatter.GlyphStyleFunc = func(i int) draw.GlyphStyle {
		if s.Points[i].Bound {
			return draw.GlyphStyle{Color: boundHue, Radius: glyph.Radius * 1.4, Shape: boundGlyph{}}
		}
		return glyph
	}
	layers := []plot.Plotter{bars, scatter}
	if s.Style == Joined {
		// A line through a bound would pass it off as an estimate.
		for i := 1; i < len(all); i++ {
			if !s.Points[i-1].Bound && !s.Points[i].Bound {
				layers = append(layers, &plotter.Line{XYs: all[i-1 : i+1], LineStyle: stroke(hue, 1)})
			}
		}
	}
	return layers, scatter, nil
}

// polygon is a filled shape, in units of its radius.
type polygon []vg.Point

func (p polygon) DrawGlyph(c *draw.Canvas, s draw.GlyphStyle, at vg.Point) {
	var outline vg.Path
	outline.Move(at.Add(p[0].Scale(s.Radius)))
	for _, corner := range p[1:] {
		outline.Line(at.Add(corner.Scale(s.Radius)))
	}
	outline.Close()
	c.Fill(outline)
}

// boundGlyph is an open triangle that points down, to where the true value lies.
type boundGlyph struct{}

func (boundGlyph) DrawGlyph(c *draw.Canvas, s draw.GlyphStyle, at vg.Point) {
	corner := func(x, y vg.Length) vg.Point { return at.Add(vg.Point{X: x * s.Radius, Y: y * s.Radius}) }
	left, right, tip := corner(-1, 0.6), corner(1, 0.6), corner(0, -1)
	c.StrokeLines(stroke(s.Color, s.Radius/4), []vg.Point{left, right, tip, left})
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
