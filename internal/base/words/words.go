// Package words writes numbers and users' text for people to read.
package words

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf8"
)

// Commas groups the digits of a count.
func Commas[T int | int64](x T) string {
	if x < 1000 {
		return fmt.Sprint(x)
	}
	return fmt.Sprintf("%s,%03d", Commas(x/1000), x%1000)
}

// Count writes a number with its noun, in the plural unless it is 1.
func Count[T int | int64](x T, noun string) string {
	if x == 1 {
		return "1 " + noun
	}
	return Commas(x) + " " + noun + "s"
}

// Bytes writes a number of bits as bytes, to three digits.
func Bytes(bits float64) string {
	value, units := bits/8, units
	for value >= 999.5 && len(units) > 1 {
		value, units = value/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %s", value, units[0])
}

// Safe escapes whatever could act on a terminal or break a line.
func Safe(text string) string {
	var safe strings.Builder
	for _, c := range text {
		if unicode.IsGraphic(c) {
			safe.WriteRune(c)
		} else {
			safe.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		}
	}
	return safe.String()
}

// Shell quotes an argument, if need be, for a POSIX shell.
func Shell(arg string) string {
	special := func(c rune) bool {
		return c > unicode.MaxASCII || !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("-_=,./:+", c)
	}
	if arg != "" && !strings.ContainsFunc(arg, special) {
		return arg
	}
	return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
}

// List joins items with commas, naming at most the first few.
func List(items []string, most int) string {
	if len(items) > most {
		return fmt.Sprintf("%s and %s more", strings.Join(items[:most], ", "), Commas(len(items)-most))
	}
	return strings.Join(items, ", ")
}

// Table lines up cells in columns, after an indent.
func Table(indent string, rows [][]string) string {
	var aligned, trimmed strings.Builder
	w := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = Safe(cell)
		}
		fmt.Fprintln(w, indent+strings.Join(cells, "\t"))
	}
	_ = w.Flush() // a Builder never fails
	for line := range strings.Lines(aligned.String()) {
		trimmed.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return trimmed.String()
}

// Width is that of wrapped text. The command narrows it at start-up to fit a terminal.
var Width = 100

// Wrap breaks text into lines of at most Width characters where it can. The first
// starts after a prefix of the given width, and the rest are indented as far.
func Wrap(indent int, text string) string {
	var out strings.Builder
	column := indent
	for _, word := range phrases(Safe(text)) {
		length := utf8.RuneCountInString(word)
		switch {
		case column == indent:
		case column+1+length > Width:
			out.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		default:
			out.WriteByte(' ')
			column++
		}
		out.WriteString(word)
		column += length
	}
	return out.String() + "\n"
}

var units = []string{"bytes", "kB", "MB", "GB", "TB", "PB"}

// phrases are the words, with those that must share a line joined: "χ = 0", "4 kB", "log n".
func phrases(text string) (all []string) {
	last := ""
	for word := range strings.FieldsSeq(text) {
		if last != "" && (word == "=" || last == "=" || last == "(log" || slices.Contains(units, strings.TrimRight(word, ";,."))) {
			all[len(all)-1] += " " + word
		} else {
			all = append(all, word)
		}
		last = word
	}
	return all
}
