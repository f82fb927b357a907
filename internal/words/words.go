// Package words writes numbers and users' text for people to read.
//
// Counts and lists are in words.go. Bounds and probabilities are in numbers.go,
// which rounds them so that they stay true. lines.go wraps text to the terminal,
// and shell.go writes commands that can be pasted.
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

var byteUnits = []string{"bytes", "kB", "MB", "GB", "TB", "PB"}

// Bytes writes a number of bits as bytes, to three digits.
func Bytes(bits float64) string {
	const roundsToThousand = 999.5
	value := bits / 8
	unit := 0
	for value >= roundsToThousand && unit < len(byteUnits)-1 {
		value /= 1000
		unit++
	}
	return fmt.Sprintf("%.3g %s", value, byteUnits[unit])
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
