// Package graphfile turns the value of -graph, a name or a file, into a
// [model.Graph], and warns of a graph on which no election can succeed.
//
// A file is read as its true graph or refused. [Open] is the way in, and read, in format.go, decides:
//
//  1. A file that says what it is goes to its reader: GraphML, GML, DOT, DIMACS or Pajek.
//  2. Any other format that can be told by its look is refused, with a way to convert it (foreign.go).
//  3. If the user chose a format, that reader has the file, and has no doubts.
//  4. What looks like a matrix is offered as one (matrix.go).
//  5. The rest is only lines of names, and every reader of those tries it. Each rates its reading
//     unlikely, possible or evident. A sound edge list is always possible and never evident.
//  6. The best rated reading is taken, unless another is rated as well and gives a different graph, or it
//     has a rival: a reading that no format gives, such as "line 1 is a header". Then all are shown.
//
// So a new look-alike needs a reader or a rival, and never a change to another reader's rating.
//
//	                 edge list             adjacency list
//	reads            edgelist.go           adjacency.go
//	finds cells      cells.go, layout.go   division.go
//	finds a header   header.go             listheader.go
//	rates                                  evidence.go
//	finds rivals     rivals.go, marks.go   listrivals.go
//
// Both judge headings by headings.go, and names by names.go. Every reader
// gives a listing, whose names labels.go turns into the labels 1 to n.
//
// [Warning], in survey.go, looks at the graph itself, with the searches of diameter.go.
package graphfile

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Limits on a file.
const (
	maxBytes  = 256 << 20
	maxLines  = 5_000_000
	maxAgents = 2_000_000
	maxEdges  = 5_000_000
	maxPairs  = 2 * maxEdges // as an edge may be listed at both ends
	maxDepth  = 100
)

var builtIn = []string{"complete", "ring", "star", "torus", "hypercube"}

// Network is a graph, with what was learnt in reading it.
type Network struct {
	Graph model.Graph
	N     int    // the agents of a file; 0 for a named graph, which has any number
	Note  string // how a file was read, and how its names became labels
}

// Open returns a named graph, or reads a file. n is the number of agents
// that the user gave, or 0. format is from [ParseFormat], or "" to go by the content.
func Open(name, format string, n int) (Network, error) {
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
		return Network{}, fmt.Errorf("unknown graph %q: use %s, regular:D or the path of a file", name, known)
	}
	data, err := files.Read(name, maxBytes)
	if err != nil {
		return Network{}, err
	}
	net, err := Parse(data, format, n)
	if err != nil {
		return Network{}, fmt.Errorf("%s: %w", name, err)
	}
	net.Graph.Name = options.GraphName(filepath.ToSlash(name), format)
	net.Note = name + " " + net.Note
	return net, nil
}

// Parse reads the content of a file, for n agents or, if n is 0, for those that it names.
func Parse(data []byte, format string, n int) (Network, error) {
	const gzipMagic, zipMagic = "\x1f\x8b", "PK\x03\x04"
	if bytes.HasPrefix(data, []byte(gzipMagic)) || bytes.HasPrefix(data, []byte(zipMagic)) {
		return Network{}, errors.New("this is an archive or a workbook, not text: unpack it, or save the sheet as CSV")
	}
	text, err := files.Text(fromDeclaredEncoding(data))
	if err != nil {
		return Network{}, err
	}
	r, err := read(string(text), format)
	if err != nil {
		return Network{}, err
	}
	if r.format == readers[0].format {
		return r.network("", n) // which needs no mention
	}
	return r.network(r.title, n)
}

var (
	xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)`)
	dotLatin1   = regexp.MustCompile(`(?i)charset\s*=\s*"?(latin-?1|l1|iso[-_]?8859-1)\b`)
)

// fromDeclaredEncoding decodes a file whose format says which code page it is in. One
// that is valid UTF-8 is left alone, as editors convert a file and keep its declaration.
func fromDeclaredEncoding(data []byte) []byte {
	if utf8.Valid(data) {
		return data
	}
	text := string(data)
	name := ""
	if declaration := xmlEncoding.FindStringSubmatch(opening(text)); declaration != nil {
		name = declaration[1]
	} else if isGML(text) || isDOT(text) && dotLatin1.MatchString(text) {
		name = "latin1"
	}
	encoding, err := htmlindex.Get(name)
	if err != nil || strings.HasPrefix(strings.ToLower(name), "utf") {
		return data
	}
	decoded, err := encoding.NewDecoder().Bytes(data)
	if err != nil {
		return data
	}
	return decoded
}

const oneEdgeToALine = "write one edge to a line, as in 1 2"

var (
	errNoEdge        = errors.New("no line links two agents: " + oneEdgeToALine)
	errTooManyAgents = fmt.Errorf("it is above the limit of %s agents: use a smaller graph", words.Commas(maxAgents))
	errTooManyEdges  = fmt.Errorf("it is above the limit of %s edges: use a smaller graph", words.Commas(maxEdges))
	errTooDeep       = fmt.Errorf("it is nested above the limit of %d levels: save it without groups", maxDepth)

	// errOtherFormat is how a reader that was not chosen gives up.
	errOtherFormat = errors.New("it is in another format")
)
