// Package words writes numbers and users' text for people to read.
package words

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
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

var units = []string{"bytes", "kB", "MB", "GB", "TB", "PB"}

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

// List joins items with commas, naming at most the first few.
func List(items []string, most int) string {
	if len(items) > most {
		return fmt.Sprintf("%s and %s more", strings.Join(items[:most], ", "), Commas(len(items)-most))
	}
	return strings.Join(items, ", ")
}

// And joins items as in "a, b and c".
func And(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
