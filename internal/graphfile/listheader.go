package graphfile

import (
	"slices"
	"strconv"
	"strings"
)

// dropPreamble removes any title, count and header from above the rows of an adjacency list.
func (a *adjacency) dropPreamble() {
	start := 0
	for i := range min(preamble, len(a.rows)-1) {
		cells := filled(a.rows[i])
		isSkipped := isPreamble(a.rows[i], a.rows[i+1:])
		if isSkipped {
			start = i + 1
		}
		if len(cells) > 1 && (!isSkipped || isListHeader(cells)) {
			break
		}
	}
	a.skipped = column(a.rows[:start], 0)
	if start > 0 && len(a.rows[start-1]) > 1 && !isWhole(a.rows[start-1][0]) {
		a.header = a.rows[start-1]
	}
	a.rows = a.rows[start:]
}

func isPreamble(row []string, below [][]string) bool {
	cells := filled(row)
	if len(cells) == 0 || row[0] == "" && below[0][0] != "" {
		return below[0][0] != ""
	}
	if isWhole(cells[0]) {
		return countsList(cells, below)
	}
	heads := column(below, 0)
	isMentioned := func(name string) bool { return mentions(below, name) }
	switch {
	case isFullHeader(row, below):
		return true
	case isListHeader(cells):
		// An agent does not head two rows.
		return !isMentioned(cells[0]) || slices.Contains(heads, cells[0])
	case isMentioned(cells[0]), resembles(cells[0], heads):
		return false
	case kindOf(heads) == wholes && (isHeading(cells[0]) || slices.IndexFunc(cells, isWhole) != 1):
		return true
	case len(cells) == 1, slices.ContainsFunc(cells[:min(len(cells), mostColumns)], isMentioned):
		return false
	}
	namesPeers := (len(peerColumns(row)) > 0 || isSeries(cells[1:])) && !resembles(cells[1], column(below, 1))
	namesEnds := nameEnds(cells[0], cells[1]) || hasSourceAndTarget(cells)
	return namesPeers || namesEnds || len(below) > 2 && allHaveRows(below)
}

func mentions(rows [][]string, name string) bool {
	return slices.ContainsFunc(rows, func(row []string) bool { return slices.Contains(row, name) })
}

// countsList is true of a line that counts the rows below it, and cannot be one of them.
func countsList(cells []string, below [][]string) bool {
	if !mayCount(cells, below) {
		return false
	}
	isCountOfBothEnds := len(cells) == 2 && cells[1] != strconv.Itoa(countNeighbours(below)) && allHaveRows(below)
	return slices.Contains(column(below, 0), cells[0]) || isCountOfBothEnds
}

// mayCount is true of the number of some rows, alone or before the number of their edges.
func mayCount(cells []string, rows [][]string) bool {
	if len(cells) > 2 || cells[0] != strconv.Itoa(len(rows)) {
		return false
	}
	edges, _ := strconv.Atoi(cell(cells, 1))
	return len(cells) == 1 || slices.Contains([]int{edges, 2 * edges}, countNeighbours(rows))
}

func countNeighbours(rows [][]string) int { return len(filled(slices.Concat(rows...))) - len(rows) }

// isListHeader is true of node,peers and of id,n1,n2, which are headers even above agents called peer1 or n1.
func isListHeader(cells []string) bool {
	isCorner := slices.Contains([]string{"id", "name", "node", "vertex", "agent"}, strings.ToLower(cells[0]))
	if !isCorner || len(cells) < 2 || letters(cells[0]) == letters(cells[1]) {
		return false
	}
	return isSeries(cells[1:]) || len(peerColumns(cells)) == len(cells)-1
}

func allHaveRows(rows [][]string) bool {
	heads := setOf(column(rows, 0))
	lacksRow := func(name string) bool { return name != "" && !heads[name] }
	return !slices.ContainsFunc(rows, func(row []string) bool { return slices.ContainsFunc(row, lacksRow) })
}
