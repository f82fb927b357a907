package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// readMETIS reads a line of counts, and then a line of neighbours for each agent in turn.
// It also reads such lines alone, as their counts may have been made a comment.
func readMETIS(text string, chosen bool) (*listing, error) {
	var rows [][]int
	var comment []int // the last one above the rows
	cells := 0
	for l := range allLines(text) {
		numbers, ok := counts(l.text)
		switch {
		case !ok && isComment(l.text):
			if rows == nil {
				comment, _ = counts(strings.TrimLeft(l.text, "#%"))
			}
			continue
		case !ok:
			return nil, l.errorf("is not a line of METIS: write only whole numbers")
		case len(numbers) > 0 || rows != nil || len(comment) > 1:
			rows = append(rows, numbers)
		}
		cells += len(numbers)
		if !chosen && len(rows) == sampled && !couldStartMETIS(rows) {
			return nil, errOtherFormat
		}
		if len(rows) > maxAgents+sampled || cells > 2*maxPairs {
			return nil, errTooManyEdges
		}
	}
	if len(rows) == 0 {
		return nil, errNoEdge
	}
	list, err := metisGraph(rows[0], rows[1:])
	if err == nil {
		return list, nil
	}
	if list, err := metisGraph(comment, rows); err == nil {
		return list, nil
	}
	for len(rows) > 0 && len(rows[len(rows)-1]) == 0 {
		rows = rows[:len(rows)-1]
	}
	if list, err := metisGraph([]int{len(rows), cells / 2}, rows); err == nil && (chosen || !arePairs(rows)) {
		list.fit = possible
		return list, nil
	}
	return nil, err
}

// arePairs is true if every line is as good an edge.
func arePairs(rows [][]int) bool {
	return !slices.ContainsFunc(rows, func(row []int) bool { return len(row) != 2 && len(row) != 0 })
}

// couldStartMETIS saves reading all of a long edge list. If the rows are pairs, they are METIS only under counts.
func couldStartMETIS(rows [][]int) bool {
	return !arePairs(rows) || len(rows[0]) == 0 || rows[0][0] >= len(rows)-1
}

// metisGraph takes the header: agents, edges, and optionally which weights there are, and how many an agent has.
func metisGraph(header []int, rows [][]int) (*listing, error) {
	if len(header) < 2 || len(header) > 4 {
		return nil, errors.New("its first line does not count the agents and the edges: write them, as in 10 15")
	}
	agents, edges := header[0], header[1]
	for len(rows) > agents && len(rows[len(rows)-1]) == 0 {
		rows = rows[:len(rows)-1]
	}
	// An editor may have dropped the empty lines of the last agents.
	if len(rows) > agents || len(rows)+sampled < agents {
		return nil, fmt.Errorf("it counts %d agents, but has lines for %d: correct the count", agents, len(rows))
	}
	skip, step, ok := metisColumns(header[2:])
	if !ok {
		return nil, errors.New("its first line does not say which weights there are: write 0, 1, 10 or 11 third")
	}
	var pairs [][2]int32
	first := 1
	for u, row := range rows {
		for i := skip; i < len(row); i += step {
			first = min(first, row[i])
			pairs = append(pairs, [2]int32{int32(u), int32(row[i])})
		}
	}
	for i := range pairs {
		pairs[i][1] -= int32(first)
	}
	list := &listing{pairs: pairs}
	if len(pairs) == 0 || len(pairs)%2 == 1 || list.mutualPairs() != len(pairs) {
		return nil, errors.New("METIS lists each edge once at each of its ends, and this does not: complete its lines")
	}
	list, err := numbered(first, agents)
	if err != nil {
		return nil, err
	}
	list.pairs = pairs
	list.twoSided = true
	switch {
	case len(pairs) != 2*edges:
		list.fit = possibleIf(!arePairs(rows) && len(rows) == agents)
		list.note("Its first line counts %d edges.", edges)
	case !arePairs(rows):
		list.fit = evident
	default:
		list.fit = possible
	}
	return list, nil
}

// metisColumns returns how many numbers come before a line's neighbours, and how many each neighbour has.
func metisColumns(options []int) (skip, step int, ok bool) {
	flags := 0
	weights := 1
	if len(options) > 0 {
		flags = options[0]
	}
	if len(options) > 1 {
		weights = options[1]
	}
	hasSize, hasWeights, hasEdgeWeights := flags/100, flags/10%10, flags%10
	return hasSize + hasWeights*weights, 1 + hasEdgeWeights, max(hasSize, hasWeights, hasEdgeWeights) <= 1
}
