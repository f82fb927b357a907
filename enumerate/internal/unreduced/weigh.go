package unreduced

import (
	"context"
	"errors"
	"math/big"
	"sync"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Run is an instance with one strategy.
type Run struct {
	Protocol *model.Protocol
	Strategy model.Strategy // nil for the cooperative run
	Follows  bool           // the strategy makes no move at all
	Examined bool           // the model has passed its examination, so a shortcut may be taken

	Workers  int
	Progress func(done float64) // may be nil
}

// Figures is what the engine finds in a run.
type Figures struct {
	Weights    *measure.Weights
	Executions int64 // that the model ran to get them
	Shortcut   Shortcut
	// Violations has the first execution that violates each property, whatever the number of workers.
	Violations map[properties.Name]model.Choices
}

// Shortcut is how the engine avoids running the definition on every sequence.
type Shortcut int

// The shortcuts.
const (
	NoShortcut Shortcut = iota
	Merging
	FastPath
)

// ErrNoShortcut says that a run is too large for the plain walk, and that no shortcut could be trusted.
var ErrNoShortcut = errors.New("no shortcut can be trusted, and the executions are too many to run")

var errShortcutFailed = errors.New("a shortcut gives other results than the definition")

// Weigh accounts for every sequence of a run that [Fits]. Beside an error, it
// still returns the violations that it has met.
func Weigh(ctx context.Context, run Run) (Figures, error) {
	if run.Progress == nil {
		run.Progress = func(float64) {}
	}
	if err := confirmLoss(ctx, run.Protocol); err != nil {
		return Figures{}, err
	}
	var abandoned Figures
	if shortcut := chooseShortcut(run); shortcut != NoShortcut {
		figures, err := weighBy(ctx, run, shortcut)
		if !errors.Is(err, errShortcutFailed) {
			return figures, err
		}
		abandoned = figures
	}
	if !isWalkable(run.Protocol) {
		return abandoned, ErrNoShortcut
	}
	return weighBy(ctx, run, NoShortcut)
}

func chooseShortcut(run Run) Shortcut {
	switch {
	case !run.Examined || HasAtMost(run.Protocol, fewSequences):
		return NoShortcut
	case canMerge(run.Protocol, run.Strategy), run.Follows && canMerge(run.Protocol, nil):
		return Merging
	case hasPlainNetwork(run.Protocol.Config()):
		return FastPath
	}
	return NoShortcut
}

func weighBy(ctx context.Context, run Run, shortcut Shortcut) (Figures, error) {
	found := &findings{violations: map[properties.Name]violation{}}
	var groups []group
	var err error
	if shortcut == Merging {
		groups, err = merge(ctx, run, found)
	} else {
		groups, err = walk(ctx, run, shortcut, found)
	}
	figures := Figures{Executions: found.executions, Shortcut: shortcut, Violations: found.firstViolations()}
	if err != nil {
		return figures, err
	}
	figures.Weights, err = addUp(groups)
	return figures, err
}

// group is the counts of some executions, each of which stands for the same probability.
type group struct {
	counts *measure.Counts
	chance *big.Rat
}

// addUp returns Σ counts · chance, over the least common denominator of the chances.
func addUp(groups []group) (*measure.Weights, error) {
	denominator := big.NewInt(1)
	for _, g := range groups {
		shared := new(big.Int).GCD(nil, nil, denominator, g.chance.Denom())
		denominator.Mul(denominator, arith.Quotient(g.chance.Denom(), shared))
	}
	w := measure.NewWeights()
	for _, g := range groups {
		each := arith.Product(g.chance.Num(), arith.Quotient(denominator, g.chance.Denom()))
		measure.AddWeights(w, g.counts, each)
	}
	if w.Total.Cmp(denominator) != 0 {
		return nil, arith.ErrLostWeight
	}
	return w, nil
}

// findings is what the workers of a run report, beside its groups.
type findings struct {
	mu         sync.Mutex
	executions int64
	violations map[properties.Name]violation
}

type violation struct {
	part    int // of the work: a branch of a walk, or a class of Voting
	choices model.Choices
}

func (f *findings) addExecutions(count int64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.executions += count
}

// addViolations keeps an execution for each property that it violates, unless an
// earlier one does so too. It calls sequence only if it keeps it.
func (f *findings) addViolations(facts properties.Facts, part int, sequence func() model.Choices) {
	for _, name := range facts.Violated() {
		f.mu.Lock()
		if known, ok := f.violations[name]; !ok || part < known.part {
			f.violations[name] = violation{part, sequence()}
		}
		f.mu.Unlock()
	}
}

func (f *findings) firstViolations() map[properties.Name]model.Choices {
	first := map[properties.Name]model.Choices{}
	for name, v := range f.violations {
		first[name] = v.choices
	}
	return first
}

// runner runs and judges executions, for one worker.
type runner struct {
	protocol *model.Protocol
	strategy model.Strategy
	x        *model.Execution // the last one
	judge    properties.Judge
}

func newRunner(run Run, x *model.Execution) *runner {
	return &runner{protocol: run.Protocol, strategy: run.Strategy, x: x}
}

func (r *runner) run(ctx context.Context, sequence model.Choices) (properties.Facts, error) {
	if err := ctx.Err(); err != nil {
		return properties.Facts{}, err
	}
	if err := r.x.Run(ctx, r.strategy, sequence); err != nil {
		return properties.Facts{}, err
	}
	return r.judge.Facts(r.x), nil
}

// result is all that is counted of an execution. Two that have the same one end alike.
type result struct {
	facts  properties.Facts
	honest properties.Outcome // of the agents outside the coalition, in a cooperative run too
}

// result is that of the last execution, which has these facts.
func (r *runner) result(facts properties.Facts) result {
	return result{facts, properties.OutcomeOf(r.x, r.protocol.Honest())}
}
