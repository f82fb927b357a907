package graphfile

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// The formats in this file number their agents, and start by saying how many there are.

// counts reads a line of whole numbers that are not negative.
func counts(text string) (numbers []int, ok bool) { return appendCounts(nil, text) }

func appendCounts(numbers []int, text string) (all []int, ok bool) {
	inNumber := false
	for _, c := range []byte(text) {
		isDigit := '0' <= c && c <= '9'
		if isDigit && !inNumber {
			numbers = append(numbers, 0)
		}
		inNumber = isDigit
		last := len(numbers) - 1
		switch {
		case isDigit && numbers[last] < math.MaxInt32/10:
			numbers[last] = 10*numbers[last] + int(c-'0')
		case c != ' ' && c != '\t' && c != ',' && c != ';':
			return nil, false
		}
	}
	return numbers, true
}

// linkNumbers adds an edge between two agents that are already listed.
func (l *listing) linkNumbers(at line, from, to string) error {
	var ends [2]int32
	for i, name := range [...]string{from, to} {
		number, ok := parseWhole(name)
		index, known := l.index[strconv.FormatInt(number, 10)]
		if !ok || !known {
			return at.errorf("does not name two of the %d agents that the file counts: correct one", len(l.names))
		}
		ends[i] = index
	}
	return l.link(ends[0], ends[1])
}

const matrixMarket = "%%matrixmarket"

func isMatrixMarket(text string) bool {
	return strings.EqualFold(text[:min(len(text), len(matrixMarket))], matrixMarket)
}

// readCounted reads an edge list whose first line counts its agents and edges, or whose first two do.
// In Matrix Market that line has the agents twice, as rows and as columns.
func readCounted(text string, _ bool) (*listing, error) {
	sample := firstOf(lines(text))
	if len(sample) < 2 {
		return nil, errNoEdge
	}
	sizes, _ := counts(sample[0].text)
	below, _ := counts(sample[1].text)
	takesTwoLines := len(sizes) == 1 && len(below) == 1 && len(sample) > 2
	if takesTwoLines {
		sizes = append(sizes, below[0])
		sample = sample[1:]
	}
	isSquare := len(sizes) == 3 && sizes[0] == sizes[1]
	if len(sizes) != 2 && !isSquare {
		return nil, sample[0].errorf("does not count the agents and the edges: write two numbers, as in 10 15")
	}
	agents, edges := sizes[0], sizes[len(sizes)-1]
	t := &table{sep: detectSeparator(sample[1:]), first: sample[1].number}
	rows := countLines(text) - 1
	if takesTwoLines {
		rows--
	}
	if rows != edges && rows != 2*edges {
		return nil, sample[0].errorf("counts %d edges, but %d follow: correct the count", edges, rows)
	}
	first := 1
	for _, row := range t.rows(text) {
		if cell(row, 0) == "0" || cell(row, 1) == "0" {
			first = 0
		}
	}
	list, err := numbered(first, agents)
	if err != nil {
		return nil, err
	}
	for l, row := range t.rows(text) {
		if err := list.linkNumbers(l, cell(row, 0), cell(row, 1)); err != nil {
			return nil, err
		}
	}
	list.fit = possibleIf(rows == edges && !isSquare || list.mutualPairs() == rows)
	if isMatrixMarket(text) || takesTwoLines && list.fit == possible {
		list.fit = evident
	}
	return list, nil
}

var dimacsProblem = regexp.MustCompile(`^[#%]*\s*p\s+[a-zA-Z]+\s+(\d{1,9})\s+\d+$`)

func isDIMACS(text string) bool {
	for l := range allLines(text) {
		if dimacsProblem.MatchString(l.text) {
			return true
		}
		if !isComment(l.text) && l.text[0] != 'c' {
			break
		}
	}
	return false
}

// readDIMACS reads "p edge N M", and then lines "e U V" or, for arcs, "a U V".
func readDIMACS(text string, _ bool) (*listing, error) {
	list := newListing()
	for l := range allLines(text) {
		fields := strings.Fields(l.text)
		problem := dimacsProblem.FindStringSubmatch(l.text)
		var err error
		switch {
		case problem != nil && len(list.names) == 0:
			agents, _ := strconv.Atoi(problem[1]) // it has few digits
			list, err = numbered(1, agents)
		case isComment(l.text) || fields[0] == "c" || list.declared && (fields[0] == "n" || fields[0] == "v"):
		case list.declared && len(fields) == 2:
			err = list.linkNumbers(l, fields[0], fields[1])
		case fields[0] != "e" && fields[0] != "a" || !isWhole(cell(fields, 1)) || !isWhole(cell(fields, 2)):
			err = l.errorf("is not a line of DIMACS: write an edge as in e 1 2")
		case list.declared:
			list.directed = list.directed || fields[0] == "a"
			err = list.linkNumbers(l, fields[1], fields[2])
		default:
			err = list.link(list.add(fields[1]), list.add(fields[2]))
		}
		if err != nil {
			return nil, err
		}
	}
	list.fit = possible
	return list, nil
}
