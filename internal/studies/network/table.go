package network

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fairgossip/fairgossip/internal/base/words"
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
			start := strings.TrimLeftFunc(content, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(`,;|"`, c) })
			comment := strings.HasPrefix(start, "#") || strings.HasPrefix(start, "%") || strings.HasPrefix(start, "//")
			// A quoted "#1" is a name, but a spreadsheet also quotes a comment that has a comma.
			if comment && strings.HasPrefix(content, `"`) && !strings.HasPrefix(start[1:], " ") {
				comment = false
			}
			if start != "" && !comment && !strings.HasPrefix(start, "sep=") && !yield(line{number, strings.TrimRightFunc(content, unicode.IsSpace)}) {
				return
			}
		}
	}
}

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
		from, to, err := t.ends(row)
		if err != nil {
			return nil, fmt.Errorf("line %d, %.40q, %w", l.number, l.text, err)
		}
		if out.pairs = append(out.pairs, [2]int32{out.intern(from), out.intern(to)}); len(out.names) > maxAgents {
			return nil, fmt.Errorf("it is above the limit of %s agents: use a smaller graph", words.Commas(maxAgents))
		}
	}
	switch {
	case len(out.pairs) == 0:
		return nil, errNoEdge
	case t.widest > 2 && t.widest == len(out.pairs) && len(out.names) <= 2 && slices.ContainsFunc(out.names, isWhole):
		return nil, errors.New("this looks like an adjacency matrix: write one edge to a line, as in 1 2")
	case t.sep == spaces && t.header == nil && t.widest > 3 && t.narrowest < t.widest && !t.weights:
		return nil, errors.New("this looks like an adjacency list, as its lines differ in length: write one edge to a line, as in 1 2")
	}
	if i := slices.IndexFunc(sample, func(l line) bool { return l.number == t.first }); i > 0 {
		out.notes = append(out.notes, fmt.Sprintf("The edges start on line %d, after the header %.40q.", t.first, sample[i-1].text))
	}
	if t.widest > 2 {
		out.notes = append(out.notes, fmt.Sprintf("Only columns %d and %d are read.", t.from+1, t.to+1))
	}
	return out, nil
}

func (l *list) intern(name string) int32 {
	name = norm.NFC.String(name) // é is one name, in one character or two
	i, known := l.index[name]
	if !known {
		i = int32(len(l.names))
		l.index[name], l.names = i, append(l.names, strings.Clone(name))
	}
	return i
}

// ends returns the two names in a row, unless it is in doubt which they are.
func (t *table) ends(row []string) (from, to string, err error) {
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
	switch {
	case strings.HasPrefix(from, `"`) || strings.HasPrefix(to, `"`):
		return "", "", errors.New("has a quote that does not enclose a name: close it, or remove it")
	case t.sep == spaces && t.words && (t.narrowest < t.widest || t.widest > max(3, len(t.header))) && (!isWhole(from) || !isWhole(to)):
		return "", "", errors.New("has names that may hold spaces: put them in quotes, or a comma or tab between them")
	}
	return from, to, nil
}
