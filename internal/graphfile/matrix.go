package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// refuseMatrix fails on an adjacency matrix, with or without the agents' names above and beside it.
func refuseMatrix(text string) error {
	sample := firstOf(lines(text))
	if len(sample) == 0 {
		return nil
	}
	sep := detectSeparator(sample)
	var rows [][]string
	for _, l := range sample {
		rows = append(rows, sep.split(l.text, nil))
	}
	isCut := len(sample) == sampled
	for above := range min(3, len(rows)) { // a title, a size or a header
		for beside := range 2 {
			if !isMatrix(rows[above:], beside, isCut) {
				continue
			}
			remedy := convertMatrix(sep, sample[above].number, beside)
			return errors.New("this looks like an adjacency matrix: " + remedy)
		}
	}
	return nil
}

func convertMatrix(sep separator, firstLine, beside int) string {
	delimiter := "'" + strings.ReplaceAll(string(sep), "\t", `\t`) + "'"
	if sep == spaces {
		delimiter = "None"
	}
	const cells = "numpy.genfromtxt('FILE', delimiter=%s, skip_header=%d, encoding='utf-8-sig')[:, %d:]"
	return byNetworkX(fmt.Sprintf("nx.from_numpy_array(numpy.nan_to_num("+cells+", posinf=0))",
		delimiter, firstLine-1, beside))
}

// isMatrix passes over some columns of names. If the rows are cut short, there may be more columns than rows.
func isMatrix(rows [][]string, beside int, isCut bool) bool {
	const smallest = 3
	size := len(rows)
	if size < smallest {
		return false
	}
	at := func(i, j int) string { return cell(rows[i], beside+j) }
	widest := 0
	binary := true
	for _, row := range rows {
		cells := row[min(beside, len(row)):]
		if slices.ContainsFunc(cells, func(c string) bool { return !isZero(c) && !isNumber(c) && !isOne(c) }) {
			return false
		}
		widest = max(widest, len(cells))
		binary = binary && !slices.ContainsFunc(cells, func(c string) bool { return !isZero(c) && !isOne(c) })
	}
	if binary && (widest >= smallest && beside == 0 || widest > smallest) {
		return true
	}
	isShort := func(row []string) bool { return len(row) < beside+widest }
	if widest < size || widest > size && !isCut || slices.ContainsFunc(rows, isShort) {
		return false
	}
	zeroDiagonal := true
	symmetric := true
	for i := range size {
		zeroDiagonal = zeroDiagonal && isZero(at(i, i))
		for j := range i {
			symmetric = symmetric && at(i, j) == at(j, i)
		}
	}
	// Three weighted edges, or the rows of a complete graph, may be symmetric by chance.
	hasRepeats := slices.ContainsFunc(rows, func(row []string) bool { return !areDistinct(row) })
	if size == smallest && beside == 0 {
		return (zeroDiagonal || symmetric && hasRepeats) && !edgesIn(rows, 0, 1).isSimple()
	}
	return zeroDiagonal || symmetric && hasRepeats
}

func isZero(cell string) bool {
	number, ok := parseWhole(cell)
	return ok && number == 0 || slices.Contains([]string{"", "-", "inf", "false", "na", "nan"}, strings.ToLower(cell))
}

func isOne(cell string) bool {
	number, ok := parseWhole(cell)
	return ok && number == 1 || strings.EqualFold(cell, "true")
}
