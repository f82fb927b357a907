package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/options"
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
		"check plan -n 25 -loss 0.5% -coalition 3 -risk 1e-6 -sealed -tie-break -alarm # on a real network",
	},
	define: func(f *flagSet) action { return newPlanner(f).run },
}

type planner struct {
	request.Request
	printer
	risk *float64
}

func newPlanner(f *flagSet) *planner {
	p := new(planner)
	f.heading("The question")
	optional(f, &p.risk, "risk", parse.Share,
		"find the fewest rounds, and under loss the least resending, "+
			"with which honest agents fail to agree with probability at most `P`")
	f.timeoutFlag()
	f.sizeFlags(&p.Request)
	f.optionFlags(&p.Request)
	f.coalitionFlag(&p.Request)
	f.epsilonFlag(&p.Request)
	f.toggle(&p.RequireSafe, "require-safe", "exit 3 unless no cheat of the coalition can win more than its share")
	p.formFlags(f)
	f.verboseFlag()
	return p
}

func (p *planner) run(ctx context.Context, c console, _ []string) (int, error) {
	if err := p.html.probe(); err != nil {
		return 0, err
	}
	note, err := loadGraph(&p.Request)
	if err != nil {
		return 0, err
	}
	question, err := p.question()
	if err != nil {
		return 0, err
	}
	answer, err := plan.Solve(ctx, question)
	if err != nil {
		return 0, err
	}
	if note != "" {
		c.note(note)
	}
	return p.exitCode(answer), show(c, p.printer, answer, true, render.Plan(answer))
}

func (p *planner) question() (plan.Request, error) {
	cfg, err := p.Config()
	if err != nil {
		return plan.Request{}, err
	}
	_, triesGiven := p.Options[options.Resend]
	question := plan.Request{Config: cfg, KeepTries: triesGiven, Epsilon: p.Epsilon}
	switch {
	case p.risk == nil:
		return question, nil
	case p.Q != nil || p.Gamma != nil:
		return question, errors.New("-risk finds the rounds, and -q or -gamma sets them: give one or the other")
	case *p.risk <= 0:
		return question, fmt.Errorf("a risk of %v cannot be met: use a probability above 0, such as 1e-6", *p.risk)
	}
	question.Risk = *p.risk
	return question, nil
}

func (p *planner) exitCode(answer *plan.Answer) int {
	notShownSafe := answer.Unsafe() || answer.NoCeiling != ""
	switch {
	case answer.Unmet():
		return exitViolated
	case p.RequireSafe && notShownSafe:
		return exitUnknown // a plan runs no cheat, so it exposes none
	}
	return exitOK
}
