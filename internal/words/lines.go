package words

import (
	"regexp"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Width is the columns that text may take. The command sets it at start-up to fit a terminal.
var Width = 80

// Longer lines of prose are hard to read, however wide the terminal is.
const proseWidth = 100

// Columns returns how many a terminal needs for some safe text.
func Columns(text string) (columns int) {
	for _, c := range text {
		switch kind := width.LookupRune(c).Kind(); {
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			columns += 2
		case !unicode.Is(unicode.Mn, c):
			columns++
		}
	}
	return columns
}

// Gap returns the spaces that bring text to so many columns.
func Gap(text string, columns int) string { return strings.Repeat(" ", max(0, columns-Columns(text))) }

// Table lines up names and, wrapped beside them, their descriptions.
func Table(indent string, rows [][]string) (text string) {
	column := 0
	for _, row := range rows {
		column = max(column, Columns(indent+row[0])+2)
	}
	for _, row := range rows {
		text += indent + row[0] + Gap(indent+row[0], column) + Wrap(column, strings.Join(row[1:], " "))
	}
	return text
}

// Wrap breaks text into lines that fit, where it can. The first starts after a
// prefix of the given width, and the rest are indented as far.
func Wrap(indent int, text string) string {
	return fill(indent, min(Width, proseWidth), phrases(Safe(text)), "\n"+Gap("", indent))
}

func fill(indent, limit int, pieces []string, newline string) string {
	var out strings.Builder
	column := indent
	for i, piece := range pieces {
		switch {
		case i == 0:
		case column+1+Columns(piece) > limit:
			out.WriteString(newline)
			column = indent
		default:
			out.WriteByte(' ')
			column++
		}
		out.WriteString(piece)
		column += Columns(piece)
	}
	return out.String() + "\n"
}

// These must share a line: "χ = 0", "(log n)", "[0.1, 0.2]", "-n 6", "check plan".
var unbroken = regexp.MustCompile(`^(\S+ [=≤≥×]|[=≤≥×] \S+|\(log \S+|\[\S+, \S+|-[a-z-]+ \d\S*|check (plan|search)\S*)$`)

func phrases(text string) (all []string) {
	last := ""
	for word := range strings.FieldsSeq(text) {
		if last != "" && (unbroken.MatchString(last+" "+word) || slices.Contains(units, strings.TrimRight(word, ";,."))) {
			all[len(all)-1] += " " + word
		} else {
			all = append(all, word)
		}
		last = word
	}
	return all
}

// Command is Wrap for a command line, which it breaks only before a flag, so that it still pastes.
func Command(indent int, line string) string { return command(runtime.GOOS, indent, Safe(line)) }

func command(system string, indent int, line string) string {
	// The two shells of Windows continue a line in different ways.
	if system == "windows" || indent+Columns(line) <= Width {
		return line + "\n"
	}
	var pieces []string
	start, quoted := 0, false
	for i, c := range line {
		if c == '\'' && (quoted || !strings.HasSuffix(line[:i], `\`)) {
			quoted = !quoted
		}
		if !quoted && strings.HasPrefix(line[i:], " -") {
			pieces, start = append(pieces, line[start:i]), i+1
		}
	}
	return fill(indent, Width-2, append(pieces, line[start:]), " \\\n"+Gap("", indent))
}

// Shell quotes an argument, if need be, for this system's shell.
func Shell(arg string) string { return shell(runtime.GOOS, arg) }

func shell(system, arg string) string {
	plain := "-_=,./:+"
	if system == "windows" {
		plain += `\~`
	}
	special := func(c rune) bool {
		return c > unicode.MaxASCII || !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune(plain, c)
	}
	switch {
	case arg != "" && !strings.ContainsFunc(arg, special):
		return arg
	case system == "windows":
		return `"` + strings.ReplaceAll(beforeQuote.ReplaceAllString(arg, "$1$1$2"), `"`, `""`) + `"`
	}
	return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
}

// On Windows, backslashes escape only when a quote follows them.
var beforeQuote = regexp.MustCompile(`(\\+)("|$)`)
