package words

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Decimal reads a finite x as it was typed, so that 0.1 is a tenth.
func Decimal(x float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return exact
}

// Down rounds a lower bound to some significant digits, so that it stays true.
func Down(x float64, digits int) float64 { return outwards(x, digits, x < 0) }

// Up rounds an upper bound to some significant digits, so that it stays true.
func Up(x float64, digits int) float64 { return outwards(x, digits, x > 0) }

// outwards works on decimal digits, since dividing by a power of ten could cross a boundary.
func outwards(x float64, digits int, awayFromZero bool) float64 {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', -1, 64), "e")
	mantissa = strings.Replace(mantissa, ".", "", 1)
	finite := exponent != ""
	if !finite || len(mantissa) <= digits {
		return x
	}
	// These read what FormatFloat wrote, so they cannot fail.
	units, _ := strconv.ParseInt(mantissa[:digits], 10, 64)
	power, _ := strconv.Atoi(exponent)
	if awayFromZero {
		units++
	}
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", units, power-digits+1), 64)
	return math.Copysign(rounded, x)
}

// AtLeast writes a lower bound to some significant digits.
func AtLeast(x float64, digits int) string { return fmt.Sprint(Down(x, digits)) }

// AtMost writes an upper bound to some significant digits.
func AtMost(x float64, digits int) string { return fmt.Sprint(Up(x, digits)) }

// Interval rounds outwards, to enough digits to tell the ends apart.
func Interval(low, high float64) string {
	if !(high > low) {
		return fmt.Sprintf("[%s, %s]", AtLeast(low, 4), AtMost(high, 4))
	}
	// An end that is all but 0 must not draw out the digits of the other.
	const farApart = 1e6
	if max(math.Abs(low), math.Abs(high)) > farApart*min(math.Abs(low), math.Abs(high)) {
		low = Down(low, 3)
		high = Up(high, 3)
	}
	const maxDigits = 12
	lastPlace := magnitude(high-low) - 1 // the power of ten of the last digit
	if smallest := min(math.Abs(low), math.Abs(high)); smallest > 0 {
		lastPlace = min(lastPlace, magnitude(smallest)) // so that neither end becomes 0
	}
	digits := func(x float64) int { return max(1, min(maxDigits, magnitude(x)-lastPlace+1)) }
	return fmt.Sprintf("[%s, %s]", AtLeast(low, digits(low)), AtMost(high, digits(high)))
}

// magnitude is the power of ten of the first digit of x.
func magnitude(x float64) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return power
}

// PValue writes a p-value to two digits, and never as 0.
func PValue(p float64) string {
	if p < 1e-300 {
		return "below 1e-300"
	}
	return fmt.Sprintf("%.2g", p)
}

// Percent writes a probability to some digits, or more where those would pass it off as certain.
func Percent(p float64, digits int) string {
	const float64Digits = 17
	for ; ; digits++ {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*p, 'g', digits, 64), 64)
		falselyCertain := rounded == 100 && p < 1
		if !falselyCertain || digits >= float64Digits {
			return fmt.Sprint(rounded, "%")
		}
	}
}
