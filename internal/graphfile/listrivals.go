package graphfile

import (
	"slices"
	"strconv"
)

// addRivals finds the other readings of an adjacency list.
func (a *adjacency) addRivals(list *listing, e evidence) {
	if list.fit > unlikely && a.mayHaveTitle(e) {
		list.fit = possible // so that an edge list under that title is offered too
		list.addRival("if its first line is a header", listRows(a.rows[1:]), "put # before it")
	}
	if list.has("NA") {
		a.doubtNA(list)
	}
	if a.isLongShot || e.oneWay == 0 || e.closed && e.forward && !e.repeats || a.saysEdges(e) {
		return
	}
	a.doubtNumbers(list, e, withoutCount, "if each row counts its neighbours first", "remove those counts")
	a.doubtNumbers(list, e, withoutWeights, "if each neighbour has a weight", "remove the weights")
}

// doubtNA is for a list that has kept NA as an agent. It may still be a missing value wherever NA does not answer.
func (a *adjacency) doubtNA(list *listing) {
	var ownRow, answered []string
	for _, row := range a.rows {
		if row[0] == "NA" {
			ownRow = row
			answered = slices.DeleteFunc(slices.Clone(row), func(name string) bool { return name == "NA" })
		}
	}
	var rows [][]string
	for _, row := range a.rows {
		for len(row) > 1 && row[len(row)-1] == "NA" && !slices.Contains(answered, row[0]) {
			row = row[:len(row)-1]
		}
		rows = append(rows, row)
	}
	other := listRows(rows)
	if ownRow == nil || other.mutualPairs() == len(other.pairs) {
		list.addRival(`if "NA" is a missing value`, other, "leave those cells empty")
	}
}

// mayHaveTitle is true if the first line could as well be a title, a count or a header as the row of an agent.
func (a *adjacency) mayHaveTitle(e evidence) bool {
	first, below := a.rows[0], a.rows[1:]
	switch {
	case a.header != nil || len(below) == 0:
		return false
	case len(first) == 2 && nameEnds(first[0], first[1]):
		return !resembles(first[0], column(below, 0))
	case mentions(below, first[0]) || a.mark != "":
		return false
	case len(first) > 1 || e.numbered:
		mayBeAgentOne := e.gapless && first[0] == "1"
		return mayCount(first, below) && !mayBeAgentOne
	}
	return !resembles(first[0], column(below, 0))
}

// doubtNumbers adds a rival if all rows hold numbers that need not be agents. bare takes them out, or returns nil.
func (a *adjacency) doubtNumbers(list *listing, e evidence, bare func([]string) []string, condition, remedy string) {
	var rows [][]string
	for _, row := range a.rows {
		row = bare(row)
		if row == nil {
			return
		}
		rows = append(rows, row)
	}
	other := listRows(rows)
	// Three cells to every row are weighted edges, perhaps under a title.
	isShorter := func(row []string) bool { return len(row) < 3 }
	areEdges := e.widest == 3 && len(a.rows[0]) != 2 && !slices.ContainsFunc(a.rows[1:], isShorter)
	if !areEdges && e.oneRowEach && (e.uneven || len(other.names) == len(rows)) {
		list.addRival(condition, other, remedy)
		list.fit = possibleIf(len(list.rivals) > 0 || list.fit > unlikely)
	}
}

// withoutCount turns "a 2 b c" into "a b c".
func withoutCount(row []string) []string {
	if cell(row, 1) != strconv.Itoa(len(row)-2) {
		return nil
	}
	return slices.Concat(row[:1], row[2:])
}

// withoutWeights turns "a b 5 c 7" into "a b c".
func withoutWeights(row []string) []string {
	bare := []string{row[0]}
	for pair := range slices.Chunk(row[1:], 2) {
		if !isNumber(cell(pair, 1)) {
			return nil
		}
		bare = append(bare, pair[0])
	}
	return bare
}
