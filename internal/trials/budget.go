package trials

import (
	"math"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/model"
)

const (
	definitionSlowdown = 25  // the definition takes about this many times as long as the fast path
	defaultWork        = 2e8 // a few seconds
	maxDefaultTrials   = 1e5
)

// Work is about how long one execution takes, in votes on the fast path.
func Work(cfg model.Config) int64 {
	votes := int64(cfg.N * cfg.Q)
	if cfg.HasFastPath() {
		return votes
	}
	return definitionSlowdown * votes
}

// Default is the number of trials in a run that names none: a few seconds' worth, rounded to one digit.
func Default(cfg model.Config) int64 {
	if g := cfg.Graph; g != nil && g.Name == "complete" && len(g.Edges) == 0 {
		cfg.Graph = nil // so that naming it changes no count
	}
	trials := min(max(defaultWork/float64(Work(cfg)), 1), maxDefaultTrials)
	digits := len(strconv.Itoa(int(trials)))
	unit := math.Pow10(digits - 1)
	return int64(math.Round(trials/unit) * unit)
}

// Bytes is about the most memory that one execution holds, under the hungriest strategy of the catalogue.
// Each agent, and each member again, takes some bytes and some more for each round.
func Bytes(cfg model.Config) int64 {
	agents := int64(cfg.N)
	members := int64(cfg.Coalition)
	q := int64(cfg.Q)
	switch {
	case !cfg.HasFastPath():
		return agents*(400+90*q) + members*(300+270*q) + graphBytes(cfg)
	case members == 0:
		return agents * (200 + 4*q)
	default:
		return agents*(240+8*q) + members*(400+80*q)
	}
}

// graphBytes counts the two kinds of graph that can have many edges for each agent: a list and a regular one.
func graphBytes(cfg model.Config) int64 {
	const edgeBytes = 40
	if cfg.Graph == nil {
		return 0
	}
	degree, _ := strconv.Atoi(strings.TrimPrefix(cfg.Graph.Name, "regular:")) // 0 for any other name
	degree = min(max(degree, 0), cfg.N)
	edges := max(len(cfg.Graph.Edges), cfg.N*degree/2)
	return edgeBytes * int64(edges)
}
