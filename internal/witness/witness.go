// Package witness turns an execution that an engine has found into a saved trace.
//
// Start at [Save], which shrinks the execution and writes it. [FileName] says what
// to call the file. [Gain] finds an execution to save for a cheat that pays.
package witness

import (
	"context"
	"errors"
	"runtime"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/properties"
)

// manyVotes is the n·q above which executions take enough memory to matter.
const manyVotes = 1_000_000

// Save shrinks c, keeping what it shows, and writes it to path. With nothing to
// show, c is saved as it is. If ctx ends, or no trace can be made, Save saves
// nothing and returns no error: the finding stands without a trace.
func Save(ctx context.Context, c counterexamples.Case, shows properties.Name, path string) (saved bool, err error) {
	err = save(ctx, c, shows, path)
	if err == nil {
		return true, nil
	}
	interrupted := ctx.Err() != nil // the caller reports that
	noTrace := errors.Is(err, counterexamples.ErrTooLarge) || errors.Is(err, counterexamples.ErrNotShown)
	if interrupted || noTrace {
		return false, nil //nolint:nilerr // the finding stands without a trace
	}
	return false, err
}

func save(ctx context.Context, c counterexamples.Case, shows properties.Name, path string) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if c.Config.N*c.Config.Q > manyVotes {
		runtime.GC() // so that the shrinker reuses the memory of earlier executions, and does not add to it
	}
	trace, err := traceOf(ctx, c, shows)
	if err != nil {
		return err
	}
	if err := files.Trace.MayReplace(path); err != nil {
		return err
	}
	return trace.Save(ctx, path, c.Rules)
}

func traceOf(ctx context.Context, c counterexamples.Case, shows properties.Name) (*counterexamples.Trace, error) {
	if shows == "" {
		return counterexamples.Record(ctx, c)
	}
	trace, err := counterexamples.Shrink(ctx, c, shows)
	if errors.Is(err, counterexamples.ErrNotShown) && c.Choices != nil {
		return unshrunk(ctx, c, shows)
	}
	return trace, err
}

// unshrunk is for what only an edited definition shows, as the shrinker runs the fast path.
func unshrunk(ctx context.Context, c counterexamples.Case, shows properties.Name) (*counterexamples.Trace, error) {
	trace, err := counterexamples.Record(ctx, c)
	if err != nil {
		return nil, err
	}
	facts, err := trace.Replay(ctx, c.Rules)
	if err != nil {
		return nil, err
	}
	if !facts.Shows(shows) {
		return nil, counterexamples.ErrNotShown
	}
	trace.Shows = shows
	return trace, nil
}
