package plan

import (
	"fmt"
	"math"

	"github.com/fairgossip/fairgossip/internal/words"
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
	return Bounds{words.Down(b.Low, digits), words.Up(b.High, digits)}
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
