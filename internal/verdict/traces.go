package verdict

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/witness"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// grace is how long an interrupted check may go on shrinking a violation that it has found.
const grace = 500 * time.Millisecond

// Case returns an execution of the job.
func (r *Report) Case(s model.Strategy, choices model.Choices) counterexamples.Case {
	return counterexamples.Case{Config: r.Job.Config, Rules: r.Job.Rules, Strategy: s, Choices: choices}
}

// Violate records that c violates a property, and saves it shrunk. The first violation stands.
func (r *Report) Violate(ctx context.Context, name properties.Name, c counterexamples.Case, detail string) error {
	p := r.Property(name)
	if p == nil || p.Verdict == properties.Violated {
		return nil
	}
	p.Verdict, p.Detail = properties.Violated, detail
	var err error
	if p.Trace, err = r.save(ctx, name, "", c); p.Trace == "" && ctx.Err() != nil {
		overtime, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
		p.Trace, err = r.save(overtime, name, "", c)
	}
	if p.Trace == "" && r.Job.Out != "" {
		p.Detail += "; no trace could be saved"
	}
	return err
}

// Witness saves a shrunk trace of a risk. If c has no choices, one is hunted for.
func (r *Report) Witness(ctx context.Context, name properties.Name, c counterexamples.Case) error {
	w := properties.Witness{Risk: name}
	if c.Strategy != nil {
		w.Strategy = c.Strategy.Name()
	}
	var err error
	if w.Trace, err = r.save(ctx, name, w.Strategy, c); w.Trace != "" {
		r.Result.Witnesses = append(r.Result.Witnesses, w)
	}
	return err
}

// Risks returns those of a run.
func Risks(s model.Strategy) []properties.Name {
	if s == nil {
		return []properties.Name{properties.Failure, properties.Split}
	}
	return []properties.Name{properties.ForgeryAccepted}
}

// Under says which run something happened in.
func Under(s model.Strategy) string {
	if s == nil {
		return "with no coalition"
	}
	return "under " + s.Name()
}

// Steal saves a trace in which a strategy steals the election, and returns its path, if any.
// Where it steals none, the trace is of one that it wins and that would have failed.
func (r *Report) Steal(ctx context.Context, s model.Strategy) (string, error) {
	path, err := r.save(ctx, properties.Stolen, s.Name(), r.Case(s, nil))
	if path != "" || err != nil || r.Job.Out == "" {
		return path, err
	}
	// The shrinker hunts on smaller instances, where the strategy may not work.
	choices, shows := witness.Gain(ctx, r.Protocol, s)
	if choices == nil {
		return "", nil
	}
	return r.save(ctx, shows, s.Name(), r.Case(s, choices))
}

// save returns no path, and no error, where the finding stands without a trace.
func (r *Report) save(ctx context.Context, name properties.Name, strategy string, c counterexamples.Case) (string, error) {
	if r.Job.Out == "" {
		return "", nil
	}
	identity := fmt.Sprintf("%q", r.Result.Rules)
	if slices.Contains(properties.Invariants(), name) {
		identity += fmt.Sprintf(" %q", r.Result.Strategies)
	}
	if s := r.Result.Sampling; s != nil {
		identity += fmt.Sprintf(" %d %d %s", s.Seed, s.Trials, s.Shard)
	}
	kind := cmp.Or(strings.TrimPrefix(string(name), "forgery_"), "gain")
	path := filepath.Join(r.Job.Out, witness.FileName(kind, strategy, r.Job.Config, identity))
	if saved, err := witness.Save(ctx, c, name, path); !saved {
		return "", err
	}
	return path, nil
}
