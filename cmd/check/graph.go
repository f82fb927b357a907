package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/graphfile"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/model"
)

func (f *flagSet) graphFormatFlag(format *string) {
	value(f, format, "graph-format", graphfile.ParseFormat,
		"read the file of -graph as `F`, if it has more than one reading: "+graphfile.Formats()+
			" (default: by its content)")
}

var errFormatWithoutFile = errors.New("-graph-format says how to read a file: name one with -graph, or leave it out")

// loadGraph reads the graph that -graph names, and takes n from it unless that is
// given. If it was a file, the note says how that was read.
func loadGraph(r *request.Request) (note string, err error) {
	note, err = openGraph(r)
	if err == nil && note == "" && r.GraphFormat != "" {
		return "", errFormatWithoutFile
	}
	return note, err
}

func openGraph(r *request.Request) (note string, err error) {
	named, given := r.Options[options.Graph]
	if !given {
		return "", nil
	}
	n := 0
	if r.N != nil {
		n = *r.N
	}
	network, err := graphfile.Open(named.String(), r.GraphFormat, n)
	if err != nil {
		return "", err
	}
	r.Options[options.Graph] = options.Graph.In(model.Config{Graph: &network.Graph})
	if r.N == nil && network.N > 0 {
		r.N = &network.N
	}
	return network.Note, nil
}

// describeGraph says what the user should know of a graph. It comes after any refusal, which is to stand alone.
func (c console) describeGraph(ctx context.Context, note string, cfg model.Config) {
	if note != "" {
		c.note(note)
	}
	if warning := graphfile.Warning(ctx, cfg); warning != "" {
		c.note("warning: " + warning)
	}
}

// loadGraphs is loadGraph for the axis of a sweep.
func loadGraphs(g *sweep.Grid, format string) (notes []string, err error) {
	var graphs []options.Value
	var fileSizes []int
	for _, named := range g.Options[options.Graph] {
		r := request.Request{Options: options.Values{options.Graph: named}, GraphFormat: format}
		if len(g.N) == 1 {
			r.N = &g.N[0]
		}
		note, err := openGraph(&r)
		if err != nil {
			return nil, err
		}
		if note != "" {
			notes = append(notes, note)
			fileSizes = append(fileSizes, *r.N)
		}
		loaded := r.Options[options.Graph]
		sameName := func(other options.Value) bool { return other.String() == loaded.String() }
		if !slices.ContainsFunc(graphs, sameName) {
			graphs = append(graphs, loaded)
		}
	}
	if format != "" && len(notes) == 0 {
		return nil, errFormatWithoutFile
	}
	g.SetOption(options.Graph, graphs)
	if len(g.N) > 0 {
		return notes, nil
	}
	g.N = slices.Compact(fileSizes)
	if len(g.N) > 1 {
		return nil, fmt.Errorf("the edge lists have %d and %d agents: give each size a sweep of its own",
			g.N[0], g.N[1])
	}
	return notes, nil
}

// graphWarnings has at most one for each graph of a sweep, at its fewest rounds and most faults.
func graphWarnings(ctx context.Context, g sweep.Grid) []string {
	worst := request.Request{
		Q:         extreme(g.Q, slices.Min),
		Gamma:     extreme(g.Gamma, slices.Min),
		Faulty:    extreme(g.Faulty, slices.Max),
		Alpha:     extreme(g.Alpha, slices.Max),
		Coalition: new(0),
	}
	var warnings []string
	for _, graph := range g.Options[options.Graph] {
		worst.Options = options.Values{options.Graph: graph}
		for _, n := range g.N {
			worst.N = &n
			cfg, err := worst.Config()
			if err != nil {
				continue // an impossible cell says so in its row
			}
			if warning := graphfile.Warning(ctx, cfg); warning != "" {
				warnings = append(warnings, fmt.Sprintf("warning: on %s with n = %d, %s", graph, n, warning))
				break
			}
		}
	}
	return warnings
}

func extreme[T any](axis []T, of func([]T) T) *T {
	if len(axis) == 0 {
		return nil
	}
	return new(of(axis))
}
