package graphfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// readability is how often a spelling must be read with no format given. It may never be misread.
type readability int

const (
	always readability = iota
	mostly
	ifChosen
	never // not even if a format is chosen
)

type spelling struct {
	format string
	read   readability
	write  func(g testGraph) string
	rename func(g testGraph, u int) string // if the file has other names
}

func fromOne(_ testGraph, u int) string  { return strconv.Itoa(u + 1) }
func fromZero(_ testGraph, u int) string { return strconv.Itoa(u) }
func point(_ testGraph, u int) string    { return fmt.Sprintf("(%d, %d)", u/3, u%3) }
func spaced(g testGraph, u int) string   { return "Saint " + g.names[u] }
func fullName(g testGraph, u int) string { return g.names[u] + " Lee" }

func hashtag(g testGraph, u int) string {
	if u%2 == 0 {
		return g.names[u]
	}
	return "#t" + g.names[u]
}

// Templates have these words in braces. For an edge: the names of its ends u and v, their numbers from 1 (i, j) and
// from 0 (i0, j0), its weight w and its number k. For an agent: u, i and i0. Anywhere: the counts n and m.
func fill(g testGraph, template string, words ...any) string {
	words = append(words, "n", len(g.names), "m", len(g.edges))
	for pair := range slices.Chunk(words, 2) {
		template = strings.ReplaceAll(template, "{"+pair[0].(string)+"}", fmt.Sprint(pair[1]))
	}
	return template
}

func (g testGraph) eachEdge(template string) (text string) {
	for k, e := range g.edges {
		u, v := e[0], e[1]
		text += fill(g, template, "u", g.names[u], "v", g.names[v], "i", u+1, "j", v+1, "i0", u, "j0", v,
			"w", g.weights[k], "k", k)
	}
	return text
}

func (g testGraph) eachAgent(template string) (text string) {
	for u, name := range g.names {
		text += fill(g, template, "u", name, "i", u+1, "i0", u)
	}
	return text
}

// parts writes a start, each agent, a middle, each edge and an end.
func parts(start, agent, middle, edge, end string) func(testGraph) string {
	return func(g testGraph) string { return fill(g, start) + g.eachAgent(agent) + middle + g.eachEdge(edge) + end }
}

func perEdge(header, edge string) func(testGraph) string {
	return parts(header, "", "", edge+"\n", "")
}

func renamed(rename func(testGraph, int) string, s spelling) spelling {
	write := s.write
	s.rename = rename
	s.write = func(g testGraph) string {
		other := g
		other.names = nil
		for u := range g.names {
			other.names = append(other.names, rename(g, u))
		}
		return write(other)
	}
	return s
}

const (
	once  = false
	twice = true
)

// rows writes a row for each agent, with its number of neighbours d and their list.
func rows(header, row, sep string, atBothEnds bool) func(testGraph) string {
	return func(g testGraph) string {
		text := fill(g, header)
		for u, name := range g.names {
			var list []string
			for _, v := range g.neighbours(u) {
				if atBothEnds || v > u {
					list = append(list, strings.Replace(sep, "_", g.names[v], 1))
				}
			}
			text += fill(g, row, "u", name, "d", len(list), "list", strings.Join(list, ""),
				"items", strings.TrimLeft(strings.Join(list, ""), " ,;")) + "\n"
		}
		return text
	}
}

func peerTable(first string) func(testGraph) string {
	return func(g testGraph) string {
		most := 0
		for u := range g.names {
			most = max(most, len(g.neighbours(u)))
		}
		text := first
		for i := range most {
			text += fmt.Sprint(",peer", i+1)
		}
		for u, name := range g.names {
			text += "\n" + name
			for _, v := range g.neighbours(u) {
				text += "," + g.names[v]
			}
			text += strings.Repeat(",", most-len(g.neighbours(u)))
		}
		return text
	}
}

func square(sep string, labelled, weighted bool) func(testGraph) string {
	return func(g testGraph) (text string) {
		if labelled {
			text = sep + strings.Join(g.names, sep) + "\n"
		}
		for u, name := range g.names {
			cells := slices.Repeat([]string{"0"}, len(g.names))
			for _, v := range g.neighbours(u) {
				cells[v] = "1"
				if weighted {
					cells[v] = strconv.Itoa(1 + u*v%7)
				}
			}
			if labelled {
				text += name + sep
			}
			text += strings.Join(cells, sep) + "\n"
		}
		return text
	}
}

func edgeList(read readability, header, edge string) spelling {
	return spelling{format: "edgelist", read: read, write: perEdge(header, edge)}
}

func as(format string, read readability, write func(testGraph) string) spelling {
	return spelling{format: format, read: read, write: write}
}

var spellings = map[string]spelling{
	"edges":                 edgeList(mostly, "", "{u} {v}"),
	"edges, commas":         edgeList(mostly, "", "{u},{v}"),
	"edges, arrows":         edgeList(always, "", "{u} --> {v}"),
	"edges, colons":         edgeList(always, "", "{u}: {v}"),
	"edges, both ways":      edgeList(always, "", "{u} {v}\n{v} {u}"),
	"edges, a comment":      edgeList(mostly, "# edges\n", "{u} {v}"),
	"edges, whole weights":  edgeList(mostly, "", "{u} {v} {w}"),
	"edges, weights of 1":   edgeList(mostly, "", "{u} {v} 1"),
	"edges, weights":        edgeList(always, "", "{u} {v} {w}.5"),
	"edges, remarks":        edgeList(mostly, "", "{u} {v} friend"),
	"edges, header":         edgeList(always, "source,target,weight\n", "{u},{v},{w}"),
	"edges, ends last":      edgeList(always, "hours,name2,name1\n", "{w},{u},{v}"),
	"edges, ends apart":     edgeList(always, "city1,km,city2\n", "{u},{w},{v}"),
	"edges, ends late":      edgeList(always, "year,hours,user1,user2\n", "200{w},{w},{u},{v}"),
	"edges, pandas":         edgeList(always, ",from,to\n", "{k},{u},{v}"),
	"edges, printed":        edgeList(never, "  source target\n", "{k} {u} {v}"),
	"edges, weights first":  edgeList(never, "", "{w}.5,{u},{v}"),
	"edges, measure first":  edgeList(always, "weight,x,y\n", "{w},{u},{v}"),
	"edges, weights apart":  edgeList(never, "", "{u} -> {v} : {w}"),
	"edges, SIF":            renamed(func(g testGraph, u int) string { return "p" + g.names[u] }, edgeList(never, "", "{u} pp {v}")),
	"edges, NetworkX":       edgeList(always, "", "{u} {v} {'weight': {w}}"),
	"edges, SNAP":           edgeList(mostly, "# Nodes: {n} Edges: {m}\n# FromNodeId\tToNodeId\n", "{u}\t{v}"),
	"edges, KONECT":         edgeList(always, "% sym positive\n% {m} {n} {n}\n", "{u} {v} {w} 12345678{k}"),
	"edges, spaced":         renamed(spaced, edgeList(always, "", "{u},{v}")),
	"edges, spaced, quoted": renamed(spaced, edgeList(always, "", `"{u}" "{v}"`)),
	"edges, spaced, bare":   renamed(fullName, edgeList(never, "", "{u} {v}")),
	"edges, hashtags":       renamed(hashtag, edgeList(never, "", "{u},{v}")),
	"edges, quoted tags":    renamed(hashtag, edgeList(always, "", `"{u}","{v}"`)),
	"Python, lines":         edgeList(mostly, "", "('{u}', '{v}')"),
	"Python, lists":         edgeList(mostly, "", "['{u}', '{v}']"),
	"Python, grid":          renamed(point, edgeList(always, "", "({u}, {v})")),
	"Python, grid, data":    renamed(point, edgeList(always, "", "{u} {v} {}")),
	"Python, one line":      as("edgelist", mostly, parts("[", "", "", "('{u}', '{v}'), ", "]")),
	"Python, view":          as("edgelist", always, parts("EdgeDataView([", "", "", "('{u}', '{v}', {'a': 1}),\n ", "])")),
	"Python, grid, a line":  renamed(point, as("edgelist", always, parts("[", "", "", "({u}, {v}), ", "]"))),
	"Python, dictionary":    as("adjlist", never, rows("{", "'{u}': [{items}],", ", '_'", twice)),
	"one line":              renamed(fromOne, as("edgelist", never, parts("", "", "", "{u}-{v} ", ""))),
	"one line, flat":        as("edgelist", never, parts("", "", "", "{u} {v} ", "")),

	"adjacency":           as("adjlist", mostly, rows("", "{u}{list}", " _", twice)),
	"adjacency, NetworkX": as("adjlist", mostly, rows("#x.py\n# GMT\n# \n", "{u}{list}", " _", once)),
	"adjacency, commas":   as("adjlist", mostly, rows("", "{u}{list}", ",_", twice)),
	"adjacency, tabs":     renamed(spaced, as("adjlist", mostly, rows("", "{u}{list}", "\t_", once))),
	"adjacency, colons":   as("adjlist", always, rows("", "{u}:{list}", " _", twice)),
	"adjacency, lists":    as("adjlist", always, rows("", "{u}: [{items}]", ", _", once)),
	"adjacency, arrows":   as("adjlist", mostly, rows("", "{u} -> {items}", ", _", twice)),
	"adjacency, one cell": as("adjlist", always, rows("node,peers\n", `{u},"{items}"`, ",_", twice)),
	"adjacency, in a tab": as("adjlist", mostly, rows("", "{u}\t{items}", " _", twice)),
	"adjacency, header":   as("adjlist", always, rows("node,neighbours\n", "{u}{list}", ",_", twice)),
	"adjacency, grid":     renamed(point, as("adjlist", mostly, rows("", "{u}{list}", " _", once))),
	"adjacency, degrees":  as("adjlist", never, rows("", "{u} {d}{list}", " _", twice)),
	"adjacency, hashtags": renamed(hashtag, as("adjlist", never, rows("", "{u}{list}", ",_", twice))),
	"adjacency, counts":   as("adjlist", mostly, rows("{n},{m}\n", "{u}{list}", ",_", twice)),
	"adjacency, weights":  as("adjlist", never, rows("", "{u}{list}", ",_,99", twice)),
	"adjacency, dashes":   as("adjlist", mostly, rows("", "{u} - {items}", ", _", twice)),
	"peers, named so": renamed(func(_ testGraph, u int) string { return fmt.Sprint("peer", u+1) },
		as("adjlist", always, peerTable("node"))),
	"peers":             as("adjlist", always, peerTable("node")),
	"peers, of routers": as("adjlist", always, peerTable("router")),
	"peers, by id":      as("adjlist", always, peerTable("id")),

	"multi-line":        as("multiline", always, rows("# GMT\n", "{u} {d}{list}", "\n_ {}", once)),
	"multi-line, grid":  renamed(point, as("multiline", always, rows("", "{u} {d}{list}", "\n_ {'w': 1}", once))),
	"multi-line, bare":  as("multiline", ifChosen, rows("", "{u} {d}{list}", "\n_", once)),
	"multi-line, costs": as("multiline", ifChosen, rows("", "{u} {d}{list}", "\n_ 3", once)),
	"LGL":               as("lgl", mostly, rows("", "# {u}{list}", "\n_", once)),
	"LGL, weights":      as("lgl", mostly, rows("", "# {u}{list}", "\n_ 0.5", once)),
	"LGL, whole":        as("lgl", ifChosen, rows("", "# {u}{list}", "\n_ 2", once)),
	"METIS":             renamed(fromOne, as("metis", mostly, rows("% a\n{n} {m}\n", "{items}", " _", twice))),
	"METIS, weights":    renamed(fromOne, as("metis", always, rows("{n} {m} 011\n", "7{list}", " _ 2", twice))),
	"METIS, hidden":     renamed(fromOne, as("metis", mostly, rows("# {n} {m}\n", "{items}", " _", twice))),
	"METIS, one count":  renamed(fromOne, as("metis", ifChosen, rows("{n}\n", "{d}{list}", " _", twice))),
	"counts first":      renamed(fromOne, as("counted", ifChosen, perEdge("{n} {m}\n", "{u} {v}"))),
	"Matrix Market": renamed(fromOne, as("counted", always,
		perEdge("%%MatrixMarket matrix coordinate real symmetric\n{n} {n} {m}\n", "{u} {v} {w}"))),
	"DIMACS":         renamed(fromOne, as("dimacs", always, perEdge("c a graph\np edge {n} {m}\n", "e {u} {v}"))),
	"DIMACS, hidden": renamed(fromOne, as("dimacs", always, perEdge("# p sp {n} {m}\n", "a {u} {v} {w}"))),
	"DIMACS, bare":   renamed(fromOne, as("edgelist", never, perEdge("", "e {u} {v}"))),

	"GraphML": as("graphml", always, parts(`<?xml version="1.0"?><graphml xmlns="x"><graph edgedefault="directed">`,
		`<node id="{u}"/>`, "", `<edge target="{v}" source='{u}'><data key="w">{w}</data></edge>`, "</graph></graphml>")),
	"GraphML, igraph": as("graphml", always, parts(`<graphml><key id="k" for="node" attr.name="name"/><graph>`,
		"<node id=\"n{i0}\">\n<data key=\"k\">{u}</data></node>", "", `<edge source="n{i0}" target="n{j0}"/>`,
		"</graph></graphml>")),
	"GML": as("gml", always, parts("Creator \"a [b]\"\nVersion 1\ngraph\n[\n", "node [\nid {i0}\nlabel \"{u}\"\n]\n", "",
		"edge [\nsource {i0}\ntarget {j0}\nid \"e{k}\"\n]\n", "]\n")),
	"GML, one line": renamed(fromZero, as("gml", always,
		parts("graph [ ", "node[id {u} graphics [ id 9 ]]", "", "edge [ source {u} target {v} ] ", "]"))),
	"DOT": as("dot", always, parts("/* a */ strict graph \"\" {\n", "\"{u}\";\n", "", "\"{u}\" -- \"{v}\" [w={w}];\n", "}")),
	"DOT, directed": as("dot", always,
		parts("digraph{node[shape=box] ", `"{u}" `, "", `subgraph{"{u}":p:n->{"{v}"}}`, "}")),
	"DOT, no braces": edgeList(never, "", `{u} -- {v} [weight={w}];`),

	"Pajek":         as("pajek", always, parts("*Vertices {n}\n", "{i} \"{u}\"\n", "*Edges\n", "{i} {j} 1\n", "")),
	"Pajek, hidden": as("pajek", always, parts("# *vertices {n}\n", "{i} {u}\n", "# *edges\n", "{i} {j}\n", "")),
	"Pajek, lists":  renamed(fromOne, as("pajek", always, rows("*Vertices {n}\n*Arcslist\n", "{u}{list}", " _", once))),

	"matrix":           renamed(fromOne, as("matrix", ifChosen, square(" ", false, false))),
	"matrix, names":    as("matrix", ifChosen, square(",", true, false)),
	"matrix, weights":  renamed(fromOne, as("matrix", ifChosen, square("\t", false, true))),
	"matrix, with all": as("matrix", ifChosen, square(";", true, true)),

	"KONECT, two": as("", never, perEdge("% bip unweighted\n", "{i} {j}")),
	"TGF":         as("", never, parts("", "{i} the {u}\n", "#\n", "{i} {j}\n", "")),
	"GEXF":        as("", never, parts("<gexf><graph>", `<node id="{u}"/>`, "", `<edge source="{u}" target="{v}"/>`, "</graph></gexf>")),
	"JSON":        as("", never, parts("[\n", "", "", "{\"source\": \"{u}\", \"target\": \"{v}\"},\n", "]")),
	"Mermaid":     as("", never, perEdge("graph LR\n", "{u} --- {v}")),
}
