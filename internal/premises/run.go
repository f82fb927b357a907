package premises

import (
	"context"
	"errors"
	"iter"
	"sync"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/parallel"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// maxWorkers is as many as one goroutine can make cases for.
const maxWorkers = 8

// runCases returns the difference that the earliest failing case shows, if any
// fails. So the result does not depend on the number of workers.
func (e *examiner) runCases(ctx context.Context, families ...family) (Difference, error) {
	next, stop := iter.Pull(casesOf(families...))
	defer stop()
	queue := caseQueue{next: next}
	workers := workersWithin(e.cfg, min(e.workers, maxWorkers))
	err := parallel.Workers(ctx, workers, func(ctx context.Context, _ int) error {
		r := runner{examiner: e, backends: newBackends(e.Protocol)}
		for ctx.Err() == nil {
			t, number := queue.take()
			if t == nil {
				return nil
			}
			difference, err := r.runCase(ctx, t)
			if err != nil {
				return err
			}
			if difference.Mismatch != "" {
				queue.fail(number, difference)
			}
		}
		return ctx.Err()
	})
	return queue.earliest, err
}

// casesOf yields the cases of some families. One that has begun cannot be stopped,
// so the rest of its cases are dropped.
func casesOf(families ...family) iter.Seq[*testCase] {
	return func(yield func(*testCase) bool) {
		wanted := true
		for i := 0; wanted && i < len(families); i++ {
			families[i](func(t *testCase) { wanted = wanted && yield(t) })
		}
	}
}

// caseQueue hands out cases to the workers, in order, until one fails.
type caseQueue struct {
	mu    sync.Mutex
	next  func() (*testCase, bool)
	taken int

	earliest       Difference
	earliestNumber int // 0 while no case has failed
}

// take returns the next case and its number, from 1, or nil if there is none to run.
func (q *caseQueue) take() (*testCase, int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.earliestNumber != 0 {
		return nil, 0
	}
	t, _ := q.next()
	q.taken++
	return t, q.taken
}

func (q *caseQueue) fail(number int, difference Difference) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.earliestNumber == 0 || number < q.earliestNumber {
		q.earliest = difference
		q.earliestNumber = number
	}
}

// backend is one of the model's two ways to run an execution.
type backend int

const (
	definition backend = iota
	fastPath
)

func (which backend) start(p *model.Protocol) *model.Execution {
	if which == definition {
		return model.NewDefinition(p)
	}
	return model.NewExecution(p)
}

// where ends a mismatch that the backend showed.
func (which backend) where() string {
	if which == definition {
		return " (in the definition)"
	}
	return " (on the fast path)"
}

func newBackends(p *model.Protocol) []*model.Execution {
	return []*model.Execution{definition: definition.start(p), fastPath: fastPath.start(p)}
}

// runner is one worker. It reuses its backends from case to case, as sampling does.
type runner struct {
	*examiner
	backends []*model.Execution
	judge    properties.Judge
}

// runCase predicts a case, and compares that with a run on each backend.
func (r *runner) runCase(ctx context.Context, t *testCase) (Difference, error) {
	want := r.predictVoting(t)
	var forgery *plainCert
	switch {
	case t.forge != nil:
		forgery = t.forge(want.own)
	case t.forger != nil:
		// The reduction too learns a single forger's certificate by running it.
		x := r.backends[definition]
		if err := x.Run(ctx, t.forger, r.choicesFor(t)); err != nil {
			return r.failedToRun(ctx, err)
		}
		forgery = plain(x.Held(r.Members()[0]))
		if !r.isAssumedOf(t.forger, forgery) {
			const complaint = " does not offer k = 0 in the first member's colour, under the label assumed"
			return Difference{Mismatch: t.forger.Name() + complaint}, nil
		}
	}
	want.finish(forgery)
	return r.runOnEachBackend(ctx, want)
}

// isAssumedOf reports whether a single forger's certificate is as the reduction takes it to be.
func (r *runner) isAssumedOf(forger model.Strategy, forgery *plainCert) bool {
	label := r.Members()[0]
	if forger.Name() == "ghost" {
		label = r.Faulty()[0]
	}
	return forgery.k == 0 && forgery.color == 1 && forgery.owner == label
}

func (r *runner) runOnEachBackend(ctx context.Context, want *prediction) (Difference, error) {
	t := want.test
	// An observer shows each round, but can change which short cuts a backend takes. So a case runs both ways.
	observing := []bool{true, false}
	if !r.budget.alwaysObserve && !t.freshBackends {
		observing = []bool{false}
	}
	facts := want.facts()
	for _, which := range []backend{definition, fastPath} {
		for _, observed := range observing {
			c := comparison{want: want, wantFacts: facts, x: r.backends[which], judge: &r.judge}
			if t.freshBackends {
				c.x = which.start(r.Protocol)
			}
			if err := c.run(ctx, observed); err != nil {
				return r.failedToRun(ctx, err)
			}
			if c.mismatch != "" && !observed && r.budget.allAgentsAtOnce {
				c.pinpoint(ctx)
			}
			if c.mismatch != "" {
				return Difference{
					Mismatch:     c.mismatch + which.where(),
					InDefinition: which == definition && t.random == nil,
					Case:         r.replayable(want),
				}, nil
			}
			if c.misjudged != "" {
				return Difference{Mismatch: c.misjudged, Misjudged: true}, nil
			}
		}
	}
	return Difference{}, nil
}

// replayable returns a test case in the form that other packages can run.
func (r *runner) replayable(want *prediction) counterexamples.Case {
	return counterexamples.Case{
		Config:   r.cfg,
		Rules:    r.given,
		Strategy: want.strategy(func(*model.Coalition, model.Phase, model.Round) {}),
		Choices:  r.choicesFor(want.test),
	}
}

// failedToRun sorts out the error of a run. Every test case is lawful, so a model that
// refuses one has a mismatch. A crash, an interruption or a user's failing rule stays an error.
func (r *runner) failedToRun(ctx context.Context, err error) (Difference, error) {
	_, crashed := errors.AsType[*panics.Bug](err)
	if crashed || ctx.Err() != nil || len(r.given.Changed()) > 0 {
		return Difference{}, err
	}
	return Difference{Mismatch: "a staged execution does not run: " + err.Error()}, nil
}
