package enumerate

import (
	"cmp"
	"context"
	"sync/atomic"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/model"
)

// Workers share out the branches below this depth.
const branchDepth = 6

// While skipping, one leaf in so many is repeated. It is prime, so that it keeps step with no choice.
const repeatEvery = 23

// walk runs the model on every way to answer the choices that it asks for. One
// that is never asked for cannot matter, so a leaf stands for all of its values.
func (c *census) walk(ctx context.Context) (shares []share, err error) {
	var claimed atomic.Int64 // branches
	counts := map[odds]*measure.Counts{}
	c.runs = 0
	err = c.together(ctx, func(ctx context.Context, w *walker) error {
		mine, definition := claimed.Add(1)-1, (*walker)(nil)
		if c.how == skipping {
			w.x, definition = model.NewExecution(c.protocol), c.newWalker()
		}
		for branch, more := int64(0), true; more; branch, more = branch+1, w.path.next(0) {
			// Another worker's branch is run once, to learn which choices lead to it.
			if _, err := w.run(ctx, &w.path); err != nil {
				return err
			}
			if branch == mine {
				if err := w.walkBranch(ctx, branch, definition, counts); err != nil {
					return err
				}
				mine = claimed.Add(1) - 1
			}
			w.path.cut(branchDepth)
		}
		return nil
	})
	for o, some := range counts {
		shares = append(shares, share{some, c.chance(o)})
	}
	return shares, err
}

func (w *walker) walkBranch(ctx context.Context, branch int64, definition *walker, all map[odds]*measure.Counts) error {
	counts := map[odds]*measure.Counts{}
	for leaf, more := uint64(branch), true; more; leaf, more = leaf+1, w.path.next(branchDepth) {
		facts, err := w.run(ctx, &w.path)
		if err != nil {
			return err
		}
		if definition != nil && leaf%repeatEvery == 0 {
			again, err := definition.run(ctx, &filled{&w.path, model.Random{Trial: leaf}})
			if err != nil || definition.end(again) != w.end(facts) {
				return cmp.Or(err, errShortcut)
			}
		}
		o := w.path.odds()
		if o.ways > maxSequences {
			return errTooManyDraws
		}
		if counts[o] == nil {
			counts[o] = measure.NewCounts()
		}
		measure.Count(counts[o], w.protocol, w.x, facts)
		w.note(facts, branch, w.path.fix)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	for o, some := range counts {
		if w.runs += some.Total; all[o] == nil {
			all[o] = some
		} else {
			measure.AddCounts(all[o], some)
		}
	}
	w.progress(w.path.done())
	return nil
}

// filled is a path, with the choices that are not on it drawn at random.
type filled struct {
	path   *path
	random model.Random
}

func (f *filled) Choose(at model.Address, bound uint64) uint64 {
	if i := index(at, f.path.N); i < len(f.path.depth) && f.path.depth[i] > 0 {
		return f.path.Choose(at, bound)
	}
	return f.random.Choose(at, bound)
}
