package graphfile

import (
	"regexp"
	"slices"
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

// countsRows is true of 0, 1, 2, … and of 1, 2, 3, ….
func countsRows(cells []string) bool {
	numbers, ok := parseAll(cells)
	if !ok || len(numbers) < 3 {
		return false
	}
	for i, number := range numbers {
		if number != numbers[0]+int64(i) {
			return false
		}
	}
	return numbers[0] == 0 || numbers[0] == 1
}

// edgesIn lists the edges between two columns.
func edgesIn(rows [][]string, i, j int) *listing {
	list := newListing()
	for _, row := range rows {
		list.linkNames(cell(row, i), cell(row, j))
	}
	return list
}

func hasLoop(rows [][]string, i, j int) bool {
	return slices.ContainsFunc(rows, func(row []string) bool { return cell(row, i) == cell(row, j) })
}
