package graphfile

import (
	"slices"
)

// table is where the edges stand in a file.
type table struct {
	sep      separator
	header   []string // nil if there is none
	first    int      // the number of the first line of edges
	from, to int      // their columns

	// What the lines so far were like.
	narrowest, widest int
	hasFractions      bool // a further column held something other than a whole number
	hasWords          bool // or than a number
}

// preamble is how many lines of title and header may stand above the edges.
const preamble = 8

// layout works a table out from the first lines of a file.
func layout(sample []line) *table {
	t := &table{sep: detectSeparator(sample)}
	rows := t.sep.splitAll(sample)
	start := 0
	for start < min(preamble, len(rows)-1) && len(filled(rows[start])) < 2 {
		start++ // a title, or a count
	}
	for i := start; i < min(preamble, len(rows)-1); i++ {
		if isHeader(rows[:i], rows[i], rows[i+1:]) {
			t.header = rows[i]
			start = i + 1
		}
	}
	t.first = sample[start].number
	switch {
	case hasRowNumbers(t.header, sample[start:], rows[start:]):
		t.from, t.to, _ = columnsAfterRowNumbers(t.header, rows[start:])
	case t.header != nil && (t.sep != spaces || len(t.header) == len(rows[start])):
		t.from, t.to = columns(t.header, rows[start:])
	default:
		t.from, t.to = firstTwo(rows[start:]...)
	}
	return t
}

// columnsAfterRowNumbers is for pandas and R, which may start each row with its number, under no heading.
// It fails unless every row has one cell more than the header, and starts with a number of its own.
func columnsAfterRowNumbers(header []string, rows [][]string) (from, to int, ok bool) {
	differs := func(row []string) bool { return len(row) != len(header)+1 || !isWhole(row[0]) }
	if header == nil || slices.ContainsFunc(rows, differs) || !areDistinct(column(rows, 0)) {
		return 0, 0, false
	}
	from, to = columns(append([]string{""}, header...), rows)
	return from, to, true
}

// hasRowNumbers is true if they are in quotes, as R writes them, or cannot well be the ends of the edges.
// Otherwise the header may just lack a word for a weight.
func hasRowNumbers(header []string, lines []line, rows [][]string) bool {
	from, to, ok := columnsAfterRowNumbers(header, rows)
	if !ok {
		return false
	}
	areQuoted := !slices.ContainsFunc(lines, func(l line) bool { return l.text[0] != '"' })
	starts, ends := column(rows, from), column(rows, to)
	standBeforeNames := kindOf(starts) == names && kindOf(ends) == names && shared(starts, ends) > 0
	wouldMakeLoops := countsRows(column(rows, 0)) && hasLoop(rows, 0, 1) && mayBeEnds(rows, from, to)
	return areQuoted || standBeforeNames || wouldMakeLoops
}

// mayBeEnds is true of two columns of one kind, other than fractions, that make no loop.
func mayBeEnds(rows [][]string, i, j int) bool {
	kind := kindOf(column(rows, i))
	return kind != fractions && kind == kindOf(column(rows, j)) && !hasLoop(rows, i, j)
}

// columns returns those that a header calls source and target, or else its first two that may hold agents.
func columns(header []string, below [][]string) (from, to int) {
	from, to = columnCalled(header, source), columnCalled(header, target)
	if from >= 0 && to >= 0 {
		return from, to
	}
	// In id,node1,node2 the first column is no end. In id1,id2,km and id,friend,since it is.
	if len(header) > 2 && isAside(header[0]) {
		twoHeadings := isHeading(header[1]) && isHeading(header[2]) && letters(header[0]) != letters(header[1])
		if twoHeadings || isPair(header[1], header[2]) {
			return 1, 2
		}
	}
	if others := withoutMeasures(header); len(filled(others)) >= 2 {
		header = others
	}
	from, to = firstTwo(header) // pandas and R put the number of a row first, under no name
	if to >= len(header) || nameEnds(header[from], header[to]) {
		return from, to
	}
	// In hours,name1,name2 a later pair is the ends. In router,switch,port1,port2 it is not.
	i, j, found := laterEnds(header)
	if !found {
		return from, to
	}
	first, second := column(below, from), column(below, to)
	takesOne := i <= to && (isPair(header[i], header[j]) || kindOf(first) != kindOf(second))
	namesAgents := isHeading(header[i]) && !isHeading(header[from]) && shared(first, second) == 0
	if takesOne || namesAgents {
		return i, j
	}
	return from, to
}

func withoutMeasures(header []string) []string {
	others := slices.Clone(header)
	for i, heading := range header {
		if isMeasure(heading) {
			others[i] = ""
		}
	}
	return others
}

// laterEnds returns the first two columns whose headings could be those of the ends.
func laterEnds(header []string) (i, j int, found bool) {
	header = header[:min(len(header), mostColumns)]
	for j := range header {
		for i := range j {
			if nameEnds(header[i], header[j]) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

// firstTwo returns the first two columns that are not empty in all of some rows.
func firstTwo(rows ...[]string) (from, to int) {
	var found []int
	for _, row := range rows {
		for i, cell := range row {
			if cell != "" {
				found = append(found, i)
			}
		}
	}
	found = slices.Compact(slices.Sorted(slices.Values(found)))
	if len(found) < 2 {
		return 0, 1
	}
	return found[0], found[1]
}
