package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fairgossip/fairgossip/internal/words"
)

// axes sets the scales, once the data have set their ranges.
func (c Chart) axes(p *plot.Plot) {
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Tick.Label.Font = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 12}
		axis.Tick.Label.Color, axis.Color, axis.Tick.Color, axis.Tick.Length = ink, grey, grey, 4
	}
	for _, m := range c.Marks {
		p.X.Min, p.X.Max = min(p.X.Min, m.X), max(p.X.Max, m.X)
	}
	if c.LogY {
		decades(&p.Y)
	} else {
		p.Y.Min, p.Y.Max, p.Y.Tick.Marker = min(0, p.Y.Min), p.Y.Max*1.06, roundTicks(0)
		if p.Y.Max == 0 {
			p.Y.Max = 1
		}
	}
	switch {
	case c.Names != nil:
		nameTicks(&p.X, c.Names)
	case c.LogX:
		p.X.Min, p.X.Max, p.X.Scale, p.X.Tick.Marker = p.X.Min/1.2, p.X.Max*1.2, plot.LogScale{}, ticksAt(c.Xs())
	default:
		p.X.Min, p.X.Max, p.X.Tick.Marker = p.X.Min-0.5, p.X.Max+0.5, roundTicks(1)
	}
}

// titles labels the axes, and returns the area that is left. The library would
// leave a gap for its own labels on a log scale, where it misjudges their place.
func (c Chart) titles(canvas draw.Canvas, style draw.TextStyle) draw.Canvas {
	const margin = 24
	inside := draw.Crop(canvas, margin, -10, margin, -6)
	style.Rotation, style.XAlign, style.YAlign = 0, draw.XCenter, draw.YCenter
	canvas.FillText(style, vg.Point{X: inside.Center().X + margin, Y: margin / 2}, c.X)
	style.Rotation = math.Pi / 2
	canvas.FillText(style, vg.Point{X: margin / 3, Y: inside.Center().Y + margin/2}, c.Y)
	return inside
}

// decades makes an axis logarithmic, from one power of ten to another.
func decades(axis *plot.Axis) {
	low, high := int(math.Floor(math.Log10(axis.Min))), int(math.Ceil(math.Log10(axis.Max)))
	low = min(low, high-1)
	var ticks plot.ConstantTicks
	for power := high; power >= low; power -= (high - low + 6) / 7 {
		label := fmt.Sprint("1e", power)
		if power >= -3 && power <= 4 {
			label = fmt.Sprint(math.Pow10(power))
		}
		ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: label})
	}
	// The margins keep the ends clear of rounding, which would drop their ticks.
	axis.Min, axis.Max, axis.Scale, axis.Tick.Marker = math.Pow10(low)*0.99, math.Pow10(high)*1.01, plot.LogScale{}, ticks
}

// roundTicks are multiples of 1, 2 or 5 times a power of ten, at least finest apart.
func roundTicks(finest float64) plot.TickerFunc {
	return func(low, high float64) (ticks []plot.Tick) {
		rough := max((high-low)/7, finest)
		unit := math.Pow10(int(math.Floor(math.Log10(rough))))
		multiples := []float64{1, 2, 5, 10}
		step := unit * multiples[max(0, slices.IndexFunc(multiples, func(m float64) bool { return m*unit >= rough }))]
		for i := range 9 {
			if x := (math.Ceil(low/step) + float64(i)) * step; x <= high {
				ticks = append(ticks, plot.Tick{Value: x, Label: fmt.Sprintf("%.7g", x)})
			}
		}
		return ticks
	}
}

// ticksAt labels as many of the values, which are in order, as there is room for.
func ticksAt(values []float64) (ticks plot.ConstantTicks) {
	for i := 0; i < len(values); i += (len(values) + 7) / 8 {
		ticks = append(ticks, plot.Tick{Value: values[i], Label: fmt.Sprintf("%.7g", values[i])})
	}
	return ticks
}

func nameTicks(axis *plot.Axis, names []string) {
	var ticks plot.ConstantTicks
	widest := 0
	for i, name := range names {
		ticks = append(ticks, plot.Tick{Value: float64(i + 1), Label: clip(name)})
		widest = max(widest, len([]rune(clip(name))))
	}
	axis.Min, axis.Max, axis.Tick.Marker = 0.5, float64(len(names))+0.5, ticks
	const charactersAcross = 54
	if widest*len(names) > charactersAcross {
		label := &axis.Tick.Label
		label.Rotation, label.XAlign, label.YAlign = math.Pi/4, draw.XRight, draw.YCenter
	}
}

// clip shortens a name for an axis.
func clip(name string) string {
	const most = 14
	if runes := []rune(words.Safe(name)); len(runes) > most {
		return strings.TrimSpace(string(runes[:most-1])) + "…"
	}
	return words.Safe(name)
}
