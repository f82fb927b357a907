package graphfile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A rival is another reading of a file, which no format gives. Its remedy is an edit.

// addRival does nothing if the other reading is the same graph.
func (l *listing) addRival(condition string, other *listing, remedy string) {
	if len(other.pairs) > 0 && !l.sameGraph(other) {
		l.rivals = append(l.rivals, fmt.Sprintf("%s, it has %s (%s)", condition, other.size(), remedy))
	}
}

// edgeDoubts finds the rivals of an edge list. It judges by the first lines, and counts all.
type edgeDoubts struct {
	*table
	list   *listing
	text   string
	sample []line     // below the header
	cells  [][]string // of the sample
}

func (t *table) addRivals(list *listing, text string, sample []line) {
	d := edgeDoubts{table: t, list: list, text: text}
	d.sample = slices.DeleteFunc(slices.Clone(sample), func(l line) bool { return l.number < t.first })
	d.cells = t.sep.splitAll(d.sample)
	d.firstLineIsHeader()
	d.rowsAreNumbered()
	d.weightIsInName()
	list.doubtMissingValue()
	if t.widest > 2 && !t.headerNamesEnds() {
		d.otherColumnsAreEnds()
		d.namesHoldSpaces()
		d.linesHoldSeveralEdges()
	}
}

func (t *table) headerNamesEnds() bool {
	a, b := cell(t.header, t.from), cell(t.header, t.to)
	return nameEnds(a, b) || source.MatchString(letters(a)) || t.to > 1 && t.header != nil
}

// reread lists the edges that some other rule finds on each line.
func (d edgeDoubts) reread(ends func(l line, row []string) (from, to string)) *listing {
	other := newListing()
	for l, row := range d.rows(d.text) {
		other.linkNames(ends(l, row))
	}
	return other
}

// firstLineIsHeader doubts a first edge that is made of headings or of counts, or that stands apart from the graph.
func (d edgeDoubts) firstLineIsHeader() {
	first, below := d.cells[0], d.cells[1:]
	if d.header != nil || len(below) == 0 {
		return
	}
	from, to := first[d.from], first[d.to]
	others := slices.Clone(d.list.names[:min(len(d.list.names), sampled)])
	others = slices.DeleteFunc(others, func(name string) bool { return name == from || name == to })
	hasHeadings := nameEnds(from, to) && !slices.ContainsFunc(first, isNumber)
	isLikeOthers := resembles(from, others) && resembles(to, others)
	standsApart := d.list.startsApart() && !resembles(from, others)
	switch {
	case hasHeadings && !isLikeOthers, headsNumbers(first, below), standsApart,
		len(first) == 2 && d.list.startsWithCounts():
		d.list.addRival(fmt.Sprintf("if line %d is a header", d.first), d.list.withoutFirst(), "put # before it")
	case hasHeadings && isHeading(from) && !d.list.startsWithLoneNames():
		d.list.note("Line %d is read as an edge: if it is a header, put # before it.", d.first)
	}
}

// startsApart reports whether the first edge has names of its own, and the others are enough to connect theirs.
func (l *listing) startsApart() bool {
	const fewest = 4
	return min(len(l.pairs), len(l.names)) >= fewest && len(l.pairs) >= len(l.names)-2 && l.startsWithLoneNames()
}

// startsWithCounts is true if the first edge counts those below it and their agents.
// If the agents are numbered without gaps, the format "counted" gives that reading.
func (l *listing) startsWithCounts() bool {
	agents, edges := l.names[l.pairs[0][0]], l.names[l.pairs[0][1]]
	if edges != strconv.Itoa(len(l.pairs)-1) {
		return false
	}
	below := l.withoutFirst()
	return agents == strconv.Itoa(len(below.names)) && !below.has(agents) && !isGapless(below.index)
}

func (l *listing) withoutFirst() *listing {
	below := newListing()
	for _, pair := range l.pairs[1:] {
		below.linkNames(l.names[pair[0]], l.names[pair[1]])
	}
	return below
}

// rowsAreNumbered doubts rows that start with a number, and are one cell longer than their header.
func (d edgeDoubts) rowsAreNumbered() {
	from, to, ok := columnsAfterRowNumbers(d.header, d.cells)
	areInOrder := isAscending(column(d.cells, 0))
	if !ok || !mayBeEnds(d.cells, from, to) || !areInOrder && kindOf(column(d.cells, from)) == wholes {
		return
	}
	other := d.reread(func(_ line, row []string) (string, string) { return cell(row, from), cell(row, to) })
	d.list.addRival("if each row starts with its number", other, "remove that column")
}

var endsInWeight = regexp.MustCompile(`^(.*?)[\s,;:=|(\[]+-?\d[\d.]*[)\]]?$`)

// weightIsInName doubts lines such as "a-b 5" and "a -> b: 5", whose weight has a separator of its own.
func (d edgeDoubts) weightIsInName() {
	if shared(column(d.cells, d.from), column(d.cells, d.to)) > 0 || d.to > 1 {
		return
	}
	var bare []line
	for _, l := range d.sample {
		parts := endsInWeight.FindStringSubmatch(l.text)
		if parts == nil {
			return
		}
		bare = append(bare, line{l.number, parts[1]})
	}
	sep := detectSeparator(bare)
	rows := sep.splitAll(bare)
	from, to := column(rows, 0), column(rows, 1)
	isAsRead := slices.Equal(to, column(d.cells, d.to))
	if isAsRead || min(len(from), len(to)) < len(rows) || len(column(rows, 2)) > 0 {
		return
	}
	hasHub := len(setOf(from)) == 1 || len(setOf(to)) == 1
	isStar := hasHub && len(rows) > 2 && style(from[0]) == style(to[0]) && edgesIn(rows, 0, 1).isSimple()
	if shared(from, to) == 0 && !isStar && kindOf(slices.Concat(from, to)) != wholes && !sep.isArrow() {
		return
	}
	other := d.reread(func(l line, _ []string) (string, string) {
		row := sep.split(endsInWeight.ReplaceAllString(l.text, "$1"), nil)
		return cell(row, 0), cell(row, 1)
	})
	d.list.addRival("if each line ends in a weight", other, "remove the weights")
}

func (d edgeDoubts) otherColumnsAreEnds() {
	i, j, found := d.likelierColumns()
	if !found {
		return
	}
	other := d.reread(func(_ line, row []string) (string, string) { return cell(row, i), cell(row, j) })
	condition := fmt.Sprintf("by columns %d and %d, in place of %d and %d", i+1, j+1, d.from+1, d.to+1)
	d.list.addRival(condition, other, "remove the other columns")
}

// mostColumns is how many columns are searched for the ends of the edges.
const mostColumns = 12

// likelierColumns returns two that are more like the ends of edges than those which were read.
func (d edgeDoubts) likelierColumns() (i, j int, found bool) {
	from, to := column(d.cells, d.from), column(d.cells, d.to)
	switch {
	case isEndHeading(cell(d.header, d.from)):
		return 0, 0, false
	case d.nextColumnsAreHeadedAsEnds() || d.startsWithOtherNumbers():
		return d.to, d.to + 1, true
	case shared(from, to) > 0:
		return 0, 0, false
	}
	for j := range min(d.widest, mostColumns) {
		for i := range j {
			a, b := column(d.cells, i), column(d.cells, j)
			if min(len(a), len(b)) < len(d.cells) || kindOf(a) != kindOf(b) || kindOf(a) == fractions {
				continue
			}
			wasPassedOver := isPair(cell(d.header, i), cell(d.header, j)) // by columns, as with port1 and port2
			sharesNames := kindOf(a) == names && shared(a, b) > 0 && !wasPassedOver
			if sharesNames || kindOf(from) != kindOf(to) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

// nextColumnsAreHeadedAsEnds is true of calls,caller,callee above three columns of one kind.
func (d edgeDoubts) nextColumnsAreHeadedAsEnds() bool {
	first, second, third := cell(d.header, d.from), cell(d.header, d.to), cell(d.header, d.to+1)
	areKnown := nameEnds(second, third) && letters(third) != "label"
	areAlike := areTwins(second, third) && !areTwins(first, second)
	return (areKnown || areAlike) && kindOf(column(d.cells, d.to)) == kindOf(column(d.cells, d.to+1))
}

// startsWithOtherNumbers is true if row numbers or times stand before two columns that look like edges.
func (d edgeDoubts) startsWithOtherNumbers() bool {
	const farAbove = 10
	first, second, third := column(d.cells, d.from), column(d.cells, d.to), column(d.cells, d.to+1)
	numbers, areWhole := parseAll(first)
	ends, endsAreWhole := parseAll(slices.Concat(second, third))
	if !areWhole || !endsAreWhole || len(third) < len(first) || hasLoop(d.cells, d.to, d.to+1) {
		return false
	}
	next := edgesIn(d.cells, d.to, d.to+1)
	joinsUp := shared(second, third) > 0
	if countsRows(first) && next.isSimple() {
		standsApart := shared(first, second) == 0 && !isGapless(d.list.index)
		return hasLoop(d.cells, d.from, d.to) && isGapless(next.index) || standsApart && joinsUp
	}
	return d.header == nil && joinsUp && slices.IsSorted(numbers) && numbers[0]/farAbove > slices.Max(ends)
}

// namesHoldSpaces doubts three words to a line, which could be two names. If the third is
// a remark on the edge, it is no agent, and many agents stand in both of the first columns.
func (d edgeDoubts) namesHoldSpaces() {
	const oneIn = 5
	isQuoted := func(l line) bool { return strings.ContainsAny(l.text[:1], `"'“(`) }
	if d.sep != spaces || d.header != nil || slices.ContainsFunc(d.sample, isQuoted) {
		return
	}
	first, second, third := column(d.cells, 0), column(d.cells, 1), column(d.cells, 2)
	ends := slices.Concat(first, second)
	if kindOf(ends) == wholes || !slices.ContainsFunc(third, func(word string) bool { return !isNumber(word) }) {
		return
	}
	areOneSeries := resembles(first[0], second) && !resembles(third[0], ends)
	if shared(ends, third) == 0 && (oneIn*shared(first, second) >= len(setOf(ends)) || areOneSeries) {
		return
	}
	for gap := range 2 {
		halves := func(_ line, row []string) (string, string) {
			return cell(row, gap) + " " + cell(row, gap+1), cell(row, 2-2*gap)
		}
		example, _ := halves(line{}, d.cells[0])
		condition := fmt.Sprintf("if names hold spaces, as in %.40q", strings.TrimSpace(example))
		d.list.addRival(condition, d.reread(halves), "put each name in quotes")
	}
}

// linesHoldSeveralEdges doubts chains such as "a -- b -- c", and a line of sources above a line of targets.
func (d edgeDoubts) linesHoldSeveralEdges() {
	if d.sep.isArrow() && kindOf(column(d.cells, 2)) == kindOf(column(d.cells, 1)) {
		chains := newListing()
		for _, row := range d.rows(d.text) {
			for i := range len(row) - 1 {
				chains.linkNames(row[i], row[i+1])
			}
		}
		d.list.addRival("if each line is a chain of edges", chains, oneEdgeToALine)
	}
	if len(d.cells) != 2 || len(d.cells[0]) != len(d.cells[1]) || d.header != nil {
		return
	}
	columns := newListing()
	for i, from := range d.cells[0] {
		columns.linkNames(from, d.cells[1][i])
	}
	isPoor := d.widest > 3 && kindOf(columns.names) == wholes || !d.list.isSimple()
	if isPoor && !slices.ContainsFunc(columns.pairs, func(pair [2]int32) bool { return pair[0] == pair[1] }) {
		d.list.addRival("if each column is an edge", columns, oneEdgeToALine)
	}
}
