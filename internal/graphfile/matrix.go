package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A matrix is read only if the user asks, as a table of distances or of memberships looks the same.

const (
	smallestMatrix = 3
	mostAbove      = 2 // lines of title, size and header
	mostSlips      = 1 // cells that are no entry, which must not turn a matrix into edges
)

// offerMatrix fails on what looks like a matrix, and says how to have it read.
func offerMatrix(text string) error {
	sample := firstOf(lines(text))
	sep := detectSeparator(sample)
	rows := sep.splitAll(sample)
	if len(rows) > 0 && isListHeader(rows[0]) && kindOf(column(rows[1:], 0)) == wholes {
		return nil // a table of peers, all of whom may be 0 or 1
	}
	for above := range min(mostAbove+1, len(rows)) {
		for beside := range 2 {
			if !looksLikeMatrix(rows[above:], beside, len(sample) == sampled) {
				continue
			}
			list, err := readMatrix(text, true)
			if err != nil {
				return fmt.Errorf("this looks like an adjacency matrix, but %w", err)
			}
			return fmt.Errorf("this looks like an adjacency matrix: "+
				"if each cell that is not 0 is an edge, it has %s (add -graph-format matrix)", list.size())
		}
	}
	return nil
}

// looksLikeMatrix passes over some columns of names. If the rows are cut short, there may be more columns than rows.
func looksLikeMatrix(rows [][]string, beside int, isCut bool) bool {
	hasNames := kindOf(column(rows, 0)) == names
	var cells [][]string
	widest := 0
	for _, row := range rows {
		row = row[min(beside, len(row)):]
		cells = append(cells, row)
		widest = max(widest, len(row))
	}
	all := slices.Concat(cells...)
	size := len(rows)
	entries := slices.DeleteFunc(slices.Clone(all), isNoEntry)
	isOneColumn := len(column(cells, 1)) == 0 && len(column(cells, 2)) == 0
	if size < smallestMatrix || len(all)-len(entries) > mostSlips || isOneColumn {
		return false
	}
	filledIn := slices.DeleteFunc(entries, isZero)
	isWeight := func(entry string) bool { return !isOne(strings.TrimPrefix(entry, "-")) }
	isBinary := !slices.ContainsFunc(filledIn, isWeight)
	startsEmpty := func(row []string) bool { return isNumber(cell(row, 1)) && isZero(row[0]) && isZero(row[1]) }
	isSparse := widest > smallestMatrix && 2*len(filledIn) <= len(all) && slices.ContainsFunc(cells, startsEmpty)
	isWide := widest >= smallestMatrix+beside || widest == size
	if isBinary && isWide || isSparse && (beside == 0 || hasNames) {
		return true
	}
	isSquare := len(all) == size*widest && (widest == size || widest > size && isCut)
	// Three weighted edges may be symmetric by chance.
	mayBeEdges := size == smallestMatrix && beside == 0 && edgesIn(rows, 0, 1).isSimple()
	return isSquare && !mayBeEdges && hasMatrixPattern(cells)
}

// hasMatrixPattern is true of a diagonal of zeros, and of symmetry. The rows
// of a complete graph may be symmetric too, but they repeat no number.
func hasMatrixPattern(cells [][]string) bool {
	zeroDiagonal := true
	symmetric := true
	repeats := false
	for i, row := range cells {
		zeroDiagonal = zeroDiagonal && isZero(row[i])
		repeats = repeats || !areDistinct(row)
		for j := range i {
			symmetric = symmetric && row[j] == cells[j][i]
		}
	}
	return zeroDiagonal || symmetric && repeats
}

// matrix is a square of entries.
type matrix struct {
	entries [][]string
	header  []string // of its columns, or nil
	heads   []string // of its rows, or nil
}

// readMatrix reads a square, with or without the agents' names above and beside it.
func readMatrix(text string, _ bool) (*listing, error) {
	sep := detectSeparator(firstOf(lines(text)))
	var rows [][]string
	cells := 0
	for l := range lines(text) {
		row := sep.split(norm.NFKC.String(l.text), nil)
		rows = append(rows, row)
		cells += len(row)
		if cells > maxPairs {
			return nil, errors.New("it is above the limit of 10,000,000 cells: " + oneEdgeToALine)
		}
	}
	// A header of numbers could pass for a row, so the most lines above are tried first.
	for above := min(mostAbove, len(rows)-2); above >= 0; above-- {
		for _, beside := range []int{1, 0} {
			if m, ok := squareIn(rows, above, beside); ok {
				return m.list()
			}
		}
	}
	return nil, errors.New("it is not a full square of numbers: " +
		"give it one row and one column for each agent and a number in each cell, or " + oneEdgeToALine)
}

// squareIn fails unless a square is left after some lines and columns, which hold only titles and names.
func squareIn(rows [][]string, above, beside int) (m matrix, ok bool) {
	size := len(rows) - above
	for _, row := range rows[above:] {
		end := beside + size
		if len(row) < end || len(filled(row[end:])) > 0 || !areEntries(row[beside:end]) {
			return m, false
		}
		m.entries = append(m.entries, row[beside:end])
	}
	if beside > 0 {
		m.heads = column(rows[above:], 0)
	}
	titles := rows[:above]
	if above > 0 && len(filled(titles[above-1])) >= size {
		header := filled(titles[above-1])
		corner := header[:len(header)-size]
		if len(corner) > beside || slices.ContainsFunc(corner, isNumber) {
			return m, false
		}
		m.header = header[len(corner):]
		titles = titles[:above-1]
	}
	isRow := func(title []string) bool { return len(title) >= size && areEntries(title) }
	areNames := func(all []string) bool { return all == nil || len(all) == size && areDistinct(all) }
	hasHeads := beside == 0 || m.heads != nil
	return m, hasHeads && areNames(m.heads) && areNames(m.header) && !slices.ContainsFunc(titles, isRow)
}

func (m matrix) list() (*listing, error) {
	size := len(m.entries)
	hasOwnHeads := m.heads != nil && (m.header == nil || shared(m.heads, m.header) == size)
	switch {
	case hasOwnHeads:
	case m.heads != nil && !countsRows(m.heads):
		return nil, errors.New("its rows and its columns have different names: " +
			"if they are the same agents, name them alike, and otherwise " + oneEdgeToALine)
	case m.header != nil:
		m.heads = m.header
	default:
		for i := range size {
			m.heads = append(m.heads, strconv.Itoa(i+1))
		}
	}
	if m.header == nil {
		m.header = m.heads
	}
	list := newListing()
	list.declared = true
	list.twoSided = true
	for _, head := range m.heads {
		list.add(head)
	}
	for i, row := range m.entries {
		for j, entry := range row {
			if !isZero(entry) {
				list.pairs = append(list.pairs, [2]int32{int32(i), list.add(m.header[j])})
			}
		}
	}
	for _, isMutual := range list.arcs() {
		list.directed = list.directed || !isMutual
	}
	return list, nil
}

func isNoEntry(cell string) bool { return !isNumber(cell) && !isZero(cell) && !isOne(cell) }

func areEntries(cells []string) bool { return !slices.ContainsFunc(cells, isNoEntry) }

// isZero is true of every way to say that there is no edge.
func isZero(entry string) bool {
	if isNumber(entry) {
		number, err := strconv.ParseFloat(strings.Replace(strings.TrimSuffix(entry, "%"), ",", ".", 1), 64)
		return err == nil && number == 0
	}
	return slices.Contains([]string{"", "-", ".", "inf", "false", "no", "na", "nan"}, strings.ToLower(entry))
}

func isOne(entry string) bool {
	number, ok := parseWhole(entry)
	return ok && number == 1 || slices.Contains([]string{"true", "yes", "x"}, strings.ToLower(entry))
}
