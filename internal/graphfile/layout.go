package graphfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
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
	rows := make([][]string, len(sample))
	for i, l := range sample {
		rows[i] = t.sep.split(l.text, nil)
	}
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
	case t.header != nil && hasRowNames(t.header, sample[start:], rows[start:]):
		t.from, t.to = columns(append([]string{""}, t.header...), rows[start:])
	case t.header != nil && (t.sep != spaces || len(t.header) == len(rows[start])):
		t.from, t.to = columns(t.header, rows[start:])
	default:
		t.from, t.to = firstTwo(rows[start:]...)
	}
	return t
}

// hasRowNames is true of R's write.table, which starts each row with its number,
// in quotes and under no heading.
func hasRowNames(header []string, lines []line, rows [][]string) bool {
	seen := map[string]bool{}
	for i, row := range rows {
		if len(row) != len(header)+1 || !isWhole(row[0]) || seen[row[0]] || lines[i].text[0] != '"' {
			return false
		}
		seen[row[0]] = true
	}
	return true
}

const endSuffix = `(node|vertex|agent|host|ip|mac)?(id|addr|address)?$`

// Headings of the two ends of an edge, and of a column that is neither.
var (
	source   = regexp.MustCompile(`^(node|vertex|agent)?(source|from|src)` + endSuffix)
	target   = regexp.MustCompile(`^(node|vertex|agent)?(target|to|dst|dest|destination)` + endSuffix)
	notAnEnd = regexp.MustCompile(
		`^((edge|link|row)(id|no|number)?|id|index|no|number|unnamed|weight|cost|distance|time|timestamp)$`)
)

// columns returns those that a header calls source and target, or else its first two that may hold agents.
func columns(header []string, below [][]string) (from, to int) {
	called := func(name *regexp.Regexp) int {
		return slices.IndexFunc(header, func(cell string) bool { return name.MatchString(letters(cell)) })
	}
	from, to = called(source), called(target)
	if from >= 0 && to >= 0 {
		return from, to
	}
	// In id,node1,node2 the first column is no end. In id1,id2,km and id,friend,since it is.
	if len(header) > 2 && called(notAnEnd) == 0 {
		twoHeadings := isHeading(header[1]) && isHeading(header[2]) && letters(header[0]) != letters(header[1])
		if twoHeadings || isPair(header[1], header[2]) {
			return 1, 2
		}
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

func hasSourceAndTarget(header []string) bool {
	has := func(name *regexp.Regexp) bool {
		return slices.ContainsFunc(header, func(cell string) bool { return name.MatchString(letters(cell)) })
	}
	return len(header) > 2 && has(source) && has(target)
}

// nameEnds reports whether two headings are those of the two ends of an edge.
func nameEnds(a, b string) bool {
	isEnd := func(cell string) bool { return isHeading(cell) && !notAnEnd.MatchString(letters(cell)) }
	return isPair(a, b) || isEnd(a) && isEnd(b)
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

// isHeader reports whether a row names columns and not agents. What is above it is a title.
func isHeader(above [][]string, row []string, below [][]string) bool {
	cells := filled(row)
	next := filled(below[0])
	if len(cells) < 2 || len(next) < 2 {
		return false
	}
	if len(above) == 0 && row[0] == "" && below[0][0] != "" {
		// A column of row numbers has no name. pandas numbers the others too, if they have none.
		return !slices.ContainsFunc(cells, isNumber) || cells[0] == "0" && cells[1] == "1"
	}
	if isWhole(cells[0]) || isWhole(cells[1]) {
		// Without its row numbers, pandas still numbers the columns.
		overNames := !slices.ContainsFunc(slices.Concat(column(below, 0), column(below, 1)), isWhole)
		return len(above) == 0 && cells[0] == "0" && cells[1] == "1" && overNames
	}
	if namesRecur(above, row, below) {
		return false
	}
	from, to := columns(row, below)
	numbered, weighted := countNumeric(below, from, to)
	isFirst := len(above) == 0

	overNumbers := numbered == len(below) || 2*numbered > len(below) && isWhole(next[0])
	overWeights := isFirst && len(cells) > 2 && !isNumber(cells[2]) && weighted == len(below)
	hasLaterPair := isPair(cell(row, 2), cell(row, 3)) && stem(row[2]) != letters(cell(below[0], 2))
	overPorts := isFirst && hasLaterPair && !resembles(row[0], column(below, 0))
	startsOverNumbers := isFirst && len(cells) > 2 && !slices.ContainsFunc(cells, isNumber) &&
		kindOf(column(below, 0)) != names && kindOf(column(below, 1)) == names
	if overNumbers || overWeights || overPorts || startsOverNumbers || isFirst && hasSourceAndTarget(row) {
		return true
	}
	if isHeading(row[from]) && isHeading(row[to]) && letters(next[0]) != letters(row[from]) {
		return true
	}
	hasPlainHeading := isPlainHeading(row[from], below) || isPlainHeading(row[to], below)
	if isFirst && hasPlainHeading && !slices.ContainsFunc(cells, isNumber) {
		return true
	}
	firstName := below[0][min(from, len(below[0])-1)]
	return isPair(row[from], row[to]) && !strings.HasPrefix(letters(firstName), stem(row[from]))
}

// namesRecur reports whether a row, or one above it, starts with a name that stands
// elsewhere too. An agent's name tends to come again, and a column's does not.
func namesRecur(above [][]string, row []string, below [][]string) bool {
	others := slices.Concat(above, below)
	seen := map[string]bool{}
	for _, other := range others {
		if slices.Equal(other, row) {
			continue
		}
		for _, cell := range other {
			seen[cell] = !isNumber(cell)
		}
	}
	cells := filled(row)
	if seen[cells[0]] || seen[cells[1]] {
		return true
	}
	return len(above) > 1 && slices.ContainsFunc(above, func(title []string) bool { return sharesName(title, others) })
}

// countNumeric counts the rows with whole numbers in two columns, and those whose third cell is a number.
func countNumeric(rows [][]string, from, to int) (numbered, weighted int) {
	for _, row := range rows {
		if len(row) > max(from, to) && isWhole(row[from]) && isWhole(row[to]) {
			numbered++
		}
		if cells := filled(row); len(cells) > 2 && isNumber(cells[2]) {
			weighted++
		}
	}
	return numbered, weighted
}

// isPlainHeading is true of a heading that is enough by itself: a whole word with no
// number, unless the names below are made of that word too.
func isPlainHeading(cell string, below [][]string) bool {
	endsInDigit := cell != strings.TrimRightFunc(cell, unicode.IsDigit)
	if len(cell) <= 3 || endsInDigit || !isHeading(cell) {
		return false
	}
	return !slices.ContainsFunc(slices.Concat(below...), func(name string) bool {
		return letters(name) == letters(cell)
	})
}

// isPair is true of two headings with one stem.
func isPair(a, b string) bool { return stem(a) != "" && stem(a) == stem(b) }

// sharesName reports whether a row starts with a name that another has too.
func sharesName(row []string, all [][]string) bool {
	row = filled(row)
	return len(row) == 2 && slices.ContainsFunc(all, func(other []string) bool {
		return !slices.Equal(filled(other), row) && (slices.Contains(other, row[0]) || slices.Contains(other, row[1]))
	})
}

var headings = strings.Fields(`
	source target from to src dst dest destination origin start end head tail parent child sender receiver
	left right first second node vertex agent peer neighbor neighbour user person friend name id label u v i j
	von nach quelle ziel knoten origen destino origine sommet`)

// isHeading is true of Source, "From node", FromNodeId and node_2.
func isHeading(cell string) bool {
	word := letters(cell)
	return word != "" && len(word) < 40 && (slices.Contains(headings, word) || isMadeOfHeadings(word))
}

// isMadeOfHeadings reports whether text is some headings of two letters or more, run together.
func isMadeOfHeadings(text string) bool {
	return text == "" || slices.ContainsFunc(headings, func(word string) bool {
		return len(word) >= 2 && strings.HasPrefix(text, word) && isMadeOfHeadings(text[len(word):])
	})
}

func letters(cell string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, cell)
}

// stem is what "Station A" and "Station B", or city1 and city2, share.
func stem(cell string) string {
	endsWith := func(suffix string) bool { return strings.HasSuffix(cell, suffix) }
	if len(cell) < 4 || !slices.ContainsFunc([]string{"1", "2", "A", "B", "_a", "_b"}, endsWith) {
		return ""
	}
	return letters(cell[:len(cell)-1])
}
