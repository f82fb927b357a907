package graphfile

import (
	"slices"
	"strings"
	"unicode"
)

// isHeader reports whether a row names columns and not agents. What is above it is a title.
func isHeader(above [][]string, row []string, below [][]string) bool {
	cells := filled(row)
	next := filled(below[0])
	if len(cells) < 2 || len(next) < 2 {
		return false
	}
	if len(above) == 0 && row[0] == "" && below[0][0] != "" {
		// A column of row numbers has no name. pandas numbers the others too, if they have none.
		return !slices.ContainsFunc(cells, isNumber) || cells[0] == "0" && cells[1] == "1"
	}
	if isWhole(cells[0]) || isWhole(cells[1]) {
		// Without its row numbers, pandas still numbers the columns.
		overNames := !slices.ContainsFunc(slices.Concat(column(below, 0), column(below, 1)), isWhole)
		return len(above) == 0 && cells[0] == "0" && cells[1] == "1" && overNames
	}
	switch {
	case len(above) == 0 && isFullHeader(row, below):
		return true
	case namesRecur(above, row, below):
		return false
	}
	from, to := columns(row, below)
	if standsOverNumbers(below, from, to) || areEndHeadings(row[from], row[to], below[0], from) {
		return true
	}
	return len(above) == 0 && isFirstLineHeader(row, below, from, to)
}

// isFullHeader is true of a row with a word such as weight above numbers, even if agents have its other words as names.
func isFullHeader(row []string, below [][]string) bool {
	i := columnCalled(row, measure)
	if i < 0 || len(filled(row)) < 3 || slices.ContainsFunc(row, isNumber) {
		return false
	}
	return !slices.ContainsFunc(below, func(other []string) bool { return !isNumber(cell(other, i)) })
}

// headsNumbers is true if a row's third cell is a word, and every one below it is a number.
func headsNumbers(row []string, below [][]string) bool {
	hasNumber := func(row []string) bool { return isNumber(cell(filled(row), 2)) }
	lacksNumber := func(row []string) bool { return !hasNumber(row) }
	third := cell(filled(row), 2)
	isWord := third != "" && !hasNumber(row) && !isZero(third) && !slices.Contains(missingValues, third)
	return isWord && !slices.ContainsFunc(below, lacksNumber)
}

// standsOverNumbers reports whether the next row, and most after it, have whole numbers in two columns.
func standsOverNumbers(below [][]string, from, to int) bool {
	numbered := 0
	for _, row := range below {
		if isWhole(cell(row, from)) && isWhole(cell(row, to)) {
			numbered++
		}
	}
	return numbered == len(below) || 2*numbered > len(below) && isWhole(filled(below[0])[0])
}

// areEndHeadings is false of node1 and node2 above node3, which are agents.
func areEndHeadings(from, to string, next []string, column int) bool {
	if isHeading(from) && isHeading(to) && letters(filled(next)[0]) != letters(from) {
		return true
	}
	return isPair(from, to) && !strings.HasPrefix(letters(next[min(column, len(next)-1)]), stem(from))
}

// isFirstLineHeader goes by signs that are enough only on the first line.
func isFirstLineHeader(row []string, below [][]string, from, to int) bool {
	hasLaterPair := isPair(cell(row, 2), cell(row, 3)) && stem(row[2]) != letters(cell(below[0], 2))
	switch {
	case headsNumbers(row, below), hasSourceAndTarget(row):
		return true
	case hasLaterPair && !resembles(row[0], column(below, 0)): // as in router,switch,port1,port2
		return true
	case slices.ContainsFunc(row, isNumber):
		return false
	}
	startsOverNumbers := len(filled(row)) > 2 && kindOf(column(below, 0)) != names && kindOf(column(below, 1)) == names
	return startsOverNumbers || isPlainHeading(row[from], below) || isPlainHeading(row[to], below)
}

// namesRecur reports whether a row, or one above it, starts with a name that stands
// elsewhere too. An agent's name tends to come again, and a column's does not.
func namesRecur(above [][]string, row []string, below [][]string) bool {
	others := slices.Concat(above, below)
	seen := map[string]bool{}
	for _, other := range others {
		if slices.Equal(other, row) {
			continue
		}
		for _, cell := range other {
			seen[cell] = !isNumber(cell)
		}
	}
	cells := filled(row)
	if seen[cells[0]] || seen[cells[1]] {
		return true
	}
	return len(above) > 1 && slices.ContainsFunc(above, func(title []string) bool { return sharesName(title, others) })
}

// isPlainHeading is true of a heading that is enough by itself: a whole word with no
// number, unless the names below are made of that word too.
func isPlainHeading(cell string, below [][]string) bool {
	endsInDigit := cell != strings.TrimRightFunc(cell, unicode.IsDigit)
	if len(cell) <= 3 || endsInDigit || !isHeading(cell) {
		return false
	}
	return !slices.ContainsFunc(slices.Concat(below...), func(name string) bool {
		return letters(name) == letters(cell)
	})
}

// sharesName reports whether a row starts with a name that another has too.
func sharesName(row []string, all [][]string) bool {
	row = filled(row)
	return len(row) == 2 && slices.ContainsFunc(all, func(other []string) bool {
		return !slices.Equal(filled(other), row) && (slices.Contains(other, row[0]) || slices.Contains(other, row[1]))
	})
}

// isLoneHeader reports whether a row with nothing below it names columns.
func isLoneHeader(row []string) bool {
	cells := filled(row)
	if len(cells) < 2 || slices.ContainsFunc(cells, isNumber) {
		return false
	}
	a, b := cells[0], cells[1]
	return len(cells) > 2 || isHeading(a) && isHeading(b) || isPair(a, b) || isPlainHeading(a, nil)
}
