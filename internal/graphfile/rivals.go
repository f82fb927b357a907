package graphfile

import (
	"fmt"
	"slices"
	"strings"
)

// mostColumns is how many columns are searched for the ends of the edges.
const mostColumns = 12

// rivals describes the other ways in which the lines of an edge list could be edges.
func (t *table) rivals(text string, sample []line) []string {
	var rows [][]string
	hasQuotes := false
	for _, l := range sample {
		if l.number >= t.first {
			rows = append(rows, t.sep.split(l.text, nil))
			hasQuotes = hasQuotes || strings.ContainsAny(l.text[:1], `"'“(`)
		}
	}
	if t.widest < 3 || t.headerNamesEnds() {
		return nil
	}
	var rivals []string
	if i, j, found := t.rivalColumns(rows); found {
		size := t.sizeWith(text, func(row []string) (string, string) { return cell(row, i), cell(row, j) })
		rivals = append(rivals, fmt.Sprintf(
			"by columns %d and %d, in place of %d and %d, it has %s (remove the other columns)",
			i+1, j+1, t.from+1, t.to+1, size))
	}
	if t.sep == spaces && t.header == nil && !hasQuotes && mayHoldSpaces(rows) {
		size := t.sizeWith(text, func(row []string) (string, string) {
			return cell(row, 0) + " " + cell(row, 1), cell(row, 2)
		})
		rivals = append(rivals, fmt.Sprintf(
			"if names hold spaces, as in %.40q, it has %s (put each name in quotes)",
			cell(rows[0], 0)+" "+cell(rows[0], 1), size))
	}
	isArrow := strings.Contains(string(t.sep), "--") || strings.Contains(string(t.sep), "->")
	if isArrow && kindOf(column(rows, 2)) == kindOf(column(rows, 1)) {
		rivals = append(rivals, "if a line is a chain of edges, it has more (put graph { } or digraph { } around it)")
	}
	return rivals
}

// headerRivals doubts a first edge that stands apart from a graph of other names, as a header would.
func (t *table) headerRivals(list *listing) []string {
	const fewest = 3
	if t.header != nil || len(list.pairs) <= fewest || len(list.names) <= fewest || !list.startsWithLoneNames() {
		return nil
	}
	below := &listing{names: list.names[2:]}
	mayBeConnected := len(list.pairs) >= len(below.names)
	if !mayBeConnected || resembles(list.names[0], below.names) {
		return nil
	}
	for _, pair := range list.pairs[1:] {
		below.pairs = append(below.pairs, [2]int32{pair[0] - 2, pair[1] - 2})
	}
	return []string{fmt.Sprintf("if line %d is a header, it has %s (put # before it)", t.first, below.size())}
}

func (t *table) headerNamesEnds() bool {
	a, b := cell(t.header, t.from), cell(t.header, t.to)
	return nameEnds(a, b) || source.MatchString(letters(a)) || t.from > 0 && t.header != nil
}

// sizeWith counts the agents and edges if each row has other ends.
func (t *table) sizeWith(text string, ends func(row []string) (from, to string)) string {
	list := newListing()
	for _, row := range t.rows(text) {
		from, to := ends(row)
		list.pairs = append(list.pairs, [2]int32{list.intern(from), list.intern(to)})
	}
	return list.size()
}

// rivalColumns returns two columns that are more like the ends of edges than those which were read.
func (t *table) rivalColumns(rows [][]string) (i, j int, found bool) {
	from, to := column(rows, t.from), column(rows, t.to)
	next := edgesIn(rows, t.to, t.to+1)
	if countsRows(from) && hasLoop(rows, t.from, t.to) && next.isSimple() && next.isConsecutive() {
		return t.to, t.to + 1, true
	}
	if t.header == nil && areTimes(from, rows) {
		return t.to, t.to + 1, true
	}
	if shared(from, to) > 0 || isHeading(cell(t.header, t.from)) && !notAnEnd.MatchString(letters(t.header[t.from])) {
		return 0, 0, false
	}
	for j := range min(t.widest, mostColumns) {
		for i := range j {
			a, b := column(rows, i), column(rows, j)
			if len(a) < len(rows) || len(b) < len(rows) || kindOf(a) != kindOf(b) || kindOf(a) == fractions {
				continue
			}
			wasPassedOver := isPair(cell(t.header, i), cell(t.header, j)) // by columns, as with port1 and port2
			sharesNames := kindOf(a) == names && shared(a, b) > 0 && !wasPassedOver
			if sharesNames || kindOf(from) != kindOf(to) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

// areTimes is true of a first column that never falls, and lies far above two columns that look like edges.
func areTimes(first []string, rows [][]string) bool {
	const farAbove = 10
	times, areWhole := parseAll(first)
	ends, endsAreWhole := parseAll(slices.Concat(column(rows, 1), column(rows, 2)))
	if !areWhole || !endsAreWhole || shared(column(rows, 1), column(rows, 2)) == 0 || hasLoop(rows, 1, 2) {
		return false
	}
	return slices.IsSorted(times) && times[0]/farAbove > slices.Max(ends)
}

// countsRows is true of 0, 1, 2, … and of 1, 2, 3, ….
func countsRows(cells []string) bool {
	numbers, ok := parseAll(cells)
	if !ok || len(numbers) < 3 {
		return false
	}
	for i, number := range numbers {
		if number != numbers[0]+int64(i) {
			return false
		}
	}
	return numbers[0] == 0 || numbers[0] == 1
}

// edgesIn lists the edges between two columns.
func edgesIn(rows [][]string, i, j int) *listing {
	list := newListing()
	for _, row := range rows {
		list.pairs = append(list.pairs, [2]int32{list.add(cell(row, i)), list.add(cell(row, j))})
	}
	return list
}

func hasLoop(rows [][]string, i, j int) bool {
	return slices.ContainsFunc(rows, func(row []string) bool { return cell(row, i) == cell(row, j) })
}

// mayHoldSpaces reports whether three words to a line could be two names. If the third is
// a remark on the edge, it is no agent, and many agents stand in both of the first columns.
func mayHoldSpaces(rows [][]string) bool {
	first, second, third := column(rows, 0), column(rows, 1), column(rows, 2)
	ends := slices.Concat(first, second)
	if kindOf(ends) == wholes || !slices.ContainsFunc(third, func(word string) bool { return !isNumber(word) }) {
		return false
	}
	const oneIn = 5
	agents := shared(ends, ends)
	areOneSeries := resembles(first[0], second) && !resembles(third[0], ends)
	return shared(ends, third) > 0 || oneIn*shared(first, second) < agents && !areOneSeries
}
