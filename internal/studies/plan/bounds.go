package plan

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	// slack covers the floating-point error of every closed form here.
	slack = 1e-11
	// tiny stands in for whatever is smaller, so that nothing underflows to 0.
	tiny = 1e-300
	// reportedDigits drops the last bits, which differ between processors.
	reportedDigits = 10
)

// Bounds enclose a probability. High is 0 only for what cannot happen.
type Bounds struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// near encloses a positive probability that was computed as p.
func near(p float64) Bounds {
	if p < tiny {
		return Bounds{0, tiny}
	}
	return Bounds{min(p, 1) * (1 - slack), min(p*(1+slack), 1)}
}

// or bounds the chance of at least one of two independent events.
func (b Bounds) or(c Bounds) Bounds {
	return Bounds{near(b.Low + (1-b.Low)*c.Low).Low, near(b.High + (1-b.High)*c.High).High}
}

// rounded widens b to the given number of significant digits.
func (b Bounds) rounded(digits int) Bounds {
	low, _ := bracket(b.Low, digits)
	_, high := bracket(b.High, digits)
	return Bounds{low, high}
}

// bracket returns the numbers of so many significant digits on each side of x ≥ 0.
func bracket(x float64, digits int) (below, above float64) {
	// These conversions read what FormatFloat wrote, so they cannot fail.
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	mantissa = strings.Replace(mantissa, ".", "", 1)
	if len(mantissa) <= digits {
		return x, x
	}
	units, _ := strconv.ParseInt(mantissa[:digits], 10, 64)
	power, _ := strconv.Atoi(exponent)
	below, _ = strconv.ParseFloat(fmt.Sprintf("%de%d", units, power-digits+1), 64)
	above, _ = strconv.ParseFloat(fmt.Sprintf("%de%d", units+1, power-digits+1), 64)
	return below, above
}

// String gives six digits when the bounds settle them, and a range otherwise.
func (b Bounds) String() string {
	switch {
	case b.High == 0:
		return "0"
	case b.Low > 0.999999:
		return "above 0.999999"
	case b.High-b.Low < 1e-7*b.Low:
		return fmt.Sprintf("%.6g", (b.Low+b.High)/2)
	case b.Low == 0:
		return fmt.Sprintf("at most %g", b.rounded(2).High)
	}
	// Show two digits beyond those that the bounds share.
	shared := int(-math.Log10((b.High - b.Low) / b.High))
	b = b.rounded(min(shared+3, 7))
	return fmt.Sprintf("between %g and %g", b.Low, b.High)
}
