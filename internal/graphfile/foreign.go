package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// byNetworkX is the remedy for a format that an expression in Python can read. It
// writes GraphML, which has one reading, and first drops any data that GraphML cannot hold.
func byNetworkX(expression string) string {
	const command = `python3 -c "import %snetworkx as nx; g = %s; ` +
		`nx.write_graphml(nx.from_dict_of_lists(nx.to_dict_of_lists(g)), 'new.graphml')"`
	imports := ""
	for _, module := range []string{"ast", "json", "scipy.io"} {
		if strings.Contains(expression, module+".") {
			imports += module + ", "
		}
	}
	return "convert it by " + fmt.Sprintf(command, imports, expression)
}

const (
	// Python decodes bytes by what they are, and an open file by the system's code page.
	jsonFile = "json.load(open('FILE', 'rb'))"
	// NetworkX has called the edges both links and edges, and each version reads only one.
	nodeLinks = "nx.node_link_graph({'links': (d := " + jsonFile + ").get('edges'), 'edges': d.get('links'), **d})"
	// JSON's keys are strings, even where its lists have numbers.
	dictionary = "nx.relabel_nodes(nx.Graph(ast.literal_eval(open('FILE', encoding='utf-8-sig').read())), str)"

	// NetworkX would make one agent of all those that have one label.
	fromLEDA = `awk 'BEGIN {print "graph {"} /^\|/ {print ++n} /^[0-9]+[ \t]+[0-9]/ {print $1, "--", $2} ` +
		`END {print "}"}' FILE > new.dot`
	twoSides = `two columns count separately: tell them apart by ` +
		`awk -F '[^0-9]+' '/^ *[0-9]/%s {sub(/^ +/, ""); print "a" $1, "b" $2}' FILE > new.txt`
)

const byGephi = "open it in Gephi, and export it as GraphML"

// foreignFormats are known by how they start, and are not read.
var foreignFormats = []struct {
	name   string
	start  *regexp.Regexp
	remedy string
}{
	{"a table by columns, from JSON or Python",
		regexp.MustCompile(`(?i)^\{\s*["'](source|from|src)s?["']\s*:\s*[\[{]`), oneEdgeToALine},
	{"an array, as NumPy prints one",
		regexp.MustCompile(`^((array|matrix|tensor)\(\[\[|\[\[ *[-\d.]+ +[-\d.])`),
		"save it by numpy.savetxt"},
	{"JSON", regexp.MustCompile(`^\[\s*\{\s*"`), "if each item has a source and a target, " +
		byNetworkX("nx.Graph([(e['source'], e['target']) for e in "+jsonFile+"])")},
	{"JSON", regexp.MustCompile(`(?s)^\{\s*(".*)?"(nodes|links|edges|directed)"\s*:`),
		"if it is NetworkX's node-link data, " + byNetworkX(nodeLinks)},
	{"JSON", regexp.MustCompile(`^\[?\s*\{\s*("|\}|$)`),
		"if each key is an agent and holds its neighbours, " + byNetworkX(dictionary)},
	{"a set on each line", regexp.MustCompile(`^\{[^{}:\n]*\},?\n\s*\{`), "remove the braces"},
	{"a table that pandas has cut short", regexp.MustCompile(`(?m)^\s*\.\.+([ \t]+\.\.\.)+$`), "save it by to_csv"},
	{"a table of coordinates", regexp.MustCompile(`(?i)^"?x_?[01]"?[,;\s]+"?y_?[01]\b`),
		"give each point one name, as in (0, 0) (0, 1)"},
	{"a dictionary or a set, as Python prints one", regexp.MustCompile(`^\{`),
		"if it holds edges, or each agent's neighbours, " + byNetworkX(dictionary)},
	{"graph6", regexp.MustCompile(`^(>>graph6<<|[A-~][?-~]*[?@][?-~]*$)`), byNetworkX("nx.read_graph6('FILE')")},
	{"sparse6", regexp.MustCompile(`^(>>sparse6<<|:[?-~]+$)`), byNetworkX("nx.read_sparse6('FILE')")},
	{"LEDA", regexp.MustCompile(`^LEDA\.GRAPH`), "convert it by " + fromLEDA},
	{"UCINET's DL", regexp.MustCompile(`(?i)^dl[\s,]+n[rcm]?\s*=`), byGephi},
	{"GDF", regexp.MustCompile(`(?i)^nodedef>`), byGephi},
	{"VNA", regexp.MustCompile(`(?i)^\*(node|tie) data`), byGephi},
	{"Tulip's TLP", regexp.MustCompile(`^\(tlp\s`), byGephi},
	{"Mermaid", regexp.MustCompile(`^(graph|flowchart) +(TD|TB|BT|LR|RL)\b`), "write one edge to a line, as in a b"},
	{"TSPLIB", regexp.MustCompile(`(?m)^(NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION`), oneEdgeToALine},
	{"a list of several edges to a line",
		regexp.MustCompile(`^\d+(-+>?|,)\d+([ ,;]+\d+-+>?\d+| +\d+,\d+){2,}[,;]?$`), oneEdgeToALine},
}

var bipartite = regexp.MustCompile(`^[\s#%]*[#%]\s*bip\b`)

// refuseForeign names the format of a file that is not read, and says how to convert it.
func refuseForeign(text string) error {
	head := firstOf(allLines(text))
	if slices.ContainsFunc(head, func(l line) bool { return bipartite.MatchString(l.text) }) {
		return fmt.Errorf("this is a bipartite KONECT file, whose "+twoSides, "")
	}
	if isMatrixMarket(text) {
		return refuseMatrixMarket(head[0].text, opening(text))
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
			byNetworkX("nx.from_numpy_array(scipy.io.mmread('FILE'))"))
	case cell(sizes, 0) != cell(sizes, 1):
		return fmt.Errorf("this Matrix Market matrix is not square, so its "+twoSides, " && n++")
	}
	return nil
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
