package graphfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/fairgossip/fairgossip/model"
)

// Each of these is a triangle with a tail.
const kite = "1-2 1-3 2-3 3-4"

var kites = map[string]struct{ text, names string }{
	"plain":                  {"1 2\n2 3\n1 3\n3 4", ""},
	"NetworkX":               {"0 1 {}\n0 2 {'weight': 1, 'color': 'dark red'}\n1 2 {}\n2 3 {}\n", "0|1|2|3"},
	"NetworkX, commas":       {"1,2,{}\n1,3,{'a': 1, 'b': 2}\n2,3,{}\n3,4,{}\n", ""},
	"NetworkX, names":        {"a b {'x': 1, 'y': '2;3'}\na c {'x': 1, 'y': 2}\nb c {'x': 1, 'y': 2}\nc d {}\n", "a|b|c|d"},
	"NetworkX, spaced names": {"a a,b,{'x': 1, 'y': 2}\na a,c,{}\nb,c,{}\nc,d,{}\n", "a a|b|c|d"},
	"a header over nodes":    {"from to\nnode0 node1\nnode0 node2\nnode1 node2\nnode2 node3\n", "node0|node1|node2|node3"},
	"NetworkX, weighted":     {"1 2 0.5\n1 3 1e-3\n2 3 7\n3 4 1.0\n", ""},
	"NetworkX, grid":         {"(0, 0) (0, 1) {}\n(0, 0) (1, 0) {}\n(0, 1) (1, 0) {}\n(1, 0) (1, 1) {}\n", "(0, 0)|(0, 1)|(1, 0)|(1, 1)"},
	"SNAP":                   {"# Nodes: 4 Edges: 8\n# FromNodeId\tToNodeId\n5\t70\n70\t5\n5\t900\n70\t900\n900\t900\n900\t1000\n", "5|70|900|1000"},
	"Matrix Market":          {"%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 1\n3 2\n4 3\n", ""},
	"NumPy":                  {"1.000e+00 2.000e+00\n1.0 3.0\n2 003\n3.0 4.0\n", ""},
	"pandas":                 {",source,target\n0,1,2\n1,1,3\n2,2,3\n3,3,4\n", ""},
	"pandas, no names":       {",0,1\n0,1,2\n1,1,3\n2,2,3\n3,3,4\n", ""},
	"R":                      {"\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"a\",\"c\"\n\"3\",\"b\",\"c\"\n\"4\",\"c\",\"d\"\n", "a|b|c|d"},
	"R, write.table":         {"\"V1\" \"V2\"\n\"1\" 1 2\n\"2\" 1 3\n\"3\" 2 3\n\"4\" 3 4\n", ""},
	"R, names":               {"\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"a\" \"c\"\n\"3\" \"b\" \"c\"\n\"4\" \"c\" \"d\"\n", "a|b|c|d"},
	"weights, no heading":    {"u v\n1 2 7\n3 1 7\n2 3 7\n4 3 7\n", ""},
	"edge numbers":           {"id,node1,node2\n7,1,2\n8,1,3\n9,2,3\n6,3,4\n", ""},
	"edge numbers, names":    {"Edge,Source Node,Target Node\n1,a,b\n2,a,c\n3,b,c\n4,c,d\n", "a|b|c|d"},
	"weights first":          {"weight,city1,city2\n9,1,2\n9,1,3\n8,2,3\n7,3,4\n", ""},
	"an id that is an end":   {"id,friend,since\n1,2,9\n1,3,9\n2,3,9\n3,4,9\n", ""},
	"two ids":                {"id1,id2,label\n1,2,9\n1,3,9\n2,3,9\n3,4,9\n", ""},
	"one plain heading":      {"Person,Knows\na,b\na,c\nb,c\nc,d\n", "a|b|c|d"},
	"Graphviz":               {"a -- b;\na -- c;\nb -- c;\nc -- d;\n", "a|b|c|d"},
	"Python":                 {"('a', 'b')\n('a', 'c'),\n('b', 'c', {'w': 1})\n('c', 'd')\n", "a|b|c|d"},
	"Gephi":                  {"Id,Type,Source,Target\n9,Undirected,1,2\n8,Undirected,1,3\n7,Undirected,2,3\n6,Undirected,3,4\n", ""},
	"spreadsheet":            {"sep=;\r\nOur network;;\r\n;;\r\nVon;Nach;Gewicht\r\n1;2;0,5\r\n1;3;1,5\r\n;;\r\n2;3;\r\n3;4;2\r\n", ""},
	"offset":                 {",,\n,A,B\n,1,2\n,1,3\n,2,3\n,3,4\n", ""},
	"title, with spaces":     {"Our network in 2024\nfirst node second node\n1 2\n1 3\n2 3\n3 4\n", ""},
	"decimal commas":         {"1 2 0,5\n1 3 0,5\n2 3 1,5\n3 4 2,5\n", ""},
	"comments":               {"// a\n1,2 # b, c\n  # d\n1,3#e\n\"2\",\"3\" # f\n% g\n3,4,5 # h\n", ""},
	"aligned":                {"  1   2\n  1\t3\n  2\u00a03  \n  3   4\n", ""},
	"arrows":                 {"a -> b\na -> c\nb -> c\nc -> d\n", "a|b|c|d"},
	"dashes":                 {"1-2\n1-3\n2-3\n3-4\n", ""},
	"bars":                   {"1 | 2\n1 | 3\n2 | 3\n3 | 4\n", ""},
	"joined files":           {"u,v\n1,2\n1,3\nu,v\n2,3\n3,4\n", ""},
	"names":                  {"Ann Bo\nAnn Cy\nBo Cy\nCy Di\n", "Ann|Bo|Cy|Di"},
	"names like headings":    {"u v\nu w\nv w\nw x\n", "u|v|w|x"},
	"names that count":       {"node1,node2\nnode1,node3\nnode2,node3\nnode3,node4\n", "node1|node2|node3|node4"},
	"names and a word":       {"a b friend\na c foe\nb c friend\nc d foe\n", "a|b|c|d"},
	"names and a header":     {"Source,Target\nNew York,Los Angeles\nNew York,O'Hare\nLos Angeles,O'Hare\nO'Hare,Room #1\n", "New York|Los Angeles|O'Hare|Room #1"},
	"header by its stem":     {"City A\tCity B\nNew York\tb\nNew York\tc\nb\tc\nc\td\n", "New York|b|c|d"},
	"header by its weight":   {"Von,Nach,km\na,b,1\na,c,2\nb,c,3\nc,d,4\n", "a|b|c|d"},
	"quotes":                 {"\"Li, A\",\"say \"\"b\"\"\"\n\"Li, A\",c\n\"say \"\"b\"\"\",c\nc,\"#4\"\n", `Li, A|say "b"|c|#4`},
	"quotes and spaces":      {"'a 1' \"b 2\"\n'a 1' c\n\"b 2\" c\nc d\n", "a 1|b 2|c|d"},
	"accents":                {"\u00e9 b\ne\u0301 c\nb c\nc d\n", "é|b|c|d"},
	"thousands":              {"1;2\n1;1 000\n2;1,000\n1E+03;2000\n", "1|2|1000|2000"},
	"wide and unbroken":      {"a\u00a0a,ｂ\na a,c\nb,c\nc,d\n", "a a|b|c|d"},
	"addresses":              {"source,target\n0:1:a,0:1:b\n0:1:a,0:2:c\n0:1:b,0:2:c\n0:2:c,1:2:d\n", "0:1:a|0:1:b|0:2:c|1:2:d"},
	"numbers with dashes":    {"1-1-1 1-1-2\n1-1-1 1-2-2\n1-1-2 1-2-2\n1-2-2 2-2-2\n", "1-1-1|1-1-2|1-2-2|2-2-2"},
	"dates first":            {"date,from,to\n2024-01-01,a,b\n2024-02-02,a,c\n2024-03-03,b,c\n2024-04-03,c,d\n", "a|b|c|d"},
	"times first":            {"time,source,target\n10:00:01,a,b\n10:05:02,a,c\n10:07:03,b,c\n11:00:00,c,d\n", "a|b|c|d"},
	"flows":                  {"src_ip,src_port,dst_ip,dst_port\na,80,b,81\na,80,c,81\nb,80,c,81\nc,80,d,81\n", "a|b|c|d"},
	"Markdown":               {"| from | to |\n|:--|---|\n| a | b |\n| a | c |\n| b | c |\n| c | d |\n", "a|b|c|d"},
	"SQLite":                 {"src  dst\n---  ---\na    b\na    c\nb    c\nc    d\n", "a|b|c|d"},
	"pandas, no index":       {"0,1\na,b\na,c\nb,c\nc,d\n", "a|b|c|d"},
	"drawn arrows":           {"a → b\na → c\nb → c\nc → d\n", "a|b|c|d"},
	"counts on two lines":    {"4\n4\n1 2\n1 3\n2 3\n3 4\n", ""},
	"names among numbers":    {"hub 1\nhub 2\n1 2\n2 3\n", "hub|1|2|3"},
}

func edgesOf(t *testing.T, net Network) string {
	text, err := net.Graph.Edges.MarshalText()
	require.NoError(t, err)
	return string(text)
}

func TestEdgeListsAsToolsWriteThem(t *testing.T) {
	for name, c := range kites {
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(c.text)
		require.NoError(t, err)
		for _, text := range []string{c.text, "\uFEFF" + strings.ReplaceAll(c.text, "\n", "\r\n"), wide} {
			net, err := Parse([]byte(text), "", 0)
			if assert.NoError(t, err, name) {
				assert.Equal(t, kite, edgesOf(t, net), name)
				assert.Equal(t, c.names, strings.Join(net.Graph.Names, "|"), name)
				assert.Equal(t, 4, net.N, name)
			}
		}
	}
}

func TestTheNoteSaysHowTheFileWasRead(t *testing.T) {
	for name, want := range map[string]string{
		"plain":               "has 4 edges among 4 agents. Its numbers are the agents' labels.",
		"SNAP":                `increasing order: "5" is 1, "70" is 2, "900" is 3, "1000" is 4. Left out: 1 repeated edge. Left out: 1 edge from an agent to itself.`,
		"pandas":              `The edges start on line 2, after the header ",source,target". Only columns 2 and 3 are read.`,
		"names among numbers": `since "hub" is not a whole number`,
	} {
		net, err := Parse([]byte(kites[name].text), "", 0)
		require.NoError(t, err)
		assert.Contains(t, net.Note, want)
	}
}

func TestTheFirstEdgeIsNotTakenForAHeader(t *testing.T) {
	for _, text := range []string{"a b\nc d\nd e\n", "node1 node2\nnode3 node4\nnode4 node5\n", "Ann,Bo\nCy,Di\nDi,Ed\n", "peer1,x\ny,z\nz,w\n", "u x\ny z\nz w\n"} {
		net, err := Parse([]byte(text), "", 0)
		require.NoError(t, err)
		assert.Equal(t, "1-2 3-4 4-5", edgesOf(t, net))
		assert.Contains(t, net.Note, "if it is a header, put # before it")
	}
}

func TestNLeavesRoomForAgentsWithNoEdge(t *testing.T) {
	for _, c := range []struct {
		text  string
		n     int
		edges string
	}{{"1 2\n2 4", 0, "1-2 2-3"}, {"1 2\n2 4", 3, "1-2 2-3"}, {"1 2\n2 4", 5, "1-2 2-4"}, {"0 1\n1 3", 4, "1-2 2-4"}} {
		net, err := Parse([]byte(c.text), "", c.n)
		require.NoError(t, err)
		assert.Equal(t, c.edges, edgesOf(t, net))
	}
	for _, text := range []string{"1 2\n2 9", "a b", "1 2\n3 4\n5 6"} {
		_, err := Parse([]byte(text), "", 5)
		assert.ErrorContains(t, err, "but -n is 5: leave out -n")
	}
}

func TestDoubtfulFilesAreRefused(t *testing.T) {
	for text, cause := range map[string]string{
		"":                                    "no line links two agents",
		"# only this\n1 1\n":                  "no line links two agents",
		"source,target\n":                     "no line links two agents",
		"1,2\n#N/A,2\n":                       "a spreadsheet's error",
		"1,2\nNaN,2\n":                        "missing value",
		"1;2\n2;1.000\n":                      "1.000 may be 1 or 1000",
		"1 2\n3\n2 3\n":                       `line 2, "3", does not name two agents`,
		"1,2\n2,3\n,3\n":                      "line 3",
		"a,b\n\"b,c\nc,d\n":                   "has a quote",
		"a b {}\nNew York b {}\n":             "may hold spaces",
		"Ann Lee E1 {}\nBo Ray E1 {}\n":       "may hold spaces",
		"Node 1 Node 2\nNode 2 Node 3\n":      "may hold spaces",
		"0,1,1\n1,0,1\n1,1,0\n":               "adjacency matrix",
		",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n": "adjacency matrix",
		",b,2.5\nb,c,1\n":                     "line 1",
		"a,b\nb,Z\xfcrich\n":                  "line 2 is neither UTF-8 nor UTF-16",
		"\x1f\x8b\x08":                        "unpack it",
		"{\"format\": 1,\n\"config\": {}}":    "JSON",
		strings.Repeat("1 2\n", maxLines+1):   "limit of 5,000,000 lines",
	} {
		_, err := Parse([]byte(text), "", 0)
		assert.ErrorContains(t, err, cause, "%.40q", text)
	}
}

func TestOpen(t *testing.T) {
	for given, want := range map[string]string{"Ring": "ring", "regular:04": "regular:4"} {
		net, err := Open(given, "", 0)
		require.NoError(t, err)
		assert.Equal(t, Network{Graph: model.Graph{Name: want}}, net)
	}
	huge := filepath.Join(t.TempDir(), "huge.txt")
	require.NoError(t, os.WriteFile(huge, nil, 0o600))
	require.NoError(t, os.Truncate(huge, maxBytes+1))
	for given, cause := range map[string]string{"rign": "unknown graph", "regular:x": "no degree", "regular": "no degree", "none.txt": "cannot read", huge: "limit of 256 MiB"} {
		_, err := Open(given, "", 0)
		assert.ErrorContains(t, err, cause)
	}
}
