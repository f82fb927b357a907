package search

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/internal/parallel"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/search/internal/program"
)

const (
	// A program keeps a few copies of each member's list.
	bytesPerMemberVote = 100

	// A worker takes trials in batches of about this much work, in the units of trials.Work.
	batchWork    = 50_000
	maxBatchSize = 32
)

// searcher is a search in progress.
type searcher struct {
	job      properties.Job
	options  Options
	protocol *model.Protocol
	workers  []worker

	steps  []program.Step // those that variants can add
	random *rand.Rand     // for making variants

	// stream is that of the trials' random choices. Each race has a new one, and so has
	// simplifying. A sample's streams are 0 and hashes of names, so its trials are fresh.
	stream uint64
	spent  int64 // executions

	best      *candidate
	runnersUp []program.Program // of the last race
}

func newSearcher(job properties.Job, o Options) (*searcher, error) {
	protocol, err := model.New(job.Config, job.Rules)
	if err != nil {
		return nil, err
	}
	bytesPerWorker := trials.Bytes(job.Config) + bytesPerMemberVote*int64(job.Config.Coalition*job.Config.Q)
	workers, err := trials.Afford(cmp.Or(job.Workers, runtime.GOMAXPROCS(0)), bytesPerWorker)
	if err != nil {
		return nil, err
	}
	return &searcher{
		job:      job,
		options:  o,
		protocol: protocol,
		workers:  make([]worker, workers),
		steps:    program.Steps(job.Config),
		random:   rand.New(rand.NewPCG(o.Seed, 0)),
		best:     &candidate{program: program.Program{}},
	}, nil
}

// left returns how many executions the budget still has.
func (s *searcher) left() int { return int(s.options.Budget - s.spent) }

func (s *searcher) report() {
	if s.job.Progress != nil {
		s.job.Progress(float64(s.spent) / float64(s.options.Budget))
	}
	if s.options.Progress != nil {
		s.options.Progress(Status{
			Executions: s.spent,
			Budget:     s.options.Budget,
			Best:       s.best.program,
			Wins:       s.best.winRate(),
		})
	}
}

// batch is some consecutive trials of one program.
type batch struct {
	program  program.Program
	first    int
	outcomes []outcome // to be filled in
}

// evaluate brings each candidate up to count trials of the current stream.
// If it fails, none has more than before.
func (s *searcher) evaluate(ctx context.Context, count int, candidates ...*candidate) error {
	batchSize := int(min(max(batchWork/trials.Work(s.job.Config), 1), maxBatchSize))
	var batches []batch
	extended := make([][]outcome, len(candidates))
	for i, c := range candidates {
		missing := max(0, count-len(c.outcomes))
		extended[i] = slices.Grow(c.outcomes, missing)[:len(c.outcomes)+missing]
		for first := len(c.outcomes); first < count; first += batchSize {
			end := min(first+batchSize, count)
			batches = append(batches, batch{program: c.program, first: first, outcomes: extended[i][first:end]})
		}
	}
	if err := s.runBatches(ctx, batches); err != nil {
		return err
	}
	for i, c := range candidates {
		c.outcomes = extended[i]
	}
	return nil
}

func (s *searcher) runBatches(ctx context.Context, batches []batch) error {
	var mu sync.Mutex
	return parallel.For(ctx, len(s.workers), len(batches), func(ctx context.Context, worker, item int) error {
		b := batches[item]
		if err := s.runBatch(ctx, &s.workers[worker], b); err != nil {
			return err
		}
		mu.Lock()
		defer mu.Unlock()
		s.spent += int64(len(b.outcomes))
		s.report()
		return nil
	})
}

func (s *searcher) runBatch(ctx context.Context, w *worker, b batch) error {
	if w.execution == nil {
		w.execution = model.NewExecution(s.protocol)
	}
	w.Program = b.program
	for i := range b.outcomes {
		if err := ctx.Err(); err != nil {
			return err
		}
		w.choices = model.Random{Seed: s.options.Seed, Stream: s.stream, Trial: uint64(b.first + i)}
		if err := w.execution.Run(ctx, w, &w.choices); err != nil {
			return err
		}
		b.outcomes[i] = w.outcome()
	}
	return nil
}

// worker is what one goroutine reuses from trial to trial. It is also the strategy
// that runs, so that the state of the program can be read afterwards.
type worker struct {
	program.Program
	game      program.Game
	execution *model.Execution
	choices   model.Random
}

func (w *worker) Start(c *model.Coalition) model.Moves { return w.game.Play(w.Program, c) }

// outcome returns what the last trial brought the coalition.
func (w *worker) outcome() outcome {
	x := w.execution
	end := properties.OutcomeOf(x, x.Honest())
	o := outcome{
		won:    coalition.HasColor(x.Protocol, end.Winner),
		failed: end.Failed,
		passed: w.game.Passed(),
	}
	if !o.won {
		o.nearMiss = w.nearMiss()
	}
	return o
}

// nearMiss is from 0 to 1/4. It is higher if the coalition's certificate was
// likely to pass, and if few rivals had better ones.
func (w *worker) nearMiss() float32 {
	cert, odds := w.game.Best()
	if odds == 0 {
		return 0
	}
	x := w.execution
	adopt := x.Rules().Adopt
	var own model.Certificate // declared once, as the rule's pointer puts it on the heap
	ahead := 0
	for _, rival := range coalition.Rivals(x.Protocol) {
		own = x.Own(rival)
		madeOne := own.Owner == rival // it may have crashed first
		if madeOne && !adopt(&own, &cert) {
			ahead++
		}
	}
	if ahead == 0 {
		return 0 // the best certificate lost all the same, so a better one would not help
	}
	return float32(odds) / float32(2+2*ahead)
}
