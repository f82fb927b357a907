package graphfile

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each edge of each graph on four agents stands in the row of either of its ends. An agent
// with nothing to list has no row, which makes the file most like an edge list.
func TestNoWellFormedListIsMisread(t *testing.T) {
	pairs := [][2]int{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}
	const absent, atHigherEnd, choices = 0, 2, 3
	const graphs = 729 // three choices for each of six pairs
	for code := 1; code < graphs; code++ {
		var g testGraph
		g.names = []string{"1", "2", "3", "4"}
		lists := make([]string, len(g.names))
		rest := code
		for _, pair := range pairs {
			choice := rest % choices
			rest /= choices
			if choice == atHigherEnd {
				pair[0], pair[1] = pair[1], pair[0]
			}
			if choice != absent {
				g.edges = append(g.edges, pair)
				lists[pair[0]] += "," + g.names[pair[1]]
			}
		}
		text := ""
		namesAll := true
		for u, list := range lists {
			namesAll = namesAll && len(g.neighbours(u)) > 0
			if list != "" {
				text += g.names[u] + list + "\n"
			}
		}
		net, err := Parse([]byte(text), "", 0)
		isWeightedRing := text == "1,2,4\n2,3,4\n3,1,4\n" || text == "1,3,4\n2,1,4\n3,2,4\n"
		switch {
		case !namesAll:
		case isWeightedRing:
			require.Contains(t, net.Note, "If the others hold neighbours too, add -graph-format adjlist.")
		case err != nil:
			size := fmt.Sprintf("4 agents and %d edges", len(g.edges))
			require.ErrorContains(t, err, size, text)
		default:
			require.Equal(t, g.contents(spelling{}), contentsOf(net), text)
		}
	}
}

func TestWeightsAreToldFromNeighbours(t *testing.T) {
	for why, text := range map[string]string{
		"an agent has two rows":      "1 2 3\n2 3 4\n3 4 2\n1 4 2\n",
		"a row names one twice":      "1 2 4\n2 3 3\n3 4 2\n4 1 3\n",
		"two styles are mixed":       "1 2 5\n2 3 1\n3 4 2\n4 1 3\n",
		"the numbers would get gaps": "1 2 5\n2 3 7\n3 4 8\n4 1 9\n",
		"they lie above a ring":      "1 2 5\n2 3 6\n3 4 7\n4 1 8\n",
		"they lie outside the ends":  "10 20 5\n20 30 7\n30 40 2\n40 10 3\n",
		"they are numbers":           "a b 1\nb c 2\nc d 3\nd a 4\n",
		"they are remarks":           "ann,bo,friend\nbo,cy,colleague\ncy,di,kin\ndi,ann,foe\n",
		"the header says so":         "a,b,km\n1,2,3\n2,3,4\n3,4,1\n4,1,2\n",
	} {
		net, err := Parse([]byte(text), "", 0)
		if assert.NoError(t, err, why) {
			assert.Equal(t, "1-2 1-4 2-3 3-4", edgesOf(t, net), why)
		}
	}
}

func TestTheTrueReadingIsAmongThoseOffered(t *testing.T) {
	for text, want := range map[string]string{
		"100 137 174\n137 211 248\n174 285 322\n211 359\n":     "adjacency list it has 8 agents and 7 edges",
		"Oslo,Lima,Rome\nLima,Kyiv,Pune\n":                     "adjacency list it has 5 agents and 4 edges",
		"id,primary,backup\n1,2,3\n2,3,4\n3,4,5\n4,5,1\n5,1,2": "adjacency list it has 5 agents and 10 edges",
		"source,target\n0,1;2\n1,3\n":                          "adjacency list it has 4 agents and 3 edges",
		"source,target\nsource,a\na,b\nb,target\n":             "a header, it has 4 agents and 3 edges",
		"a,b,w\nd,b,4\nd,c,5\nd,a,6\n":                         "a header, it has 4 agents and 3 edges",
		"A,B\na,b\na,c\nb,d\n":                                 "a header, it has 4 agents and 3 edges",
		"3,3\na,b\nb,c\nc,a\n":                                 "a header, it has 3 agents and 3 edges",
		"Net\na b c\nb a\nc a\n":                               "a header, it has 3 agents and 2 edges",
		"from,to\nc,b\nb,a\na,NA\n":                            "missing value, it has 3 agents and 2 edges",
		"node,peer1,peer2\nUS,EU,DE\nEU,US,NA\nDE,US,NA\n":     "missing value, it has 3 agents and 2 edges",
		"node,peer1,peer2\nUS,EU,NA\nEU,US,NA\nNA,EU,NA\n":     "missing value, it has 3 agents and 2 edges",
		"0-1 9\n0-2 3\n2-3 1\n":                                "ends in a weight, it has 4 agents and 3 edges",
		"from to\n1 5 6\n2 6 7\n3 7 5\n":                       "starts with its number, it has 3 agents and 3 edges",
		"from to\n1 a b\n2 a c\n3 a d\n":                       "starts with its number, it has 4 agents and 3 edges",
		"a b: 2\nb c: 8\n":                                     "ends in a weight, it has 3 agents and 2 edges",
		"211 248: 6\n248 174: 9\n":                             "ends in a weight, it has 3 agents and 2 edges",
		"0 2 1 2\n1 1 0\n2 2 0 3\n3 1 2\n":                     "neighbours first, it has 4 agents and 3 edges",
		"a,b,1,c,2\nb,a,1\nc,a,2\n":                            "has a weight, it has 3 agents and 2 edges",
		"0 0 1 2\n1 2 3 3\n":                                   "column is an edge, it has 4 agents and 4 edges",
		"a -- b -- c\nc -- d\n":                                "chain of edges, it has 4 agents and 3 edges",
		"E1 Ada Lane\nE1 Bo Moss\nE2 Bo Moss\n":                `"Ada Lane", it has 4 agents and 3 edges`,
		"calls,caller,callee\n1,1,2\n2,2,3\n2,3,4\n":           "columns 2 and 3, in place of 1 and 2, it has 4 agents",
		"0,100,137\n1,137,174\n2,174,211\n":                    "columns 2 and 3, in place of 1 and 2, it has 4 agents",
		"4\n1 3\n0 2\n1 3\n2 0\n":                              "METIS it has 4 agents and 4 edges",
		";a;b;c\na;0;0,5;0\nb;0,5;0;2\nc;0;2;0\n":              "3 agents and 2 edges (add -graph-format matrix)",
	} {
		_, err := Parse([]byte(text), "", 0)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestHeadingsAndMissingValuesAreToldFromAgents(t *testing.T) {
	for _, c := range []struct{ text, format, edges, names string }{
		{"source,target,weight\nsource,a,1\na,target,2\n", "", "1-2 2-3", "source|a|target"},
		{"source target 2\ntarget a 3\n", "", "1-2 2-3", "source|target|a"},
		{"node,peer1,peer2\nnode,peer1,\npeer1,node,peer2\npeer2,peer1,\n", "", "1-2 2-3", "node|peer1|peer2"},
		{"a,cost,b\nx,7,y\ny,9,z\n", "", "1-2 2-3", "x|y|z"},
		{"node,peer1,peer2,peer3\n1,2,3,4\n2,1,,\n3,1,,\n4,1,,\n", "", "1-2 1-3 1-4", ""},
		{"  source target\n0  a  b\n1  b  c\n", "", "1-2 2-3", "a|b|c"},
		{"from to\n4 a b\n2 b c\n", "", "1-2 2-3", "a|b|c"},
		{" source target\n0 0 1\n1 0 2\n2 0 3\n3 1 2\n", "", "1-2 1-3 1-4 2-3", "0|1|2|3"},
		{"  source target weight\n0 0 1 4\n1 1 2 2\n2 2 3 1\n", "", "1-2 2-3 3-4", "0|1|2|3"},
		{"source target\n1 2 0.5\n2 3 1.5\n3 4 2.5\n", "", "1-2 2-3 3-4", ""},
		{"1,2,9,1349555333\n2,3,-4,1385914946\n3,4,-1,1344854865\n", "", "1-2 2-3 3-4", ""},
		{"source,target\nNA,EMEA\nEMEA,APAC\n", "", "1-2 2-3", "NA|EMEA|APAC"},
		{"US,NA\nNA,EU\n", "", "1-2 2-3", "US|NA|EU"},
		{"Ann,NA\nNA,Bo\n", "edgelist", "1-2 2-3", "Ann|NA|Bo"},
		{"node,peer1,peer2\nAnn,Bo,NA\nBo,Ann,Nan\n", "", "1-2 2-3", "Ann|Bo|Nan"},
		{"a,d,b\nb,a,c\nc,d,b\nd,c,a\na,d,b\n", "", "1-2 1-3 2-4 3-4", "a|d|b|c"},
		{",é,b\ne\u0301,0,1\nb,1,0\n", "matrix", "1-2", "é|b"},
		{",a,b,c\nc,,x,\na,,x,\nb,x,,x\n", "matrix", "1-3 2-3", "c|a|b"},
		{`"a" "b" "c"` + "\n1 FALSE TRUE FALSE\n2 TRUE FALSE TRUE\n3 FALSE TRUE FALSE\n", "matrix", "1-2 2-3", "a|b|c"},
	} {
		net, err := Parse([]byte(c.text), c.format, 0)
		if assert.NoError(t, err, c.text) {
			assert.Equal(t, c.edges, edgesOf(t, net), c.text)
			assert.Equal(t, c.names, strings.Join(net.Graph.Names, "|"), c.text)
		}
	}
}

// Only the first lines decide a layout, but the rest can overturn it.
func TestWhatComesLateInALongFileCounts(t *testing.T) {
	path := ""
	for i := range sampled + 1 {
		path += "n" + strconv.Itoa(i) + ",n" + strconv.Itoa(i+1) + "\n"
	}
	_, err := Parse([]byte("user1,node2\n"+path+"node2,n0\n"), "", 0)
	assert.ErrorContains(t, err, "as an edge list it has 204 agents and 203 edges")

	_, err = Parse([]byte(path+"n201,n0,n5\n"), "", 0)
	assert.ErrorContains(t, err, "as an adjacency list it has 202 agents and 203 edges")
}
