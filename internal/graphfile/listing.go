package graphfile

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// listing is what a reader finds in a file, before the names become labels.
type listing struct {
	names []string   // in the order in which they first appear
	pairs [][2]int32 // indices of names
	notes []string

	captions map[int32]string // what the file calls an agent, apart from the name that edges use
	declared bool             // the file names every agent, and names that differ at all are two agents
	directed bool
	twoSided bool // an edge may stand at both of its ends, which is no repeat

	fit    fit
	rivals []string // other readings, which no format gives

	index map[string]int32
}

func newListing() *listing {
	return &listing{index: map[string]int32{}, captions: map[int32]string{}}
}

// numbered returns a listing of the agents first to first + n − 1.
func numbered(first, n int) (*listing, error) {
	if n > maxAgents {
		return nil, errTooManyAgents
	}
	l := newListing()
	l.declared = true
	for i := range n {
		l.add(strconv.Itoa(first + i))
	}
	return l, nil
}

func (l *listing) clone() *listing {
	return &listing{names: slices.Clone(l.names), pairs: slices.Clone(l.pairs), index: maps.Clone(l.index)}
}

// add returns the index of a name, and adds it if it is new.
func (l *listing) add(name string) int32 {
	i, known := l.index[name]
	if !known {
		i = int32(len(l.names))
		name = strings.Clone(name)
		l.index[name] = i
		l.names = append(l.names, name)
	}
	return i
}

// intern is add for a name that was typed. Those that look alike are one: é in
// one character or two, and any kind of space.
func (l *listing) intern(name string) int32 {
	if i, known := l.index[name]; known {
		return i
	}
	return l.add(singleSpaced(norm.NFKC.String(name)))
}

func singleSpaced(text string) string { return strings.Join(strings.Fields(text), " ") }

func (l *listing) has(name string) bool {
	_, known := l.index[name]
	return known
}

// link adds an edge, unless the file is too large.
func (l *listing) link(u, v int32) error {
	l.pairs = append(l.pairs, [2]int32{u, v})
	return l.checkSize()
}

// linkNames is link for a reading that is only counted. It passes over a missing name.
func (l *listing) linkNames(from, to string) {
	if from != "" && to != "" {
		l.pairs = append(l.pairs, [2]int32{l.intern(from), l.intern(to)})
	}
}

func (l *listing) checkSize() error {
	switch {
	case len(l.names) > maxAgents:
		return errTooManyAgents
	case len(l.pairs) > maxPairs:
		return errTooManyEdges
	}
	return nil
}

func (l *listing) note(format string, args ...any) {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
}

// edges returns each edge once, and counts those that join an agent to itself.
// The edges are in one order, so that a graph is the same however its lines were sorted.
func (l *listing) edges(labelOf []model.Agent) (edges model.Edges, loops int) {
	edges = make(model.Edges, 0, len(l.pairs))
	for _, pair := range l.pairs {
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

// size counts the agents and edges, in words.
func (l *listing) size() string {
	labels := labelAll(l, 0)
	edges, _ := l.edges(labels.of)
	return words.Count(labels.n, "agent") + " and " + words.Count(len(edges), "edge")
}

// sameGraph reports whether two listings have the same names, and link the same ones.
func (l *listing) sameGraph(other *listing) bool {
	if len(l.names) != len(other.names) {
		return false
	}
	ours, theirs := labelAll(l, 0), labelAll(other, 0)
	if !slices.Equal(ours.names, theirs.names) {
		for i, name := range other.names {
			if !l.has(name) {
				return false
			}
			theirs.of[i] = ours.of[l.index[name]]
		}
	}
	a, _ := l.edges(ours.of)
	b, _ := other.edges(theirs.of)
	return slices.Equal(a, b)
}

// arcs yields each pair once, other than loops, and whether it is also listed the other way round.
func (l *listing) arcs() iter.Seq2[[2]int32, bool] {
	key := func(from, to int32) int64 { return int64(from)<<32 | int64(uint32(to)) }
	keys := make([]int64, 0, len(l.pairs))
	for _, pair := range l.pairs {
		if pair[0] != pair[1] {
			keys = append(keys, key(pair[0], pair[1]))
		}
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)
	return func(yield func([2]int32, bool) bool) {
		for _, k := range keys {
			from, to := int32(k>>32), int32(k)
			_, isMutual := slices.BinarySearch(keys, key(to, from))
			if !yield([2]int32{from, to}, isMutual) {
				return
			}
		}
	}
}

// mutualPairs counts those that are also listed the other way round.
func (l *listing) mutualPairs() int {
	count := 0
	for _, isMutual := range l.arcs() {
		if isMutual {
			count++
		}
	}
	return count
}

// isSimple reports whether no edge is a loop, or stands twice in either direction.
func (l *listing) isSimple() bool {
	edges, _ := l.edges(allAgents(len(l.names)))
	return len(edges) == len(l.pairs)
}

// network gives the agents their labels. n is the number of agents that the user gave, or 0.
func (l *listing) network(title string, n int) (Network, error) {
	if err := l.checkSize(); err != nil {
		return Network{}, err
	}
	if len(l.pairs) == 0 {
		return Network{}, errNoEdge
	}
	labels, err := label(l, n)
	if err != nil {
		return Network{}, err
	}
	edges, loops := l.edges(labels.of)
	switch {
	case len(edges) == 0:
		return Network{}, errNoEdge
	case len(edges) > maxEdges:
		return Network{}, errTooManyEdges
	}
	size := fmt.Sprintf("has %s among %s.", words.Count(len(edges), "edge"), words.Count(labels.n, "agent"))
	notes := []string{size}
	if title != "" {
		notes = append(notes, "It is read as "+title+".")
	}
	notes = append(notes, labels.note)
	notes = append(notes, l.notes...)
	if l.directed {
		notes = append(notes, "Its directed edges count both ways.")
	}
	if repeats := len(l.pairs) - loops - len(edges); repeats > 0 && !l.twoSided && !l.directed {
		notes = append(notes, fmt.Sprintf("Left out: %s.", words.Count(repeats, "repeated edge")))
	}
	if loops > 0 {
		notes = append(notes, fmt.Sprintf("Left out: %s from an agent to itself.", words.Count(loops, "edge")))
	}
	graph := model.Graph{Edges: edges, Names: labels.names}
	return Network{Graph: graph, N: labels.n, Note: strings.Join(notes, " ")}, nil
}
