package parse

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// MaxCells limits a sweep, and so the values of any one list.
const MaxCells = 10_000

var errTooMany = fmt.Errorf("that is over %s values, the limit on cells: use a larger step", words.Commas(MaxCells))

// Wholes reads a comma list of whole numbers and ranges, such as 2,4..32:4,64..1024*2.
func Wholes(text string) ([]int, error) { return numbers(text, Whole[int]) }

// Positives is Wholes for numbers of at least 1.
func Positives(text string) ([]int, error) { return numbers(text, Positive[int]) }

// Floats is Wholes for decimals. Steps are exact: 0..0.3:0.1 ends on 0.3.
func Floats(text string) ([]float64, error) { return numbers(text, Float) }

// Shares is Floats, and also reads percentages.
func Shares(text string) ([]float64, error) { return Floats(withoutPercentages(text)) }

// numbers keeps the order in which they were given, and the first of any repeats.
func numbers[T int | float64](text string, parse func(string) (T, error)) ([]T, error) {
	var all []T
	seen := map[T]bool{}
	for item := range strings.SplitSeq(text, ",") {
		numerals, err := expandRange(item)
		if err != nil {
			return nil, err
		}
		for _, numeral := range numerals {
			x, err := parse(numeral)
			if err != nil {
				return nil, fmt.Errorf("cannot use %q: %w, or a range such as 4..12, 4..32:4 or 16..1024*2",
					numeral, err)
			}
			if !seen[x] {
				all = append(all, x)
			}
			seen[x] = true
		}
		if len(all) > MaxCells {
			return nil, errTooMany
		}
	}
	return all, nil
}

// CheckSets reads a comma list of sets of checks. A plus sign joins the parts of
// one set, as in none,paper,paper+omissions.
func CheckSets(text string) ([]model.Checks, error) {
	var sets []model.Checks
	for item := range strings.SplitSeq(text, ",") {
		set, err := Checks(item)
		if err != nil {
			return nil, fmt.Errorf("%w; in a sweep, + joins the checks of one set", err)
		}
		if !slices.Contains(sets, set) {
			sets = append(sets, set)
		}
	}
	return sets, nil
}

// SetName writes a set of checks as CheckSets reads it.
func SetName(set model.Checks) string {
	switch set {
	case model.Paper:
		return "paper"
	case model.Strict:
		return "strict"
	}
	return strings.ReplaceAll(set.String(), ",", "+")
}
