package graphfile

import (
	"regexp"
	"slices"
	"unicode/utf8"
)

// cell is "" beyond the end of a row.
func cell(row []string, i int) string {
	if i >= len(row) {
		return ""
	}
	return row[i]
}

// column returns its cells that are not empty.
func column(rows [][]string, i int) []string {
	var cells []string
	for _, row := range rows {
		if cell(row, i) != "" {
			cells = append(cells, row[i])
		}
	}
	return cells
}

// kind is what a column holds.
type kind int

const (
	wholes kind = iota
	fractions
	names
)

var fraction = regexp.MustCompile(`^[-+]?\d*[.,]?\d+([eE][-+]?\d+)?$`)

func kindOf(cells []string) kind {
	found := wholes
	for _, cell := range cells {
		switch {
		case isWhole(cell) || isTooLarge(cell):
		case fraction.MatchString(cell):
			found = fractions
		default:
			return names
		}
	}
	return found
}

func setOf(cells []string) map[string]bool {
	set := make(map[string]bool, len(cells))
	for _, cell := range cells {
		set[cell] = true
	}
	return set
}

// shared counts the different cells that two columns both have.
func shared(a, b []string) int {
	inB := setOf(b)
	count := 0
	for cell := range setOf(a) {
		if inB[cell] {
			count++
		}
	}
	return count
}

var digits = regexp.MustCompile(`\d+`)

// shape is the same for the names of one series, such as n1 and n20, or a and b.
func shape(name string) string {
	if isWhole(name) {
		return "0"
	}
	if utf8.RuneCountInString(name) == 1 {
		return "a"
	}
	return digits.ReplaceAllString(name, "0")
}

// resembles reports whether a name is of one series with any of the first of some others.
func resembles(name string, others []string) bool {
	own := shape(name)
	return slices.ContainsFunc(others[:min(len(others), sampled)], func(other string) bool {
		return shape(other) == own
	})
}
