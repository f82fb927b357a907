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
	weights           bool // a further column held something other than a whole number
	words             bool // or than a number
}

// preamble is how many lines of title and header may stand above the edges.
const preamble = 8

// layout works a table out from the first lines of a file.
func layout(sample []line) *table {
	t := &table{sep: detect(sample)}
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
			t.header, start = rows[i], i+1
		}
	}
	t.first = sample[start].number
	switch {
	case t.header != nil && hasRowNames(t.header, sample[start:], rows[start:]):
		t.from, t.to = columns(append([]string{""}, t.header...))
	case t.header != nil && (t.sep != spaces || len(t.header) == len(rows[start])):
		t.from, t.to = columns(t.header)
	default:
		t.from, t.to = firstTwo(rows[start:]...)
	}
	return t
}

// hasRowNames is true of R's write.table, which starts each row with its number, in quotes and under no heading.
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

// Headings of the two ends of an edge, and of a column that is neither.
var (
	source = regexp.MustCompile(`^(node|vertex|agent)?(source|from|src)(node|vertex|agent)?(id)?$`)
	target = regexp.MustCompile(`^(node|vertex|agent)?(target|to|dst|dest|destination)(node|vertex|agent)?(id)?$`)
	aside  = regexp.MustCompile(`^((edge|link|row)(id|no|number)?|id|index|no|number|unnamed|weight|cost|distance|time|timestamp)$`)
)

// columns returns those that a header calls source and target, or else its first two that may hold agents.
func columns(header []string) (from, to int) {
	called := func(name *regexp.Regexp) int {
		return slices.IndexFunc(header, func(cell string) bool { return name.MatchString(letters(cell)) })
	}
	if from, to = called(source), called(target); from >= 0 && to >= 0 {
		return from, to
	}
	// In id,node1,node2 the first column is no end. In id1,id2,km and id,friend,since it is.
	if len(header) > 2 && called(aside) == 0 && (isHeading(header[1]) && isHeading(header[2]) && letters(header[0]) != letters(header[1]) || isPair(header[1], header[2])) {
		return 1, 2
	}
	return firstTwo(header) // pandas and R put the number of a row first, under no name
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
	if found = slices.Compact(slices.Sorted(slices.Values(found))); len(found) < 2 {
		return 0, 1
	}
	return found[0], found[1]
}

// isHeader reports whether a row names columns and not agents. What is above it is a title.
func isHeader(above [][]string, row []string, below [][]string) bool {
	cells, next := filled(row), filled(below[0])
	if len(cells) < 2 || len(next) < 2 {
		return false
	}
	if len(above) == 0 && row[0] == "" && below[0][0] != "" {
		// A column of row numbers has no name. pandas numbers the others too, if they have none.
		return !slices.ContainsFunc(cells, isNumber) || cells[0] == "0" && cells[1] == "1"
	}
	if isWhole(cells[0]) || isWhole(cells[1]) {
		return false
	}
	// An agent's name tends to come again, and a column's does not.
	seen := map[string]bool{}
	for _, other := range slices.Concat(above, below) {
		for _, cell := range other {
			seen[cell] = seen[cell] || !slices.Equal(other, row) && !isNumber(cell)
		}
	}
	recurs := func(row []string) bool { return len(row) >= 2 && (seen[row[0]] || seen[row[1]]) }
	if recurs(cells) || len(above) > 1 && slices.ContainsFunc(above, func(title []string) bool { return sharesName(title, slices.Concat(above, below)) }) {
		return false
	}
	from, to := columns(row)
	numbers, weights := 0, 0
	for _, other := range below {
		if len(other) > max(from, to) && isWhole(other[from]) && isWhole(other[to]) {
			numbers++
		}
		if other = filled(other); len(other) > 2 && isNumber(other[2]) {
			weights++
		}
	}
	// One plain heading is enough above names, unless they are made of that word too.
	plain := func(cell string) bool {
		return len(above) == 0 && len(cell) > 3 && cell == strings.TrimRightFunc(cell, unicode.IsDigit) && isHeading(cell) &&
			!slices.ContainsFunc(slices.Concat(below...), func(name string) bool { return letters(name) == letters(cell) })
	}
	a := stem(row[from])
	return 2*numbers > len(below) && isWhole(next[0]) || numbers == len(below) ||
		len(above) == 0 && len(cells) > 2 && !isNumber(cells[2]) && weights == len(below) ||
		isHeading(row[from]) && isHeading(row[to]) && letters(next[0]) != letters(row[from]) ||
		(plain(row[from]) || plain(row[to])) && !slices.ContainsFunc(cells, isNumber) ||
		isPair(row[from], row[to]) && !strings.HasPrefix(letters(below[0][min(from, len(below[0])-1)]), a)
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

var headings = strings.Fields(`source target from to src dst dest destination origin start end head tail parent child sender receiver
	left right first second node vertex agent peer neighbor neighbour user person friend name id label u v i j
	von nach quelle ziel knoten origen destino origine sommet`)

// isHeading is true of Source, "From node", FromNodeId and node_2.
func isHeading(cell string) bool {
	var split func(rest string, least int) bool
	split = func(rest string, least int) bool {
		return rest == "" || slices.ContainsFunc(headings, func(word string) bool {
			return len(word) >= least && strings.HasPrefix(rest, word) && split(rest[len(word):], 2)
		})
	}
	word := letters(cell)
	return word != "" && len(word) < 40 && (slices.Contains(headings, word) || split(word, 2))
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
	if len(cell) < 4 || !strings.ContainsAny(cell[len(cell)-1:], "12AB") && !strings.HasSuffix(cell, "_a") && !strings.HasSuffix(cell, "_b") {
		return ""
	}
	return letters(cell[:len(cell)-1])
}
