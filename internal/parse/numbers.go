// Package parse reads the values of flags as people type them: numbers such as
// 1e6, 1,000 and 20%, the lists and ranges of a sweep, and names with slips in
// them. Each error says what to write instead. Start at [Whole] and [Share].
package parse

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Float reads a finite decimal number.
func Float(text string) (float64, error) {
	text = strings.TrimSpace(text)
	x, err := strconv.ParseFloat(text, 64)
	isDecimal := !strings.ContainsAny(text, "xX_")
	if err != nil || !isDecimal || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, errors.New("use a finite number, such as 0.25 or 1e-6")
	}
	if x != 0 {
		return x, nil
	}
	mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
	if strings.ContainsAny(mantissa, "123456789") {
		return 0, errors.New("use 0, or a number of at least 1e-300")
	}
	return 0, nil // never -0
}

// SpellFloat writes what [Float] reads.
func SpellFloat(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// Share reads a decimal number, or a percentage such as 20%.
func Share(text string) (float64, error) {
	x, err := Float(withoutPercentages(text))
	if err != nil {
		return 0, fmt.Errorf("%w, or a percentage such as 20%%", err)
	}
	return x, nil
}

// The two dots of a range are matched apart, as they are no decimal point.
var percentage = regexp.MustCompile(`\.\.|\d*\.?\d+([eE][+-]?\d+)?\s*%`)

// withoutPercentages rewrites them in decimal, so that 0.7% is 0.007 to the last digit.
func withoutPercentages(text string) string {
	return percentage.ReplaceAllStringFunc(text, func(match string) string {
		percent, err := Float(strings.TrimSuffix(match, "%"))
		if err != nil {
			return match
		}
		share, _ := new(big.Rat).Quo(words.Decimal(percent), big.NewRat(100, 1)).Float64()
		return SpellFloat(share)
	})
}

var thousands = regexp.MustCompile(`^[1-9]\d{0,2}([,_]\d{3})*$`)

// Ungroup drops the separators of 1,000,000 or 1_000_000, and leaves any other text as it is.
func Ungroup(text string) string {
	text = strings.TrimSpace(text)
	if !thousands.MatchString(text) {
		return text
	}
	return strings.NewReplacer(",", "", "_", "").Replace(text)
}

type integer interface {
	int | int64 | uint64 | model.Residue
}

var errNotWhole = errors.New("use a whole number, such as 1000 or 1e6")

// Whole reads a whole number, also in the forms 1e6 and 1,000,000.
func Whole[T integer](text string) (T, error) {
	text = Ungroup(text)
	// Float comes first, as it rules out the exponents that would take long to expand.
	rounded, err := Float(text)
	if err != nil {
		return 0, errNotWhole
	}
	if rounded == 0 {
		return 0, nil
	}
	exact, ok := new(big.Rat).SetString(text)
	if !ok || !exact.IsInt() {
		return 0, errNotWhole
	}
	value := T(exact.Num().Uint64())
	if exact.Sign() < 0 {
		value = T(exact.Num().Int64())
	}
	fits := fmt.Sprint(value) == exact.Num().String()
	if !fits {
		return 0, errors.New("use a whole number that is not negative, and below 2^63")
	}
	return value, nil
}

// Positive reads a whole number of at least 1.
func Positive[T integer](text string) (T, error) {
	x, err := Whole[T](text)
	if err == nil && x < 1 {
		return 0, errors.New("use at least 1")
	}
	return x, err
}
