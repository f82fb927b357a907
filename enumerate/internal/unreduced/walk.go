package unreduced

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/fairgossip/fairgossip/internal/choices"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/parallel"
	"github.com/fairgossip/fairgossip/model"
)

// A branch is the paths that share this many first choices. Workers take a branch at a time.
const branchDepth = 6

// In a fast walk, one path in so many is repeated on the definition. It is prime, so that it keeps step with no choice.
const repeatEvery = 23

var errTooManyDraws = fmt.Errorf(
	"the strategy's own draws take the choice sequences past the limit of %g: sample instead", maxSequences)

// walk runs the model on every way to answer the choices that it asks for. One
// that is never asked for cannot matter, so a path stands for all of its values.
func walk(ctx context.Context, run Run, shortcut Shortcut, found *findings) ([]group, error) {
	shared := &sharedWalk{findings: found, progress: run.Progress, counts: map[odds]*measure.Counts{}}
	err := parallel.Workers(ctx, run.Workers, func(ctx context.Context, _ int) error {
		return newWalker(run, shortcut, shared).walkBranches(ctx)
	})
	if err != nil {
		return nil, err
	}
	loss := lossChance(run.Protocol.Config())
	var groups []group
	for o, counts := range shared.counts {
		groups = append(groups, group{counts, o.chance(loss)})
	}
	return groups, nil
}

// sharedWalk is what the workers of a walk have in common.
type sharedWalk struct {
	findings *findings
	claimed  atomic.Int64 // branches

	mu       sync.Mutex
	progress func(done float64)
	counts   map[odds]*measure.Counts
}

// claim returns the first branch that no worker has taken.
func (s *sharedWalk) claim() int { return int(s.claimed.Add(1)) - 1 }

func (s *sharedWalk) addBranch(counts map[odds]*measure.Counts, done float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for o, some := range counts {
		s.findings.addExecutions(some.Total)
		if s.counts[o] == nil {
			s.counts[o] = some
		} else {
			measure.AddCounts(s.counts[o], some)
		}
	}
	s.progress(done)
}

// walker is one worker of a walk.
type walker struct {
	shared     *sharedWalk
	path       *path
	runner     *runner
	definition *runner // to repeat paths on; nil unless runner has the fast path
}

func newWalker(run Run, shortcut Shortcut, shared *sharedWalk) *walker {
	w := &walker{shared: shared, path: newPath(run.Protocol.Config())}
	definition := newRunner(run, model.NewDefinition(run.Protocol))
	if shortcut == FastPath {
		w.runner = newRunner(run, model.NewExecution(run.Protocol))
		w.definition = definition
	} else {
		w.runner = definition
	}
	return w
}

// walkBranches steps through all the branches, and walks those that it claims.
// Which choices make up a branch is known only by running it, so it also runs the
// first path of every other.
func (w *walker) walkBranches(ctx context.Context) error {
	mine := w.shared.claim()
	for branch := 0; ; branch++ {
		if _, err := w.runner.run(ctx, w.path); err != nil {
			return err
		}
		if branch == mine {
			if err := w.walkBranch(ctx, branch); err != nil {
				return err
			}
			mine = w.shared.claim()
		}
		w.path.truncate(branchDepth)
		if !w.path.next(0) {
			return nil
		}
	}
}

func (w *walker) walkBranch(ctx context.Context, branch int) error {
	counts := map[odds]*measure.Counts{}
	// Each branch numbers its paths from another start, so that they repeat different ones.
	for number := branch; ; number++ {
		facts, err := w.runner.run(ctx, w.path)
		if err != nil {
			return err
		}
		if w.definition != nil && number%repeatEvery == 0 {
			if err := w.repeat(ctx, w.runner.result(facts), number); err != nil {
				return err
			}
		}
		o := w.path.odds()
		if o.ways > maxSequences {
			return errTooManyDraws
		}
		if counts[o] == nil {
			counts[o] = measure.NewCounts()
		}
		measure.Count(counts[o], w.runner.protocol, w.runner.x, facts)
		w.shared.findings.addViolations(facts, branch, w.sequence)
		if !w.path.next(branchDepth) {
			break
		}
	}
	w.shared.addBranch(counts, w.path.done())
	return nil
}

// sequence returns a copy of the path, with 0 for the choices that are not on it.
func (w *walker) sequence() model.Choices {
	return w.path.over(choices.NewTable(w.runner.protocol.Config().N))
}

// repeat runs the path on the definition, which must end as the fast path did.
func (w *walker) repeat(ctx context.Context, want result, number int) error {
	facts, err := w.definition.run(ctx, &filledPath{w.path, model.Random{Trial: uint64(number)}})
	if err != nil {
		return err
	}
	if w.definition.result(facts) != want {
		return errShortcutFailed
	}
	return nil
}

// filledPath is a path, with the choices that are not on it drawn at random.
type filledPath struct {
	path   *path
	others model.Random
}

func (f *filledPath) Choose(at model.Address, bound uint64) uint64 {
	if value, ok := f.path.lookup(at); ok {
		return value
	}
	return f.others.Choose(at, bound)
}
