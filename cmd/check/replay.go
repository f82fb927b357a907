package main

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
)

var replayCommand = command{
	name: "replay", operands: "FILE",
	summary: "run a saved trace again and tell its story",
	examples: []string{
		"check replay counterexamples/known/drop-all.json",
		"check replay -verify strict counterexamples/known/drop-all.json   # see the fix at work",
	},
	define: func(f *flagSet) action {
		var verify *model.Checks
		var asJSON bool
		f.verifyFlag(&verify, "those of the trace")
		f.jsonFlag(&asJSON)
		return func(ctx context.Context, c console, operands []string) (int, error) {
			s, err := replay(ctx, operands[0], verify)
			if err != nil {
				return 0, err
			}
			code := exitOK
			if len(s.Facts.Violated()) > 0 {
				code = exitViolated
			}
			if asJSON {
				return code, printJSON(c, s.Summary())
			}
			return code, c.print(s.Text(c.style.Heading))
		}
	},
}

// replay runs the trace in a file, with other checks if verify is not nil.
func replay(ctx context.Context, path string, verify *model.Checks) (*story.Story, error) {
	t, err := counterexamples.Load(path)
	if err != nil {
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
