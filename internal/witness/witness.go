// Package witness shrinks what an engine has found to a trace, and saves it.
package witness

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/trials"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Save shrinks c, keeping what it shows, and writes it to path. If ctx ends, or
// no trace can be made, it saves nothing and returns no error: the finding stands without one.
// With nothing to show, c is saved as it is.
func Save(ctx context.Context, c counterexamples.Case, shows properties.Name, path string) (saved bool, _ error) {
	if ctx.Err() != nil {
		return false, nil //nolint:nilerr // the caller reports an interruption
	}
	if c.Config.N*c.Config.Q > 1_000_000 {
		runtime.GC() // so that the shrinker reuses the memory of earlier executions, and does not add to it
	}
	var t *counterexamples.Trace
	var err error
	if shows == "" {
		t, err = counterexamples.Record(ctx, c)
	} else if t, err = counterexamples.Shrink(ctx, c, shows); errors.Is(err, counterexamples.ErrNotShown) && c.Choices != nil {
		t, err = unshrunk(ctx, c, shows)
	}
	if err == nil {
		err = files.Trace.MayReplace(path)
	}
	if err == nil {
		err = t.Save(ctx, path, c.Rules)
	}
	if err != nil && (ctx.Err() != nil || files.Excused(ctx, err) || errors.Is(err, counterexamples.ErrTooLarge) || errors.Is(err, counterexamples.ErrNotShown)) {
		return false, nil //nolint:nilerr // likewise
	}
	return err == nil, err
}

// unshrunk is for what only an edited definition shows, as the shrinker runs the fast path.
func unshrunk(ctx context.Context, c counterexamples.Case, shows properties.Name) (*counterexamples.Trace, error) {
	t, err := counterexamples.Record(ctx, c)
	if err != nil {
		return nil, err
	}
	if facts, err := t.Replay(ctx, c.Rules); err != nil || !facts.Shows(shows) {
		return nil, cmp.Or(err, counterexamples.ErrNotShown)
	}
	t.Shows = shows
	return t, nil
}

// Gain looks among random executions for one that a member's colour wins by s, and
// not by following the protocol. It prefers one that is stolen from a rival to one
// that would have failed, and returns no choices if it finds neither.
func Gain(ctx context.Context, p *model.Protocol, s model.Strategy) (found model.Choices, shows properties.Name) {
	tries := min(100_000_000/trials.Work(p.Config()), 20_000)
	if tries < 10 {
		return nil, "" // too large for a trace
	}
	x, last := model.NewExecution(p), measure.MemberColors(p)
	winner := func(s model.Strategy, choices model.Choices) model.Color {
		if x.Run(ctx, s, choices) != nil {
			return 0
		}
		return properties.OutcomeOf(x, x.Honest()).Winner
	}
	for try := int64(0); try < tries && ctx.Err() == nil; try++ {
		choices := trials.Choices(0, s, try)
		if won := winner(s, choices); won < 1 || won > last {
			continue
		}
		switch fair := winner(nil, choices); {
		case fair > last:
			return choices, properties.Stolen
		case fair == 0 && found == nil:
			found = choices
		}
	}
	return found, ""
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
