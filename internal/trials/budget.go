package trials

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/model"
)

// The definition takes about this many times as long as the fast path.
const definitionWork = 25

// Work is about how long one execution takes, in votes on the fast path.
func Work(cfg model.Config) int64 {
	if cfg.HasFastPath() {
		return int64(cfg.N * cfg.Q)
	}
	return definitionWork * int64(cfg.N*cfg.Q)
}

// Bytes is about the most memory that one execution holds, under the hungriest strategy of the catalogue.
func Bytes(cfg model.Config) int64 {
	n, q, t := int64(cfg.N), int64(cfg.Q), int64(cfg.Coalition)
	switch {
	case !cfg.HasFastPath():
		return n*(400+90*q) + t*(300+270*q) + graphBytes(cfg)
	case t == 0:
		return n * (200 + 4*q)
	}
	return n*(240+8*q) + t*(400+80*q)
}

// graphBytes counts the two kinds of graph that can have many edges for each agent.
func graphBytes(cfg model.Config) int64 {
	const edgeBytes = 40
	if cfg.Graph == nil {
		return 0
	}
	degree, _ := strconv.Atoi(strings.TrimPrefix(cfg.Graph.Name, "regular:")) // 0 for any other name
	return edgeBytes * int64(max(len(cfg.Graph.Edges), cfg.N*min(max(degree, 0), cfg.N)/2))
}

// Default is the number of trials in a run that names none: a few seconds' worth, rounded to one digit.
func Default(cfg model.Config) int64 {
	if g := cfg.Graph; g != nil && g.Name == "complete" && len(g.Edges) == 0 {
		cfg.Graph = nil // so that naming it changes no count
	}
	trials := min(max(2e8/float64(Work(cfg)), 1), 1e5)
	unit := math.Pow10(len(strconv.Itoa(int(trials))) - 1)
	return int64(math.Round(trials/unit) * unit)
}

const checkpointEvery = 2 * time.Second

// Pace spaces checkpoints out. The first is due at once, whatever the clock says.
type Pace struct{ due time.Time }

// Do calls save if a checkpoint is due. A large result is saved less often, so
// that saving never takes over.
func (p *Pace) Do(save func() error) error {
	start := time.Now()
	if start.Before(p.due) {
		return nil
	}
	err := save()
	p.due = time.Now().Add(max(checkpointEvery, 10*time.Since(start)))
	return err
}
