package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/telling/page"
	"github.com/fairgossip/fairgossip/internal/telling/story"
	"github.com/fairgossip/fairgossip/model"
)

var replayCommand = command{
	name: "replay", operands: "FILE",
	summary: "run a trace, which is one saved election, again and tell its story",
	examples: []string{
		"check replay counterexamples/known/drop-all.json",
		"check replay -verify strict counterexamples/known/drop-all.json   # see the fix at work",
		"check replay -html drop-all.html counterexamples/known/drop-all.json   # step through it in a browser",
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
			code := exitOK
			if len(s.Facts.Violated()) > 0 {
				code = exitViolated
			}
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
	t, err := counterexamples.Load(path)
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
