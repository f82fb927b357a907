package graphfile

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

// readEdgeList reads one edge from each line.
func readEdgeList(text string, chosen bool) (*listing, error) {
	sample := firstOf(edgeLines(text))
	if len(sample) == 0 {
		return nil, errNoEdge
	}
	t := layout(sample)
	list, err := t.read(text)
	if err == nil && t.tookEdgeForHeader(list, sample) {
		t = &table{sep: t.sep, first: sample[0].number, from: t.from, to: t.to}
		list, err = t.read(text)
	}
	if err != nil {
		return nil, err
	}
	if err := t.checkShape(list, sample, chosen); err != nil {
		return nil, err
	}
	list.fit = possible
	list.noteLookalikes()
	t.noteGuesses(list, sample)
	if chosen {
		return list, nil
	}
	t.addRivals(list, text, sample)
	return list, t.readMarkedLines(list, text)
}

// tookEdgeForHeader is true if the first line's names come again, though too late for layout to see.
func (t *table) tookEdgeForHeader(list *listing, sample []line) bool {
	isFirstLine := t.header != nil && t.first == sample[1].number
	if !isFirstLine || t.to != 1 || isFullHeader(t.header, t.sep.splitAll(sample[1:])) {
		return false
	}
	isAgent := func(heading string) bool { return list.has(heading) && !isWhole(heading) }
	return isAgent(t.header[0]) || isAgent(t.header[1])
}

var errTooManyLines = fmt.Errorf(
	"it is above the limit of %s lines of edges: use a smaller graph, or list each edge once", words.Commas(maxLines))

// rows yields the lines below the header, with their cells. The slice is used again.
func (t *table) rows(text string) iter.Seq2[line, []string] {
	return func(yield func(line, []string) bool) {
		var row []string
		for l := range edgeLines(text) {
			row = t.sep.split(l.text, row[:0])
			repeatsHeader := t.header != nil && slices.Equal(row, t.header) // as files do that were joined
			if l.number >= t.first && !repeatsHeader && !yield(l, row) {
				return
			}
		}
	}
}

func (t *table) read(text string) (*listing, error) {
	count := countLines(text)
	if count > maxLines {
		return nil, errTooManyLines
	}
	list := newListing()
	list.pairs = make([][2]int32, 0, count)
	for l, row := range t.rows(text) {
		from, to, err := t.ends(row, l.text)
		if err != nil {
			return nil, l.errorf("%w", err)
		}
		if err := list.link(list.intern(from), list.intern(to)); err != nil {
			return nil, err
		}
	}
	if len(list.pairs) == 0 {
		return nil, errNoEdge
	}
	return list, nil
}

// checkShape refuses lines that were read as edges, and are something else.
func (t *table) checkShape(list *listing, sample []line, chosen bool) error {
	for _, name := range list.names {
		if isFragment(name) {
			const cause = "looks like part of a list or of a program, and not a name"
			return fmt.Errorf("%.40q %s: %s", name, cause, oneEdgeToALine)
		}
	}
	if chosen {
		return nil
	}
	if name := list.gluedName(); name != "" {
		return fmt.Errorf("%.40q looks like a list, and not a name: %s, or add -graph-format edgelist if it is one",
			name, oneEdgeToALine)
	}
	last := t.sep.split(sample[len(sample)-1].text, nil)
	isOneLine := len(list.pairs) == 1
	const mostCells = 4 // two ends, a weight and a time
	isRagged := t.widest > 3 && t.narrowest < t.widest
	switch {
	case isOneLine && t.header == nil && isLoneHeader(last):
		return errors.New("no line links two agents, as its one line looks like a header: " +
			"add the edges, or add -graph-format edgelist if that line is one")
	case isOneLine && t.header == nil && len(last) > mostCells:
		return errors.New("its one line has many cells: " + oneEdgeToALine)
	case isRagged && t.sep == spaces && t.header == nil && !t.hasFractions:
		return errors.New("its lines differ in length: " + oneEdgeToALine)
	}
	return nil
}

// noteGuesses tells the user of each that may be wrong.
func (t *table) noteGuesses(list *listing, sample []line) {
	linesAbove := slices.IndexFunc(sample, func(l line) bool { return l.number == t.first })
	switch {
	case linesAbove > 0:
		list.note("The edges start on line %d, after the header %.40q.", t.first, sample[linesAbove-1].text)
	case list.startsWithLoneNames():
		list.note("The names on line %d stand on no other: if it is a header, put # before it.", t.first)
	}
	if t.widest > 2 {
		list.note("Only columns %d and %d are read.", t.from+1, t.to+1)
	}
	areOfOneKind := t.hasFractions == t.hasWords && t.hasWords != isWhole(list.names[0])
	if t.widest > 2 && t.header == nil && areOfOneKind && list.startsEachEdgeAnew() {
		list.note("If the others hold neighbours too, add -graph-format adjlist.")
	}
}

// startsEachEdgeAnew reports whether no agent is the first of two edges, as in an adjacency list.
func (l *listing) startsEachEdgeAnew() bool {
	hasStarted := make([]bool, len(l.names))
	for _, pair := range l.pairs {
		if hasStarted[pair[0]] {
			return false
		}
		hasStarted[pair[0]] = true
	}
	return true
}

// startsWithLoneNames reports whether the first edge has names that no later edge has.
func (l *listing) startsWithLoneNames() bool {
	if isWhole(l.names[0]) || len(l.pairs) == 1 {
		return false
	}
	return !slices.ContainsFunc(l.pairs[1:], func(pair [2]int32) bool { return min(pair[0], pair[1]) < 2 })
}

// ends returns the two names in a row, unless it is in doubt which they are.
func (t *table) ends(row []string, text string) (from, to string, err error) {
	needed := max(t.from, t.to) + 1
	opensQuote := func(cell string) bool { return strings.HasPrefix(cell, `"`) }
	if slices.ContainsFunc(row[:min(len(row), needed)], opensQuote) {
		return "", "", errors.New("has a quote that is not closed: close it on the same line, or remove it")
	}
	if len(row) < needed || row[t.from] == "" || row[t.to] == "" {
		return "", "", errors.New("does not name two agents: " + oneEdgeToALine)
	}
	from, to = row[t.from], row[t.to]
	width := len(row)
	for row[width-1] == "" {
		width--
	}
	if t.narrowest == 0 {
		t.narrowest = width
	}
	t.narrowest = min(t.narrowest, width)
	t.widest = max(t.widest, width)
	rest := row[needed:width]
	t.hasFractions = t.hasFractions || slices.ContainsFunc(rest, func(cell string) bool { return !isWhole(cell) })
	t.hasWords = t.hasWords || slices.ContainsFunc(rest, func(cell string) bool { return !isNumber(cell) })

	hasStrayWords := t.hasWords && (t.narrowest < t.widest || t.widest > max(3, len(t.header)))
	// NetworkX puts its braces straight after the two names.
	hasLateBraces := len(rest) > 0 && strings.HasSuffix(text, "}")
	spaced := hasStrayWords || hasLateBraces
	switch {
	case slices.Contains(sheetErrors, from) || slices.Contains(sheetErrors, to):
		return "", "", errors.New("has a spreadsheet's error in place of an agent: correct it, or remove the line")
	case t.sep == spaces && spaced && (!isWhole(from) || !isWhole(to)):
		return "", "", errors.New("has names that may hold spaces: put them in quotes, or a comma or tab between them")
	}
	return from, to, nil
}
