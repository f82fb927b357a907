package graphfile

import (
	"errors"
	"fmt"
)

// declarations collects the nodes and edges of GraphML or GML, in which an edge may stand above its nodes.
type declarations struct {
	nodes *listing
	edges *listing
}

func newDeclarations() declarations {
	d := declarations{nodes: newListing(), edges: newListing()}
	d.nodes.declared = true
	return d
}

func (d declarations) addNode(id string) (int32, error) {
	switch {
	case id == "":
		return 0, errors.New("a node has no id: give it one")
	case d.nodes.has(id):
		return 0, fmt.Errorf("two nodes have the id %.40q: give each its own", id)
	}
	return d.nodes.add(id), d.nodes.checkSize()
}

func (d declarations) setCaption(node int32, caption string) {
	caption = singleSpaced(caption)
	if caption != "" {
		d.nodes.captions[node] = caption
	}
}

func (d declarations) addEdge(source, target string) error {
	if source == "" || target == "" {
		return errors.New("an edge lacks its source or its target: give it both")
	}
	return d.edges.link(d.edges.add(source), d.edges.add(target))
}

func (d declarations) list() (*listing, error) {
	nodeOf := make([]int32, len(d.edges.names))
	for i, id := range d.edges.names {
		if !d.nodes.has(id) {
			return nil, fmt.Errorf("an edge ends at %.40q, but no node has that id: add the node", id)
		}
		nodeOf[i] = d.nodes.index[id]
	}
	if len(d.edges.pairs) == 0 {
		return nil, errEmptyGraph
	}
	for i, pair := range d.edges.pairs {
		d.edges.pairs[i] = [2]int32{nodeOf[pair[0]], nodeOf[pair[1]]}
	}
	d.nodes.pairs = d.edges.pairs
	return d.nodes, nil
}

var (
	errEmptyGraph    = errors.New("its graph has no edge: add the edges")
	errSeveralGraphs = errors.New("it holds more than one graph: save each in a file of its own")
)
