package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"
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
		scaleByLogarithms(&p.Y)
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
	room := inside.Size().Y - margin
	style.Font.Size *= min(1, room/max(style.Width(c.Y), 1))
	style.Rotation = math.Pi / 2
	canvas.FillText(style, vg.Point{X: margin / 3, Y: inside.Center().Y + margin/2}, c.Y)
	return inside
}

// maxGaps is the most gaps between the ticks of an axis.
const maxGaps = 7

// scaleByLogarithms makes an axis logarithmic. It ends on round values near the data.
func scaleByLogarithms(axis *plot.Axis) {
	const (
		evenRatio  = 4   // up to this ratio of the ends, evenly spaced values still look so
		thirdRatio = 100 // and up to this one, there is room for three ticks in a decade
	)
	var ticks plot.ConstantTicks
	switch ratio := axis.Max / axis.Min; {
	case ratio <= evenRatio:
		ticks = evenTicks(axis.Min, axis.Max)
	case ratio <= thirdRatio:
		ticks = oneTwoFiveTicks(axis.Min, axis.Max)
	default:
		ticks = decadeTicks(axis.Min, axis.Max)
	}
	low := min(ticks[0].Value, axis.Min)
	high := max(ticks[len(ticks)-1].Value, axis.Max)
	// The margins keep the ends clear of rounding, which would drop their ticks.
	margin := math.Pow(high/low, 0.01)
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = ticks
	axis.Min = low / margin
	axis.Max = high * margin
}

// evenTicks are multiples of a round step. They reach from low to high, or just beyond.
func evenTicks(low, high float64) []plot.Tick {
	const leastSpan = 0.02 // of high, so that a flat series has a scale too
	low = min(low, high*(1-leastSpan))
	step := roundStep((high - low) / (maxGaps - 1))
	var ticks []plot.Tick
	for i := math.Floor(low / step); i <= math.Ceil(high/step); i++ {
		ticks = append(ticks, logTick(i*step))
	}
	return ticks
}

// oneTwoFiveTicks are 1, 2 and 5 times the powers of ten. They reach from low to high, or just beyond.
func oneTwoFiveTicks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); ; power++ {
		for _, multiple := range []float64{1, 2, 5} {
			value := multiple * math.Pow10(power)
			if value <= low {
				ticks = nil
			}
			ticks = append(ticks, logTick(value))
			if value >= high {
				return ticks
			}
		}
	}
}

// decadeTicks are powers of ten, in rising order. The highest is at or above high.
func decadeTicks(low, high float64) []plot.Tick {
	top := int(math.Ceil(math.Log10(high)))
	bottom := int(math.Floor(math.Log10(low)))
	var ticks []plot.Tick
	for power := top; power >= bottom; power -= divideUp(top-bottom, maxGaps) {
		ticks = append(ticks, logTick(math.Pow10(power)))
	}
	slices.Reverse(ticks)
	return ticks
}

// logTick is written out from 0.001 to below 100000, and otherwise as in 2e-5.
func logTick(value float64) plot.Tick {
	mantissa, exponent, _ := strings.Cut(fmt.Sprintf("%.4e", value), "e")
	power, _ := strconv.Atoi(exponent)
	if power >= -3 && power <= 4 {
		return numberTick(value)
	}
	mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	return plot.Tick{Value: value, Label: fmt.Sprint(mantissa, "e", power)}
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
