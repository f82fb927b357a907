package verdict

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Invariants are the properties that one execution can violate.
var Invariants = [...]properties.Name{properties.Termination, properties.Agreement, properties.Validity, properties.Forgery}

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
		p.Detail += "; it could not be shrunk to a trace"
	}
	return err
}

// Witness saves a minimal trace of a risk. If c has no choices, one is hunted for.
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

// save returns no path, and no error, where the finding stands without a trace.
func (r *Report) save(ctx context.Context, name properties.Name, strategy string, c counterexamples.Case) (string, error) {
	if r.Job.Out == "" || ctx.Err() != nil {
		return "", nil //nolint:nilerr // the caller reports an interruption
	}
	if c.Config.N*c.Config.Q > 10_000_000 {
		runtime.GC() // so that the shrinker reuses the memory of earlier executions, and does not add to it
	}
	path := r.path(name, strategy)
	t, err := counterexamples.Shrink(ctx, c, name)
	if err == nil {
		err = t.Save(ctx, path, r.Job.Rules)
	}
	switch {
	case err == nil:
		return path, nil
	case ctx.Err() != nil, errors.Is(err, counterexamples.ErrTooLarge), errors.Is(err, counterexamples.ErrNotShown):
		return "", nil //nolint:nilerr // likewise
	}
	return "", err
}

func (r *Report) path(name properties.Name, strategy string) string {
	identity := fmt.Sprintf("%q", r.Result.Rules)
	if slices.Contains(Invariants[:], name) {
		identity += fmt.Sprintf(" %q", r.Result.Strategies)
	}
	if s := r.Result.Sampling; s != nil {
		identity += fmt.Sprintf(" %d %d %s", s.Seed, s.Trials, s.Shard)
	}
	kind := strings.TrimPrefix(string(name), "forgery_")
	return filepath.Join(r.Job.Out, FileName(kind, strategy, r.Job.Config, identity))
}

// FileName names a trace after all that it depends on, so that a rerun
// overwrites its own files and no others.
func FileName(kind, strategy string, cfg model.Config, identity string) string {
	config, _ := json.Marshal(cfg) // numbers and strings cannot fail
	digest := sha256.Sum256(fmt.Appendf(config, "%q %s", strategy, identity))
	if strategy != "" {
		kind += "-" + fileSafe(strategy)
	}
	return fmt.Sprintf("%s-%x.json", kind, digest[:4])
}

func fileSafe(name string) string {
	safe := strings.Map(func(c rune) rune {
		if 'a' <= c && c <= 'z' || '0' <= c && c <= '9' {
			return c
		}
		return '-'
	}, strings.ToLower(name))
	return safe[:min(len(safe), 40)]
}
