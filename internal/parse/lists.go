package parse

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

const numeral = `\s*(\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)\s*`

var (
	// Compiled on first use, so that other commands do not pay for it at start-up.
	rangeSyntax = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^` + numeral + `(\.\.|:|-)` + numeral + `(?:([:*x])` + numeral + `)?$`)
	})
	errTooMany = fmt.Errorf("that is over %s values, the limit on cells: use a larger step", words.Commas(MaxCells))
)

// Wholes reads a comma list of whole numbers and ranges, such as 2,4..32:4,64..1024*2.
func Wholes(text string) ([]int, error) { return values(text, Whole[int]) }

// Floats is Wholes for decimals. Steps are exact: 0..0.3:0.1 ends on 0.3.
func Floats(text string) ([]float64, error) { return values(text, Float) }

// values keeps the order in which they were given, and the first of any repeats.
func values[T int | float64](text string, parse func(string) (T, error)) ([]T, error) {
	var all []T
	seen := map[T]bool{}
	for item := range strings.SplitSeq(text, ",") {
		numerals, err := expand(item)
		if err != nil {
			return nil, err
		}
		for _, numeral := range numerals {
			x, err := parse(numeral)
			if err != nil {
				return nil, fmt.Errorf("cannot use %q: %w, or a range such as 4..12, 4..32:4 or 16..1024*2", numeral, err)
			}
			if !seen[x] {
				seen[x], all = true, append(all, x)
			}
		}
		if len(all) > MaxCells {
			return nil, errTooMany
		}
	}
	return all, nil
}

// expand returns the numerals of a range, and anything else as it is.
func expand(item string) ([]string, error) {
	match := rangeSyntax().FindStringSubmatch(item)
	if match == nil {
		return []string{item}, nil
	}
	r, err := parseRange(match[1], match[2], match[3], match[4], match[5])
	if err != nil {
		return nil, err
	}
	var numerals []string
	for x := r.from; x <= r.to; x = r.next(x) {
		if numerals = append(numerals, strconv.FormatFloat(x, 'f', -1, 64)); len(numerals) > MaxCells {
			return nil, errTooMany
		}
	}
	return numerals, nil
}

type progression struct {
	from, to, step float64
	geometric      bool
}

func parseRange(from, through, to, operator, step string) (progression, error) {
	r := progression{step: 1, geometric: operator == "*" || operator == "x"}
	var errs [3]error
	r.from, errs[0] = Float(from)
	r.to, errs[1] = Float(to)
	if operator != "" {
		r.step, errs[2] = Float(step)
	}
	switch {
	case errs != [3]error{}:
		return r, errors.New("a number in the range is too large or too small: use 1e-300 to 1e300")
	case through == ":" && operator == ":" && r.step > r.to-r.from:
		// Some languages put the step in the middle.
		return r, errors.New("the step is wider than the range: write FROM..TO:STEP, as in 4..32:4")
	case r.from > r.to:
		return r, fmt.Errorf("the range runs backwards: write %s..%s", to, from)
	case operator == "" && !new(big.Rat).Sub(words.Decimal(r.to), words.Decimal(r.from)).IsInt():
		return r, errors.New("steps of 1 miss the end of the range: add a step, as in 0..0.5:0.1")
	case r.geometric && (r.from == 0 || r.step <= 1):
		return r, errors.New("the range never grows: start above 0 and use a factor above 1, as in 16..1024*2")
	case r.step == 0:
		return r, errors.New("the range never grows: use a step above 0")
	}
	return r, nil
}

// next works in decimal, where 0.1 + 0.2 is 0.3.
func (r progression) next(x float64) float64 {
	value, step := words.Decimal(x), words.Decimal(r.step)
	if r.geometric {
		value.Mul(value, step)
	} else {
		value.Add(value, step)
	}
	x, _ = value.Float64()
	return x
}

// CheckSets reads a comma list of sets of checks. A plus sign joins the parts of
// one set, as in none,paper,paper+omissions.
func CheckSets(text string) ([]model.Checks, error) {
	var sets []model.Checks
	for item := range strings.SplitSeq(text, ",") {
		set, err := Checks(strings.ReplaceAll(item, "+", ","))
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

// Shares is Floats, and also reads percentages.
func Shares(text string) ([]float64, error) { return Floats(Percent(text)) }

// MaxCells limits a sweep, and so the values of any one list.
const MaxCells = 10_000
