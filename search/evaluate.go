package search

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/search/internal/program"
)

// arena runs programs within the budget. A heat is one race, or the simplifying.
// Its programs meet the same choices trial by trial, so that their differences
// stand out from the noise.
type arena struct {
	properties.Job
	options  Options
	protocol *model.Protocol
	players  []*player

	heat  uint64
	spent int64
	best  *entry
}

// entry is a program, and how it has fared in this heat.
type entry struct {
	program.Program
	trials []outcome
	passed program.Edits
}

// outcome is what one trial brought the coalition.
type outcome struct {
	won, failed bool
	// near is from 0 to 1/4 in a trial that was lost, and more if fewer rivals
	// were ahead. Wins are too rare to rank programs on a few trials.
	near   float32
	passed program.Edits
}

func newArena(job properties.Job, o Options) (*arena, error) {
	p, err := model.New(job.Config, job.Rules)
	if err != nil {
		return nil, err
	}
	// A program keeps a few copies of each member's list.
	bytes := trials.Bytes(job.Config) + 100*int64(job.Config.Coalition*job.Config.Q)
	workers, err := trials.Afford(cmp.Or(job.Workers, runtime.GOMAXPROCS(0)), bytes)
	return &arena{Job: job, options: o, protocol: p, players: make([]*player, workers), best: &entry{Program: program.Program{}}}, err
}

func (a *arena) left() int { return int(a.options.Budget - a.spent) }

func (a *arena) report() {
	if a.Progress != nil {
		a.Progress(float64(a.spent) / float64(a.options.Budget))
	}
	if a.options.Progress != nil {
		a.options.Progress(Status{a.spent, a.options.Budget, a.best.Program, a.best.wins()})
	}
}

// run brings each entry up to so many trials of this heat. If it fails, none has more than before.
func (a *arena) run(ctx context.Context, count int, entries ...*entry) error {
	type block struct {
		program.Program
		from int
		into []outcome
	}
	var blocks []block
	size, grown := int(min(max(50_000/trials.Work(a.Config), 1), 32)), make([][]outcome, len(entries))
	for i, e := range entries {
		grown[i] = append(e.trials, make([]outcome, max(0, count-len(e.trials)))...) //nolint:gocritic // e keeps its length until all is run
		for from := len(e.trials); from < count; from += size {
			blocks = append(blocks, block{e.Program, from, grown[i][from:min(from+size, count)]})
		}
	}
	var mu sync.Mutex
	// next books the executions of a worker's last block, and deals it another.
	next := func(done int) (b block) {
		mu.Lock()
		defer mu.Unlock()
		if a.spent += int64(done); done > 0 {
			a.report()
		}
		if len(blocks) > 0 {
			b, blocks = blocks[0], blocks[1:]
		}
		return b
	}
	group, ctx := errgroup.WithContext(ctx)
	for w := range min(len(a.players), len(blocks)) {
		group.Go(func() (err error) {
			defer panics.Recover(&err)
			if a.players[w] == nil {
				a.players[w] = &player{x: model.NewExecution(a.protocol)}
			}
			for b := next(0); len(b.into) > 0; b = next(len(b.into)) {
				for i := range b.into {
					// A sample's streams are 0 and hashes of names, so its trials are fresh.
					choices := model.Random{Seed: a.options.Seed, Stream: a.heat, Trial: uint64(b.from + i)}
					if b.into[i], err = a.players[w].play(ctx, b.Program, choices); err != nil {
						return err
					}
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i, e := range entries {
		for _, o := range grown[i][len(e.trials):] {
			e.passed |= o.passed
		}
		e.trials = grown[i]
	}
	return nil
}

// player is one goroutine's execution, and the strategy that it runs.
type player struct {
	program.Program
	x    *model.Execution
	game program.Game
}

func (p *player) Start(c *model.Coalition) model.Moves { return p.game.Play(p.Program, c) }

func (p *player) play(ctx context.Context, of program.Program, choices model.Random) (outcome, error) {
	p.Program = of
	if err := ctx.Err(); err != nil {
		return outcome{}, err
	}
	if err := p.x.Run(ctx, p, &choices); err != nil {
		return outcome{}, err
	}
	x, ours := p.x, measure.MemberColors(p.x.Protocol)
	end := properties.OutcomeOf(x, x.Honest())
	o := outcome{won: end.Winner >= 1 && end.Winner <= ours, failed: end.Failed, passed: p.game.Passed()}
	if cert, odds := p.game.Best(); !o.won && odds > 0 {
		var own model.Certificate
		adopt, ahead := x.Rules().Adopt, 0
		for _, u := range x.Honest() {
			if own = x.Own(u); own.Color > ours && !adopt(&own, &cert) {
				ahead++
			}
		}
		if ahead > 0 {
			o.near = float32(odds) / float32(2+2*ahead)
		}
	}
	return o, nil
}

// utility is the coalition's, with the given credit for coming near.
func (a *arena) utility(o outcome, credit float64) float64 {
	switch near := credit * float64(o.near); {
	case o.won:
		return 1
	case o.failed:
		return float64(near) - a.Chi // the conversion forbids a fused multiply-add, which some machines lack
	default:
		return near
	}
}

func (e *entry) wins() float64 {
	won := 0
	for _, o := range e.trials {
		if o.won {
			won++
		}
	}
	return float64(won) / float64(max(1, len(e.trials)))
}

// lead returns by how much e is ahead of f on the trials that both have run, and
// the standard error. That allows for one more trial in which they differ.
func (a *arena) lead(e, f *entry, credit float64) (mean, stderr float64) {
	count := min(len(e.trials), len(f.trials))
	if count == 0 {
		return 0, 1
	}
	sum, squares, n := 0.0, 1.0, float64(count)
	for i := range count {
		d := a.utility(e.trials[i], credit) - a.utility(f.trials[i], credit)
		sum, squares = sum+d, squares+float64(d*d)
	}
	return sum / n, math.Sqrt(max(1, squares-sum*sum/n)) / n
}
