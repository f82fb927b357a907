package graphfile

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// The formats in this file give an agent one line, and each of its neighbours a line below that.

// readMultiline reads NetworkX's multi-line adjacency list, in which an agent's line also counts its neighbours.
func readMultiline(text string, chosen bool) (*listing, error) {
	if !chosen && !countsAddUp(text) {
		return nil, errOtherFormat
	}
	list := newListing()
	list.twoSided = true
	heads := map[int32]bool{}
	var head int32
	var weights []string
	var awaited, withData int
	for l := range lines(text) {
		if awaited == 0 {
			name, count := cutLast(l.text)
			degree, err := strconv.ParseUint(count, 10, 31)
			head = list.intern(name)
			if err != nil || heads[head] {
				return nil, l.errorf("is not a new agent and the number of its neighbours: write it as in a 2")
			}
			heads[head] = true
			awaited = int(degree)
			if err := list.checkSize(); err != nil {
				return nil, err
			}
			continue
		}
		awaited--
		name, _, hasData := strings.Cut(l.text, "{")
		if hasData {
			withData++
		} else if before, weight := cutLast(name); isNumber(weight) {
			name = before
			weights = append(weights, weight)
		}
		if err := list.link(head, list.intern(strings.Trim(name, gaps))); err != nil {
			return nil, err
		}
	}
	if awaited > 0 {
		return nil, errors.New("it ends before the last agent has all its neighbours: copy the whole file")
	}
	const tooManyForChance = 4
	closed := len(heads) == len(list.names)
	switch {
	case withData == len(list.pairs) && (closed || !slices.ContainsFunc(list.names, hasGap)):
		list.fit = evident
	case len(weights) == 0:
		list.fit = possibleIf(closed || !slices.ContainsFunc(list.names, hasGap))
	default:
		isUnlikeEdges := len(heads) >= tooManyForChance || kindOf(weights) == fractions
		list.fit = possibleIf(closed && isUnlikeEdges)
	}
	return list, nil
}

// countsAddUp is a quick test of a multi-line list, which reads only the lines of its agents.
func countsAddUp(text string) bool {
	var awaited uint64
	for l := range lines(text) {
		if awaited > 0 {
			awaited--
			continue
		}
		_, count := cutLast(l.text)
		var err error
		awaited, err = strconv.ParseUint(count, 10, 31)
		if err != nil {
			return false
		}
	}
	return awaited == 0
}

const gaps = " \t,;|"

func hasGap(name string) bool { return strings.ContainsAny(name, gaps) }

// cutLast divides a line before its last cell, which is "" if there is only one.
func cutLast(text string) (before, last string) {
	text = strings.Trim(text, gaps)
	i := strings.LastIndexAny(text, gaps)
	if i < 0 {
		return text, ""
	}
	return strings.Trim(text[:i], gaps), text[i+1:]
}

// readLGL reads the format of the Large Graph Layout, which igraph writes. An agent's line starts with #.
func readLGL(text string, _ bool) (*listing, error) {
	list := newListing()
	var heads, neighbours, weights []string
	for l := range allLines(text) {
		rest, isHead := strings.CutPrefix(strings.TrimSpace(l.text), "#")
		fields := strings.Fields(rest)
		var err error
		switch {
		case len(fields) == 0 || isHead && len(fields) > 1: // a comment
		case isHead:
			heads = append(heads, fields[0])
			list.intern(fields[0])
			err = list.checkSize()
		case len(heads) == 0 || len(fields) > 2 || len(fields) == 2 && !isNumber(fields[1]):
			err = l.errorf("is not a line of LGL: write # and an agent, and below it one neighbour to a line")
		default:
			neighbours = append(neighbours, fields[0])
			weights = append(weights, fields[1:]...)
			err = list.link(list.intern(heads[len(heads)-1]), list.intern(fields[0]))
		}
		if err != nil {
			return nil, err
		}
	}
	if len(neighbours) > 0 {
		list.fit = fitOfLGL(list, heads, neighbours, weights)
	}
	return list, nil
}

// fitOfLGL tells LGL from an edge list that has comments of one word.
func fitOfLGL(list *listing, heads, neighbours, weights []string) fit {
	headsAreAgents := shared(heads, neighbours) > 0
	mayBeEdge := func(name string) bool { return strings.ContainsAny(name, ",;|:-") }
	switch {
	case len(weights) == 0 && slices.ContainsFunc(neighbours, mayBeEdge):
		if headsAreAgents {
			return evident
		}
		return possibleIf(resembles(heads[0], neighbours))
	case len(weights) == 0:
		return evident
	case kindOf(weights) != kindOf(neighbours) && shared(neighbours, weights) == 0:
		if headsAreAgents {
			return evident
		}
		return possibleIf(list.isSimple())
	}
	isLikeAgents := headsAreAgents || isGapless(list.index) || len(heads) > 1 && kindOf(heads) == kindOf(neighbours)
	return possibleIf(isLikeAgents && list.isSimple())
}
