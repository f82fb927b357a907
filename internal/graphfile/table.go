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

// list is the edges of a file, before its names become labels.
type list struct {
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
			if !isComment(content) && !yield(line{number, untuple(strings.TrimRightFunc(content, unicode.IsSpace))}) {
				return
			}
		}
	}
}

// untuple drops the brackets of a line such as (0, 1), which is how Python prints an edge.
func untuple(text string) string {
	if inner, ok := strings.CutPrefix(text, "("); ok {
		if inner, ok = strings.CutSuffix(strings.TrimSuffix(inner, ","), ")"); ok && !strings.ContainsAny(inner, "()") && !isComment(inner) {
			return inner
		}
	}
	return text
}

// isComment is also true of an empty line or row, and of what Excel and Markdown put around a table.
func isComment(text string) bool {
	start := strings.TrimLeftFunc(text, func(c rune) bool { return unicode.IsSpace(c) || c == ',' || c == ';' || c == '|' || c == '"' })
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

func read(text string) (*list, error) {
	var sample []line
	count := 0
	for l := range lines(text) {
		if count++; count > maxLines {
			return nil, fmt.Errorf("it is above the limit of %s lines of edges: use a smaller graph, or list each edge once", words.Commas(maxLines))
		} else if count <= sampled {
			sample = append(sample, l)
		}
	}
	if count == 0 {
		return nil, errNoEdge
	}
	if start := strings.TrimSpace(sample[0].text); start[0] == '{' || strings.HasPrefix(start, "<?xml") || start == "graph [" {
		return nil, errors.New("this is JSON, GraphML or GML: save the graph as an edge list, with one edge to a line")
	}
	t := layout(sample)
	out := &list{pairs: make([][2]int32, 0, count), index: map[string]int32{}}
	var row []string
	for l := range lines(text) {
		if row = t.sep.split(l.text, row[:0]); l.number < t.first || t.header != nil && slices.Equal(row, t.header) {
			continue // files that were joined repeat their header
		}
		from, to, err := t.ends(row, l.text)
		if err != nil {
			return nil, fmt.Errorf("line %d, %.40q, %w", l.number, l.text, err)
		}
		if out.pairs = append(out.pairs, [2]int32{out.intern(from), out.intern(to)}); len(out.names) > maxAgents {
			return nil, fmt.Errorf("it is above the limit of %s agents: use a smaller graph", words.Commas(maxAgents))
		}
	}
	switch {
	case len(out.pairs) == 0, count == 1 && isHeading(row[t.from]) && isHeading(row[t.to]) && letters(row[t.from]) != letters(row[t.to]):
		return nil, errNoEdge
	case len(out.pairs) > 2 && t.widest >= len(out.pairs) && len(out.names) <= 2 && slices.ContainsFunc(out.names, isWhole):
		return nil, errors.New("this looks like an adjacency matrix: write one edge to a line, as in 1 2")
	case t.sep == spaces && t.header == nil && t.widest > 3 && t.narrowest < t.widest && !t.weights:
		return nil, errors.New("this looks like an adjacency list, as its lines differ in length: write one edge to a line, as in 1 2")
	}
	if a, b := out.lookalikes(); a != "" {
		out.notes = append(out.notes, fmt.Sprintf("Note that %.40q and %.40q are two agents.", a, b))
	}
	if i := slices.IndexFunc(sample, func(l line) bool { return l.number == t.first }); i > 0 {
		out.notes = append(out.notes, fmt.Sprintf("The edges start on line %d, after the header %.40q.", t.first, sample[i-1].text))
	} else if !isWhole(out.names[0]) && len(out.pairs) > 1 && !slices.ContainsFunc(out.pairs[1:], func(p [2]int32) bool { return min(p[0], p[1]) < 2 }) {
		out.notes = append(out.notes, fmt.Sprintf("The names on line %d stand on no other: if it is a header, put # before it.", t.first))
	} else if out.startsWithCounts() {
		out.notes = append(out.notes, fmt.Sprintf("Line %d is read as an edge: if it counts the agents and edges, put # before it.", t.first))
	}
	if t.widest > 2 {
		out.notes = append(out.notes, fmt.Sprintf("Only columns %d and %d are read.", t.from+1, t.to+1))
	}
	return out, nil
}

func (l *list) intern(name string) int32 {
	i, known := l.index[name]
	if !known {
		// Names that look alike are one: é in one character or two, and any kind of space.
		name = strings.Join(strings.Fields(norm.NFKC.String(name)), " ")
		i, known = l.index[name]
	}
	if !known {
		i = int32(len(l.names))
		l.index[name], l.names = i, append(l.names, strings.Clone(name))
	}
	return i
}

// startsWithCounts reports whether the first edge could be the numbers of agents and edges below it.
func (l *list) startsWithCounts() bool {
	agents, _ := whole(l.names[l.pairs[0][0]])
	if edges, _ := whole(l.names[l.pairs[0][1]]); edges == 0 || edges != int64(len(l.pairs)-1) {
		return false
	}
	below := map[int32]bool{}
	for _, pair := range l.pairs[1:] {
		below[pair[0]], below[pair[1]] = true, true
	}
	return agents == int64(len(below))
}

// lookalikes returns two names that differ only in letter case or a final full stop, if there are any.
func (l *list) lookalikes() (a, b string) {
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
	if slices.ContainsFunc(row[:min(len(row), max(t.from, t.to)+1)], func(cell string) bool { return strings.HasPrefix(cell, `"`) }) {
		return "", "", errors.New("has a quote that is not closed: close it on the same line, or remove it")
	}
	if len(row) <= max(t.from, t.to) || row[t.from] == "" || row[t.to] == "" {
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
	t.narrowest, t.widest = min(t.narrowest, width), max(t.widest, width)
	rest := row[max(t.from, t.to)+1 : width]
	t.weights = t.weights || slices.ContainsFunc(rest, func(cell string) bool { return !isWhole(cell) })
	t.words = t.words || slices.ContainsFunc(rest, func(cell string) bool { return !isNumber(cell) })
	// NetworkX puts its braces straight after the two names.
	spaced := t.words && (t.narrowest < t.widest || t.widest > max(3, len(t.header))) || len(rest) > 0 && strings.HasSuffix(text, "}")
	switch {
	case slices.Contains(sheetErrors, from) || slices.Contains(sheetErrors, to):
		return "", "", errors.New("has a spreadsheet's error in place of an agent: correct it, or remove the line")
	case t.sep == spaces && spaced && (!isWhole(from) || !isWhole(to)):
		return "", "", errors.New("has names that may hold spaces: put them in quotes, or a comma or tab between them")
	}
	return from, to, nil
}
