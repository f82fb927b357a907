package options

import (
	"crypto/sha256"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/model"
)

// syntax is how the values of one type are typed.
type syntax[T any] struct {
	parse func(string) (T, error)
	list  func(string) ([]T, error) // for a sweep; nil for a switch
	spell func(T) string

	// identity is needed only if the spelling does not say what a value is.
	identity func(T) string
}

var (
	onOff       = syntax[bool]{parse: strconv.ParseBool, spell: strconv.FormatBool}
	whole       = syntax[int]{parse: parse.Whole[int], list: parse.Wholes, spell: strconv.Itoa}
	times       = syntax[int]{parse: parse.Positive[int], list: parse.Positives, spell: spellTimes}
	probability = syntax[float64]{parse: parse.Share, list: parse.Shares, spell: parse.SpellFloat}
	graph       = syntax[*model.Graph]{parse: graphNamed, list: graphsNamed, spell: graphName, identity: graphIdentity}
)

// spellTimes takes the zero value for once.
func spellTimes(count int) string { return strconv.Itoa(max(1, count)) }

const completeGraph = "complete"

// graphNamed takes only the name. Reading a file needs n, so package graphfile does that later.
func graphNamed(text string) (*model.Graph, error) {
	name, err := parse.NonEmpty(text)
	return &model.Graph{Name: name}, err
}

func graphsNamed(text string) ([]*model.Graph, error) {
	names := strings.Split(text, ",")
	if _, err := os.Stat(text); err == nil {
		names = []string{text} // a path that has a comma
	}
	var graphs []*model.Graph
	for _, name := range names {
		g, err := graphNamed(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		graphs = append(graphs, g)
	}
	return graphs, nil
}

// readAs follows the path in the name of a graph whose format was chosen. The name is
// all that results keep of a file, and the command that repeats a run needs the format.
var readAs = regexp.MustCompile(`(?s)^(.+) \(read as ([a-z]+)\)$`)

// GraphName returns the name of the graph in a file. format is "" unless the user chose one.
func GraphName(path, format string) string {
	if format == "" {
		return path
	}
	return path + " (read as " + format + ")"
}

// GraphSource undoes [GraphName].
func GraphSource(name string) (path, format string) {
	if parts := readAs.FindStringSubmatch(name); parts != nil {
		return parts[1], parts[2]
	}
	return name, ""
}

func graphName(g *model.Graph) string {
	if g == nil {
		return completeGraph
	}
	return g.Name
}

func graphIdentity(g *model.Graph) string {
	if g == nil || len(g.Edges) == 0 {
		return graphName(g)
	}
	edges, _ := g.Edges.MarshalText() // numbers cannot fail
	return fmt.Sprintf("%x", sha256.Sum256(edges))
}
