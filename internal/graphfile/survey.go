package graphfile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/traverse"

	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Warning says why elections on the graph of a valid instance cannot succeed, or
// may not. It is "" if no such reason is found, if ctx ends first, or if the
// instance does not fit in memory, which the engine will say.
func Warning(ctx context.Context, cfg model.Config) string {
	if cfg.Graph == nil || ctx.Err() != nil {
		return ""
	}
	if _, err := trials.Afford(1, trials.Bytes(cfg)); err != nil {
		return ""
	}
	// Making a large graph cannot be interrupted, so it is not waited for.
	found := make(chan string, 1)
	go func() { found <- survey(ctx, cfg) }()
	select {
	case text := <-found:
		return text
	case <-ctx.Done():
		return ""
	}
}

func survey(ctx context.Context, cfg model.Config) string {
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return "" // the engine will say what is wrong
	}
	all := make([]model.Agent, cfg.N)
	for i := range all {
		all[i] = model.Agent(i + 1)
	}
	active := among(p, p.Active())
	distances := active.search(ctx, active.agents[0])
	var text string
	if cut := active.apart(distances); cut != "" {
		text = "the graph is disconnected once its faulty agents are removed: " + cut
		if cut := among(p, all).apart(among(p, all).search(ctx, 1)); cut != "" {
			text = "the graph is disconnected: " + cut
		}
		text += " Each part holds an election of its own, so they cannot be expected to agree."
	} else {
		text = shortfall(cfg, active.diameter(ctx, distances, cfg))
	}
	if ctx.Err() != nil {
		return ""
	}
	return text
}

func shortfall(cfg model.Config, d bounds) string {
	what := "the graph's diameter"
	if cfg.Faulty > 0 {
		what += " without its faulty agents"
	}
	const why = "The winning certificate moves one edge a round, so it"
	switch {
	case cfg.Q >= d.high:
		return ""
	case cfg.Q >= d.low:
		return fmt.Sprintf("q = %d may be below %s, which is between %d and %d. %s may not reach every agent: consider a larger -q.", cfg.Q, what, d.low, d.high, why)
	case d.low < d.high:
		what += ", which is at least"
	default:
		what += ", which is"
	}
	return fmt.Sprintf("q = %d is below %s %d. %s cannot always reach every agent: raise -q well above %[3]d.", cfg.Q, what, d.low, why)
}

// subgraph is the edges among some agents, as gonum walks them. It asks the
// protocol, since a copy in gonum's own maps would take gigabytes at the limit.
type subgraph struct {
	protocol *model.Protocol
	agents   []model.Agent
	has      []bool // by label
	visits   *int   // edges followed so far
}

func among(p *model.Protocol, agents []model.Agent) subgraph {
	g := subgraph{p, agents, make([]bool, p.Config().N+1), new(int)}
	for _, u := range agents {
		g.has[u] = true
	}
	return g
}

func (g subgraph) From(id int64) graph.Nodes {
	var peers []graph.Node
	for v := range g.protocol.Peers(model.Agent(id)) {
		if g.has[v] {
			peers = append(peers, simple.Node(v))
		}
	}
	*g.visits += len(peers)
	return iterator.NewOrderedNodes(peers)
}

// Edge is only passed to a filter, and the search has none.
func (subgraph) Edge(_, _ int64) graph.Edge { return nil }

// search returns, by label, the number of edges from one agent, or -1.
func (g subgraph) search(ctx context.Context, from model.Agent) []int {
	distances := slices.Repeat([]int{-1}, len(g.has))
	new(traverse.BreadthFirst).Walk(g, simple.Node(from), func(u graph.Node, depth int) bool {
		distances[u.ID()] = depth
		return ctx.Err() != nil
	})
	return distances
}

// apart describes those that a search from the first agent did not reach, or is "".
func (g subgraph) apart(distances []int) string {
	missed := slices.DeleteFunc(slices.Clone(g.agents), func(u model.Agent) bool { return distances[u] >= 0 })
	if len(missed) == 0 {
		return ""
	}
	text := fmt.Sprintf("no path leads from %s to %s", g.name(g.agents[0]), g.name(missed[0]))
	if len(missed) > 1 {
		text += " or to " + words.Count(len(missed)-1, "other")
	}
	return text + "."
}

func (g subgraph) name(u model.Agent) string {
	if names := g.protocol.Config().Graph.Names; len(names) > 0 {
		return fmt.Sprintf("agent %d (%.40q)", u, names[u-1])
	}
	return fmt.Sprint("agent ", u)
}

type bounds struct{ low, high int }

// After a few searches, more are made only while they have followed fewer edges than this.
const (
	fewSearches = 4
	maxVisits   = 500_000
)

// diameter bounds the longest shortest path of a connected subgraph, given one
// search. An agent's eccentricity is its distance to the farthest. A search gives
// one, and bounds every other's by the triangle inequality. The next starts, in
// turn, from the agent that may be outermost and from the one that may be central.
func (g subgraph) diameter(ctx context.Context, distances []int, cfg model.Config) bounds {
	d := bounds{0, math.MaxInt}
	symmetric := cfg.Faulty == 0 && len(cfg.Graph.Edges) == 0 && slices.Contains([]string{"ring", "torus", "hypercube"}, cfg.Graph.Name)
	eccentricities := slices.Repeat([]bounds{d}, len(g.has))
	for searches := 1; ; searches++ {
		far, highest := slices.Max(distances), 0
		if symmetric {
			return bounds{far, far}
		}
		var open []model.Agent
		for _, u := range g.agents {
			e := &eccentricities[u]
			e.low, e.high = max(e.low, distances[u], far-distances[u]), min(e.high, far+distances[u])
			if highest = max(highest, e.high); e.low < e.high {
				open = append(open, u)
			}
			d.low = max(d.low, e.low)
		}
		d.high = min(d.high, 2*far, highest)
		if d.low == d.high || d.high <= cfg.Q || searches >= fewSearches && *g.visits > maxVisits || ctx.Err() != nil {
			return d
		}
		distances = g.search(ctx, slices.MaxFunc(open, func(u, v model.Agent) int {
			if searches%2 == 1 {
				return cmp.Compare(eccentricities[u].high, eccentricities[v].high)
			}
			return cmp.Compare(eccentricities[v].low, eccentricities[u].low)
		}))
	}
}
