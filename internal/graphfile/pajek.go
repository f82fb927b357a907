package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A heading counts even behind #, as people add that to get past a reader of edge lists.
var pajekHeading = regexp.MustCompile(`(?i)^\s*([#%]*)\s*\*(network|vertices|(?:edges|arcs)(?:list)?|matrix)\b(.*)`)

// isPajek is false if its headings are all comments, and nothing but edges stands under them.
func isPajek(text string) bool {
	inOtherThanEdges := false
	for _, l := range firstOf(allLines(text)) {
		heading := pajekHeading.FindStringSubmatch(l.text)
		switch {
		case heading != nil && heading[1] == "":
			return true
		case heading != nil:
			inOtherThanEdges = !slices.Contains([]string{"edges", "arcs", "network"}, strings.ToLower(heading[2]))
		case inOtherThanEdges && !isComment(l.text):
			return true
		}
	}
	return false
}

// pajek is the state of a walk through the lines of a file.
type pajek struct {
	list    *listing // nil until the agents are counted
	section string
}

// readPajek reads "*Vertices N", any lines that name them, and then sections of edges.
func readPajek(text string, _ bool) (*listing, error) {
	var p pajek
	for l := range allLines(text) {
		var err error
		if heading := pajekHeading.FindStringSubmatch(l.text); heading != nil {
			err = p.enter(l, strings.ToLower(heading[2]), strings.Fields(heading[3]))
		} else if !isComment(l.text) {
			err = p.readLine(l)
		}
		if err != nil {
			return nil, err
		}
	}
	if p.list == nil {
		return nil, errEmptyGraph
	}
	return p.list, nil
}

func (p *pajek) enter(at line, section string, sizes []string) error {
	p.section = section
	switch {
	case section == "matrix":
		return at.errorf("starts a matrix: save its rows in a file of their own, and add -graph-format matrix")
	case section != "vertices":
		return nil
	case p.list != nil:
		return errSeveralGraphs
	}
	agents, err := strconv.ParseUint(cell(sizes, 0), 10, 31)
	if err != nil {
		return at.errorf("does not count the agents: write it as in *Vertices 10")
	}
	p.list, err = numbered(1, int(agents))
	return err
}

func (p *pajek) readLine(l line) error {
	cells := spaces.split(l.text, nil)
	switch {
	case p.list == nil:
		return l.errorf("stands before the count of agents: start Pajek with a line such as *Vertices 10")
	case strings.HasPrefix(l.text, "*"):
		return l.errorf("starts a section that is not read: remove it, with the lines under it")
	case p.section == "network":
		return errSeveralGraphs
	case p.section == "vertices":
		return p.name(l, cells)
	}
	p.list.directed = p.list.directed || strings.HasPrefix(p.section, "arcs")
	neighbours := []string{cell(cells, 1)}
	if strings.HasSuffix(p.section, "list") {
		neighbours = cells[1:]
	}
	for _, neighbour := range neighbours {
		if err := p.list.linkNumbers(l, cells[0], neighbour); err != nil {
			return err
		}
	}
	return nil
}

func (p *pajek) name(l line, cells []string) error {
	agent, known := p.list.index[cells[0]]
	_, isNamed := p.list.captions[agent]
	if !known || isNamed {
		return l.errorf("does not start with the number of a new agent: correct it, or put *Edges above it")
	}
	if caption := singleSpaced(cell(cells, 1)); caption != "" {
		p.list.captions[agent] = caption
	}
	return nil
}
