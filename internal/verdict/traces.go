package verdict

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/witness"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// gracePeriod is how long an interrupted check may go on shrinking a violation that it has found.
const gracePeriod = 500 * time.Millisecond

func (r *Report) wantsTraces() bool { return r.Job.Out != "" }

// ProbeTraceDir fails if the folder for traces cannot be written. Call it once the job is accepted.
func (r *Report) ProbeTraceDir() error {
	if !r.wantsTraces() {
		return nil
	}
	return files.ProbeDir(r.Job.Out)
}

// TraceError returns the first failure to write a trace, or nil. The verdicts are
// worth having without their traces, so such a failure does not stop a check.
// The engine returns this error together with its result.
func (r *Report) TraceError() error { return r.traceErr }

// Case returns an execution of the job.
func (r *Report) Case(s model.Strategy, choices model.Choices) counterexamples.Case {
	return counterexamples.Case{Config: r.Job.Config, Rules: r.Job.Rules, Strategy: s, Choices: choices}
}

// SetViolated records that c violates a property, and saves it shrunk. The first violation stands.
func (r *Report) SetViolated(ctx context.Context, name properties.Name, c counterexamples.Case, detail string) error {
	p := r.Property(name)
	if p == nil || p.Verdict == properties.Violated {
		return nil
	}
	path, err := r.saveTrace(ctx, name, "", c)
	if path == "" && ctx.Err() != nil {
		overtime, cancel := context.WithTimeout(context.WithoutCancel(ctx), gracePeriod)
		defer cancel()
		path, err = r.saveTrace(overtime, name, "", c)
	}
	if path == "" && r.wantsTraces() {
		detail += "; no trace could be saved"
	}
	p.Verdict = properties.Violated
	p.Detail = detail
	p.Trace = path
	return err
}

// SaveWitness saves a shrunk trace of a risk. If c has no choices, the shrinker searches for some.
func (r *Report) SaveWitness(ctx context.Context, risk properties.Name, c counterexamples.Case) error {
	strategy := ""
	if c.Strategy != nil {
		strategy = c.Strategy.Name()
	}
	path, err := r.saveTrace(ctx, risk, strategy, c)
	if path != "" {
		found := properties.Witness{Risk: risk, Strategy: strategy, Trace: path}
		AddWitness(r.Result, found)
	}
	return err
}

// SaveStolenElection saves a trace in which a strategy steals the election, and returns its path, if any.
// Where it steals none, the trace is of one that it wins and that would have failed.
func (r *Report) SaveStolenElection(ctx context.Context, s model.Strategy) (string, error) {
	if !r.wantsTraces() {
		return "", nil
	}
	path, err := r.saveTrace(ctx, properties.Stolen, s.Name(), r.Case(s, nil))
	if path != "" || err != nil {
		return path, err
	}
	// The shrinker searches smaller instances, where the strategy may not work.
	choices, shows := witness.Gain(ctx, r.Protocol, s)
	if choices == nil {
		return "", nil
	}
	return r.saveTrace(ctx, shows, s.Name(), r.Case(s, choices))
}

// SaveWonElection saves a trace in which a member's colour wins under a strategy, and returns its path, if any.
func (r *Report) SaveWonElection(ctx context.Context, s model.Strategy) (string, error) {
	if !r.wantsTraces() {
		return "", nil
	}
	choices := witness.Win(ctx, r.Protocol, s)
	if choices == nil {
		return "", nil
	}
	return r.saveTrace(ctx, "", s.Name(), r.Case(s, choices))
}

// saveTrace returns no path, and no error, where the finding stands without a trace.
func (r *Report) saveTrace(
	ctx context.Context, shows properties.Name, strategy string, c counterexamples.Case,
) (string, error) {
	if !r.wantsTraces() {
		return "", nil
	}
	path := r.tracePath(shows, strategy)
	saved, err := witness.Save(ctx, c, shows, path)
	if files.IsWriteError(err) {
		if r.traceErr == nil {
			r.traceErr = err
		}
		return "", nil
	}
	if !saved {
		return "", err
	}
	return path, nil
}

// tracePath depends on all that the trace does, so that a rerun overwrites its own files and no others.
func (r *Report) tracePath(shows properties.Name, strategy string) string {
	identity := fmt.Sprintf("%q", r.Result.Rules)
	if slices.Contains(properties.Invariants(), shows) {
		identity += fmt.Sprintf(" %q", r.Result.Strategies)
	}
	if s := r.Result.Sampling; s != nil {
		identity += fmt.Sprintf(" %d %d %s", s.Seed, s.Trials, s.Shard)
	}
	kind := strings.TrimPrefix(string(shows), "forgery_")
	if kind == "" {
		kind = "gain"
	}
	return filepath.Join(r.Job.Out, witness.FileName(kind, strategy, r.Job.Config, identity))
}
