package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// byNetworkX is the remedy for a format that an expression in Python can read.
func byNetworkX(expression string) string {
	const command = `python3 -c "import %snetworkx as nx; nx.write_adjlist(%s, 'new.txt', delimiter='\t')"`
	imports := ""
	for _, module := range []string{"ast", "json", "numpy", "scipy.io"} {
		if strings.Contains(expression, module+".") {
			imports += module + ", "
		}
	}
	return "convert it by " + fmt.Sprintf(command, imports, expression) + ", and use -graph-format adjlist"
}

const byGephi = "open it in Gephi, and export it as GraphML"

// foreignFormats are known by how they start, and are not read.
var foreignFormats = []struct {
	name   string
	start  *regexp.Regexp
	remedy string
}{
	{"JSON", regexp.MustCompile(`^\[?\s*\{\s*("|\}|$)`),
		"if it is NetworkX's, " + byNetworkX("nx.node_link_graph(json.load(open('FILE')))")},
	{"a set on each line", regexp.MustCompile(`^\{[^{}:\n]*\},?\n\s*\{`), "remove the braces"},
	{"a table that pandas has cut short", regexp.MustCompile(`(?m)^\s*\.\.+([ \t]+\.\.\.)+$`), "save it by to_csv"},
	{"a table of coordinates", regexp.MustCompile(`(?i)^"?x_?[01]"?[,;\s]+"?y_?[01]\b`),
		"give each point one name, as in (0, 0) (0, 1)"},
	{"a dictionary or a set, as Python prints one", regexp.MustCompile(`^\{`),
		byNetworkX("nx.Graph(ast.literal_eval(open('FILE').read()))")},
	{"graph6", regexp.MustCompile(`^>>graph6<<`), byNetworkX("nx.read_graph6('FILE')")},
	{"sparse6", regexp.MustCompile(`^(>>sparse6<<|:[?-~]+$)`), byNetworkX("nx.read_sparse6('FILE')")},
	{"LEDA", regexp.MustCompile(`^LEDA\.GRAPH`), byNetworkX("nx.read_leda('FILE')")},
	{"UCINET's DL", regexp.MustCompile(`(?i)^dl[\s,]+n[rcm]?\s*=`), byGephi},
	{"GDF", regexp.MustCompile(`(?i)^nodedef>`), byGephi},
	{"VNA", regexp.MustCompile(`(?i)^\*(node|tie) data`), byGephi},
	{"Tulip's TLP", regexp.MustCompile(`^\(tlp\s`), byGephi},
	{"Mermaid", regexp.MustCompile(`^(graph|flowchart) +(TD|TB|BT|LR|RL)\b`), "write one edge to a line, as in a b"},
	{"TSPLIB", regexp.MustCompile(`(?m)^(NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION`),
		"write one edge to a line, as in 1 2"},
	{"a list of several edges to a line", regexp.MustCompile(`^\d+(-+>?|,)\d+([ ,;]+\d+-+>?\d+| +\d+,\d+){2,}[,;]?$`),
		"write one edge to a line, as in 1 2"},
}

var (
	bipartite    = regexp.MustCompile(`^[\s#%]*[#%]\s*bip\b`)
	pajekSection = regexp.MustCompile(`(?i)^([#%]*)\s*\*(vertices|edges|arcs|matrix|network)`)
)

// refuseForeign names the format of a file that is not read, and says how to convert it.
func refuseForeign(text string) error {
	const twoSides = "whose two columns count separately: " +
		`tell them apart by awk '!/^%/ {print "a" $1, "b" $2}' FILE > new.txt`
	head := firstOf(allLines(text))
	if slices.ContainsFunc(head, func(l line) bool { return bipartite.MatchString(l.text) }) {
		return errors.New("this is a bipartite KONECT file, " + twoSides)
	}
	if isMatrixMarket(text) {
		return refuseMatrixMarket(head[0].text, opening(text))
	}
	if isPajek(head) {
		return errors.New("this is Pajek: with no # before its lines, " + byNetworkX("nx.read_pajek('FILE')"))
	}
	if isTGF(text) {
		return errors.New("this is TGF, with its agents above the line # and its edges below: " +
			"open it in yEd, and save it as GraphML")
	}
	if isDecoratedAdjacency(firstOf(lines(text))) {
		return errors.New("this is an adjacency list with more than names in it: " +
			"take out the weights, and any word before an agent's name, as in 1: 2 3")
	}
	start := opening(text)
	for _, foreign := range foreignFormats {
		if foreign.start.MatchString(start) {
			return fmt.Errorf("this is %s: %s", foreign.name, foreign.remedy)
		}
	}
	return nil
}

// refuseMatrixMarket lets a square matrix through if it is a list of its entries.
func refuseMatrixMarket(banner, start string) error {
	sizes := strings.Fields(start)
	switch {
	case !strings.Contains(strings.ToLower(banner), "coordinate"):
		return errors.New("this is a full matrix in Matrix Market: " +
			byNetworkX("nx.Graph(scipy.io.mmread('FILE'))"))
	case cell(sizes, 0) != cell(sizes, 1):
		return errors.New("this Matrix Market matrix is not square, so its two columns count separately: " +
			`tell them apart by awk '!/^%/ && n++ {print "a" $1, "b" $2}' FILE > new.txt`)
	}
	return nil
}

// isPajek is false if its headings are all comments, and nothing but edges stands under them.
func isPajek(head []line) bool {
	inVertices := false
	for _, l := range head {
		section := pajekSection.FindStringSubmatch(strings.TrimSpace(l.text))
		switch {
		case section != nil && section[1] == "":
			return true
		case section != nil:
			inVertices = strings.EqualFold(section[2], "vertices")
		case inVertices && !isComment(l.text):
			return true
		}
	}
	return false
}

// isTGF is true of lines that number and name the agents, then a lone #, and then edges among those numbers.
func isTGF(text string) bool {
	above, below, found := strings.Cut(text, "\n#\n")
	if !found {
		return false
	}
	ids := map[string]bool{}
	hasNames := false
	for l := range lines(above) {
		fields := append(strings.Fields(l.text), "")
		if ids[fields[0]] {
			return false
		}
		ids[fields[0]] = true
		hasNames = hasNames || isWhole(fields[0]) && !isWhole(fields[1]) || fields[1] == fields[0]
	}
	edges := firstOf(lines(below))
	return hasNames && len(edges) > 0 && !slices.ContainsFunc(edges, func(l line) bool {
		fields := strings.Fields(l.text)
		return !ids[cell(fields, 0)] || !ids[cell(fields, 1)]
	})
}

var (
	weightedNeighbour = regexp.MustCompile(`^(.+)([=,:][\d.]+|\([\d.]+\)),?$`)
	titledAgent       = regexp.MustCompile(`^\pL+ (\S+):\s+(.*)$`)
)

// isDecoratedAdjacency is true of rows such as "a: b=1 c=2" and "Node 0: 1 2". Read as they
// stand, they would have other agents at their ends than at their starts.
func isDecoratedAdjacency(sample []line) bool {
	var heads, neighbours []string
	hasSeveral := false
	for _, l := range sample {
		row := undecorated(l.text)
		if row == nil {
			return false
		}
		heads = append(heads, row[0])
		neighbours = append(neighbours, row[1:]...)
		hasSeveral = hasSeveral || len(row) > 2
	}
	return hasSeveral && 2*shared(heads, neighbours) > len(setOf(neighbours))
}

// undecorated returns the names in such a row, or nil if it is another kind of line.
func undecorated(text string) []string {
	if parts := titledAgent.FindStringSubmatch(text); parts != nil {
		row := strings.Fields(parts[1] + " " + strings.ReplaceAll(parts[2], ",", " "))
		if kindOf(row) != wholes {
			return nil
		}
		return row
	}
	row := strings.Fields(text)
	row[0] = strings.TrimSuffix(row[0], ":")
	for i := 1; i < len(row); i++ {
		parts := weightedNeighbour.FindStringSubmatch(row[i])
		if parts == nil {
			return nil
		}
		row[i] = parts[1]
	}
	return row
}
