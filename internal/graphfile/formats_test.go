package graphfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	petersen = "0 1 4 5\n1 0 2 6\n2 1 3 7\n3 2 4 8\n4 0 3 9\n5 0 7 8\n6 1 8 9\n7 2 5 9\n8 3 5 6\n9 4 6 7\n"
	// The same, with the agents counted from 1 and known by their lines.
	petersenLines = "2 5 6\n1 3 7\n2 4 8\n3 5 9\n1 4 10\n1 8 9\n2 9 10\n3 6 10\n4 6 7\n5 7 8\n"
)

func TestFilesThatLookLikeEdgeLists(t *testing.T) {
	for text, want := range map[string]string{
		petersen:                      "15 edges among 10 agents. It is read as an adjacency list.",
		"10 15\n" + petersenLines:     "15 edges among 10 agents. It is read as METIS.",
		"# 10 15\n" + petersenLines:   "15 edges among 10 agents. It is read as METIS.",
		"Our network\n" + petersen:    "15 edges among 10 agents",
		"0 1 2 3\n1 2\n2 3\n":         "5 edges among 4 agents",
		"a 2\nb {}\nc {}\nb 0\nc 0\n": "2 edges among 3 agents. It is read as a multi-line adjacency list.",
		"# v0\nv1\nv2\n# v1\nv2\n":    "3 edges among 3 agents. It is read as LGL.",
		"# p edge 4 2\ne 1 2\ne 2 3":  "2 edges among 4 agents. It is read as DIMACS.",
		"zig,#go\n#go,#rust\nzig,c\n": "3 edges among 4 agents",
		"1,2\n#3,2\n":                 `Left out: 1 comment like an edge, from "#3"`,

		"node,peer1,peer2,peer3\na,b,c,d\nb,a,c,e\nc,a,b,f\nd,a,e,f\ne,b,d,f\nf,c,d,e\n": "9 edges among 6 agents",
		"node,region,peer1,peer2\na,east,b,c\nb,west,c,\n":                               "3 edges among 3 agents",
		"peer2,peer1,node\nb,c,a\nc,d,b\n":                                               "4 edges among 4 agents",
		",city,peer1,peer2\n0,a,b,c\n1,b,a,\n2,c,a,\n":                                   "2 edges among 3 agents",
		"router,switch,port1,port2\n1,2,e0,e1\n1,3,e1,e0\n":                              "2 edges among 3 agents",
		"hours,name2,name1\n1,Ada,Bo\n3,Cy,Bo\n":                                         "2 edges among 3 agents",
		"router,switch,port1,port2\nr1,s1,eth0,eth1\nr2,s1,eth0,eth2\n":                  `"r1" is 1, "s1" is 2, "r2" is 3.`,
		"((0, 0), (1, 0))\n((0, 0), (0, 1))\n":                                           "2 edges among 3 agents",
		"[(0, 1), (1, 2), (2, 3)]\n":                                                     "3 edges among 4 agents",
		"a b 0,5\nb c 1,5\n":                                                             "2 edges among 3 agents",
		"graph b {}\nb c {}\n":                                                           "2 edges among 3 agents",
		"1 2\n2 99999999999999999999\n":                                                  `"99999999999999999999" is too large`,
	} {
		net, err := Parse([]byte(text), "", 0)
		if assert.NoError(t, err, text) {
			assert.Contains(t, net.Note, want, text)
		}
	}
}

func TestBothReadingsAreShown(t *testing.T) {
	for _, c := range []struct{ text, asEdges, other string }{
		{"1 2 3\n2 3 4\n3 4 5\n4 5 1\n5 1 2\n", "5 agents and 5 edges", "5 agents and 10 edges (add -graph-format adjlist)"},
		{"4 3\n1 2\n2 3\n1 4\n", "4 agents and 4 edges", "4 agents and 3 edges (add -graph-format counted)"},
		{petersenLines, "9 agents and 10 edges", "10 agents and 15 edges (add -graph-format metis)"},
		{"Ada Lane E1\nAda Moss E1\n", "3 agents and 2 edges", `"Ada Lane", it has 3 agents and 2 edges (put each name in quotes)`},
		{"1,Ada,Bo\n3,Cy,Bo\n", "4 agents and 2 edges", "by columns 2 and 3, in place of 1 and 2, it has 3 agents and 2 edges"},
		{"zig,#go\n#rust,zig\n", "2 agents and 1 edge", "3 agents and 2 edges (put their names in double quotes)"},
		{"Stadt,Ort\nUlm,Hof\nHof,Kiel\nKiel,Ulm\n", "5 agents and 4 edges", "header, it has 3 agents and 3 edges"},
	} {
		_, err := Parse([]byte(c.text), "", 0)
		assert.ErrorContains(t, err, "as an edge list it has "+c.asEdges+" (add -graph-format edgelist)")
		assert.ErrorContains(t, err, c.other)
		_, err = Parse([]byte(c.text), "edgelist", 0)
		assert.NoError(t, err)
	}
}

func graphMLOf(body string) string { return "<graphml><graph>" + body + "</graph></graphml>" }

const twoNodes = `<node id="a"/><node id="b"/><edge source="a" target="b"/>`

func TestFormatsAreReadByTheirOwnRules(t *testing.T) {
	const gmlEdge = " edge [ source 1 target 2 ] ]"
	for _, c := range []struct{ text, edges, names string }{
		{graphMLOf(`<edge source="1" target="01"/><node id="01"/><node id="1"/><node id="&lt;b&gt;"/>`), "1-2", "01|1|<b>"},
		{graphMLOf(twoNodes + `<data key="x"><node id="c"/></data><!-- <node id="d"/> -->`), "1-2", "a|b"},
		{`<?xml version="1.0" encoding="ISO-8859-2"?>` + graphMLOf(twoNodes+"<node id='\xa3'/>"), "1-2", "a|b|Ł"},
		{`<?xml version="1.0" encoding="ISO-8859-2"?>` + graphMLOf(twoNodes+"<node id='Ł'/>"), "1-2", "a|b|Ł"},
		{`graph [ node [ id 2 label "Rome" ] node [ id 1 label "Rome" ] node [ id 3 ]` + gmlEdge, "1-2", "Rome (1)|Rome (2)|3"},
		{"graph [ # ]\n node [ id 1 label \"&#233;]\" ] node [ id 2 label \"\xfc\" ]" + gmlEdge, "1-2", "é]|ü"},
		{`graph [ node [ id 0 label "7" ] node [ id 1 label "9" ] node [ id 2 label "5" ]` + gmlEdge, "1-3", "5|7|9"},
		{"graph { a -- {b {c}} -- d; e; rankdir=LR; node [label=<<b>--</b>>] }", "1-2 1-3 2-4 3-4", "a|b|c|d|e"},
		{"GRAPH{\"a\"--b//c\n\"x\\\"\" + \"y\"--a:p/* -- z */\"node\"}", "1-2 1-3", `a|b|x"y|node`},
		{"graph [\n node\u00a0[ id 1 ] node [ id 2 ]" + gmlEdge, "1-2", ""},
		{"graph { charset=latin1 \xe9 -- b }", "1-2", "é|b"},
	} {
		net, err := Parse([]byte(c.text), "", 0)
		if assert.NoError(t, err, c.text) {
			assert.Equal(t, c.edges, edgesOf(t, net), c.text)
			assert.Equal(t, c.names, strings.Join(net.Graph.Names, "|"), c.text)
		}
	}
}

func TestDirectedEdgesGetANote(t *testing.T) {
	for text, directed := range map[string]bool{
		"digraph { a -> b }": true,
		"graph { a -- b }":   false,
		"graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]": true,
		graphMLOf(twoNodes + `<edge source="b" target="a" directed="true"/>`):         true,
		graphMLOf(twoNodes): false,
	} {
		net, err := Parse([]byte(text), "", 0)
		require.NoError(t, err)
		assert.Equal(t, directed, strings.Contains(net.Note, "count both ways"), text)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	var many strings.Builder
	for i := range 3000 {
		fmt.Fprint(&many, i, " ")
	}
	deep := func(open, closing string) string {
		return strings.Repeat(open, maxDepth+1) + strings.Repeat(closing, maxDepth+1)
	}
	for text, cause := range map[string]string{
		"name1,name2,hours\n":                            "looks like a header",
		"city1,city2\n":                                  "looks like a header",
		"calls,a,b\n1,Ada,Bo\n3,Cy,Bo\n":                 "by columns 2 and 3",
		"# bip\n1 1\n1 2\n":                              "bipartite KONECT",
		"% bip unweighted\n1 1\n1 2\n":                   "bipartite KONECT",
		"1 a\n2 b\n*Edges\n1 2\n":                        "before the count of agents",
		"*Vertices 2\n1 a\n2 b\n1 2\n":                   "put *Edges above it",
		"*Vertices 2\n*Edges\n1 3\n":                     "two of the 2 agents",
		"*Vertices 2\n*Edges\n1 2\n*Partition p\n":       "a section that is not read",
		"*Vertices 2\n*Matrix\n0 1\n1 0\n":               "starts a matrix",
		",x,y,z\na,1,1,0\nb,0,1,1\nc,1,0,1\n":            "rows and its columns have different names",
		"1 1 0\n-1 0 1\n0 0 -1\n0 -1 0\n":                "not a full square",
		"0 1 1 0\n1 0 ? 0\n1 1 0 1\n0 0 1 0\n":           "a number in each cell",
		"a []\nb [a]\nc [a]\n":                           `"[]" looks like a list`,
		"0 = 1\n1 = 2\n":                                 `"=" looks like a list`,
		"%%MatrixMarket matrix coordinate\n2 3 1\n1 2\n": "not square",
		"0 2 5\n2 0 3\n5 3 0\n":                          "adjacency matrix",
		"Node 0: 1 2\nNode 1: 0 2\nNode 2: 0 1\n":        "more than names",
		"a: b=1 c=2\nb: a=1 c=3\nc: a=2 b=3\n":           "more than names",
		"a: b(1) c(2)\nb: a(1)\nc: a(2)\n":               "more than names",
		"1 2,5 3,7\n2 1,5 3,1\n3 1,7 2,1\n":              "more than names",
		"x1,y1,x2,y2\n0,0,0,1\n0,1,1,1\n":                "coordinates",
		"  a b\n0 1 2\n.. ... ...\n99 7 8\n":             "cut short",
		"{1,2}\n{2,3}\n":                                 "remove the braces",
		"31220 1 2\n31220 2 3\n31240 3 4\n":              "by columns 2 and 3",
		`{"source": [0, 1], "target": [1, 2]}`:           "a table by columns",
		`{"directed": false, "nodes": []}`:               "nx.node_link_graph",
		`[{"source": 1, "target": 2}]`:                   "e['source']",
		`{"0": [1], "1": [0]}`:                           "nx.relabel_nodes",
		"[[0. 1.]\n [1. 0.]]\n":                          "numpy.savetxt",
		"IheA@GUAo\n":                                    "this is graph6",
		"<gexf></gexf>":                                  "this is GEXF",

		`<!DOCTYPE g [<!ENTITY e "a">]>` + graphMLOf(`<node id="&e;"/>`): "entities are not expanded",

		graphMLOf(twoNodes + `<edge source="a" target="c"/>`): `no node has that id`,
		graphMLOf(twoNodes + `<node id="a"/>`):                "two nodes have the id",
		graphMLOf(twoNodes + `<hyperedge/>`):                  "hyperedge",
		graphMLOf(`<node id="a"><graph/></node>`):             "inside another",
		graphMLOf(twoNodes + "</graph><graph>"):               "more than one graph",
		graphMLOf(deep("<a>", "</a>")):                        "limit of 100 levels",
		"<graphml><graph>" + twoNodes:                         "unexpected EOF",
		"graph [ " + deep("a [ ", "] ") + "]":                 "limit of 100 levels",
		"graph [ node [ id 1 ]\n":                             "never closed",
		"graph [ node [ id 1 node [ id 2 ] ] ]":               "missing or a spare bracket",

		"graph {" + deep("{", "}") + "}":                            "limit of 100 levels",
		"graph { a" + strings.Repeat("--a:p", maxChain+1) + "}":     "limit of 100,000 edges",
		"graph { {" + many.String() + "}--{" + many.String() + "}}": "limit of 5,000,000 edges",
		"graph { a -- b } graph { c -- d }":                         "more than one graph",
		"graph { a -> b }":                                          "not directed",
		"graph {\na-1 -- b }":                                       `line 2: "a-1" is not one name`,
		"graph {\n\na -- ; }":                                       "line 3 is not DOT",
		"graph { subgraph s {a} b -- subgraph s {c} }":              "begun earlier",
		"graph { a }": "has no edge",
	} {
		_, err := Parse([]byte(text), "", 0)
		assert.ErrorContains(t, err, cause, "%.60q", text)
	}
}

func TestAChoiceDoesNotOverrideWhatAFileDeclares(t *testing.T) {
	_, err := Parse([]byte("graph {\na -- b\n}"), "adjlist", 0)
	assert.ErrorContains(t, err, "this is Graphviz DOT")
	_, err = Parse([]byte("graph { 1 -- 2 }"), "", 3)
	assert.ErrorContains(t, err, "it has 2 agents, but -n is 3")
}
