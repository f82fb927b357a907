package words

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Width is the columns that text may take. The command sets it at start-up to fit a terminal.
var Width = 80

// Longer lines of prose are hard to read, however wide the terminal is.
const proseWidth = 100

// Columns returns how many a terminal needs for text that has been through [Safe].
func Columns(text string) int {
	columns := 0
	for _, c := range text {
		kind := width.LookupRune(c).Kind()
		switch {
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			columns += 2
		case unicode.Is(unicode.Mn, c):
			// An accent shares the column of its letter.
		default:
			columns++
		}
	}
	return columns
}

// Gap returns the spaces that bring text to so many columns.
func Gap(text string, columns int) string { return strings.Repeat(" ", max(0, columns-Columns(text))) }

// Wrap breaks text into lines that fit, where it can. The first starts after a
// prefix of the given width, and the rest are indented as far.
func Wrap(indent int, text string) string {
	return indented(indent, Lines(min(Width, proseWidth)-indent, text))
}

// Lines breaks text into lines of at most so many columns, where it can.
func Lines(columns int, text string) []string { return fill(columns, phrases(Safe(text))) }

// indented ends each line, and indents all but the first.
func indented(indent int, lines []string) string {
	return strings.Join(lines, "\n"+Gap("", indent)) + "\n"
}

// fill joins pieces with spaces into lines. A piece that is too long gets a line to itself.
func fill(columns int, pieces []string) []string {
	var lines []string
	used := 0
	for _, piece := range pieces {
		if len(lines) > 0 && used+1+Columns(piece) <= columns {
			lines[len(lines)-1] += " " + piece
			used += 1 + Columns(piece)
		} else {
			lines = append(lines, piece)
			used = Columns(piece)
		}
	}
	return lines
}

// unbroken matches two words that must share a line.
var unbroken = regexp.MustCompile(`^(` + strings.Join([]string{
	`\S+ [=≤≥×]`,             // χ =
	`[=≤≥×] \S+`,             // = 0
	`\(log \S+`,              // (log n)
	`\[\S+, \S+`,             // [0.1, 0.2]
	`-[a-z-]+ \d\S*`,         // -n 6
	`check (plan|search)\S*`, // check plan
}, "|") + `)$`)

// phrases splits text at the spaces where a line may end.
func phrases(text string) []string {
	var all []string
	previous := ""
	for word := range strings.FieldsSeq(text) {
		if previous != "" && staysTogether(previous, word) {
			all[len(all)-1] += " " + word
		} else {
			all = append(all, word)
		}
		previous = word
	}
	return all
}

func staysTogether(first, second string) bool {
	isUnit := slices.Contains(byteUnits, strings.TrimRight(second, ";,."))
	return isUnit || unbroken.MatchString(first+" "+second)
}
