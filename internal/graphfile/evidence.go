package graphfile

import (
	"slices"
	"strings"
)

// The line "1 2 3" is an edge with a weight, or an agent with two neighbours. This file holds the rule
// that tells them apart. The cells after the second of a row are called its further cells.
//
// The rows are a possible list if they make a well-formed one: no agent has two rows, no row names an agent
// twice, the edges are all given once or all at both ends, and the further cells look like agents.
// Real weights nearly always break one of these. If they break none, nobody can tell, and the user is asked.

// isLongEdgeList saves keeping every row of a long file. It is true if all are as wide
// as the first, and those are pairs, or have a third cell that fit would take for a weight.
func isLongEdgeList(text string, sep separator) bool {
	sample := firstOf(lines(text))
	if len(sample) < sampled {
		return false
	}
	rows := sep.splitAll(sample)
	above, rows := rows[:preamble], rows[preamble:]
	width := len(rows[0])
	third := kindOf(column(rows, 2))
	repeats := slices.ContainsFunc(rows, func(row []string) bool { return !areDistinct(row) })
	isWeight := third != names && (third != kindOf(column(rows, 0)) || third == wholes && repeats)
	mayBeList := func(row []string) bool { return len(row) > width || len(peerColumns(row)) > 1 }
	if width != 2 && (width != 3 || !isWeight) || slices.ContainsFunc(above, mayBeList) {
		return false
	}
	var row []string
	for l := range lines(text) {
		row = sep.split(l.text, row[:0])
		if l.number >= sample[preamble].number && (len(row) != width || row[1] == "") {
			return false
		}
	}
	return true
}

// isPlainlyEdges is true of two cells to a row, and of rows whose numbers and names stand in different columns.
func (a *adjacency) isPlainlyEdges() bool {
	isLonger := func(row []string) bool { return len(row) > 2 }
	if !slices.ContainsFunc(a.rows, isLonger) && !hasLoneRow(a.rows) {
		return a.mark != colon && a.blank == ""
	}
	return kindOf(column(a.rows, 0)) == wholes && !slices.ContainsFunc(column(a.rows, 1), isWhole)
}

// fit is evident if the file says or shows that its rows are lists, and possible unless
// something shows that they are edges.
func (a *adjacency) fit(e evidence) fit {
	mayBePairs := e.widest <= 2 && a.blank != "" && a.mark == "" // if the word that was left out is an agent
	switch {
	case mayBePairs:
		return possible
	case a.saysLists(e) || e.showsLists():
		return evident
	case a.isLongShot && (a.mark == "" || shared(column(a.rows, 0), column(a.rows, 1)) == 0), a.saysEdges(e):
		return unlikely
	}
	return possibleIf(a.mayBeLists(e))
}

// saysLists is true of a header such as node,peer1,peer2 or node,peers, and of rows such as "a: b c".
func (a *adjacency) saysLists(e evidence) bool {
	heads, firstPeers := column(a.rows, 0), column(a.rows, 1)
	peers := peerColumns(a.header)
	switch {
	case kindOf(heads) != kindOf(firstPeers):
		return false
	case len(peers) > 1:
		return isEndHeading(a.header[0])
	case !e.oneRowEach:
		return false
	case len(peers) == 1 && len(a.header) == 2 && strings.HasSuffix(letters(a.header[1]), "s"):
		return e.closed || a.mark == "" && e.numbered || e.knownWords > 0
	}
	areAlike := shared(heads, firstPeers) > 0 || (e.widest > 2 || e.uneven) && resembles(firstPeers[0], heads)
	return a.mark == colon && areAlike && kindOf(column(a.rows, 2)) != fractions
}

// showsLists is true of rows that all list each other, and of rows too uneven for edges that leave no agent out.
func (e evidence) showsLists() bool {
	switch {
	case !e.oneRowEach:
		return false
	case e.oneWay == 0 && (!e.repeats || e.widest > 3):
		return true
	case !e.uneven:
		return false
	case e.closed && e.forward:
		return true
	}
	return e.widest > 2 && !e.repeats && (e.closed || e.gapless && e.ascending)
}

// saysEdges is true of a header that names two ends, and after them something other than an agent.
func (a *adjacency) saysEdges(e evidence) bool {
	first, second, third := cell(a.header, 0), cell(a.header, 1), cell(a.header, 2)
	switch {
	case a.header == nil, len(peerColumns(a.header)) > 1, a.mark != "":
		return false
	case isPair(first, second), source.MatchString(letters(first)), first == "", hasSourceAndTarget(a.header):
		return true
	case isAside(first) && nameEnds(second, third), isMeasure(first), isMeasure(second):
		return true
	case e.knownWords > 0 && e.known == len(e.further):
		return false // whatever the third column is called, it holds the names of agents
	}
	if isSeries(a.header[1:]) || nameEnds(second, third) {
		return false
	}
	// A column of numbers under a heading of its own is a measure, unless it closes the list.
	return isAside(third) || nameEnds(first, second) || !e.closed
}

// mayBeLists is false if the rows break a rule that adjacency lists keep, or their further cells are unlike agents.
func (a *adjacency) mayBeLists(e evidence) bool {
	allKnown := e.known == len(e.further)
	switch {
	case !e.oneRowEach:
		return allKnown && e.uneven || e.oneWay == 0 && !e.repeats
	case e.widest <= 2, len(peerColumns(a.header)) > 1, len(a.header) > 3 && isSeries(a.header[1:]):
		return true
	case a.mark != "" && (e.known > 0 || e.numbered || a.sep == ";" || a.sep == "|") && !a.hasThousands():
		return true
	case !e.numbered:
		return allKnown || e.knownWords > 0 || e.furtherLookLikeNames()
	case e.uneven:
		return true
	case e.repeats:
		// A weight often equals an end of its edge. In a wider row, the repeat may be a loop.
		return e.widest > 3 && allKnown && len(setOf(column(a.rows, 2))) > 1
	}
	if e.isRingWithWeights(len(a.rows)) {
		return false
	}
	// A list has a row for every agent, or gives each edge once, or gives each at both its ends.
	keepsStyle := e.closed || e.mutual == 0 || e.unanswered == 0 || e.widest > 3
	return keepsStyle && (allKnown || e.gapless || e.furtherLieAmongEnds())
}

// isRingWithWeights is true if every end has a row of three cells, and no third cell is an end.
// As a list, that would be a ring of agents with rows, each joined to one that has none.
func (e evidence) isRingWithWeights(rows int) bool {
	return e.widest == 3 && len(e.further) == rows && e.known == 0 && len(setOf(e.ends)) == rows
}

// furtherLookLikeNames is true if they are of one series with the agents, such as n7 among n1 and n2,
// or are in their style and all different. One column of words in lower case is taken for remarks.
func (e evidence) furtherLookLikeNames() bool {
	some := e.further[:min(len(e.further), sampled)]
	isStranger := func(name string) bool { return !resembles(name, e.ends) }
	hasOtherStyle := func(name string) bool { return style(name) != style(e.ends[0]) }
	switch {
	case kindOf(some) != names:
		return false
	case !slices.ContainsFunc(some, isStranger):
		return true
	case len(some) == 1, e.widest == 3 && style(some[0]) == lowerCase:
		return false
	}
	return areDistinct(some) && !slices.ContainsFunc(some, hasOtherStyle)
}

// furtherLieAmongEnds is true if the agents' numbers have gaps, and half the further cells lie within their range.
func (e evidence) furtherLieAmongEnds() bool {
	if isGapless(setOf(e.ends)) {
		return false
	}
	ends, _ := parseAll(e.ends)
	further, _ := parseAll(e.further)
	lowest, highest := slices.Min(ends), slices.Max(ends)
	outside := slices.DeleteFunc(further, func(number int64) bool { return lowest <= number && number <= highest })
	return 2*len(outside) <= len(e.further)
}

// hasThousands is true if what was taken for lists may be numbers such as 1,000.
func (a *adjacency) hasThousands() bool {
	return !slices.ContainsFunc(a.rows, func(row []string) bool {
		return len(row) > 2 && !isWhole(strings.Join(row[1:], ","))
	})
}

// evidence is what the rows are like.
type evidence struct {
	widest     int
	uneven     bool // a row has one name, or the rows differ by more than a weight that comes and goes
	oneRowEach bool // no agent heads two different rows
	closed     bool // every agent has a row
	numbered   bool // every name is a whole number
	gapless    bool // and they count from 0 or 1
	repeats    bool // a row has a name twice
	ascending  bool // every row is sorted
	forward    bool // no row names the head of an earlier one, which is how NetworkX writes

	// Neighbours that list each other, that do not, and that do not though both have rows.
	mutual, oneWay, unanswered int

	ends       []string // the first two cells of each row
	further    []string
	known      int // further cells that are ends too
	knownWords int // and are no numbers
}

func (a *adjacency) examine(list *listing) evidence {
	e := evidence{
		oneRowEach: true,
		numbered:   kindOf(list.names) == wholes,
		gapless:    isGapless(list.index),
		ascending:  true,
		forward:    true,
	}
	rowOf := make([][]string, len(list.names))
	narrowest := len(a.rows[0])
	for _, row := range a.rows {
		head := list.intern(row[0])
		e.oneRowEach = e.oneRowEach && (rowOf[head] == nil || len(row) > 1 && slices.Equal(rowOf[head], row))
		narrowest = min(narrowest, len(row))
		e.widest = max(e.widest, len(row))
		e.repeats = e.repeats || !areDistinct(row)
		e.ascending = e.ascending && isAscending(row)
		e.forward = e.forward && !slices.ContainsFunc(row, func(name string) bool {
			return name != row[0] && rowOf[list.intern(name)] != nil
		})
		rowOf[head] = row
		second := min(2, len(row))
		e.ends = append(e.ends, row[:second]...)
		e.further = append(e.further, row[second:]...)
	}
	if len(a.rows[0]) == 1 && e.numbered && !e.gapless {
		e.ends = e.ends[1:] // the first may be a count
	}
	e.closed = !slices.ContainsFunc(rowOf, func(row []string) bool { return row == nil })
	e.uneven = hasLoneRow(a.rows) || narrowest < e.widest && e.widest > 3
	e.countKnown()
	e.countArcs(list, rowOf)
	return e
}

// hasLoneRow passes over the first, which may be a title.
func hasLoneRow(rows [][]string) bool {
	return slices.ContainsFunc(rows[1:], func(row []string) bool { return len(row) == 1 })
}

func isAscending(row []string) bool {
	numbers, _ := parseAll(row)
	return slices.IsSorted(numbers)
}

func (e *evidence) countKnown() {
	isEnd := setOf(e.ends)
	for _, name := range e.further {
		if !isEnd[name] {
			continue
		}
		e.known++
		if !isWhole(name) {
			e.knownWords++
		}
	}
}

func (e *evidence) countArcs(list *listing, rowOf [][]string) {
	for arc, isMutual := range list.arcs() {
		if isMutual {
			e.mutual++
			continue
		}
		e.oneWay++
		if rowOf[arc[1]] != nil {
			e.unanswered++
		}
	}
}
