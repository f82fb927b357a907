package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// readMETIS reads a line of counts, and then a line of neighbours for each agent in turn.
// It also reads such lines alone, as their counts may have been made a comment.
func readMETIS(text string, _ bool) (*listing, error) {
	var rows [][]int
	var all []int     // the rows share it, to save allocations
	var comment []int // the last one above the rows
	for l := range allLines(text) {
		start := len(all)
		more, ok := appendCounts(all, l.text)
		switch {
		case !ok && isComment(l.text):
			if rows == nil {
				comment, _ = counts(strings.TrimLeft(l.text, "#%"))
			}
			continue
		case !ok:
			return nil, l.errorf("is not a line of METIS: write only whole numbers")
		case len(more) > 0 || rows != nil || len(comment) > 1:
			all = more
			rows = append(rows, all[start:])
		}
		if len(rows) > maxAgents+sampled || len(all) > 2*maxPairs {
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
	if list := uncountedMETIS(rows); list != nil {
		return list, nil
	}
	return nil, err
}

// uncountedMETIS reads rows that stand alone or under a count of the agents, or else it returns nil.
// Each may start with the number of its neighbours.
func uncountedMETIS(rows [][]int) *listing {
	for len(rows) > 0 && len(rows[len(rows)-1]) == 0 {
		rows = rows[:len(rows)-1]
	}
	tries := [][][]int{rows}
	if len(rows) > 1 && slices.Equal(rows[0], []int{len(rows) - 1}) {
		tries = append(tries, rows[1:])
	}
	for _, rows := range tries {
		header := []int{len(rows), 0}
		lacksCount := func(row []int) bool { return len(row) == 0 || row[0] != len(row)-1 }
		if !slices.ContainsFunc(rows, lacksCount) {
			const hasAgentWeights = 10 // which are passed over
			header = append(header, hasAgentWeights)
		}
		if list, err := metisGraph(header, rows); err == nil {
			list.fit = possible
			list.notes = nil // of the count of edges
			return list
		}
	}
	return nil
}

// arePairs is true if every line is as good an edge.
func arePairs(rows [][]int) bool {
	return !slices.ContainsFunc(rows, func(row []int) bool { return len(row) != 2 && len(row) != 0 })
}

// isSymmetric reports whether each pair stands once in each direction. Its sums rule out most others without a sort.
func isSymmetric(pairs [][2]int32) bool {
	var difference int64
	for _, pair := range pairs {
		difference += int64(pair[0]) - int64(pair[1])
	}
	return difference == 0 && (&listing{pairs: pairs}).mutualPairs() == len(pairs)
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
	pairs := make([][2]int32, 0, 2*len(rows))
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
	if len(pairs) == 0 || !isSymmetric(pairs) {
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
