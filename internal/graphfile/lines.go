package graphfile

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"
)

type line struct {
	number int
	text   string
}

// errorf says what is wrong with a line.
func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d, %.40q, %w", l.number, l.text, fmt.Errorf(format, args...))
}

// allLines yields every line, without the white space at its end.
func allLines(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		number := 0
		for content := range strings.Lines(text) {
			number++
			if !yield(line{number, strings.TrimRightFunc(content, unicode.IsSpace)}) {
				return
			}
		}
	}
}

// lines yields those that are neither empty nor comments.
func lines(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		for l := range allLines(text) {
			if !isComment(l.text) && !yield(l) {
				return
			}
		}
	}
}

func countLines(text string) int {
	count := 0
	for range lines(text) {
		count++
	}
	return count
}

// edgeLines is lines for an edge list.
func edgeLines(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		for l := range lines(text) {
			if !yield(line{l.number, untuple(l.text)}) {
				return
			}
		}
	}
}

// sampled is how many lines decide the layout.
const sampled = 200

// firstOf returns the lines that decide the layout.
func firstOf(all iter.Seq[line]) []line {
	var sample []line
	for l := range all {
		sample = append(sample, l)
		if len(sample) == sampled {
			break
		}
	}
	return sample
}

// opening returns the start of a text, after any lines of comment.
func opening(text string) string {
	const enough = 1 << 14
	for content := range strings.Lines(text) {
		if !isComment(content) {
			break
		}
		text = text[len(content):]
	}
	return strings.TrimSpace(text[:min(len(text), enough)])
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
	if text != "" && isAlphanumeric(text[0]) { // as nearly every line is
		return strings.HasPrefix(text, "sep=")
	}
	start := strings.TrimLeftFunc(text, func(c rune) bool {
		return unicode.IsSpace(c) || c == ',' || c == ';' || c == '|' || c == '"'
	})
	begins := func(mark string) bool { return strings.HasPrefix(start, mark) }
	switch {
	case start == "", begins("sep="), begins("```"), isRuler(start):
		return true
	case !begins("#") && !begins("%") && !begins("//"), slices.ContainsFunc(sheetErrors, begins):
		return false
	}
	// A quoted "#1" is a name, but a spreadsheet also quotes a comment that has a comma.
	return text[0] != '"' || strings.HasPrefix(start[1:], " ")
}

func isAlphanumeric(c byte) bool {
	return '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}

// isRuler is true of the dashes that stand under a table's header.
func isRuler(text string) bool {
	return strings.Trim(text, "-=+|: \t\n") == "" && (strings.Contains(text, "--") || strings.Contains(text, "=="))
}

var sheetErrors = []string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}
