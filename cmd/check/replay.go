package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render/page"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
)

var replayCommand = command{
	name:     "replay",
	operands: "FILE",
	summary:  "tell the story of a trace, which is one saved election",
	details: "FILE is a trace that a check saved, or the name of one that is built in: " +
		strings.Join(counterexamples.KnownNames(), ", ") + ". The exit code is 1 if the election violates a " +
		"property, 3 if it needs changed rules that only Go code can supply, and otherwise 0.",
	examples: []string{
		"check replay drop-all # a trace that is built in; yours are in counterexamples/found",
		"check replay -verify strict drop-all # see the fix at work",
		"check replay -html spoil.html spoil # step through it in a browser",
	},
	define: func(f *flagSet) action {
		r := new(replayer)
		f.verifyFlag(&r.verify, "those of the trace")
		r.formFlags(f)
		return r.run
	},
}

type replayer struct {
	printer
	verify *model.Checks
}

func (r *replayer) run(ctx context.Context, c console, operands []string) (int, error) {
	path := operands[0]
	trace, err := openTrace(path)
	if err != nil {
		return 0, err
	}
	if r.html != "" {
		if err := page.Fits(trace.Config); err != nil {
			return 0, err
		}
	}
	if err := r.html.probe(path); err != nil {
		return 0, err
	}
	if r.verify != nil {
		trace.Config.Verify = *r.verify
	}
	s, err := story.Replay(ctx, trace)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", path, err)
	}
	pageErr := r.html.replay(s, path)
	printErr := r.print(c, s)
	return exitCode(s.Verdict()), cmp.Or(printErr, pageErr)
}

func (r *replayer) print(c console, s *story.Story) error {
	if r.json {
		return printJSON(c, s.Summary())
	}
	return c.print(s.Text(c.style.Heading))
}

// openTrace reads a file or, if there is none, the built-in trace of that name or of that path in a clone.
func openTrace(path string) (*counterexamples.Trace, error) {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return counterexamples.Load(path)
	}
	known := counterexamples.KnownNames()
	name := path
	// A bare tie.json may be the user's own file, in another folder, so it is not looked up.
	if file, ok := strings.CutPrefix(filepath.ToSlash(filepath.Clean(path)), "counterexamples/known/"); ok {
		name = strings.TrimSuffix(file, ".json")
	}
	name = parse.Spell(name, known)
	if slices.Contains(known, name) {
		return counterexamples.Known(name)
	}
	_, err := counterexamples.Load(path)
	return nil, fmt.Errorf("%w, or name a built-in trace: %s", err, strings.Join(known, ", "))
}
