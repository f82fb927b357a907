package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	ink   = color.Gray{0x30}
	grey  = color.Gray{0x80}
	faint = color.Gray{0xe8}
	red   = color.RGBA{0xb3, 0x26, 0x1e, 0xff}
	// Series differ in shape as well, and no shape is a bound's triangle.
	hues = [...]color.RGBA{
		{0x1f, 0x5f, 0xb0, 0xff}, // blue
		{0xc2, 0x50, 0x00, 0xff}, // orange
		{0x00, 0x80, 0x60, 0xff}, // green
		{0xa0, 0x40, 0x90, 0xff}, // purple
		{0x80, 0x68, 0x00, 0xff}, // ochre
	}
	shapes = [...]draw.GlyphDrawer{
		draw.CircleGlyph{},
		draw.BoxGlyph{},
		polygon{{X: -1.3}, {Y: 1.3}, {X: 1.3}, {Y: -1.3}},                   // diamond
		polygon{{X: -1.2, Y: -0.8}, {Y: 1.3}, {X: 1.2, Y: -0.8}},            // triangle that points up
		polygon{{X: -1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}}, // hourglass
		polygon{{X: -1, Y: -1.2}, {X: 1.3}, {X: -1, Y: 1.2}},                // triangle that points right
	}
)

// look picks the hue and shape of the i-th series.
func (c Chart) look(i int) int {
	if known := slices.Index(c.Looks, c.Series[i].Name); known >= 0 {
		return known
	}
	return i
}

func stroke(c color.Color, width vg.Length, dashes ...vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width, Dashes: dashes}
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
	left := corner(-1, 0.6)
	right := corner(1, 0.6)
	tip := corner(0, -1)
	c.StrokeLines(stroke(s.Color, s.Radius/4), []vg.Point{left, right, tip, left})
}
