package graphfile

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

var xmlStart = regexp.MustCompile(
	`(?i)^<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|graph|gxl|html|svg)(\s+\w[\w:]*\s*=|\s*>\s*(<|$)))`)

func isXML(text string) bool { return xmlStart.MatchString(opening(text)) }

// graphML is the state of a walk through the elements of a file.
type graphML struct {
	declarations
	open        []string // the elements that the walk is in
	graphs      int
	captionKeys map[string]bool
	node        int32
	inCaption   bool
	caption     strings.Builder
}

// readGraphML expands no entities but XML's own five, as encoding/xml knows no others unless it is told.
func readGraphML(text string, _ bool) (*listing, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	g := graphML{declarations: newDeclarations(), captionKeys: map[string]bool{}}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return g.list()
		}
		if err != nil {
			return nil, badXML(err)
		}
		if err := g.visit(token); err != nil {
			number, _ := decoder.InputPos()
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
	}
}

func badXML(err error) error {
	cause := fmt.Sprintf("%.120s", words.Safe(singleSpaced(err.Error())))
	if strings.Contains(cause, "entity") {
		return fmt.Errorf("%s: entities are not expanded, so write the text itself, and &amp; for &", cause)
	}
	return fmt.Errorf("%s: correct it, or save the graph again as GraphML", cause)
}

func (g *graphML) visit(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		g.open = append(g.open, token.Name.Local)
		if len(g.open) > maxDepth {
			return errTooDeep
		}
		return g.enter(token)
	case xml.CharData:
		if g.inCaption {
			g.caption.Write(token)
		}
	case xml.EndElement:
		if g.inCaption {
			g.setCaption(g.node, g.caption.String())
			g.caption.Reset()
			g.inCaption = false
		}
		g.open = g.open[:len(g.open)-1]
	}
	return nil
}

func (g *graphML) enter(element xml.StartElement) (err error) {
	attribute := func(name string) string {
		for _, a := range element.Attr {
			if a.Name == (xml.Name{Local: name}) {
				return a.Value
			}
		}
		return ""
	}
	const deepest = 4 // of the elements that make the graph
	if len(g.open) > deepest {
		g.inCaption = g.open[2] == "node" && element.Name.Local == "NodeLabel" // yEd's
		return nil
	}
	switch strings.Join(g.open, "/") {
	case "graphml":
	case "graphml/key":
		name := strings.ToLower(attribute("attr.name"))
		g.captionKeys[attribute("id")] = name == "label" || name == "name"
	case "graphml/graph":
		g.graphs++
		g.nodes.directed = attribute("edgedefault") == "directed"
		if g.graphs > 1 {
			return errSeveralGraphs
		}
	case "graphml/graph/node":
		g.node, err = g.addNode(attribute("id"))
	case "graphml/graph/node/data":
		g.inCaption = g.captionKeys[attribute("key")]
	case "graphml/graph/edge":
		g.nodes.directed = g.nodes.directed || attribute("directed") == "true"
		return g.addEdge(attribute("source"), attribute("target"))
	case "graphml/graph/node/graph", "graphml/graph/edge/graph", "graphml/graph/locator", "graphml/graph/node/locator":
		return errors.New("a graph stands inside another, and its group may or may not be an agent: ungroup it")
	case "graphml/graph/hyperedge":
		return errors.New("a hyperedge may join more than two agents: write an edge for each pair")
	case "graphml/node", "graphml/edge":
		return errors.New("a node or an edge stands outside the graph: move it inside")
	case "gexf":
		return errors.New("this is GEXF: " + byNetworkX("nx.read_gexf('FILE')"))
	case "html":
		return errors.New("this is a web page: download the raw file that it shows")
	default:
		if len(g.open) == 1 {
			return fmt.Errorf("this is XML, but %.40q and not GraphML: save the graph as GraphML", g.open[0])
		}
	}
	return err
}
