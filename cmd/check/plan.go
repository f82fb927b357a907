package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render"
	"github.com/fairgossip/fairgossip/internal/request"
)

var planCommand = command{
	name:    "plan",
	summary: "compute how many rounds an election needs, and how many cheaters it bears",
	examples: []string{
		"check plan -n 10000 -alpha 0.2 -risk 1e-6 # how many rounds for one failure in a million?",
		"check plan -n 1000 -q 20 -coalition 100 # what are the risks with 20 rounds a phase?",
	},
	define: func(f *flagSet) action {
		var r request.Request
		var risk *float64
		var asJSON bool
		var html htmlFile
		f.heading("The question")
		optional(f, &risk, "risk", "find the fewest rounds with which honest agents fail to agree with probability at most `P`", parse.Share)
		f.timeoutFlag()
		f.sizeFlags(&r)
		f.optionFlags(&r)
		f.coalitionFlag(&r)
		f.epsilonFlag(&r)
		f.toggle(&r.RequireSafe, "require-safe", "exit 3 unless no cheat of the coalition can win more than its share")
		f.jsonFlag(&asJSON)
		f.verboseFlag()
		html.define(f)
		return func(ctx context.Context, c console, _ []string) (int, error) {
			if err := html.probe(); err != nil {
				return 0, err
			}
			answer, err := solve(ctx, r, risk)
			if err != nil {
				return 0, err
			}
			code := exitOK
			if answer.Unmet() {
				code = exitViolated
			} else if r.RequireSafe && (answer.Unsafe() || answer.NoCeiling != "") {
				code = exitUnknown // a plan runs no cheat, so it exposes none
			}
			doc := render.Plan(answer)
			err = html.report(c, true, doc)
			return code, cmp.Or(show(c, asJSON, answer, doc), err)
		}
	},
}

func solve(ctx context.Context, r request.Request, risk *float64) (*plan.Answer, error) {
	if _, err := load(&r); err != nil {
		return nil, err
	}
	cfg, err := r.Config()
	switch {
	case err != nil:
		return nil, err
	case risk == nil:
		return plan.Solve(ctx, plan.Request{Config: cfg, Epsilon: r.Epsilon})
	case r.Q != nil || r.Gamma != nil:
		return nil, errors.New("-risk finds the rounds, and -q or -gamma sets them: give one or the other")
	case *risk <= 0:
		return nil, fmt.Errorf("a risk of %v cannot be met: use a probability above 0, such as 1e-6", *risk)
	}
	return plan.Solve(ctx, plan.Request{Config: cfg, Epsilon: r.Epsilon, Risk: *risk})
}
