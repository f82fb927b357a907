// Package conform tests someone else's agent, the node, against the model. docs/conform.md is its manual.
//
// Start at [Run]. The packages below this one each have one job:
//
//	lines     what the checker and a node say to each other, and the seal
//	process   runs a node within limits, and leaves nothing behind
//	election  an election as one agent sees it, and the model's replies in it
//	suite     the elections to try, and the corners that they meet
//	draws     the test of a node's own generator
//	shrink    makes an election that shows a fault small
//
// Here, node.go talks to a node, reduce.go turns a fault into a small [Case], and tell.go and rule.go put it in words.
package conform

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/suite"
	"github.com/fairgossip/fairgossip/internal/parallel"
)

// Job is a suite to put to a node.
type Job struct {
	Node
	suite.Suite
	Workers  int                // processes at a time; 0 for one on each core
	Progress func(done float64) // may be nil
}

// Run puts the suite to the node, and then tests its generator. It fails only if the job is invalid
// or the node cannot be started. If ctx ends, the result says what is known.
func Run(ctx context.Context, job Job) (*Result, error) {
	if err := job.Validate(); err != nil {
		return nil, err
	}
	run := suiteRun{Job: job, batches: make([]batchResult, job.Batches())}
	run.firstFaulty = len(run.batches)
	workers := cmp.Or(job.Workers, runtime.GOMAXPROCS(0))
	err := parallel.For(ctx, workers, len(run.batches), run.playBatch)
	if err != nil && ctx.Err() == nil {
		return nil, err
	}

	result := run.tally()
	if run.firstFaulty < len(run.batches) {
		result.setFault(job.reduce(ctx, run.batches[run.firstFaulty].fault))
		return result, nil
	}
	if err == nil {
		err = job.testDraws(ctx, result)
	}
	return result, result.conclude(ctx, err)
}

// suiteRun gives each batch a process of its own, and reports the first fault in the order
// of the suite. So the result does not depend on the number of workers.
type suiteRun struct {
	Job
	batches []batchResult

	mu          sync.Mutex
	firstFaulty int // or the number of batches
	done        int
}

// batchResult counts the elections in which the node did as the model does.
type batchResult struct {
	elections, requests int
	met                 map[string]int // by corner
	fault               *fault
}

func (r *suiteRun) isNeeded(batch int) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return batch < r.firstFaulty
}

func (r *suiteRun) playBatch(ctx context.Context, _, index int) error {
	if !r.isNeeded(index) {
		return nil
	}
	records, err := r.Batch(ctx, index)
	if err != nil {
		return err
	}
	batch := &r.batches[index]
	batch.met = map[string]int{}
	batch.fault, err = r.play(ctx, records, func(record *election.Record) bool {
		batch.elections++
		batch.requests += len(record.Steps)
		for _, corner := range suite.Met(record) {
			batch.met[corner]++
		}
		return r.isNeeded(index)
	})

	r.mu.Lock()
	defer r.mu.Unlock()
	if batch.fault != nil {
		r.firstFaulty = min(r.firstFaulty, index)
	}
	r.done++
	if r.Progress != nil {
		r.Progress(float64(r.done) / float64(len(r.batches)))
	}
	return err
}

func (r *suiteRun) tally() *Result {
	result := newResult(r.Command, r.Protocol)
	result.Seed = &r.Seed
	counted := r.batches[:min(r.firstFaulty+1, len(r.batches))]
	for _, batch := range counted {
		result.Elections += batch.elections
		result.Requests += batch.requests
	}
	for _, corner := range suite.Corners(r.Protocol) {
		count := Corner{Name: corner.Name}
		for _, batch := range counted {
			count.Elections += batch.met[corner.Name]
		}
		result.Corners = append(result.Corners, count)
	}
	return result
}
