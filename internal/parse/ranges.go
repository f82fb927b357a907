package parse

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"

	"github.com/fairgossip/fairgossip/internal/words"
)

const numeral = `\s*(\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)\s*`

var rangeSyntax = regexp.MustCompile(`^` + numeral + `(\.\.|:|-)` + numeral + `(?:([:*x])` + numeral + `)?$`)

// expandRange returns the numerals of a range, and anything else as it is.
func expandRange(item string) ([]string, error) {
	match := rangeSyntax.FindStringSubmatch(item)
	if match == nil {
		return []string{item}, nil
	}
	p, err := parseRange(match[1], match[2], match[3], match[4], match[5])
	if err != nil {
		return nil, err
	}
	var numerals []string
	for x := p.from; x <= p.to; x = p.next(x) {
		if len(numerals) == MaxCells {
			return nil, errTooMany
		}
		numerals = append(numerals, strconv.FormatFloat(x, 'f', -1, 64))
	}
	return numerals, nil
}

type progression struct {
	from, to, step float64
	geometric      bool // the step is a factor
}

// parseRange takes the five parts of 4..32:4, of which the last two may be empty.
func parseRange(fromText, dots, toText, operator, stepText string) (progression, error) {
	from, errFrom := Float(fromText)
	to, errTo := Float(toText)
	step, errStep := Float(cmp.Or(stepText, "1"))
	if errFrom != nil || errTo != nil || errStep != nil {
		return progression{}, errors.New("a number in the range is too large or too small: use 1e-300 to 1e300")
	}
	p := progression{from: from, to: to, step: step, geometric: operator == "*" || operator == "x"}
	width := new(big.Rat).Sub(words.Decimal(to), words.Decimal(from))
	stepInMiddle := dots == ":" && operator == ":" && step > to-from // as some languages have it
	switch {
	case stepInMiddle:
		return p, errors.New("the step is wider than the range: write FROM..TO:STEP, as in 4..32:4")
	case from > to:
		return p, fmt.Errorf("the range runs backwards: write %s..%s", toText, fromText)
	case operator == "" && !width.IsInt():
		return p, errors.New("steps of 1 miss the end of the range: add a step, as in 0..0.5:0.1")
	case p.geometric && (from == 0 || step <= 1):
		return p, errors.New("the range never grows: start above 0 and use a factor above 1, as in 16..1024*2")
	case step == 0:
		return p, errors.New("the range never grows: use a step above 0")
	}
	return p, nil
}

// next works in decimal, where 0.1 + 0.2 is 0.3.
func (p progression) next(x float64) float64 {
	exact := words.Decimal(x)
	if p.geometric {
		exact.Mul(exact, words.Decimal(p.step))
	} else {
		exact.Add(exact, words.Decimal(p.step))
	}
	next, _ := exact.Float64()
	return next
}
