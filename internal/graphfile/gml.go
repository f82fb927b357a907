package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"
)

// A file may name its creator and version before its graph.
var gmlStart = regexp.MustCompile(`(?i)^(\w+\s+("[^"]*"|[\d.]+)\s+|#.*\n\s*)*graph\s*\[\s*([a-z_]\w*[\s\["]|[#\]]|$)`)

func isGML(text string) bool {
	return gmlStart.MatchString(strings.ReplaceAll(opening(text), "\u00a0", " "))
}

// gml reads keys and values. A value is a word, a string, or more of them in square brackets.
type gml struct {
	declarations
	rest   string
	open   []string          // the keys of the brackets that the reader is in
	fields map[string]string // of the node or edge that is open
	graphs int
}

func readGML(text string, _ bool) (*listing, error) {
	g := gml{declarations: newDeclarations(), rest: text, fields: map[string]string{}}
	if err := g.readAll(); err != nil {
		return nil, fmt.Errorf("line %d: %w", lineAt(text, g.rest), err)
	}
	return g.list()
}

// lineAt returns the number of the line on which the rest of a text starts.
func lineAt(text, rest string) int { return 1 + strings.Count(text[:len(text)-len(rest)], "\n") }

var errCutShort = errors.New("a bracket, a quote or a comment is never closed: close it, or copy the whole file")

func (g *gml) readAll() error {
	for {
		key := g.next()
		var err error
		switch {
		case key == "" && len(g.open) == 0 && g.rest == "":
			return nil
		case key == "":
			err = errCutShort
		case key == "]" && len(g.open) > 0:
			err = g.leave()
		case strings.ContainsAny(key[:1], `[]"0123456789`):
			err = fmt.Errorf("%.40q stands where GML has a key: put a value that has spaces in quotes", key)
		default:
			err = g.readValue(strings.ToLower(key))
		}
		if err != nil {
			return err
		}
	}
}

// next returns a bracket, a word, or a string with its quotes. It is "" at the end, or at an unclosed quote.
func (g *gml) next() string {
	const space = " \t\n\u00a0"
	g.rest = strings.TrimLeft(g.rest, space)
	for strings.HasPrefix(g.rest, "#") {
		_, g.rest, _ = strings.Cut(g.rest, "\n")
		g.rest = strings.TrimLeft(g.rest, space)
	}
	end := strings.IndexAny(g.rest, space+`[]"`)
	switch {
	case end < 0:
		end = len(g.rest)
	case g.rest[0] == '"':
		if closing := strings.IndexByte(g.rest[1:], '"'); closing >= 0 {
			end = closing + 2
		}
	case end == 0:
		end = 1
	}
	token := g.rest[:end]
	g.rest = g.rest[end:]
	return token
}

func (g *gml) inNodeOrEdge() bool {
	return len(g.open) == 2 && g.open[0] == "graph" && (g.open[1] == "node" || g.open[1] == "edge")
}

func (g *gml) readValue(key string) error {
	value := g.next()
	switch {
	case value == "":
		return errCutShort
	case value == "]":
		return fmt.Errorf("%.40q has no value: give it one", key)
	case value == "[":
		return g.enter(key)
	case len(g.open) == 1 && key == "directed":
		g.nodes.directed = value == "1"
	case g.inNodeOrEdge():
		_, repeated := g.fields[key]
		if repeated && (key == "id" || key == "source" || key == "target") {
			return fmt.Errorf("one %s has %q twice: remove one", g.open[1], key)
		}
		g.fields[key] = gmlText(value)
	}
	return nil
}

// gmlText gives each number one spelling. In a string, &#233; and &amp; stand for characters.
func gmlText(value string) string {
	if number, err := strconv.ParseInt(value, 10, 64); err == nil {
		return strconv.FormatInt(number, 10)
	}
	return html.UnescapeString(strings.Trim(value, `"`))
}

func (g *gml) enter(key string) error {
	isMisplaced := (key == "node" || key == "edge") && (len(g.open) == 0 || g.inNodeOrEdge())
	if isMisplaced || key == "graph" && g.inNodeOrEdge() {
		return fmt.Errorf("this %s is not directly inside the graph: look for a missing or a spare bracket", key)
	}
	if key == "graph" && len(g.open) == 0 {
		g.graphs++
	}
	g.open = append(g.open, key)
	switch {
	case g.graphs > 1:
		return errSeveralGraphs
	case len(g.open) > maxDepth:
		return errTooDeep
	}
	return nil
}

func (g *gml) leave() error {
	closesItem := g.inNodeOrEdge()
	key := g.open[len(g.open)-1]
	g.open = g.open[:len(g.open)-1]
	if !closesItem {
		return nil
	}
	defer clear(g.fields)
	if key == "edge" {
		return g.addEdge(g.fields["source"], g.fields["target"])
	}
	node, err := g.addNode(g.fields["id"])
	if err != nil {
		return err
	}
	g.setCaption(node, cmp.Or(g.fields["label"], g.fields["name"]))
	return nil
}
