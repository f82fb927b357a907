package search

import (
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/search/internal/program"
)

// Options say how to search.
type Options struct {
	// Seed and Budget settle the result, whatever the number of workers.
	Seed uint64
	// Budget is the most executions to run. 0 means a default that is set by the instance alone.
	Budget int64

	// Progress, if set, is told how the search stands, by one goroutine at a time.
	Progress func(Status)
}

// Status is how a search stands.
type Status struct {
	Executions, Budget int64

	Best model.Strategy
	// Wins is how often a member's colour won under Best. It was picked for that, so the figure is too high.
	Wins float64
}

const (
	minBudget = 100
	maxBudget = 100_000_000
)

// The default budget takes at most about a minute on two cores, up to a few thousand agents.
const (
	defaultWork      = 4_000_000_000 // in the units of trials.Work
	minDefaultBudget = 5_000         // which gives each plain step a few trials
	maxDefaultBudget = 150_000

	// What a program adds to the model's work.
	workPerVote       = 8
	workPerMemberVote = 40
)

func defaultBudget(cfg model.Config) int64 {
	workPerRound := int64(workPerVote*cfg.N + workPerMemberVote*cfg.Coalition)
	workPerTrial := trials.Work(cfg) + int64(cfg.Q)*workPerRound
	budget := min(max(defaultWork/workPerTrial, minDefaultBudget), maxDefaultBudget)
	return budget - budget%1000
}

// Best returns the strategy that it finds to win most for the coalition, with
// every part removed that is not needed. With job.Chi above 0 it maximises the
// wins less χ times the failures. If nothing beats following the protocol, the
// strategy does just that. If ctx ends, it is the best so far, and the error is nil.
//
// Of the job it uses Config, Rules, Chi, Workers and Progress. The strategy is
// also a [fmt.Stringer], which tells it in plain sentences, and an
// [encoding.TextMarshaler], which gives the file that [Parse] reads.
func Best(ctx context.Context, job properties.Job, o Options) (model.Strategy, error) {
	if err := job.Validate(); err != nil {
		return nil, err
	}
	if o.Budget == 0 {
		o.Budget = defaultBudget(job.Config)
	}
	switch {
	case job.Config.Coalition == 0:
		return nil, errors.New("there is nobody to cheat: use a coalition of at least 1")
	case o.Budget < minBudget || o.Budget > maxBudget:
		return nil, fmt.Errorf("a budget of %d executions is out of range: use %d to %d",
			o.Budget, minBudget, maxBudget)
	}
	s, err := newSearcher(job, o)
	if err != nil {
		return nil, err
	}
	err = s.explore(ctx)
	if err == nil {
		err = s.simplify(ctx)
	}
	// An interruption is no error: the best so far stands.
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	s.report()
	return s.best.program, nil
}

// Parse reads a strategy file, as `check search -save` writes it. The strategy
// runs on any instance with a coalition. Its name carries a digest of its steps.
func Parse(data []byte) (model.Strategy, error) {
	text, err := files.Text(data)
	if err != nil {
		return nil, err
	}
	p, err := program.Parse(string(text))
	if err != nil {
		return nil, err
	}
	return p, nil
}
