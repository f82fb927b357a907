// Package graphfile turns the value of -graph, a name or an edge-list file, into a
// [model.Graph], and warns of a graph on which no election can succeed.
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

var named = []string{"complete", "ring", "star", "torus", "hypercube"}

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
	if slices.Contains(named, lower) {
		return Network{Graph: model.Graph{Name: lower}}, nil
	}
	if kind, text, _ := strings.Cut(lower, ":"); kind == "regular" {
		degree, err := strconv.Atoi(text)
		if err != nil {
			return Network{}, fmt.Errorf("%q has no degree: give each agent a number of neighbours, as in regular:4", name)
		}
		return Network{Graph: model.Graph{Name: fmt.Sprint("regular:", degree)}}, nil
	}
	if _, err := os.Stat(name); err != nil && !strings.ContainsAny(name, `./\`) {
		return Network{}, fmt.Errorf("unknown graph %q: use %s, regular:D or the path of an edge list", name, strings.Join(named, ", "))
	}
	data, err := files.Read(name, maxBytes)
	if err != nil {
		return Network{}, err
	}
	net, err := Parse(data, n)
	if err != nil {
		return Network{}, fmt.Errorf("%s: %w", name, err)
	}
	net.Graph.Name, net.Note = filepath.ToSlash(name), name+" "+net.Note
	return net, nil
}

// Parse reads the content of an edge list, for n agents or, if n is 0, for those that it names.
func Parse(data []byte, n int) (Network, error) {
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) || bytes.HasPrefix(data, []byte("PK\x03\x04")) {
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
	edges, loops := make(model.Edges, 0, len(list.pairs)), 0
	for _, pair := range list.pairs {
		if u, v := labels.of[pair[0]], labels.of[pair[1]]; u != v {
			edges = append(edges, [2]model.Agent{min(u, v), max(u, v)})
		} else {
			loops++
		}
	}
	// In one order, so that a graph is the same however its lines were sorted.
	slices.SortFunc(edges, func(a, b [2]model.Agent) int {
		if a[0] != b[0] {
			return int(a[0] - b[0])
		}
		return int(a[1] - b[1])
	})
	if edges = slices.Compact(edges); len(edges) == 0 {
		return Network{}, errNoEdge
	}
	notes := append([]string{fmt.Sprintf("has %s among %s.", words.Count(len(edges), "edge"), words.Count(labels.n, "agent")), labels.note}, list.notes...)
	if repeats := len(list.pairs) - loops - len(edges); repeats > 0 {
		notes = append(notes, fmt.Sprintf("Left out: %s.", words.Count(repeats, "repeated edge")))
	}
	if loops > 0 {
		notes = append(notes, fmt.Sprintf("Left out: %s from an agent to itself.", words.Count(loops, "edge")))
	}
	return Network{Graph: model.Graph{Edges: edges, Names: labels.names}, N: labels.n, Note: strings.Join(notes, " ")}, nil
}

var errNoEdge = errors.New("no line links two agents: write one edge to a line, as in 1 2")
