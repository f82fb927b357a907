package enumerate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/internal/engines/verdict"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

const maxSequences = 3e8

func fitsUnreduced(cfg model.Config) error {
	if size := log10Executions(cfg); size > math.Log10(maxSequences) {
		return fmt.Errorf("10^%.1f choice sequences are above the limit of %g: sample instead (leave out -exhaustive), or take -n 2 -q 2 -m 2",
			size, maxSequences)
	}
	return nil
}

var errTooManyDraws = fmt.Errorf("the strategy's own draws take the choice sequences past the limit of %g: sample instead", maxSequences)

func coverUnreduced(ctx context.Context, r *verdict.Report) error {
	var runs []*verdict.Weights
	for i, s := range r.Runs() {
		t := &tree{protocol: r.Protocol, strategy: s, counts: map[uint64]*verdict.Counts{}, first: map[properties.Name]finding{}}
		t.progress = func(done float64) { r.Job.Progress((float64(i) + done) / float64(len(r.Runs()))) }
		group, walking := errgroup.WithContext(ctx)
		for range r.Job.Workers {
			group.Go(func() error { return t.walk(walking) })
		}
		err := group.Wait()
		for _, name := range verdict.Invariants {
			if f, ok := t.first[name]; ok {
				err = cmp.Or(err, r.Violate(ctx, name, r.Case(s, f.choices), "in an execution "+verdict.Under(s)))
			}
		}
		if err != nil {
			return err
		}
		w, err := t.weights()
		if err != nil {
			return err
		}
		runs = append(runs, w)
		r.Result.Coverage.States += t.leaves
	}
	r.Result.Coverage.Engine = "unreduced"
	return prove(r, runs, nil)
}

// tree is every way to answer the choices that the model asks for in one run. A
// leaf stands for all the sequences that differ only in choices never asked for,
// so its probability is one over the product of the bounds on its path.
type tree struct {
	protocol *model.Protocol
	strategy model.Strategy
	progress func(float64)
	claimed  atomic.Int64 // branches

	mu     sync.Mutex
	leaves int64
	counts map[uint64]*verdict.Counts // by that product
	first  map[properties.Name]finding
}

type finding struct {
	branch  int64
	choices fixed
}

// Workers share out the branches below this depth.
const branchDepth = 6

func (t *tree) walk(ctx context.Context) (err error) {
	defer verdict.Survive(&err)
	w := walker{tree: t, x: model.NewExecution(t.protocol), path: newPath(t.protocol.Config())}
	mine := t.claimed.Add(1) - 1
	for branch, more := int64(0), true; more; branch, more = branch+1, w.path.next(0) {
		// Another worker's branch is run once, to learn which choices lead to it.
		if _, err := w.run(ctx); err != nil {
			return err
		}
		if branch == mine {
			if err := w.walkBranch(ctx, branch); err != nil {
				return err
			}
			mine = t.claimed.Add(1) - 1
		}
		w.path.cut(branchDepth)
	}
	return nil
}

type walker struct {
	*tree
	x     *model.Execution
	judge properties.Judge
	path  *path
}

func (w *walker) run(ctx context.Context) (properties.Facts, error) {
	if err := cmp.Or(ctx.Err(), w.x.Run(ctx, w.strategy, w.path)); err != nil {
		return properties.Facts{}, err
	}
	return w.judge.Facts(w.x), nil
}

func (w *walker) walkBranch(ctx context.Context, branch int64) error {
	counts, first := map[uint64]*verdict.Counts{}, map[properties.Name]finding{}
	defer func() { w.collect(counts, first, w.path.done()) }()
	for more := true; more; more = w.path.next(branchDepth) {
		facts, err := w.run(ctx)
		if err != nil {
			return err
		}
		odds := w.path.odds()
		if odds > maxSequences {
			return errTooManyDraws
		}
		if counts[odds] == nil {
			counts[odds] = verdict.NewCounts()
		}
		verdict.Count(counts[odds], w.protocol, w.x, facts)
		for _, name := range verdict.Invariants {
			if facts.Shows(name) && first[name].choices == nil {
				first[name] = finding{branch, w.path.fix()}
			}
		}
	}
	return nil
}

func (t *tree) collect(counts map[uint64]*verdict.Counts, first map[properties.Name]finding, done float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for odds, c := range counts {
		if t.counts[odds] == nil {
			t.counts[odds] = verdict.NewCounts()
		}
		verdict.AddCounts(t.counts[odds], c)
		t.leaves += c.Total
	}
	for name, f := range first {
		if known, ok := t.first[name]; !ok || f.branch < known.branch {
			t.first[name] = f
		}
	}
	t.progress(done)
}

func (t *tree) weights() (*verdict.Weights, error) {
	common := big.NewInt(1)
	for odds := range t.counts {
		o := new(big.Int).SetUint64(odds)
		common.Mul(common, quotient(o, new(big.Int).GCD(nil, nil, common, o)))
	}
	w := verdict.NewWeights()
	for odds, c := range t.counts {
		verdict.AddWeights(w, c, quotient(common, new(big.Int).SetUint64(odds)))
	}
	if w.Total.Cmp(common) != 0 {
		return nil, errLostWeight
	}
	return w, nil
}
