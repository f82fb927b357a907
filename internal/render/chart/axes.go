package chart

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fairgossip/fairgossip/internal/words"
)

// setAxes sets the scales, once the data have set their ranges.
func (c Chart) setAxes(p *plot.Plot) {
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Color = grey
		axis.Tick.Color = grey
		axis.Tick.Length = 4
		axis.Tick.Label.Color = ink
		axis.Tick.Label.Font = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 12}
	}
	for _, mark := range c.Marks {
		p.X.Min = min(p.X.Min, mark.X)
		p.X.Max = max(p.X.Max, mark.X)
	}
	if c.LogY {
		scaleByDecades(&p.Y)
	} else {
		scaleFromZero(&p.Y)
	}
	switch {
	case c.Names != nil:
		scaleByNames(&p.X, c.Names)
	case c.LogX:
		scaleByRatios(&p.X, c.Xs())
	default:
		scaleByWholeNumbers(&p.X)
	}
}

// drawTitles labels the axes, and returns the area that is left. The library would
// leave a gap for its own labels on a log scale, where it misjudges their place.
func (c Chart) drawTitles(canvas draw.Canvas, style draw.TextStyle) draw.Canvas {
	const margin = 24
	inside := draw.Crop(canvas, margin, -10, margin, -6)
	style.XAlign = draw.XCenter
	style.YAlign = draw.YCenter
	style.Rotation = 0
	canvas.FillText(style, vg.Point{X: inside.Center().X + margin, Y: margin / 2}, c.X)
	style.Rotation = math.Pi / 2
	canvas.FillText(style, vg.Point{X: margin / 3, Y: inside.Center().Y + margin/2}, c.Y)
	return inside
}

// maxGaps is the most gaps between the ticks of an axis.
const maxGaps = 7

// scaleByDecades makes an axis logarithmic, with its ends rounded outwards to powers of ten.
func scaleByDecades(axis *plot.Axis) {
	high := int(math.Ceil(math.Log10(axis.Max)))
	low := min(int(math.Floor(math.Log10(axis.Min))), high-1)
	var ticks plot.ConstantTicks
	for power := high; power >= low; power -= divideUp(high-low, maxGaps) {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: powerOfTen(power)})
	}
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = ticks
	// The margins keep the ends clear of rounding, which would drop their ticks.
	axis.Min = math.Pow10(low) * 0.99
	axis.Max = math.Pow10(high) * 1.01
}

// powerOfTen is written out from 0.001 to 10000.
func powerOfTen(power int) string {
	if power >= -3 && power <= 4 {
		return fmt.Sprint(math.Pow10(power))
	}
	return fmt.Sprint("1e", power)
}

// scaleFromZero makes an axis linear, and include 0.
func scaleFromZero(axis *plot.Axis) {
	const headroom = 1.06
	axis.Min = min(0, axis.Min)
	axis.Max *= headroom
	if axis.Max == 0 {
		axis.Max = 1
	}
	axis.Tick.Marker = roundTicks(0)
}

func scaleByWholeNumbers(axis *plot.Axis) {
	axis.Min -= 0.5
	axis.Max += 0.5
	axis.Tick.Marker = roundTicks(1)
}

// scaleByRatios makes an axis logarithmic. It labels as many of the values,
// which are in order, as there is room for.
func scaleByRatios(axis *plot.Axis, values []float64) {
	const margin = 1.2
	var ticks plot.ConstantTicks
	for i := 0; i < len(values); i += divideUp(len(values), maxGaps+1) {
		ticks = append(ticks, numberTick(values[i]))
	}
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = ticks
	axis.Min /= margin
	axis.Max *= margin
}

// scaleByNames puts the names at 1, 2 and so on. It slants them if they would not fit.
func scaleByNames(axis *plot.Axis, names []string) {
	var ticks plot.ConstantTicks
	widest := 0
	for i, name := range names {
		label := clip(name)
		ticks = append(ticks, plot.Tick{Value: float64(i + 1), Label: label})
		widest = max(widest, utf8.RuneCountInString(label))
	}
	axis.Tick.Marker = ticks
	axis.Min = 0.5
	axis.Max = float64(len(names)) + 0.5

	const charactersAcross = 54
	if widest*len(names) > charactersAcross {
		axis.Tick.Label.Rotation = math.Pi / 4
		axis.Tick.Label.XAlign = draw.XRight
		axis.Tick.Label.YAlign = draw.YCenter
	}
}

// roundTicks are the multiples of a round step, which is at least finest.
func roundTicks(finest float64) plot.TickerFunc {
	return func(low, high float64) []plot.Tick {
		step := roundStep(max((high-low)/maxGaps, finest))
		first := math.Ceil(low / step)
		var ticks []plot.Tick
		for i := range maxGaps + 2 {
			if x := (first + float64(i)) * step; x <= high {
				ticks = append(ticks, numberTick(x))
			}
		}
		return ticks
	}
}

// roundStep rounds up to 1, 2 or 5 times a power of ten.
func roundStep(rough float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if multiple*unit >= rough {
			return multiple * unit
		}
	}
	return unit
}

func numberTick(x float64) plot.Tick {
	return plot.Tick{Value: x, Label: fmt.Sprintf("%.7g", x)}
}

// divideUp returns a/b, rounded up.
func divideUp(a, b int) int {
	return (a + b - 1) / b
}

// clip shortens a name for an axis.
func clip(name string) string {
	const most = 14
	if runes := []rune(words.Safe(name)); len(runes) > most {
		return strings.TrimSpace(string(runes[:most-1])) + "…"
	}
	return words.Safe(name)
}
