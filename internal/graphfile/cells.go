package graphfile

import (
	"slices"
	"strings"
	"unicode"
)

// separator stands between the cells of a line.
type separator string

// spaces is any run of white space.
const spaces separator = " "

// The likelier to be part of a name, the later.
var separators = []separator{"\t", ";", "|", ",", "<->", "->", "--", " - ", " : ", spaces, ":", "-"}

// detect returns the separator that gives the most lines two whole numbers or,
// if those are not most of them, two cells of any kind.
func detect(sample []line) separator {
	numbers, cells := make([]int, len(separators)), make([]int, len(separators))
	for i, sep := range separators {
		for _, l := range sample {
			if row := filled(sep.split(l.text, nil)); len(row) >= 2 {
				if cells[i]++; isWhole(row[0]) && isWhole(row[1]) && (sep != spaces || !strings.Contains(row[0]+row[1], ",")) {
					numbers[i]++
				}
			}
		}
	}
	if most := slices.Max(numbers); 2*most >= len(sample) && most > 0 {
		return separators[slices.Index(numbers, most)]
	}
	// A title, or one bad line, must not make spaces win.
	return separators[max(0, slices.IndexFunc(cells, func(count int) bool { return 3*count >= 2*slices.Max(cells) }))]
}

func filled(row []string) []string {
	return slices.DeleteFunc(slices.Clone(row), func(cell string) bool { return cell == "" })
}

// split appends the cells of a line to row. It stops at a comment, and at the
// attributes that NetworkX writes in braces.
func (sep separator) split(text string, row []string) []string {
	for more := true; more; {
		text = strings.TrimLeftFunc(text, func(c rune) bool { return unicode.IsSpace(c) && (c != '\t' || sep != "\t") })
		if len(row) >= 2 && (strings.HasPrefix(text, "{") || strings.HasPrefix(text, "#")) {
			break
		}
		cell, rest, quoted := sep.unquote(text)
		var tail string
		if tail, text, more = sep.cut(rest); !quoted {
			cell = tail
			if end := remark(cell); end >= 0 && (len(row) > 0 || cell[end] == ' ') {
				cell, more = cell[:end], false
			}
		}
		row = append(row, strings.TrimSpace(cell))
	}
	return row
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

// remark returns where a comment or attributes start in a cell, or -1. "Room #1" and "C#" are names.
func remark(cell string) int {
	before, after, hash := strings.Cut(cell, "#")
	if hash && (isWhole(strings.TrimSpace(before)) || strings.HasSuffix(before, " ") && strings.HasPrefix(after, " ")) {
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
		inner, opened := strings.CutPrefix(text, marks[0])
		for end := 0; opened; {
			i := strings.Index(inner[end:], marks[1])
			if i < 0 {
				break
			}
			cell, rest = inner[:end+i], inner[end+i+len(marks[1]):]
			if end += i + len(marks[1]); marks[0] == marks[1] && strings.HasPrefix(rest, marks[1]) {
				end++
			} else if gap, _, _ := sep.cut(rest); strings.IndexAny(strings.TrimSpace(gap)+"#", "#{;") == 0 {
				if marks[0] == "(" {
					return "(" + cell + ")", rest, true
				}
				return strings.ReplaceAll(cell, marks[1]+marks[1], marks[1]), rest, true
			} else if marks[0] != "(" {
				break
			}
		}
	}
	return "", text, false
}
