package graphfile

import (
	"slices"
	"strconv"
	"strings"
)

// evidence is what tells an adjacency list from an edge list with more columns.
type evidence struct {
	narrowest, widest int

	distinctHeads bool
	closed        bool // every agent has a row
	numbered      bool // every name is a whole number
	consecutive   bool
	repeats       bool // a row has a name twice, as a weight often makes it do
	ascending     bool // every row is sorted
	forward       bool // no row names the head of an earlier one, which is how NetworkX writes

	// Neighbours that list each other, that do not, and that do not though both have rows.
	mutual, oneWay, unanswered int

	// The cells after the second, which an edge list would ignore.
	further  int
	known    int // are agents in the edge list too
	named    int // are so, and are no numbers
	familiar int // are no numbers, and are of one series with the agents
}

func (a *adjacency) examine(list *listing) evidence {
	e := evidence{
		narrowest:   len(a.rows[0]),
		numbered:    kindOf(list.names) == wholes,
		consecutive: list.isConsecutive(),
		ascending:   true,
		forward:     true,
	}
	hasRow := make([]bool, len(list.names))
	heads := 0
	ends := slices.Concat(column(a.rows, 0), column(a.rows, 1))
	isEnd := setOf(ends)
	shapes := map[string]bool{}
	for _, name := range slices.Concat(ends[:min(len(ends), sampled)], ends[max(0, len(ends)-sampled):]) {
		shapes[shape(name)] = true
	}
	for _, row := range a.rows {
		e.narrowest = min(e.narrowest, len(row))
		e.widest = max(e.widest, len(row))
		e.repeats = e.repeats || !areDistinct(row)
		numbers, _ := parseAll(row)
		e.ascending = e.ascending && slices.IsSorted(numbers)
		e.forward = e.forward && !slices.ContainsFunc(row, func(name string) bool {
			return name != row[0] && hasRow[list.intern(name)]
		})
		if head := list.intern(row[0]); !hasRow[head] {
			hasRow[head] = true
			heads++
		}
		for _, name := range row[min(2, len(row)):] {
			e.countFurther(name, isEnd, shapes)
		}
	}
	e.distinctHeads = heads == len(a.rows)
	e.closed = heads == len(list.names)
	e.countArcs(list, hasRow)
	return e
}

func (e *evidence) countFurther(name string, isEnd, shapes map[string]bool) {
	e.further++
	if isEnd[name] {
		e.known++
	}
	switch {
	case isWhole(name):
	case isEnd[name]:
		e.named++
	case shapes[shape(name)] && kindOf([]string{name}) == names:
		e.familiar++
	}
}

func (e *evidence) countArcs(list *listing, hasRow []bool) {
	arcs := list.arcs()
	for arc := range arcs {
		if arcs[reversed(arc)] {
			e.mutual++
			continue
		}
		e.oneWay++
		if hasRow[arc[1]] {
			e.unanswered++
		}
	}
}

func (a *adjacency) fit(e evidence) fit {
	found := a.fitOfRows(e)
	if a.isLongShot && found < evident {
		return unlikely
	}
	if a.mayHaveTitle(e) || a.mayHaveNumbersBetween(e) {
		return min(found, possible)
	}
	return found
}

func (a *adjacency) fitOfRows(e evidence) fit {
	peers := peerColumns(a.header)
	headsAgents := isHeading(cell(a.header, 0)) && !notAnEnd.MatchString(letters(a.header[0]))
	hasListHeading := len(peers) == 1 && len(a.header) == 2 && strings.HasSuffix(letters(a.header[1]), "s")
	heads, firstPeers := column(a.rows, 0), column(a.rows, 1)
	sameKind := kindOf(heads) == kindOf(firstPeers)
	// An edge list has no line with one name, and no more than one column that comes and goes.
	hasLoneRow := slices.ContainsFunc(a.rows[1:], func(row []string) bool { return len(row) == 1 })
	isRagged := e.narrowest < e.widest
	isNoEdgeList := hasLoneRow || isRagged && e.widest > 3

	switch {
	case e.widest <= 2 && !hasLoneRow && a.mark != ":":
		return unlikely
	case kindOf(heads) == wholes && !slices.ContainsFunc(firstPeers, isWhole):
		return unlikely
	case len(peers) > 1 && headsAgents && sameKind:
		return evident
	case !e.distinctHeads:
		return possibleIf(isNoEdgeList && e.known == e.further && a.header == nil && e.numbered && hasLoneRow)
	case e.oneWay == 0 && (!e.repeats || e.widest > 3):
		return evident
	case a.mark == ":" && sameKind && kindOf(column(a.rows, 2)) != fractions &&
		(shared(heads, firstPeers) > 0 || resembles(firstPeers[0], heads)):
		return evident
	case hasListHeading && sameKind && (e.closed || a.mark == "" && e.numbered || e.named > 0):
		return evident
	case len(peers) > 1 && sameKind && !e.repeats:
		return possible
	case a.header != nil && a.namesOtherColumns():
		return possibleIf(e.named > 0 && e.closed)
	case e.widest <= 2 && e.closed && e.forward:
		return evident
	case e.widest <= 2:
		return possible
	case isNoEdgeList && e.closed && (!e.repeats || e.forward):
		return evident
	case isNoEdgeList && e.consecutive && e.ascending && !e.repeats:
		return evident
	case !e.numbered:
		allAlike := e.further == e.known+e.familiar && e.familiar > 0
		return possibleIf(e.named > 0 || allAlike || a.mark != "" && e.known > 0)
	}
	return possibleIf(a.mark != "" && !a.hasThousands() || e.couldBeNeighbours(isNoEdgeList))
}

func possibleIf(condition bool) fit {
	if condition {
		return possible
	}
	return unlikely
}

// couldBeNeighbours reports whether further columns of whole numbers are unlike weights.
func (e evidence) couldBeNeighbours(isNoEdgeList bool) bool {
	mostlyMutual := e.mutual > e.oneWay && e.widest > 3
	if mostlyMutual || e.repeats {
		return mostlyMutual
	}
	// Without a row for each agent, a list still keeps to one style: each edge once, or at both ends.
	keepsStyle := e.closed || e.mutual == 0 || e.unanswered == 0
	if e.known == e.further {
		return keepsStyle
	}
	isPlain := e.ascending || e.widest > 3 || e.narrowest < e.widest
	return isNoEdgeList || e.consecutive && keepsStyle && isPlain
}

// namesOtherColumns reports whether the header is that of an edge list, whose third column holds no agents.
func (a *adjacency) namesOtherColumns() bool {
	first, second, third := cell(a.header, 0), cell(a.header, 1), cell(a.header, 2)
	isSeries := letters(second) == letters(third) && letters(first) != letters(second)
	switch {
	case isPair(first, second), source.MatchString(letters(first)), first == "", hasSourceAndTarget(a.header):
		return true
	case notAnEnd.MatchString(letters(first)) && nameEnds(second, third):
		return true
	case third == "":
		return len(peerColumns(a.header)) == 0 && nameEnds(first, second)
	}
	return !isSeries && !nameEnds(second, third) || letters(third) == "label"
}

// mayHaveTitle is true if the first line could as well be a title or a count as an agent with no neighbour.
func (a *adjacency) mayHaveTitle(e evidence) bool {
	first, below := a.rows[0], a.rows[1:]
	isMentioned := slices.ContainsFunc(below, func(row []string) bool { return slices.Contains(row, first[0]) })
	if len(first) > 1 || isMentioned || a.mark != "" || a.header != nil {
		return false
	}
	if e.numbered {
		mayBeAgentOne := e.consecutive && first[0] == "1"
		return first[0] == strconv.Itoa(len(below)) && !mayBeAgentOne
	}
	return !resembles(first[0], column(below, 0))
}

// mayHaveNumbersBetween is true if each row counts its neighbours first, or gives each a weight.
func (a *adjacency) mayHaveNumbersBetween(e evidence) bool {
	if !e.numbered || e.oneWay == 0 || e.forward || e.widest <= 3 {
		return false
	}
	lacksCount := func(row []string) bool { return cell(row, 1) != strconv.Itoa(len(row)-2) }
	lacksWeight := func(row []string) bool { return len(row)%2 == 0 }
	return !slices.ContainsFunc(a.rows, lacksCount) || !slices.ContainsFunc(a.rows, lacksWeight)
}

// hasThousands is true if what was taken for lists may be numbers such as 1,000.
func (a *adjacency) hasThousands() bool {
	return !slices.ContainsFunc(a.rows, func(row []string) bool {
		return len(row) > 2 && !isWhole(strings.Join(row[1:], ","))
	})
}
