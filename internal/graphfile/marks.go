package graphfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/fairgossip/fairgossip/internal/words"
)

// A name such as #go starts as a comment does. This file tells the two apart, or refuses to guess.

// readMarkedLines adds the lines that start as a comment does, if that is how the names of agents start.
func (t *table) readMarkedLines(list *listing, text string) error {
	var marked [][]string
	var first line
	marksNames := slices.ContainsFunc(list.names, isMarked)
	for l := range allLines(text) {
		if !isMarked(strings.TrimSpace(l.text)) || !isComment(l.text) {
			continue
		}
		row := filled(t.sep.split(l.text, nil))
		if len(row) < max(2, t.narrowest) || len(row) > t.widest || t.from != 0 || t.to != 1 {
			continue
		}
		if marked == nil {
			first = l
		}
		marked = append(marked, row)
		marksNames = marksNames || isMarked(row[1])
	}
	// A row may have more neighbours, of which split has taken some for a comment.
	if marksNames || t.sep != spaces {
		fromColumn := 2
		if t.hasWords {
			fromColumn = 0
		}
		if err := refuseMarkedRows(text, t.sep, fromColumn); err != nil {
			return err
		}
	}
	if !marksNames {
		noteDisabledEdges(list, marked)
		return nil
	}
	// A name that the other lines have too is no comment. Of any other line, nobody can tell.
	inDoubt := slices.ContainsFunc(marked, func(row []string) bool { return !list.has(row[0]) })
	whole := list
	if inDoubt {
		whole = list.clone()
	}
	for _, pair := range marked {
		if err := whole.link(whole.intern(pair[0]), whole.intern(pair[1])); err != nil {
			return err
		}
	}
	switch {
	case inDoubt:
		condition := fmt.Sprintf("if lines such as %.40q are edges and not comments", first.text)
		list.addRival(condition, whole, "put their names in double quotes")
	case marked != nil:
		list.note("Lines such as %.40q are read as edges, since they start with an agent's name.", first.text)
	}
	return nil
}

// isMarked is true of a name that starts as a comment does, such as #go.
func isMarked(name string) bool {
	rest := strings.TrimLeft(name, "#%/")
	return rest != name && rest != "" && !unicode.IsSpace(rune(rest[0])) && isComment(name)
}

// noteDisabledEdges points out comments that end in an agent's name.
func noteDisabledEdges(list *listing, marked [][]string) {
	marked = slices.DeleteFunc(marked, func(row []string) bool { return !list.has(row[1]) })
	if len(marked) > 0 {
		list.note("Left out: %s like an edge, from %.40q. If that is an agent, put its name in double quotes.",
			words.Count(len(marked), "comment"), marked[0][0])
	}
}

// refuseMarkedRows fails if a comment may be the row of an agent with a name such as #go,
// since a line names that agent in some column or a later one.
func refuseMarkedRows(text string, sep separator, fromColumn int) error {
	marked := map[string]line{}
	for l := range allLines(text) {
		if isMarked(l.text) {
			marked[sep.split(l.text, nil)[0]] = l
		}
	}
	if len(marked) == 0 {
		return nil
	}
	isGap := func(c rune) bool { return strings.ContainsRune(" \t,;|", c) }
	for l := range lines(text) {
		cells := strings.FieldsFunc(l.text, isGap)
		for _, word := range cells[min(fromColumn, len(cells)):] {
			if comment, found := marked[word]; found {
				const remedy = "put names such as %.40q in double quotes"
				return comment.errorf("may be a comment or an agent's row: "+remedy, word)
			}
		}
	}
	return nil
}
