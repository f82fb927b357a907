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
	mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
	switch {
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0) || strings.ContainsAny(text, "xX_"):
		return 0, errors.New("use a finite number, such as 0.25 or 1e-6")
	case x == 0 && strings.ContainsAny(mantissa, "123456789"):
		return 0, errors.New("use 0, or a number of at least 1e-300")
	case x == 0:
		return 0, nil // never -0
	}
	return x, nil
}

// Share reads a decimal number, or a percentage such as 20%.
func Share(text string) (float64, error) {
	x, err := Float(Percent(text))
	if err != nil {
		err = fmt.Errorf("%w, or a percentage such as 20%%", err)
	}
	return x, err
}

// Percent rewrites the percentages in a text in decimal, so that 0.7% is 0.007 to the last digit.
func Percent(text string) string {
	// The two dots of a range are matched apart, as they are no decimal point.
	return regexp.MustCompile(`\.\.|\d*\.?\d+([eE][+-]?\d+)?\s*%`).ReplaceAllStringFunc(text, func(percentage string) string {
		x, err := Float(strings.TrimSuffix(percentage, "%"))
		if err != nil {
			return percentage
		}
		x, _ = new(big.Rat).Quo(words.Decimal(x), big.NewRat(100, 1)).Float64()
		return SpellFloat(x)
	})
}

// Ungroup drops the separators of 1,000,000 or 1_000_000, and leaves any other text as it is.
func Ungroup(text string) string {
	groups := strings.Split(strings.ReplaceAll(strings.TrimSpace(text), "_", ","), ",")
	for i, group := range groups {
		if strings.Trim(group, "0123456789") != "" || i > 0 && len(group) != 3 || i == 0 && (group == "" || len(group) > 3 || group[0] == '0') {
			return text
		}
	}
	return strings.Join(groups, "")
}

// Whole reads a whole number, also in the forms 1e6 and 1,000,000.
func Whole[T int | int64 | uint64 | model.Residue](text string) (T, error) {
	text = Ungroup(text)
	x, err := Float(text)
	if err == nil && x == 0 {
		return 0, nil
	}
	// Float has ruled out the exponents that would take long to expand.
	exact, ok := new(big.Rat), err == nil
	if ok {
		_, ok = exact.SetString(strings.TrimSpace(text))
	}
	if !ok || !exact.IsInt() {
		return 0, errors.New("use a whole number, such as 1000 or 1e6")
	}
	value := T(exact.Num().Uint64())
	if exact.Sign() < 0 {
		value = T(exact.Num().Int64())
	}
	if fmt.Sprint(value) != exact.Num().String() {
		return 0, errors.New("use a whole number that is not negative, and below 2^63")
	}
	return value, nil
}

// Colors reads name=count,name=count. A name may itself hold an equals sign.
func Colors(text string) ([]model.Group, error) {
	var groups []model.Group
	var items []string
	for item := range strings.SplitSeq(text, ",") {
		if last := len(items) - 1; last >= 0 && Ungroup("1,"+item) == "1"+item {
			items[last] += "," + item // as in red=1,000
		} else {
			items = append(items, item)
		}
	}
	for _, item := range items {
		i := strings.LastIndex(item, "=")
		count, err := Whole[int](item[i+1:])
		if i < 0 || err != nil {
			return nil, fmt.Errorf("%q is not name=count: write colours as in red=4,blue=2", item)
		}
		groups = append(groups, model.Group{Name: strings.TrimSpace(item[:i]), Count: count})
	}
	return groups, nil
}

// ColorList writes what Colors reads.
func ColorList(groups []model.Group) string {
	var items []string
	for _, g := range groups {
		items = append(items, fmt.Sprintf("%s=%d", g.Name, g.Count))
	}
	return strings.Join(items, ",")
}

// Checks reads a preset or a list of checks, joined by commas or plus signs, in any letter case.
func Checks(text string) (checks model.Checks, err error) {
	err = checks.UnmarshalText([]byte(strings.ToLower(strings.ReplaceAll(text, "+", ","))))
	return checks, err
}

// Shard is part Index, from 0, of Count.
type Shard struct{ Index, Count int }

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, errIndex := Whole[int](index)
	n, errCount := Whole[int](count)
	if errIndex != nil || errCount != nil || i < 0 || i >= n {
		return Shard{}, errors.New("use I/N with 0 ≤ I < N, such as 0/4")
	}
	return Shard{i, n}, nil
}

// SpellFloat writes what [Float] reads.
func SpellFloat(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// NonEmpty reads any text but none.
func NonEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("give it a value that is not empty")
	}
	return text, nil
}
