package main

import (
	"cmp"
	"context"

	"github.com/fairgossip/fairgossip/internal/studies/network"
	"github.com/fairgossip/fairgossip/internal/studies/request"
	"github.com/fairgossip/fairgossip/model"
)

// load reads the graph that -graph names, and takes n from it unless that is given.
// It returns how the file was read, for [console.survey].
func load(r *request.Request) (note string, _ error) {
	if r.Graph == nil {
		return "", nil
	}
	net, err := network.Open(r.Graph.Name, *cmp.Or(r.N, new(0)))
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
	if warning := network.Warning(ctx, cfg); warning != "" {
		c.note("warning: " + warning)
	}
}
