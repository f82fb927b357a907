package graphfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// labels is how the names in a file became agents.
type labels struct {
	n     int
	of    []model.Agent // by the name's index
	names []string      // in label order, or nil if they are the labels themselves
	note  string
}

// label numbers the agents from 1. Whole numbers keep their order, and other
// names take that in which they first appear.
func label(names []string, n int) (labels, error) {
	l := labels{n: len(names), of: make([]model.Agent, len(names)), names: names}
	numbers := make([]int64, len(names))
	if err := doubt(names); err != nil {
		return l, err
	}
	for i, name := range names {
		var ok bool
		if numbers[i], ok = whole(name); !ok {
			for i := range names {
				l.of[i] = model.Agent(i + 1)
			}
			l.note = "Its names became labels in the order in which they first appear: " + l.examples()
			if slices.ContainsFunc(names, isWhole) {
				l.note += fmt.Sprintf(" Its numbers count as names too, since %.40q is not a whole number.", name)
			}
			return l, l.fits(n)
		}
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(numbers)))
	lowest, highest := sorted[0], sorted[len(sorted)-1]
	// An edge list cannot show an agent that has no edge, but -n can leave room for it.
	if from := min(lowest, 1); n > len(sorted) && n <= maxAgents && lowest >= 0 && highest < from+int64(n) {
		sorted = make([]int64, n)
		for i := range sorted {
			sorted[i] = from + int64(i)
		}
	}
	l.n, l.names = len(sorted), nil
	for i, x := range numbers {
		at, _ := slices.BinarySearch(sorted, x)
		l.of[i] = model.Agent(at + 1)
	}
	if sorted[0] == 1 && sorted[l.n-1] == int64(l.n) {
		l.note = "Its numbers are the agents' labels."
		return l, l.fits(n)
	}
	for _, x := range sorted {
		l.names = append(l.names, strconv.FormatInt(x, 10))
	}
	l.note = "Its numbers became labels from 1, in increasing order: " + l.examples()
	return l, l.fits(n)
}

// doubt fails if names that are otherwise numbers have a missing value, or a number that can be read in two ways.
func doubt(names []string) (err error) {
	for _, name := range names {
		units, thousands := strings.CutSuffix(name, ".000")
		switch {
		case slices.Contains([]string{"nan", "na", "n/a", "null", "none", "inf", "infinity"}, strings.ToLower(name)):
			err = fmt.Errorf("%q stands among numbers, and looks like a missing value: correct it, or remove its lines", name)
		case !isWhole(name):
			return nil
		case thousands && err == nil && len(units) <= 3 && slices.Contains(names, units):
			err = fmt.Errorf("%s may be %s or %[2]s000: write numbers without separators", name, units)
		}
	}
	return err
}

func (l labels) fits(n int) error {
	if n != 0 && n != l.n {
		return fmt.Errorf("it has %s, but -n is %d: leave out -n", words.Count(l.n, "agent"), n)
	}
	return nil
}

func (l labels) examples() string {
	var some []string
	for i, name := range l.names {
		switch {
		case i < 3 || i == l.n-1 || l.n <= 6:
			some = append(some, fmt.Sprintf("%.40q is %d", name, i+1))
		case i == 3:
			some = append(some, "…")
		}
	}
	return strings.Join(some, ", ") + "."
}

// whole also reads 1000.0, 1.0e+03 and 1,000, as pandas, NumPy and spreadsheets write a thousand.
func whole(name string) (int64, bool) {
	if x, err := strconv.ParseInt(name, 10, 64); err == nil || !strings.ContainsAny(name, ".+, ") {
		return x, err == nil
	}
	if strings.ContainsAny(name, ", ") {
		x, err := strconv.ParseInt(parse.Ungroup(strings.ReplaceAll(name, " ", ",")), 10, 64)
		return x, err == nil
	}
	x, err := strconv.ParseFloat(name, 64)
	return int64(x), err == nil && x == math.Trunc(x) && math.Abs(x) < 1<<53
}

func isWhole(name string) bool {
	_, ok := whole(name)
	return ok
}

// isNumber is true of a weight in any spelling, such as 0.5, 0,5 or 1e-3.
func isNumber(text string) bool {
	return strings.ContainsAny(text, "0123456789") && strings.Trim(text, "0123456789.,+-eE%") == "" && text[0] != 'e' && text[0] != 'E'
}
