package graphfile

import (
	"fmt"
	"slices"
)

// adjacency is a table with a row for each agent: its name, the head, and then its neighbours.
type adjacency struct {
	rows    [][]string
	header  []string
	skipped []string // the lines above the rows, as their first cells
	blank   string   // a word that was left out as a missing value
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

// moveHeadsFirst is for a table of peers whose column of agents is not its first.
func (a *adjacency) moveHeadsFirst() {
	peers := peerColumns(append([]string{""}, a.header...))
	head := columnCalled(a.header, agentHeading)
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
	heads := column(a.rows, 0)
	blanks := []string{""}
	candidates := missingValues
	if !slices.ContainsFunc(a.rows, hasInnerMinusOne) {
		candidates = append([]string{"-1"}, missingValues...)
	}
	for _, word := range candidates {
		if !slices.Contains(heads, word) && !mayBeCode(word, heads) {
			blanks = append(blanks, word)
		}
	}
	isBlank := func(name string) bool {
		found := slices.Contains(blanks, name)
		if found && name != "" {
			a.blank = name
		}
		return found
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

// hasInnerMinusOne is true if -1 stands before another value. It is then a weight, and no padding.
func hasInnerMinusOne(row []string) bool {
	i := slices.Index(row, "-1")
	return i >= 0 && slices.ContainsFunc(row[i:], func(cell string) bool { return cell != "-1" && cell != "" })
}

// listRows links each head to its neighbours.
func listRows(rows [][]string) *listing {
	list := newListing()
	list.twoSided = true
	for _, row := range rows {
		head := list.intern(row[0])
		for _, name := range row[1:] {
			list.pairs = append(list.pairs, [2]int32{head, list.intern(name)})
		}
	}
	return list
}

func (a *adjacency) list(chosen bool) (*listing, error) {
	if i := slices.IndexFunc(a.rows, func(row []string) bool { return row[0] == "" }); i >= 0 {
		return nil, fmt.Errorf("the row of %.40q has no agent in its first column: fill that in", cell(a.rows[i], 1))
	}
	if !chosen && a.isPlainlyEdges() {
		return nil, errOtherFormat
	}
	list := listRows(a.rows)
	if err := list.checkSize(); err != nil {
		return nil, err
	}
	if len(list.pairs) == 0 {
		return nil, errNoEdge
	}
	e := a.examine(list)
	list.directed = e.mutual > 0 && e.oneWay > 0
	if !a.isPlainlyEdges() && list.gluedName() == "" {
		list.fit = a.fit(e)
	}
	if !chosen {
		a.addRivals(list, e)
	}
	if len(a.skipped) > 0 {
		list.note("The rows start after the header %.40q.", a.skipped[len(a.skipped)-1])
	}
	if a.blank != "" {
		list.note("Left out: %q, as a missing value. If it is an agent, give it a row of its own.", a.blank)
	}
	return list, nil
}
