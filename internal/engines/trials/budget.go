package trials

import (
	"errors"
	"math"
	"strconv"
	"time"

	"github.com/fairgossip/fairgossip/internal/base/support"
	"github.com/fairgossip/fairgossip/model"
)

// All workers together stay below this many bytes, unless there is only one.
const workersBytes = 8 << 30

// isFast is false where [model.NewExecution] takes the definition.
func isFast(cfg model.Config) bool { return len(support.Declined(cfg, "Sealed", "TieBreak")) == 0 }

// The definition takes about this many times as long as the fast path.
const definitionWork = 30

// Work is about how long one execution takes, in votes on the fast path.
func Work(cfg model.Config) int64 {
	if isFast(cfg) {
		return int64(cfg.N * cfg.Q)
	}
	return definitionWork * int64(cfg.N*cfg.Q)
}

// Bytes is about the most memory that one execution holds.
func Bytes(cfg model.Config) int64 { return 8*int64(cfg.N*cfg.Q) + 150*int64(cfg.N) }

// ErrMemory is in the error for an instance that does not fit.
var ErrMemory = errors.New("not enough memory")

// Afford returns how many of the workers, each of so many bytes, may run at once.
func Afford(workers int, each int64) (int, error) {
	return int(min(int64(workers), max(1, workersBytes/max(1, each)))), nil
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
