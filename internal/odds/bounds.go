package odds

import (
	"fmt"
	"math"

	"github.com/fairgossip/fairgossip/internal/words"
)

// Tiny stands in for any smaller chance in an upper bound, so that nothing underflows to 0.
const Tiny = 1e-300

// slack is a relative error that is above that of every closed form in this package.
const slack = 1e-11

// Bounds enclose a probability. High is 0 only for what cannot happen.
type Bounds struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Near encloses a positive probability that a closed form gave as p.
// It rounds outwards, to p·(1 ± slack).
func Near(p float64) Bounds {
	if p < Tiny {
		return Bounds{Low: 0, High: Tiny}
	}
	return Bounds{
		Low:  min(p, 1) * (1 - slack),
		High: min(p*(1+slack), 1),
	}
}

// Or bounds the chance of at least one of two independent events: b + (1 − b)·c.
// That rises with both, so each end comes from the like ends. It rounds outwards.
func (b Bounds) Or(c Bounds) Bounds {
	return Bounds{
		Low:  Near(b.Low + (1-b.Low)*c.Low).Low,
		High: Near(b.High + (1-b.High)*c.High).High,
	}
}

// Rounded rounds b outwards to some significant digits.
func (b Bounds) Rounded(digits int) Bounds {
	return Bounds{
		Low:  words.Down(b.Low, digits),
		High: words.Up(b.High, digits),
	}
}

// String gives six digits when the bounds settle them. Otherwise it gives a range, rounded outwards.
func (b Bounds) String() string {
	const (
		settled    = 1e-7 // a relative width that leaves six digits certain
		mostDigits = 7
	)
	width := b.High - b.Low
	switch {
	case b.High == 0:
		return "0"
	case b.Low > 0.999999:
		return "above 0.999999"
	case width < settled*b.Low:
		return fmt.Sprintf("%.6g", (b.Low+b.High)/2)
	case b.Low == 0:
		return fmt.Sprintf("at most %g", b.Rounded(2).High)
	}
	// Show the first digit in which the bounds differ, and two more.
	sharedDigits := int(-math.Log10(width / b.High))
	shown := b.Rounded(min(sharedDigits+3, mostDigits))
	return fmt.Sprintf("between %g and %g", shown.Low, shown.High)
}
