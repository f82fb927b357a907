package graphfile

import (
	"cmp"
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
func label(list *listing, n int) (labels, error) {
	room := 0
	if !list.declared {
		if err := checkNumbers(list.names); err != nil {
			return labels{}, err
		}
		room = n
	}
	l := labelAll(list, room)
	if n != 0 && n != l.n {
		return labels{}, fmt.Errorf("it has %s, but -n is %d: leave out -n", words.Count(l.n, "agent"), n)
	}
	if len(list.captions) == 0 {
		return l, nil
	}
	// NetworkX and igraph number the agents as they write them, and keep the user's own numbers as captions.
	captions := list.captionsOrNames()
	if numbers, ok := parseAll(captions); ok && areDistinct(numbers) {
		return labelByValue(numbers, 0), nil
	}
	l.names = make([]string, l.n)
	for i, caption := range captions {
		l.names[l.of[i]-1] = caption
	}
	l.note = "Its nodes became labels from 1: " + l.examples()
	return l, nil
}

// captionsOrNames tells apart those with one caption, such as two routers in one city, by their names.
func (l *listing) captionsOrNames() []string {
	uses := map[string]int{}
	for _, caption := range l.captions {
		uses[caption]++
	}
	all := slices.Clone(l.names)
	for i, caption := range l.captions {
		all[i] = caption
		if uses[caption] > 1 {
			all[i] += " (" + l.names[i] + ")"
		}
	}
	return all
}

func labelAll(list *listing, n int) labels {
	numbers, ok := parseAll(list.names)
	if !ok || list.declared && !areDistinct(numbers) {
		return labelByAppearance(list.names)
	}
	return labelByValue(numbers, n)
}

func parseAll(names []string) ([]int64, bool) {
	numbers := make([]int64, len(names))
	for i, name := range names {
		number, ok := parseWhole(name)
		if !ok {
			return nil, false
		}
		numbers[i] = number
	}
	return numbers, true
}

func areDistinct[T cmp.Ordered](values []T) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) == len(values)
}

func labelByAppearance(names []string) labels {
	l := labels{n: len(names), of: allAgents(len(names)), names: names}
	l.note = "Its names became labels in the order in which they first appear: " + l.examples()
	i := slices.IndexFunc(names, isNotWhole)
	switch {
	case i < 0:
	case isTooLarge(names[i]):
		l.note += fmt.Sprintf(" Its numbers count as names, since %.40q is too large.", names[i])
	case slices.ContainsFunc(names, isWhole):
		l.note += fmt.Sprintf(" Its numbers count as names too, since %.40q is not a whole number.", names[i])
	}
	return l
}

// isTooLarge is true of a whole number that parseWhole cannot hold.
func isTooLarge(name string) bool {
	x, _ := strconv.ParseFloat(parse.Ungroup(name), 64) // infinite if it is out of range
	return isNumber(name) && math.Abs(x) >= 1<<53
}

func labelByValue(numbers []int64, n int) labels {
	sorted := slices.Compact(slices.Sorted(slices.Values(numbers)))
	lowest, highest := sorted[0], sorted[len(sorted)-1]

	// An edge list cannot show an agent that has no edge, but -n can leave room for it.
	first := min(lowest, 1)
	leavesRoom := n > len(sorted) && n <= maxAgents
	if leavesRoom && lowest >= 0 && highest < first+int64(n) {
		sorted = make([]int64, n)
		for i := range sorted {
			sorted[i] = first + int64(i)
		}
	}
	l := labels{n: len(sorted), of: make([]model.Agent, len(numbers))}
	for i, number := range numbers {
		rank, _ := slices.BinarySearch(sorted, number)
		l.of[i] = model.Agent(rank + 1)
	}
	if sorted[0] == 1 && sorted[l.n-1] == int64(l.n) {
		l.note = "Its numbers are the agents' labels."
		return l
	}
	for _, number := range sorted {
		l.names = append(l.names, strconv.FormatInt(number, 10))
	}
	l.note = "Its numbers became labels from 1, in increasing order: " + l.examples()
	return l
}

var missingNumbers = []string{"nan", "na", "<na>", "n/a", "null", `\n`, "none", "inf", "infinity"}

// checkNumbers fails if names that are otherwise numbers have a missing value,
// or a number that can be read in two ways.
func checkNumbers(names []string) error {
	var err error
	for _, name := range names {
		units, thousands := strings.CutSuffix(name, ".000")
		switch {
		case slices.Contains(missingNumbers, strings.ToLower(name)):
			const remedy = "correct it, or remove its lines"
			err = fmt.Errorf("%q stands among numbers, and looks like a missing value: %s", name, remedy)
		case !isWhole(name):
			return nil
		case thousands && err == nil && len(units) <= 3 && slices.Contains(names, units):
			err = fmt.Errorf("%s may be %s or %[2]s000: write numbers without separators", name, units)
		}
	}
	return err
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

// parseWhole also reads 1000.0, 1.0e+03 and 1,000, as pandas, NumPy and spreadsheets write a thousand.
func parseWhole(name string) (int64, bool) {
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
	_, ok := parseWhole(name)
	return ok
}

func isNotWhole(name string) bool { return !isWhole(name) }

// isNumber is true of a weight in any spelling, such as 0.5, 0,5 or 1e-3.
func isNumber(text string) bool {
	const digits = "0123456789"
	if !strings.ContainsAny(text, digits) || text[0] == 'e' || text[0] == 'E' {
		return false
	}
	return strings.Trim(text, digits+".,+-eE%") == ""
}
