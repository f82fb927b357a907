package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/fairgossip/fairgossip/internal/graphfile"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/results"
	"github.com/fairgossip/fairgossip/model"
)

// warnOfStaleFiles is for a saved run. That holds its own graph and strategies, but
// the commands that it prints name their files, which may have changed since.
func (c console) warnOfStaleFiles(run results.Run) {
	graphs, n, programs := inputsOf(run)
	for _, g := range graphs {
		if g == nil || len(g.Edges) == 0 {
			continue
		}
		path, format := options.GraphSource(g.Name)
		c.warnUnless(path, "graph", func() bool {
			now, err := graphfile.Open(path, format, n)
			return err == nil && slices.Equal(now.Graph.Edges, g.Edges)
		})
	}
	for _, text := range programs {
		path, known := request.ProgramPath(text)
		if !known {
			continue
		}
		c.warnUnless(path, "strategy", func() bool {
			now, err := request.ReadProgram(path)
			return err == nil && request.ProgramFlag(now).Means == request.ProgramFlag(text).Means
		})
	}
}

// inputsOf returns what a run may have read from files. n is 0 if it has several sizes.
func inputsOf(run results.Run) (graphs []*model.Graph, n int, programs []string) {
	if run.Check != nil {
		return []*model.Graph{run.Check.Config.Graph}, run.Check.Config.N, run.Check.Programs
	}
	grid := run.Sweep.Grid
	for _, value := range grid.Options[options.Graph] {
		var cfg model.Config
		value.Set(&cfg)
		graphs = append(graphs, cfg.Graph)
	}
	if len(grid.N) == 1 {
		n = grid.N[0]
	}
	return graphs, n, grid.Programs
}

func (c console) warnUnless(path, content string, isUnchanged func() bool) {
	info, err := os.Stat(path)
	var change string
	switch {
	case err != nil || !info.Mode().IsRegular(): // reading a pipe might wait for ever
		change = "is no longer there"
	case isUnchanged():
		return
	default:
		change = "has changed, and no longer gives this run's " + content
	}
	c.note(fmt.Sprintf("warning: %s %s. The figures are for the saved %s, "+
		"so a printed command that names the file will not repeat them.", path, change, content))
}
