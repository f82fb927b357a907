package graphfile

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fairgossip/fairgossip/internal/words"
)

// edgeList is the edges of a file, before its names become labels.
type edgeList struct {
	names []string   // in the order in which they first appear
	pairs [][2]int32 // indices of names
	notes []string

	index map[string]int32
}

type line struct {
	number int
	text   string
}

// lines yields those that are neither empty nor comments.
func lines(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		number := 0
		for content := range strings.Lines(text) {
			number++
			if isComment(content) {
				continue
			}
			trimmed := strings.TrimRightFunc(content, unicode.IsSpace)
			if !yield(line{number, untuple(trimmed)}) {
				return
			}
		}
	}
}

// untuple drops the brackets of a line such as (0, 1), which is how Python prints an edge.
func untuple(text string) string {
	inner, opened := strings.CutPrefix(text, "(")
	inner, closed := strings.CutSuffix(strings.TrimSuffix(inner, ","), ")")
	if opened && closed && !strings.ContainsAny(inner, "()") && !isComment(inner) {
		return inner
	}
	return text
}

// isComment is also true of an empty line or row, and of what Excel and Markdown put around a table.
func isComment(text string) bool {
	start := strings.TrimLeftFunc(text, func(c rune) bool {
		return unicode.IsSpace(c) || c == ',' || c == ';' || c == '|' || c == '"'
	})
	begins := func(mark string) bool { return strings.HasPrefix(start, mark) }
	switch {
	case start == "", begins("sep="), begins("```"):
		return true
	case !begins("#") && !begins("%") && !begins("//"), slices.ContainsFunc(sheetErrors, begins):
		return false
	}
	// A quoted "#1" is a name, but a spreadsheet also quotes a comment that has a comma.
	return text[0] != '"' || strings.HasPrefix(start[1:], " ")
}

var sheetErrors = []string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}

// sampled is how many lines decide the layout.
const sampled = 200

func read(text string) (*edgeList, error) {
	sample, count, err := sampleLines(text)
	if err != nil {
		return nil, err
	}
	t := layout(sample)
	list := &edgeList{pairs: make([][2]int32, 0, count), index: map[string]int32{}}
	var row []string
	for l := range lines(text) {
		row = t.sep.split(l.text, row[:0])
		repeatsHeader := t.header != nil && slices.Equal(row, t.header) // as files do that were joined
		if l.number < t.first || repeatsHeader {
			continue
		}
		from, to, err := t.ends(row, l.text)
		if err != nil {
			return nil, fmt.Errorf("line %d, %.40q, %w", l.number, l.text, err)
		}
		list.pairs = append(list.pairs, [2]int32{list.intern(from), list.intern(to)})
		if len(list.names) > maxAgents {
			return nil, fmt.Errorf("it is above the limit of %s agents: use a smaller graph", words.Commas(maxAgents))
		}
	}
	if len(list.pairs) == 0 || count == 1 && areTwoHeadings(row[t.from], row[t.to]) {
		return nil, errNoEdge
	}
	if err := t.checkShape(list); err != nil {
		return nil, err
	}
	list.notes = t.notes(list, sample)
	return list, nil
}

// sampleLines returns the first lines and the number of all, unless the file is plainly no edge list.
func sampleLines(text string) (sample []line, count int, err error) {
	for l := range lines(text) {
		count++
		if count > maxLines {
			const remedy = "use a smaller graph, or list each edge once"
			return nil, 0, fmt.Errorf("it is above the limit of %s lines of edges: %s", words.Commas(maxLines), remedy)
		}
		if count <= sampled {
			sample = append(sample, l)
		}
	}
	if count == 0 {
		return nil, 0, errNoEdge
	}
	start := strings.TrimSpace(sample[0].text)
	if start[0] == '{' || strings.HasPrefix(start, "<?xml") || start == "graph [" {
		const remedy = "save the graph as an edge list, with one edge to a line"
		return nil, 0, errors.New("this is JSON, GraphML or GML: " + remedy)
	}
	return sample, count, nil
}

func areTwoHeadings(a, b string) bool {
	return isHeading(a) && isHeading(b) && letters(a) != letters(b)
}

// checkShape refuses the other ways of writing a graph as a table.
func (t *table) checkShape(list *edgeList) error {
	const remedy = "write one edge to a line, as in 1 2"
	isSquare := len(list.pairs) > 2 && t.widest >= len(list.pairs)
	if isSquare && len(list.names) <= 2 && slices.ContainsFunc(list.names, isWhole) {
		return errors.New("this looks like an adjacency matrix: " + remedy)
	}
	isRagged := t.widest > 3 && t.narrowest < t.widest
	if isRagged && t.sep == spaces && t.header == nil && !t.hasFractions {
		return errors.New("this looks like an adjacency list, as its lines differ in length: " + remedy)
	}
	return nil
}

// notes tell the user of each guess that may be wrong.
func (t *table) notes(list *edgeList, sample []line) []string {
	var notes []string
	add := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	if a, b := list.lookalikes(); a != "" {
		add("Note that %.40q and %.40q are two agents.", a, b)
	}
	linesAbove := slices.IndexFunc(sample, func(l line) bool { return l.number == t.first })
	switch {
	case linesAbove > 0:
		add("The edges start on line %d, after the header %.40q.", t.first, sample[linesAbove-1].text)
	case list.startsWithLoneNames():
		add("The names on line %d stand on no other: if it is a header, put # before it.", t.first)
	case list.startsWithCounts():
		add("Line %d is read as an edge: if it counts the agents and edges, put # before it.", t.first)
	}
	if t.widest > 2 {
		add("Only columns %d and %d are read.", t.from+1, t.to+1)
	}
	return notes
}

// intern returns the index of a name, and adds it if it is new.
func (l *edgeList) intern(name string) int32 {
	i, known := l.index[name]
	if !known {
		// Names that look alike are one: é in one character or two, and any kind of space.
		name = strings.Join(strings.Fields(norm.NFKC.String(name)), " ")
		i, known = l.index[name]
	}
	if !known {
		i = int32(len(l.names))
		l.index[name] = i
		l.names = append(l.names, strings.Clone(name))
	}
	return i
}

// startsWithLoneNames reports whether the first edge has names that no later edge has.
func (l *edgeList) startsWithLoneNames() bool {
	if isWhole(l.names[0]) || len(l.pairs) == 1 {
		return false
	}
	return !slices.ContainsFunc(l.pairs[1:], func(pair [2]int32) bool { return min(pair[0], pair[1]) < 2 })
}

// startsWithCounts reports whether the first edge could be the numbers of agents and edges below it.
func (l *edgeList) startsWithCounts() bool {
	agents, _ := parseWhole(l.names[l.pairs[0][0]])
	edges, _ := parseWhole(l.names[l.pairs[0][1]])
	if edges == 0 || edges != int64(len(l.pairs)-1) {
		return false
	}
	below := map[int32]bool{}
	for _, pair := range l.pairs[1:] {
		below[pair[0]] = true
		below[pair[1]] = true
	}
	return agents == int64(len(below))
}

// lookalikes returns two names that differ only in letter case or a final full stop, if there are any.
func (l *edgeList) lookalikes() (a, b string) {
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
		return "", "", errors.New("does not name two agents: write one edge to a line, or start the line with #")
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
