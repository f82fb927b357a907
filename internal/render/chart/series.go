package chart

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// Above this many points, a series is drawn finely.
const crowded = 60

// plotters returns the layers of a series, and the one that stands for it in the legend.
func (s Series) plotters(look int) ([]plot.Plotter, plot.Thumbnailer, error) {
	if s.Style.isMeasured() {
		return s.measurements(hues[look%len(hues)], shapes[look%len(shapes)])
	}
	style := s.Style.referenceLine()
	if s.Style.isCurve() && len(s.Points) == 1 {
		plus := draw.GlyphStyle{Color: style.Color, Radius: 5, Shape: draw.PlusGlyph{}}
		dot := &plotter.Scatter{XYs: s.positions(), GlyphStyle: plus}
		return []plot.Plotter{dot}, dot, nil
	}
	line := &plotter.Line{LineStyle: style}
	if s.Style.isCurve() {
		line.XYs = s.positions()
	} else {
		line.XYs = s.levels()
	}
	return []plot.Plotter{line}, line, nil
}

// referenceLine is how a series that is not measured is stroked.
func (s Style) referenceLine() draw.LineStyle {
	switch s {
	case FaintLevel:
		return stroke(grey, 1.3, 4, 3)
	case Limit:
		return stroke(red, 1.6, 6, 3)
	default:
		return stroke(ink, 1.3)
	}
}

func (s Series) positions() plotter.XYs {
	var positions plotter.XYs
	for _, p := range s.Points {
		positions = append(positions, plotter.XY{X: p.X, Y: p.Y})
	}
	return positions
}

// levels returns a path that runs level for one unit of x around each point.
func (s Series) levels() plotter.XYs {
	var path plotter.XYs
	for _, p := range s.Points {
		path = append(path, plotter.XY{X: p.X - 0.5, Y: p.Y}, plotter.XY{X: p.X + 0.5, Y: p.Y})
	}
	return path
}

// measurements is [Series.plotters] for a series of dots with intervals.
func (s Series) measurements(hue color.RGBA, shape draw.GlyphDrawer) ([]plot.Plotter, plot.Thumbnailer, error) {
	bars, err := s.intervalBars(hue)
	if err != nil {
		return nil, nil, err
	}
	dots := s.dots(hue, shape)
	layers := []plot.Plotter{bars, dots}
	if s.Style != Joined {
		return layers, dots, nil
	}
	for i := 1; i < len(s.Points); i++ {
		if s.Points[i-1].Bound || s.Points[i].Bound {
			continue // a line through a bound would pass it off as an estimate
		}
		layers = append(layers, &plotter.Line{XYs: dots.XYs[i-1 : i+1], LineStyle: stroke(hue, 1)})
	}
	return layers, dots, nil
}

func (s Series) intervalBars(hue color.RGBA) (*plotter.YErrorBars, error) {
	var intervals struct {
		plotter.XYs
		plotter.YErrors
	}
	for _, p := range s.Points {
		if p.hasInterval() {
			intervals.XYs = append(intervals.XYs, plotter.XY{X: p.X, Y: p.Y})
			intervals.YErrors = append(intervals.YErrors, struct{ Low, High float64 }{p.Y - p.Low, p.High - p.Y})
		}
	}
	bars, err := plotter.NewYErrorBars(intervals)
	if err != nil {
		return nil, err
	}
	if len(s.Points) > crowded {
		translucent := color.NRGBA{R: hue.R, G: hue.G, B: hue.B, A: 0x38}
		bars.LineStyle = stroke(translucent, 0.5)
		bars.CapWidth = 0
	} else {
		bars.LineStyle = stroke(hue, 1)
		bars.CapWidth = 6
	}
	return bars, nil
}

func (s Series) dots(hue color.RGBA, shape draw.GlyphDrawer) *plotter.Scatter {
	inLegend := draw.GlyphStyle{Color: hue, Radius: 3.2, Shape: shape}
	estimate := inLegend
	bound := draw.GlyphStyle{Color: hue, Shape: boundGlyph{}}
	if len(s.Points) > crowded {
		estimate.Radius = 1
		bound.Color = grey // too small to tell by its shape
	}
	bound.Radius = estimate.Radius * 1.4

	styleOf := func(i int) draw.GlyphStyle {
		if s.Points[i].Bound {
			return bound
		}
		return estimate
	}
	return &plotter.Scatter{XYs: s.positions(), GlyphStyle: inLegend, GlyphStyleFunc: styleOf}
}
