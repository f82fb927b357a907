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
	name: "replay", operands: "FILE",
	summary: "tell the story of a trace, which is one saved election",
	details: "FILE is a trace that a check saved, or the name of one that is built in: " + strings.Join(counterexamples.KnownNames(), ", ") +
		". The exit code is 1 if the election violates a property, 3 if it needs changed rules that only Go code can supply, and otherwise 0.",
	examples: []string{
		"check replay drop-all # a trace that is built in; yours are in counterexamples/found",
		"check replay -verify strict drop-all # see the fix at work",
		"check replay -html spoil.html spoil # step through it in a browser",
	},
	define: func(f *flagSet) action {
		var verify *model.Checks
		var asJSON bool
		var html htmlFile
		f.verifyFlag(&verify, "those of the trace")
		f.jsonFlag(&asJSON)
		html.define(f)
		return func(ctx context.Context, c console, operands []string) (int, error) {
			fits := func(cfg model.Config) error {
				if html == "" {
					return nil
				}
				return cmp.Or(page.Fits(cfg), html.probe(operands[0]))
			}
			s, err := replay(ctx, operands[0], verify, fits)
			if err != nil {
				return 0, err
			}
			code := exitCode(s.Verdict())
			err = html.write(c, true, func() ([]byte, error) { return page.Replay(s, operands[0]) })
			if asJSON {
				return code, cmp.Or(printJSON(c, s.Summary()), err)
			}
			return code, cmp.Or(c.print(s.Text(c.style.Heading)), err)
		}
	},
}

// replay runs the trace in a file, with other checks if verify is not nil,
// unless fits refuses its instance.
func replay(ctx context.Context, path string, verify *model.Checks, fits func(model.Config) error) (*story.Story, error) {
	t, err := openTrace(path)
	if err != nil {
		return nil, err
	}
	if err := fits(t.Config); err != nil {
		return nil, err
	}
	if verify != nil {
		t.Config.Verify = *verify
	}
	s, err := story.Replay(ctx, t)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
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
	if name = parse.Spell(name, known); slices.Contains(known, name) {
		return counterexamples.Known(name)
	}
	_, err := counterexamples.Load(path)
	return nil, fmt.Errorf("%w, or name a built-in trace: %s", err, strings.Join(known, ", "))
}
