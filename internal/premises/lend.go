package premises

import (
	"context"
	"math/rand/v2"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
)

// These lend the examination's executions to package conform, which puts them to someone else's agent.

// StagedExecutions returns the test cases of a quick examination of a small instance.
func StagedExecutions(cfg model.Config) ([]counterexamples.Case, error) {
	e, err := newExaminer(cfg, model.Rules{}, quick, 1)
	if err != nil {
		return nil, err
	}
	r := runner{examiner: e}
	var cases []counterexamples.Case
	for t := range casesOf(e.families()...) {
		want := e.predictVoting(t)
		if t.forge != nil {
			want.forgery = t.forge(want.own)
		}
		cases = append(cases, r.replayable(want))
	}
	return cases, nil
}

// SurveyedForgeries picks some of the forgeries of a [Survey] from each genuine certificate,
// and returns executions in which the honest agents are offered them. They pull all labels in turn.
func SurveyedForgeries(
	ctx context.Context, cfg model.Config, each int, rng *rand.Rand,
) ([]counterexamples.Case, error) {
	p, err := model.New(cfg, model.Rules{})
	if err != nil {
		return nil, err
	}
	x := model.NewDefinition(p)
	var cases []counterexamples.Case
	for _, o := range originsIn(p) {
		t := o.testCase(p)
		for round := 1; round <= cfg.Q; round++ {
			t.setRound(model.Commitment, model.Round(round), t.shiftedBy(round))
		}
		choices := uncheckedChoices{t, p}
		if err := x.Run(ctx, o.strategy(nil), choices); err != nil {
			return nil, err
		}
		forgeries := newEditor(p).withinTwoEdits(x.Own(o.owner))
		for range each {
			// The least edited come first. They are favoured, as a second flaw can hide the first.
			reach := max(1, len(forgeries)>>rng.IntN(8))
			forgery := forgeries[rng.IntN(reach)]
			cases = append(cases, counterexamples.Case{Config: cfg, Strategy: o.strategy(&forgery), Choices: choices})
		}
	}
	return cases, nil
}
