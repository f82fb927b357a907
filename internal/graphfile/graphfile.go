// Package graphfile turns the value of -graph, a name or an edge-list file, into a
// [model.Graph], and warns of a graph on which no election can succeed.
//
// Start at [Open]. An edge list is read in four steps:
//
//  1. cells.go finds the separator, and splits lines into cells.
//  2. layout.go finds the header, and the two columns that hold the agents.
//  3. table.go reads the edges, and refuses a file that could be read in two ways.
//  4. labels.go turns the file's names into the labels 1 to n.
//
// [Warning], in survey.go, looks at the graph itself, with the searches of diameter.go.
package graphfile

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Limits on an edge list.
const (
	maxBytes  = 256 << 20
	maxLines  = 5_000_000
	maxAgents = 2_000_000
)

var builtIn = []string{"complete", "ring", "star", "torus", "hypercube"}

// Network is a graph, with what was learnt in reading it.
type Network struct {
	Graph model.Graph
	N     int    // the agents of an edge list; 0 for a named graph, which has any number
	Note  string // how an edge list was read, and how its names became labels
}

// Open returns a named graph, or reads an edge list. n is the number of agents
// that the user gave, or 0.
func Open(name string, n int) (Network, error) {
	lower := strings.ToLower(strings.TrimSpace(name))
	if slices.Contains(builtIn, lower) {
		return Network{Graph: model.Graph{Name: lower}}, nil
	}
	kind, text, _ := strings.Cut(lower, ":")
	if kind == "regular" {
		degree, err := strconv.Atoi(text)
		if err != nil {
			const remedy = "give each agent a number of neighbours, as in regular:4"
			return Network{}, fmt.Errorf("%q has no degree: %s", name, remedy)
		}
		return Network{Graph: model.Graph{Name: fmt.Sprint("regular:", degree)}}, nil
	}
	looksLikePath := strings.ContainsAny(name, `./\`)
	if _, err := os.Stat(name); err != nil && !looksLikePath {
		known := strings.Join(builtIn, ", ")
		return Network{}, fmt.Errorf("unknown graph %q: use %s, regular:D or the path of an edge list", name, known)
	}
	data, err := files.Read(name, maxBytes)
	if err != nil {
		return Network{}, err
	}
	net, err := Parse(data, n)
	if err != nil {
		return Network{}, fmt.Errorf("%s: %w", name, err)
	}
	net.Graph.Name = filepath.ToSlash(name)
	net.Note = name + " " + net.Note
	return net, nil
}

// Parse reads the content of an edge list, for n agents or, if n is 0, for those that it names.
func Parse(data []byte, n int) (Network, error) {
	const gzipMagic, zipMagic = "\x1f\x8b", "PK\x03\x04"
	if bytes.HasPrefix(data, []byte(gzipMagic)) || bytes.HasPrefix(data, []byte(zipMagic)) {
		return Network{}, errors.New("this is an archive or a workbook, not text: unpack it, or save the sheet as CSV")
	}
	text, err := files.Text(data)
	if err != nil {
		return Network{}, err
	}
	list, err := read(string(text))
	if err != nil {
		return Network{}, err
	}
	labels, err := label(list.names, n)
	if err != nil {
		return Network{}, err
	}
	edges, loops := distinctEdges(list.pairs, labels.of)
	if len(edges) == 0 {
		return Network{}, errNoEdge
	}
	size := fmt.Sprintf("has %s among %s.", words.Count(len(edges), "edge"), words.Count(labels.n, "agent"))
	notes := append([]string{size, labels.note}, list.notes...)
	if repeats := len(list.pairs) - loops - len(edges); repeats > 0 {
		notes = append(notes, fmt.Sprintf("Left out: %s.", words.Count(repeats, "repeated edge")))
	}
	if loops > 0 {
		notes = append(notes, fmt.Sprintf("Left out: %s from an agent to itself.", words.Count(loops, "edge")))
	}
	graph := model.Graph{Edges: edges, Names: labels.names}
	return Network{Graph: graph, N: labels.n, Note: strings.Join(notes, " ")}, nil
}

// distinctEdges returns each edge once, and counts those that join an agent to itself.
// The edges are in one order, so that a graph is the same however its lines were sorted.
func distinctEdges(pairs [][2]int32, labelOf []model.Agent) (edges model.Edges, loops int) {
	edges = make(model.Edges, 0, len(pairs))
	for _, pair := range pairs {
		u, v := labelOf[pair[0]], labelOf[pair[1]]
		if u == v {
			loops++
			continue
		}
		edges = append(edges, [2]model.Agent{min(u, v), max(u, v)})
	}
	slices.SortFunc(edges, func(a, b [2]model.Agent) int {
		if a[0] != b[0] {
			return int(a[0] - b[0])
		}
		return int(a[1] - b[1])
	})
	return slices.Compact(edges), loops
}

var errNoEdge = errors.New("no line links two agents: write one edge to a line, as in 1 2")
