package graphfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// adjacency is a table with a row for each agent: its name, the head, and then its neighbours.
type adjacency struct {
	rows    [][]string
	header  []string
	skipped []string // the lines above the rows, as their first cells
	division
}

// readAdjacency tries each way of dividing the lines, and keeps the one that fits best.
func readAdjacency(text string, chosen bool) (*listing, error) {
	sample := firstOf(lines(text))
	if len(sample) == 0 {
		return nil, errNoEdge
	}
	var best *listing
	firstErr := errNoEdge
	for i, d := range divisions(sample) {
		list, err := d.read(text, chosen)
		if err != nil {
			if i == 0 {
				firstErr = err
			}
			continue
		}
		if d.isLongShot && list.fit == unlikely {
			continue
		}
		if best == nil || list.fit > best.fit {
			best = list
		}
		if best.fit == evident {
			break
		}
	}
	if best == nil {
		return nil, firstErr
	}
	best.noteLookalikes()
	return best, nil
}

// dropPreamble removes any title and header.
func (a *adjacency) dropPreamble() {
	start := 0
	for i := range min(preamble, len(a.rows)-1) {
		if a.isPreamble(i) {
			start = i + 1
		} else if len(filled(a.rows[i])) > 1 {
			break
		}
	}
	a.skipped = column(a.rows[:start], 0)
	if start > 0 && len(a.rows[start-1]) > 1 {
		a.header = a.rows[start-1]
	}
	a.rows = a.rows[start:]
}

func (a *adjacency) isPreamble(i int) bool {
	row, below := a.rows[i], a.rows[i+1:]
	cells := filled(row)
	if row[0] == "" && below[0][0] != "" {
		return true
	}
	isMentioned := func(name string) bool {
		return slices.ContainsFunc(below, func(other []string) bool { return slices.Contains(other, name) })
	}
	if len(cells) == 0 || isWhole(cells[0]) || isMentioned(cells[0]) {
		return false
	}
	heads := column(below, 0)
	if resembles(cells[0], heads) {
		return false
	}
	overNumbers := kindOf(heads) == wholes
	if overNumbers && (isHeading(cells[0]) || slices.IndexFunc(cells, isWhole) != 1) {
		return true
	}
	if len(cells) == 1 || slices.ContainsFunc(cells[:min(len(cells), mostColumns)], isMentioned) {
		return false
	}
	namesPeers := len(peerColumns(row)) > 0 && !resembles(cells[1], column(below, 1))
	namesEnds := nameEnds(cells[0], cells[1]) || hasSourceAndTarget(cells)
	return namesPeers || namesEnds || len(below) > 2 && allHaveRows(below)
}

func allHaveRows(rows [][]string) bool {
	heads := setOf(column(rows, 0))
	lacksRow := func(name string) bool { return name != "" && !heads[name] }
	return !slices.ContainsFunc(rows, func(row []string) bool { return slices.ContainsFunc(row, lacksRow) })
}

var peerHeading = regexp.MustCompile(
	`^(peer|neighbou?r|friend|link|contact|connection|target|adjacent|adj|nbr|nachbar|voisin|vecino)(s|n|en)?(id)?$`)

// peerColumns returns those after the first with headings such as peer1 and peer2.
func peerColumns(header []string) []int {
	var peers []int
	for i, heading := range header {
		if peerHeading.MatchString(letters(heading)) && letters(heading) != letters(header[0]) {
			peers = append(peers, i)
		}
	}
	return peers
}

var agentHeading = regexp.MustCompile(`^(node|vertex|agent|host|router|server)(id|name)?$`)

// moveHeadsFirst is for a table of peers whose column of agents is not its first.
func (a *adjacency) moveHeadsFirst() {
	peers := peerColumns(append([]string{""}, a.header...))
	head := slices.IndexFunc(a.header, func(heading string) bool { return agentHeading.MatchString(letters(heading)) })
	if head < 0 && cell(a.header, 0) == "" && len(peers) == len(a.header)-2 {
		head = 1 // after the numbers of the rows
	}
	if len(peers) < 2 || head <= 0 {
		return
	}
	move := func(row []string) []string {
		return slices.Concat([]string{cell(row, head)}, row[:min(head, len(row))], row[min(head+1, len(row)):])
	}
	a.header = move(a.header)
	for i, row := range a.rows {
		a.rows[i] = move(row)
	}
}

// keepAgents drops the cells that hold no agent.
func (a *adjacency) keepAgents() {
	peers := peerColumns(a.header)
	heads := setOf(column(a.rows, 0))
	isBlank := func(name string) bool {
		isMissing := name == "-" || name == "-1" || slices.Contains(missingValues, strings.ToLower(name))
		return name == "" || isMissing && !heads[name]
	}
	for i, row := range a.rows {
		if len(peers) > 1 {
			kept := []string{row[0]}
			for _, j := range peers {
				kept = append(kept, cell(row, j))
			}
			row = append(kept, row[min(len(row), len(a.header)):]...)
		}
		a.rows[i] = append(row[:1], slices.DeleteFunc(row[1:], isBlank)...)
	}
	if len(heads) == 0 && cell(a.header, 0) == "" { // the table starts in a later column
		for i, row := range a.rows {
			a.rows[i] = row[min(1, len(row)-1):]
		}
	}
}

func (a *adjacency) list() (*listing, error) {
	list := newListing()
	list.twoSided = true
	for _, row := range a.rows {
		if row[0] == "" {
			return nil, fmt.Errorf("the row of %.40q has no agent in its first column: fill that in", cell(row, 1))
		}
		head := list.intern(row[0])
		for _, name := range row[1:] {
			if err := list.link(head, list.intern(name)); err != nil {
				return nil, err
			}
		}
	}
	if len(list.pairs) == 0 {
		return nil, errNoEdge
	}
	e := a.examine(list)
	list.fit = a.fit(e)
	list.directed = e.mutual > 0 && e.oneWay > 0
	if len(a.skipped) > 0 {
		list.note("The rows start after the header %.40q.", a.skipped[len(a.skipped)-1])
	}
	return list, nil
}
