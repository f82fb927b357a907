package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/graphfile"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
)

// load reads the graph that -graph names, and takes n from it unless that is given.
// It returns how the file was read, for [console.survey].
func load(r *request.Request) (note string, _ error) {
	if r.Graph == nil {
		return "", nil
	}
	net, err := graphfile.Open(r.Graph.Name, *cmp.Or(r.N, new(0)))
	if r.Graph = &net.Graph; r.N == nil && net.N > 0 {
		r.N = &net.N
	}
	return net.Note, err
}

// survey says what the user should know of a graph. It comes after any refusal, which is to stand alone.
func (c console) survey(ctx context.Context, note string, cfg model.Config) {
	if note != "" {
		c.note(note)
	}
	if warning := graphfile.Warning(ctx, cfg); warning != "" {
		c.note("warning: " + warning)
	}
}

// loadAll is load for the comma list of a sweep.
func loadAll(g *sweep.Grid, list string) (notes []string, _ error) {
	names := strings.Split(list, ",")
	if _, err := os.Stat(list); err == nil {
		names = []string{list} // a path that has a comma
	} else if list == "" {
		return nil, nil
	}
	var sizes []int
	for _, name := range names {
		r := request.Request{Graph: &model.Graph{Name: strings.TrimSpace(name)}}
		if len(g.N) == 1 {
			r.N = &g.N[0]
		}
		note, err := load(&r)
		if err != nil {
			return nil, err
		}
		if note != "" {
			notes, sizes = append(notes, note), append(sizes, *r.N)
		}
		if !slices.ContainsFunc(g.Graph, func(other model.Graph) bool { return other.Name == r.Graph.Name }) {
			g.Graph = append(g.Graph, *r.Graph)
		}
	}
	if len(g.N) == 0 {
		if g.N = slices.Compact(sizes); len(g.N) > 1 {
			return nil, fmt.Errorf("the edge lists have %d and %d agents: give each size a sweep of its own", g.N[0], g.N[1])
		}
	}
	if len(g.Graph) == 1 && request.Complete(&g.Graph[0]) {
		g.Graph = nil
	}
	return notes, nil
}

// warnings are those of each size and graph of a sweep, with its fewest rounds and most faults.
func warnings(ctx context.Context, g sweep.Grid) (all []string) {
	r := request.Request{Q: extreme(g.Q, slices.Min), Gamma: extreme(g.Gamma, slices.Min), Faulty: extreme(g.Faulty, slices.Max), Alpha: extreme(g.Alpha, slices.Max), Coalition: new(0)}
	for _, graph := range g.Graph {
		for _, n := range g.N {
			r.N, r.Graph = &n, &graph
			cfg, _ := r.Config() // an impossible cell says so in its row
			if warning := graphfile.Warning(ctx, cfg); warning != "" {
				all = append(all, fmt.Sprintf("warning: on %s with n = %d, %s", graph.Name, n, warning))
				break // once for a graph is enough
			}
		}
	}
	return all
}

func extreme[T any](axis []T, of func([]T) T) *T {
	if len(axis) == 0 {
		return nil
	}
	return new(of(axis))
}
