package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// fit is how well a text suits a reading of it.
type fit int

const (
	unlikely fit = iota // it can be read so, but nothing speaks for that
	possible
	evident // no other file would look so by chance
)

func possibleIf(condition bool) fit {
	if condition {
		return possible
	}
	return unlikely
}

// reader reads one format.
type reader struct {
	format  string // as -graph-format names it
	aliases []string
	title   string
	read    func(text string, chosen bool) (*listing, error) // if not chosen, it may give up early

	// declares is nil unless the files of this format say so at their start.
	declares func(text string) bool
	// isGuessed is true if it tries the files that declare nothing. DIMACS may have lost its first line.
	isGuessed bool
}

// The edge list is first, as it is preferred among readings that give one graph.
var readers = []reader{
	{format: "edgelist", aliases: []string{"edges", "edge"},
		title: "an edge list", read: readEdgeList, isGuessed: true},
	{format: "adjlist", aliases: []string{"adjacency", "adjacencylist", "adj", "peers"},
		title: "an adjacency list", read: readAdjacency, isGuessed: true},
	{format: "graphml", title: "GraphML", read: readGraphML, declares: isXML},
	{format: "gml", title: "GML", read: readGML, declares: isGML},
	{format: "dot", aliases: []string{"gv", "graphviz"}, title: "Graphviz DOT", read: readDOT, declares: isDOT},
	{format: "counted", title: "an edge list under a line of counts", read: readCounted, isGuessed: true},
	{format: "multiline", aliases: []string{"multilineadjlist"},
		title: "a multi-line adjacency list", read: readMultiline, isGuessed: true},
	{format: "metis", title: "METIS", read: readMETIS, isGuessed: true},
	{format: "lgl", title: "LGL", read: readLGL, isGuessed: true},
	{format: "dimacs", title: "DIMACS", read: readDIMACS, declares: isDIMACS, isGuessed: true},
	{format: "pajek", aliases: []string{"net"}, title: "Pajek", read: readPajek, declares: isPajek},
	{format: "matrix", aliases: []string{"adjacencymatrix"}, title: "an adjacency matrix", read: readMatrix},
}

// Formats lists the values of -graph-format.
func Formats() string {
	var names []string
	for _, r := range readers {
		names = append(names, r.format)
	}
	return strings.Join(names, ", ")
}

// ParseFormat reads the value of -graph-format.
func ParseFormat(text string) (string, error) {
	name := letters(text)
	for _, r := range readers {
		if name == r.format || slices.Contains(r.aliases, name) {
			return r.format, nil
		}
	}
	return "", fmt.Errorf("use one of %s", Formats())
}

// reading is a text as one reader sees it.
type reading struct {
	reader
	*listing
}

func (r reader) readChosen(text string) (reading, error) {
	list, err := r.read(text, true)
	return reading{r, list}, err
}

// read reads a text in the format that it declares, or that was chosen, or else in the one that fits.
func read(text string, chosen string) (reading, error) {
	for _, r := range readers {
		if r.declares == nil || !r.declares(text) {
			continue
		}
		if chosen != "" && chosen != r.format {
			return reading{}, fmt.Errorf("this is %s, and not %s: leave out -graph-format", r.title, chosen)
		}
		return r.readChosen(text)
	}
	if err := refuseForeign(text); err != nil {
		return reading{}, err
	}
	text = unwrapPython(text)
	for _, r := range readers {
		if r.format == chosen {
			return r.readChosen(text)
		}
	}
	if err := offerMatrix(text); err != nil {
		return reading{}, err
	}
	return readUndeclared(text)
}

// readUndeclared tries every format that is only lines of names. It never picks between two that fit as well.
func readUndeclared(text string) (reading, error) {
	var readings []reading
	var edgeListErr error
	for i, r := range readers {
		if !r.isGuessed {
			continue
		}
		list, err := r.read(text, false)
		if errors.Is(err, errTooManyLines) {
			return reading{}, err
		}
		if i == 0 {
			edgeListErr = err
		}
		if err == nil && list.fit > unlikely && len(list.pairs) > 0 {
			readings = append(readings, reading{r, list})
		}
	}
	best := bestReadings(readings)
	switch {
	case len(best) == 0:
		return reading{}, cmp.Or(edgeListErr, errNoEdge)
	case len(best) > 1 || len(best[0].rivals) > 0:
		return reading{}, ambiguous(best)
	case edgeListErr != nil && best[0].fit < evident:
		return reading{}, fmt.Errorf("%w; or %s", edgeListErr, best[0].offer())
	}
	return best[0], nil
}

// bestReadings keeps those that fit best, and one of any that give the same graph.
func bestReadings(readings []reading) []reading {
	var distinct []reading
	top := unlikely
	for _, r := range readings {
		top = max(top, r.fit)
		i := slices.IndexFunc(distinct, func(earlier reading) bool { return earlier.sameGraph(r.listing) })
		switch {
		case i < 0:
			distinct = append(distinct, r)
		case r.fit > distinct[i].fit:
			distinct[i].fit = r.fit
			distinct[i].rivals = r.rivals
		}
	}
	return slices.DeleteFunc(distinct, func(r reading) bool { return r.fit < top })
}

func (r reading) offer() string {
	return fmt.Sprintf("as %s it has %s (add -graph-format %s)", r.title, r.size(), r.format)
}

func ambiguous(readings []reading) error {
	var offers []string
	for _, r := range readings {
		offers = append(offers, r.offer())
		offers = append(offers, r.rivals...)
	}
	return fmt.Errorf("it can be read in more than one way, so say which: %s; if it is none of these, %s",
		strings.Join(offers, "; "), oneEdgeToALine)
}
