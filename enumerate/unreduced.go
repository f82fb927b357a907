package enumerate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

const (
	maxSequences = 3e8
	fewSequences = 1e4 // too few for a shortcut to pay
)

func fitsUnreduced(p *model.Protocol, strategies []model.Strategy) error {
	const remedy = "sample instead (leave out -exhaustive)"
	cfg := p.Config()
	if declined := options.Declined(cfg, options.Sealed, options.TieBreak, options.Loss, options.Graph); len(declined) > 0 {
		return fmt.Errorf("%s cannot be enumerated: %s", declined[0], remedy)
	}
	if isCountable(p, strategies) {
		return nil
	}
	tiny := "-n 2 -q 2 -m 2"
	if cfg.Loss > 0 || cfg.Graph != nil {
		tiny = "-n 2 -q 1 -m 2"
		three, err := model.New(model.Config{N: 3, Q: 1, M: 3, Coalition: 1, Loss: cfg.Loss, Graph: cfg.Graph}, model.Rules{})
		if err == nil && isCountable(three, strategies) {
			tiny = "-n 3 -q 1 -m 3"
		}
	}
	return fmt.Errorf("10^%.1f choice sequences are above the limit of %g: %s, or take %s", executions(p), maxSequences, remedy, tiny)
}

func isCountable(p *model.Protocol, strategies []model.Strategy) bool {
	opaque := func(s model.Strategy) bool { return !canMerge(p, s) }
	return executions(p) <= math.Log10(maxSequences) || !opaque(nil) && !slices.ContainsFunc(strategies, opaque)
}

// canMerge reports whether a run may be counted by merging: its size allows it, and
// the coalition takes no notice of anything but the votes that it gets.
func canMerge(p *model.Protocol, s model.Strategy) bool {
	if s != nil && !slices.Contains(strategy.Forgers(p.Config()), s) {
		return false
	}
	size := sizeOf(p)
	return executions(p) <= math.Log10(maxSequences) ||
		len(p.Active()) <= 4 && size.pulling <= math.Log10(maxPulls) && size.pushing+size.values <= math.Log10(maxVotings)
}

var errTooManyDraws = fmt.Errorf("the strategy's own draws take the choice sequences past the limit of %g: sample instead", maxSequences)

// census counts one run on the definition.
type census struct {
	network
	protocol *model.Protocol
	strategy model.Strategy
	workers  int
	progress func(done float64)

	mu    sync.Mutex
	runs  int64 // of the model
	how   shortcut
	first map[properties.Name]finding
}

// shortcut is how a census avoids running the definition on every sequence.
type shortcut string

const (
	none     shortcut = ""
	merging  shortcut = "with merging"
	skipping shortcut = "on the fast path, in part repeated on the definition"
)

var errShortcut = errors.New("a shortcut gives other results than the definition")

// finding is the first execution that violates a property, whatever the workers.
type finding struct {
	order   int64
	choices table
}

// share is executions that each have one probability.
type share struct {
	counts *measure.Counts
	chance *big.Rat
}

func newCensus(p *model.Protocol, s model.Strategy, workers int, progress func(float64)) *census {
	return &census{network: newNetwork(p.Config()), protocol: p, strategy: s, workers: workers, progress: progress}
}

// weigh takes a shortcut only if the model has passed its examination, and leaves one that fails its own tests.
func (c *census) weigh(ctx context.Context, examined bool) (*measure.Weights, error) {
	if err := c.confirmLoss(ctx, c.protocol); err != nil {
		return nil, err
	}
	size := executions(c.protocol)
	shares, err := []share(nil), errShortcut
	switch {
	case !examined || size <= math.Log10(fewSequences):
	case canMerge(c.protocol, c.strategy):
		c.how = merging
		shares, err = c.merge(ctx)
	case c.Graph == nil && c.Loss == 0:
		c.how = skipping
		shares, err = c.walk(ctx)
	}
	if errors.Is(err, errShortcut) && size <= math.Log10(maxSequences) {
		c.how = none
		shares, err = c.walk(ctx)
	}
	if err != nil {
		return nil, err
	}
	w, common := measure.NewWeights(), big.NewInt(1)
	for _, s := range shares {
		common.Mul(common, quotient(s.chance.Denom(), new(big.Int).GCD(nil, nil, common, s.chance.Denom())))
	}
	for _, s := range shares {
		measure.AddWeights(w, s.counts, product(s.chance.Num(), quotient(common, s.chance.Denom())))
	}
	if w.Total.Cmp(common) != 0 {
		return nil, errLostWeight
	}
	return w, nil
}

// together starts a count afresh, and runs work on each worker.
func (c *census) together(ctx context.Context, work func(context.Context, *walker) error) error {
	c.first = map[properties.Name]finding{}
	group, ctx := errgroup.WithContext(ctx)
	for range c.workers {
		group.Go(func() (err error) {
			defer panics.Recover(&err)
			return work(ctx, c.newWalker())
		})
	}
	return group.Wait()
}

// walker is one worker of a census.
type walker struct {
	*census
	x     *model.Execution // the definition, unless the census is skipping
	judge properties.Judge
	path  path

	// These are for merging.
	key      []byte
	chances  map[odds]*big.Rat
	restless bool // Conflict has rejected a certificate against itself
}

func (c *census) newWalker() *walker {
	return &walker{census: c, x: model.NewDefinition(c.protocol), path: path{network: c.network}, chances: map[odds]*big.Rat{}}
}

func (w *walker) run(ctx context.Context, choices model.Choices) (properties.Facts, error) {
	if err := cmp.Or(ctx.Err(), w.x.Run(ctx, w.strategy, choices)); err != nil {
		return properties.Facts{}, err
	}
	return w.judge.Facts(w.x), nil
}

// note keeps an execution for each property that it is the first to violate.
func (c *census) note(facts properties.Facts, order int64, choices func() table) {
	for _, name := range facts.Violated() {
		c.mu.Lock()
		if known, ok := c.first[name]; !ok || order < known.order {
			c.first[name] = finding{order, choices()}
		}
		c.mu.Unlock()
	}
}
