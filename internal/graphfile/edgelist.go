package graphfile

import (
	"errors"
	"fmt"
	"iter"
	"regexp"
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
	if err != nil {
		return nil, err
	}
	if err := t.checkShape(list, sample, chosen); err != nil {
		return nil, err
	}
	list.fit = possible
	if !chosen {
		list.rivals = append(t.rivals(text, sample), t.headerRivals(list)...)
		if err := t.readMarkedLines(list, text); err != nil {
			return nil, err
		}
	}
	list.noteLookalikes()
	t.noteGuesses(list, sample)
	return list, nil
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
	count := 0
	for range lines(text) {
		count++
	}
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
	const remedy = "write one edge to a line, as in 1 2"
	for _, name := range list.names {
		if isFragment(name) {
			return fmt.Errorf("%.40q looks like part of a list or of a program, and not a name: %s", name, remedy)
		}
	}
	if chosen {
		return nil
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
		return errors.New("its one line has many cells: " + remedy)
	case isRagged && t.sep == spaces && t.header == nil && !t.hasFractions:
		return errors.New("its lines differ in length: " + remedy)
	}
	return nil
}

var looksLikeCode = regexp.MustCompile(`\[[^\]]*=|^\w+ (--|->) \w+$`)

// isFragment is true of a name with a bracket that it does not close, or with a piece of DOT.
func isFragment(name string) bool {
	if !strings.ContainsAny(name, "([{-") {
		return false
	}
	for _, brackets := range []string{"()", "[]", "{}"} {
		if strings.Count(name, brackets[:1]) > strings.Count(name, brackets[1:]) {
			return true
		}
	}
	return strings.ContainsAny(name, "= ") && looksLikeCode.MatchString(name)
}

// isLoneHeader reports whether a row with nothing below it names columns.
func isLoneHeader(row []string) bool {
	cells := filled(row)
	if len(cells) < 2 || slices.ContainsFunc(cells, isNumber) {
		return false
	}
	a, b := cells[0], cells[1]
	return len(cells) > 2 || isHeading(a) && isHeading(b) || isPair(a, b)
}

func (l *listing) noteLookalikes() {
	if a, b := l.lookalikes(); a != "" {
		l.note("Note that %.40q and %.40q are two agents.", a, b)
	}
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
}

// startsWithLoneNames reports whether the first edge has names that no later edge has.
func (l *listing) startsWithLoneNames() bool {
	if isWhole(l.names[0]) || len(l.pairs) == 1 {
		return false
	}
	return !slices.ContainsFunc(l.pairs[1:], func(pair [2]int32) bool { return min(pair[0], pair[1]) < 2 })
}

// lookalikes returns two names that differ only in letter case or a final full stop, if there are any.
func (l *listing) lookalikes() (a, b string) {
	seen := map[string]string{}
	for _, name := range l.names {
		if isWhole(name) {
			continue
		}
		plain := strings.ToLower(strings.TrimSuffix(name, "."))
		if other, ok := seen[plain]; ok {
			return other, name
		}
		seen[plain] = name
	}
	return "", ""
}

// ends returns the two names in a row, unless it is in doubt which they are.
func (t *table) ends(row []string, text string) (from, to string, err error) {
	needed := max(t.from, t.to) + 1
	opensQuote := func(cell string) bool { return strings.HasPrefix(cell, `"`) }
	if slices.ContainsFunc(row[:min(len(row), needed)], opensQuote) {
		return "", "", errors.New("has a quote that is not closed: close it on the same line, or remove it")
	}
	if len(row) < needed || row[t.from] == "" || row[t.to] == "" {
		return "", "", errors.New("does not name two agents: write one edge to a line, as in 1 2")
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
