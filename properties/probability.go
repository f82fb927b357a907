package properties

import (
	"encoding/json"
	"math/big"
	"strconv"

	"github.com/fairgossip/fairgossip/internal/words"
)

// Probability is an exact fraction, a pair of certain bounds, or a sampled rate.
type Probability struct {
	Value   float64
	Exact   *big.Rat // nil unless it is exact
	Bounded bool     // it is certain to lie between Low and High, and Value is their middle

	Count, Trials int64
	// Low and High are the 95% Clopper-Pearson interval of a sampled rate, and Value if it is exact.
	Low, High float64
}

// Between returns a probability that is certain to lie from low to high.
func Between(low, high float64) Probability {
	return Probability{Value: low + (high-low)/2, Bounded: true, Low: low, High: high}
}

// Sampled reports whether p is neither exact nor bounded.
func (p Probability) Sampled() bool { return p.Exact == nil && !p.Bounded }

// Exactly returns r as a probability.
func Exactly(r *big.Rat) Probability {
	value, _ := r.Float64()
	return Probability{Value: value, Exact: r, Low: value, High: value}
}

// String gives four digits. It is "0" only for what cannot happen.
func (p Probability) String() string {
	switch {
	case p.Bounded:
		return p.bounds()
	case p.Exact == nil && p.Count == 0:
		return "below " + words.AtMost(p.High, 2)
	case p.Exact == nil:
		return fourDigits(p.Value, p.Count < p.Trials)
	case p.Value < tiny && p.Exact.Sign() > 0:
		return p.decimal(4)
	}
	return fourDigits(p.Value, !p.Exact.IsInt())
}

// bounds gives one number only if both bounds round to it.
func (p Probability) bounds() string {
	low := fourDigits(p.Low, p.Low < 1)
	switch {
	case low == fourDigits(p.High, p.High < 1):
		return low
	case p.Low == 0 && p.High == 1:
		return "0 to 1"
	case p.Low == 0:
		return "at most " + words.AtMost(p.High, 2)
	case p.High == 1:
		return "at least " + words.AtLeast(p.Low, 6)
	}
	return words.AtLeast(p.Low, 4) + " to " + words.AtMost(p.High, 4)
}

// fourDigits gives more where four would pass a probability off as certain.
func fourDigits(value float64, belowOne bool) string {
	for digits := 4; digits <= 12; digits++ {
		if text := strconv.FormatFloat(value, 'g', digits, 64); text != "1" || !belowOne {
			return text
		}
	}
	return "almost 1"
}

// Below tiny a float64 loses digits, and in the end reads 0.
const tiny = 1e-300

func (p Probability) decimal(digits int) string {
	return new(big.Float).SetPrec(64).SetRat(p.Exact).Text('g', digits)
}

type exactJSON struct {
	Value json.Number `json:"value"`
	Exact string      `json:"exact"`
}

type boundedJSON struct {
	Value float64 `json:"value"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

type sampledJSON struct {
	Value  float64 `json:"value"`
	Count  int64   `json:"count"`
	Trials int64   `json:"trials"`
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
}

// MarshalJSON writes the fields that apply.
func (p Probability) MarshalJSON() ([]byte, error) {
	if p.Bounded {
		return json.Marshal(boundedJSON{Value: p.Value, Low: p.Low, High: p.High})
	}
	if p.Exact == nil {
		return json.Marshal(sampledJSON{Value: p.Value, Count: p.Count, Trials: p.Trials, Low: p.Low, High: p.High})
	}
	value := strconv.FormatFloat(p.Value, 'g', -1, 64)
	if p.Value < tiny {
		value = p.decimal(17)
	}
	return json.Marshal(exactJSON{Value: json.Number(value), Exact: p.Exact.String()})
}

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Probability) UnmarshalJSON(data []byte) error {
	var read struct {
		boundedJSON
		Exact  *big.Rat `json:"exact"`
		Count  *int64   `json:"count"`
		Trials int64    `json:"trials"`
	}
	if err := json.Unmarshal(data, &read); err != nil {
		return err
	}
	switch {
	case read.Exact != nil:
		*p = Exactly(read.Exact)
	case read.Count != nil:
		*p = Probability{Value: read.Value, Count: *read.Count, Trials: read.Trials, Low: read.Low, High: read.High}
	default:
		*p = Probability{Value: read.Value, Bounded: true, Low: read.Low, High: read.High}
	}
	return nil
}
