// Package results saves and opens the JSON results of checks and sweeps.
//
// Start at [Run], which is a result of either kind. Saving one never loses work:
// it replaces only a file of the same run, and only if it has all that the file has.
package results

import (
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/sweep"
	"github.com/fairgossip/fairgossip/properties"
)

// Run is the result of a check or of a sweep. The other is nil.
type Run struct {
	Check *properties.Result
	Sweep *sweep.Result
}

// Identity tells one run from another. It is known before the run starts.
type Identity struct {
	IsSweep bool
	Flags   request.Flags
}

// SweepIdentity returns that of a shard of a grid.
func SweepIdentity(g sweep.Grid, shard parse.Shard) Identity {
	flags := g.Flags()
	flags.AddIf(shard.Count > 0, "-shard", shard.String())
	return Identity{IsSweep: true, Flags: flags}
}

// Identity returns which run r is the result of.
func (r Run) Identity() Identity {
	if r.Sweep != nil {
		return SweepIdentity(r.Sweep.Grid, r.Sweep.Part())
	}
	return Identity{Flags: request.FlagsOf(r.Check)}
}

// Complete is false if the run was interrupted, or lacks a shard.
func (r Run) Complete() bool {
	if r.Sweep != nil {
		return r.Sweep.Complete
	}
	return r.Check.Complete
}

// Exhaustive is false if the run is sampled.
func (r Run) Exhaustive() bool {
	if r.Sweep != nil {
		return r.Sweep.Grid.Exhaustive
	}
	return r.Check.Sampling == nil
}

func (r Run) shard() string {
	switch {
	case r.Sweep != nil:
		return r.Sweep.Shard
	case r.Check.Sampling != nil:
		return r.Check.Sampling.Shard
	}
	return ""
}
