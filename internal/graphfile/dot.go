package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"
)

// dotWalk collects the nodes and edges of the statements that gonum has parsed.
type dotWalk struct {
	list      *listing
	ids       []string // by the number that stands for each in the statements
	mentioned []int32  // the nodes so far, so that those of a subgraph are a tail of it
	subgraphs map[string]bool
}

func readDOT(text string, _ bool) (*listing, error) {
	plain, ids, err := simplifyDOT(text)
	if err != nil {
		return nil, err
	}
	file, err := dot.ParseBytes(plain)
	if err != nil {
		number, _, _ := strings.Cut(err.Error(), ":") // the rest quotes the simplified text
		return nil, fmt.Errorf("line %s is not DOT as it is read here: correct it, or rewrite the file by dot -Tcanon",
			number)
	}
	if len(file.Graphs) > 1 {
		return nil, errSeveralGraphs
	}
	w := dotWalk{list: newListing(), ids: ids, subgraphs: map[string]bool{}}
	w.list.declared = true
	w.list.directed = file.Graphs[0].Directed
	if err := w.statements(file.Graphs[0].Stmts); err != nil {
		return nil, err
	}
	if len(w.list.pairs) == 0 {
		return nil, errEmptyGraph
	}
	return w.list, nil
}

func (w *dotWalk) statements(all []ast.Stmt) error {
	for _, statement := range all {
		var err error
		switch statement := statement.(type) {
		case *ast.NodeStmt:
			w.node(statement.Node)
		case *ast.Subgraph:
			err = w.subgraph(statement)
		case *ast.EdgeStmt:
			err = w.chain(statement)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *dotWalk) node(node *ast.Node) {
	number, _ := strconv.Atoi(node.ID) // simplifyDOT wrote it
	w.mentioned = append(w.mentioned, w.list.add(w.ids[number]))
}

func (w *dotWalk) subgraph(s *ast.Subgraph) error {
	if s.ID != "" {
		w.subgraphs[s.ID] = true
	}
	return w.statements(s.Stmts)
}

// chain links every node at each end of a -- b -- {c d} to every node at the next.
func (w *dotWalk) chain(statement *ast.EdgeStmt) error {
	from, err := w.end(statement.From)
	if err != nil {
		return err
	}
	for edge := statement.To; edge != nil; edge = edge.To {
		to, err := w.end(edge.Vertex)
		if err != nil {
			return err
		}
		if int64(len(from))*int64(len(to)) > int64(maxEdges-len(w.list.pairs)) {
			return errTooManyEdges
		}
		for _, u := range from {
			for _, v := range to {
				w.list.pairs = append(w.list.pairs, [2]int32{u, v})
			}
		}
		from = to
	}
	return nil
}

// end returns the nodes at one end of an edge.
func (w *dotWalk) end(vertex ast.Vertex) ([]int32, error) {
	start := len(w.mentioned)
	switch vertex := vertex.(type) {
	case *ast.Node:
		w.node(vertex)
	case *ast.Subgraph:
		if w.subgraphs[vertex.ID] {
			return nil, errors.New("an edge ends at a subgraph that was begun earlier: list its nodes in braces")
		}
		if err := w.subgraph(vertex); err != nil {
			return nil, err
		}
	}
	nodes := w.mentioned[start:]
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	w.mentioned = w.mentioned[:start+len(nodes)]
	return nodes, nil
}
