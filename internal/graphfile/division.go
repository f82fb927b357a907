package graphfile

import (
	"cmp"
	"slices"
	"strings"
)

// division is a way to divide a line into an agent and its neighbours.
type division struct {
	mark       separator // after the head, or "" if it is the same as sep
	sep        separator
	isLongShot bool // few lines suggest it, so it counts only if the rows that it gives are evident
}

const colon separator = ": "

// divisions returns the likelier first.
func divisions(sample []line) []division {
	var all []division
	detected := detectSeparator(sample)
	for _, mark := range []separator{colon, "->", "=>", "--", "\t", ",", ";", "|", " - ", "=", ":"} {
		if !slices.ContainsFunc(sample, mark.isIn) {
			continue
		}
		d, found := listsAfter(mark, sample)
		if !found {
			continue
		}
		d.isLongShot = mark != detected && mark != colon && mark != "->"
		all = append(all, d)
	}
	all = append(all, division{sep: detected})
	for _, sep := range []separator{spaces, ",", "\t", ";"} {
		divides := func(l line) bool { return sep.isIn(l) && len(sep.split(l.text, nil)) > 1 }
		if sep != detected && slices.ContainsFunc(sample, divides) {
			all = append(all, division{sep: sep, isLongShot: true})
		}
	}
	return all
}

// listsAfter finds lines such as "a: b c" or a,"b,c", which hold all the neighbours in one cell.
func listsAfter(mark separator, sample []line) (d division, found bool) {
	d = division{mark: mark, sep: spaces}
	var heads, lists []string
	for _, l := range sample {
		head, list, ok := d.cutHead(l.text)
		if !ok {
			return d, false
		}
		if list != "" {
			lists = append(lists, list)
		}
		heads = append(heads, head)
	}
	joined := strings.Join(lists, "\n")
	for _, sep := range []separator{",", ";", "|"} {
		if strings.Contains(joined, string(sep)) {
			d.sep = sep
			return d, true
		}
	}
	if strings.Contains(strings.Join(heads, ""), " ") {
		d.sep = "\t" // the spaces are in the names
	}
	hasSeveral := d.sep == spaces && strings.ContainsAny(joined, " \t")
	return d, hasSeveral || mark == colon && len(lists) > 0
}

// cutHead fails if a line has more than a head and one list.
func (d division) cutHead(text string) (head, list string, ok bool) {
	if d.mark == colon {
		var found bool
		head, list, found = strings.Cut(text+" ", ": ") // a name may have a colon, as in host:80
		list, _, _ = strings.Cut(list, " #")
		ok = found && !strings.Contains(list, ": ") && !strings.ContainsAny(head, "{,\t") &&
			!strings.HasSuffix(head, ":")
		head = strings.Trim(head, `"' `)
	} else {
		cells := filled(d.mark.split(text+" ", nil))
		head, list = cell(cells, 0), cell(cells, 1)
		ok = len(cells) <= 2 && !strings.HasSuffix(text, "}")
	}
	list = strings.TrimSuffix(strings.TrimSpace(list), ",")
	if strings.HasPrefix(list, "[") || strings.HasPrefix(list, "{") {
		list = strings.TrimRight(list[1:], "]}")
	}
	return head, strings.TrimSpace(list), ok
}

func (d division) cells(l line) ([]string, error) {
	var row []string
	if d.mark == "" {
		row = d.sep.split(l.text, nil)
	} else {
		head, list, ok := d.cutHead(l.text)
		if !ok {
			return nil, l.errorf("is not an agent and a list, as the lines above it are: write it as they are")
		}
		row = append([]string{head}, d.sep.split(list, nil)...)
	}
	hasData := d.mark == "" && strings.HasSuffix(l.text, "}")
	for i, name := range row {
		if hasData || strings.HasPrefix(name, `"`) || isFragment(name) || slices.Contains(sheetErrors, name) {
			return nil, l.errorf("has more than the names of an agent and its neighbours: remove the rest")
		}
		if units, ok := strings.CutSuffix(name, ".0"); ok && isWhole(name) {
			row[i] = units // as pandas writes a column that has gaps
		}
	}
	return row, nil
}

func (d division) read(text string, chosen bool) (*listing, error) {
	if !chosen && d.mark == "" && isLongEdgeList(text, d.sep) {
		return nil, errOtherFormat
	}
	a := adjacency{division: d}
	heads := map[string]bool{}
	cells := 0
	for l := range lines(text) {
		row, err := d.cells(l)
		if err != nil {
			return nil, err
		}
		a.rows = append(a.rows, row)
		heads[cell(filled(row), 0)] = true
		cells += len(row)
		switch {
		case !chosen && len(a.rows) > len(heads)+sampled:
			return nil, errOtherFormat
		case len(heads) > maxAgents+preamble:
			return nil, errTooManyAgents
		case cells > maxPairs+maxAgents:
			return nil, errTooManyEdges
		}
	}
	a.dropPreamble()
	a.moveHeadsFirst()
	a.keepAgents()
	list, err := a.list(chosen)
	if err != nil {
		return nil, err
	}
	return list, refuseMarkedRows(text, cmp.Or(d.mark, d.sep), 0)
}
