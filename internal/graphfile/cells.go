package graphfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// separator stands between the cells of a line.
type separator string

// spaces is any run of white space.
const spaces separator = " "

// The likelier to be part of a name, the later.
var separators = []separator{
	"\t", ";", "|", ",", "<-->", "-->", "---", "<->", "->", "--", "→", "↔", " - ", " : ", ": ", spaces, ":", "-",
}

var endsInDecimalComma = regexp.MustCompile(`^\s*[^\s,]+\s+[^\s,]+\s+-?\d+,\d+$`)

// detectSeparator returns the one that gives the most lines two whole numbers or,
// if those are not most of them, two cells of any kind.
func detectSeparator(sample []line) separator {
	withNumbers := make([]int, len(separators))
	withCells := make([]int, len(separators))
	for i, sep := range separators {
		for _, l := range sample {
			if !sep.isIn(l) {
				continue
			}
			row := filled(sep.split(l.text, nil))
			if len(row) < 2 || sep == "," && endsInDecimalComma.MatchString(l.text) {
				continue
			}
			withCells[i]++
			if sep.dividesNumbers(row) {
				withNumbers[i]++
			}
		}
	}
	if most := slices.Max(withNumbers); 2*most >= len(sample) && most > 0 {
		return separators[slices.Index(withNumbers, most)]
	}
	// A title, or one bad line, must not make spaces win. So take the first that comes near the best.
	most := slices.Max(withCells)
	nearBest := slices.IndexFunc(withCells, func(count int) bool { return 3*count >= 2*most })
	return separators[max(0, nearBest)]
}

// isIn is false if the line cannot have this separator, which saves splitting it.
func (sep separator) isIn(l line) bool { return sep == spaces || strings.Contains(l.text, string(sep)) }

// dividesNumbers reports whether a row starts with two whole numbers that are not the parts of something else.
func (sep separator) dividesNumbers(row []string) bool {
	switch {
	case sep == spaces && strings.Contains(row[0]+row[1], ","):
		return false
	case (sep == ":" || sep == "-") && strings.ContainsAny(strings.Join(row, ""), gaps):
		return false // a date, a time or an address, before another separator
	}
	return isWhole(row[0]) && isWhole(row[1])
}

// filled returns the cells that are not empty.
func filled(row []string) []string {
	return slices.DeleteFunc(slices.Clone(row), func(cell string) bool { return cell == "" })
}

// split appends the cells of a line to row. It stops at a comment, and at the
// attributes that NetworkX writes in braces.
func (sep separator) split(text string, row []string) []string {
	if simple, ok := sep.splitSimple(text, row); ok {
		return simple
	}
	for more := true; more; {
		text = strings.TrimLeftFunc(text, sep.isPadding)
		if len(row) >= 2 && (strings.HasPrefix(text, "{") || strings.HasPrefix(text, "#")) {
			break
		}
		cell, rest, quoted := sep.unquote(text)
		var tail string
		tail, text, more = sep.cut(rest)
		if !quoted {
			cell = tail
			if end := commentStart(cell); end >= 0 && (len(row) > 0 || cell[end] == ' ') {
				cell = cell[:end]
				more = false
			}
		}
		row = append(row, strings.TrimSpace(cell))
	}
	return row
}

// splitSimple is a faster split for the usual line: letters, digits and full stops, between single separators.
func (sep separator) splitSimple(text string, row []string) (cells []string, ok bool) {
	start := 0
	for i := range len(text) {
		switch {
		case isAlphanumeric(text[i]) || text[i] == '.':
		case text[i:i+1] == string(sep) && i > start:
			row = append(row, text[start:i])
			start = i + 1
		default:
			return nil, false
		}
	}
	return append(row, text[start:]), true
}

func (sep separator) splitAll(sample []line) [][]string {
	rows := make([][]string, len(sample))
	for i, l := range sample {
		rows[i] = sep.split(l.text, nil)
	}
	return rows
}

func (sep separator) isArrow() bool {
	return strings.Contains(string(sep), "--") || strings.ContainsAny(string(sep), ">→↔")
}

// isPadding is true of white space, except for a tab that separates cells.
func (sep separator) isPadding(c rune) bool {
	return unicode.IsSpace(c) && (c != '\t' || sep != "\t")
}

func (sep separator) cut(text string) (before, after string, found bool) {
	if sep != spaces {
		return strings.Cut(text, string(sep))
	}
	if i := strings.IndexFunc(text, unicode.IsSpace); i >= 0 {
		return text[:i], text[i:], true
	}
	return text, "", false
}

// commentStart returns where a comment or attributes start in a cell, or -1. "Room #1" and "C#" are names.
func commentStart(cell string) int {
	before, after, hash := strings.Cut(cell, "#")
	standsAlone := strings.HasSuffix(before, " ") && strings.HasPrefix(after, " ")
	if hash && (standsAlone || isWhole(strings.TrimSpace(before))) {
		return len(before)
	}
	if trimmed, ok := strings.CutSuffix(cell, ";"); ok {
		return len(trimmed) // as Graphviz ends an edge
	}
	return strings.Index(cell, " {")
}

// unquote reads a cell in quotes, in which a doubled quote stands for one, or a
// tuple such as (0, 1), which is NetworkX's name for a point of a grid.
func (sep separator) unquote(text string) (cell, rest string, ok bool) {
	for _, marks := range [...][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}, {"(", ")"}} {
		opening, closing := marks[0], marks[1]
		inner, opened := strings.CutPrefix(text, opening)
		isTuple := opening == "("
		for end := 0; opened; {
			i := strings.Index(inner[end:], closing)
			if i < 0 {
				break
			}
			cell = inner[:end+i]
			end += i + len(closing)
			rest = inner[end:]
			if opening == closing && strings.HasPrefix(rest, closing) {
				end++ // a doubled quote
				continue
			}
			if sep.endsCell(rest) {
				if isTuple {
					return "(" + cell + ")", rest, true
				}
				return strings.ReplaceAll(cell, closing+closing, closing), rest, true
			}
			if !isTuple {
				break // only tuples nest
			}
		}
	}
	return "", text, false
}

// endsCell reports whether text has nothing but a comment or attributes before its first separator.
func (sep separator) endsCell(text string) bool {
	gap, _, _ := sep.cut(text)
	gap = strings.TrimSpace(gap)
	return gap == "" || strings.ContainsAny(gap[:1], "#{;")
}
