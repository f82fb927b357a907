package story

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Story is a replayed trace.
type Story struct {
	Trace   *counterexamples.Trace
	Changed []string // the rules that are not standard here
	End     *model.Execution
	Facts   properties.Facts
	Rounds  []Round
	// Strict is the same execution with all four checks on.
	Strict *model.Execution
	// Made is the certificates that the coalition made, each once, in order of appearance.
	Made []model.Certificate
	// Untellable says why the rounds cannot be told, or is nil if they can. If it is set the
	// story has no steps and no moments, but its verdict, summary and conclusion still hold.
	Untellable error

	choices model.Choices
	// These are how the same choices end with one thing changed. Each is nil where it would change nothing.
	withoutCoalition   *properties.Outcome
	withoutLoss        *properties.Outcome
	underStandardRules *properties.Outcome

	fatalLoss *model.Message // the lost message that kept the agents from consensus
	fatalStop *stop          // likewise, the crash

	stops  []*stop              // the crashes, in order
	warned map[model.Agent]bool // the agents that fail on an alarm
}

// Replay runs a trace under the standard rules.
func Replay(ctx context.Context, t *counterexamples.Trace) (*Story, error) {
	return Under(ctx, t, model.Rules{})
}

// Under runs a trace on the definition of the protocol, under the given rules.
func Under(ctx context.Context, t *counterexamples.Trace, rules model.Rules) (*Story, error) {
	c := t.Case(rules)
	s := &Story{Trace: t, Changed: rules.Changed(), choices: c.Choices}
	if err := s.watch(ctx, c); err != nil {
		return nil, err
	}
	s.Facts = new(properties.Judge).Facts(s.End)
	s.stops = s.findStops()
	s.Untellable = s.checkShape()
	if s.Untellable == nil {
		s.warned = s.findWarned()
	}
	for _, a := range t.Actions {
		if hasCertificate(a) && s.Name(a.Certificate) == "" {
			s.Made = append(s.Made, a.Certificate)
		}
	}
	if err := s.runStrictly(ctx, c); err != nil {
		return nil, err
	}
	s.runAlternatives(ctx, c)
	return s, ctx.Err()
}

// watch runs c, and keeps its rounds and how it ends.
func (s *Story) watch(ctx context.Context, c counterexamples.Case) error {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return err
	}
	var current Round
	s.End = model.NewDefinition(p)
	s.End.Observer = model.Observer{
		Message: func(m model.Message) { current.Messages = append(current.Messages, m) },
		Action:  func(a model.Action) { current.Actions = append(current.Actions, a) },
		Round: func(phase model.Phase, number model.Round) {
			current.Phase = phase
			current.Number = number
			current.snapshot(s.End)
			s.Rounds = append(s.Rounds, current)
			current = Round{}
		},
	}
	return s.End.Run(ctx, c.Strategy, c.Choices)
}

func (s *Story) runStrictly(ctx context.Context, c counterexamples.Case) error {
	if c.Config.Verify == model.Strict {
		s.Strict = s.End
		return nil
	}
	c.Config.Verify = model.Strict
	strict, err := run(ctx, c)
	s.Strict = strict
	return err
}

// runAlternatives finds out what the coalition, the changed rules, the losses and the crashes did to the outcome.
func (s *Story) runAlternatives(ctx context.Context, c counterexamples.Case) {
	if c.Strategy != nil {
		cooperative := c
		cooperative.Strategy = nil
		s.withoutCoalition = outcomeOf(ctx, cooperative)
	}
	if len(s.Changed) > 0 {
		standard := c
		standard.Rules = model.Rules{}
		s.underStandardRules = outcomeOf(ctx, standard)
	}
	if s.Untellable != nil {
		return
	}
	s.weighStops(ctx, c)
	s.fatalStop = s.findFatalStop()
	if len(s.Lost()) > 0 {
		s.withoutLoss = outcomeOf(ctx, lossless(c))
		s.fatalLoss = s.findFatalLoss(ctx, c)
	}
}

// alternativesToTry is how many runs may be spent on finding the event that mattered.
func (s *Story) alternativesToTry() int {
	const budget = 1_000_000 // votes, over all of them
	cfg := s.End.Config()
	return 1 + budget/(cfg.N*cfg.Q)
}

// averting is some choices, except that one loss or crash does not happen.
type averting struct {
	model.Choices
	event model.Address
}

func (a averting) Choose(at model.Address, bound uint64) uint64 {
	if at == a.event {
		return 0
	}
	return a.Choices.Choose(at, bound)
}

func run(ctx context.Context, c counterexamples.Case) (*model.Execution, error) {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return nil, err
	}
	x := model.NewDefinition(p)
	return x, x.Run(ctx, c.Strategy, c.Choices)
}

// outcomeOf returns how a case ends, or nil if it cannot be run.
func outcomeOf(ctx context.Context, c counterexamples.Case) *properties.Outcome {
	x, err := run(ctx, c)
	if err != nil {
		return nil
	}
	return new(properties.OutcomeOf(x, x.Honest()))
}

func isConsensus(o *properties.Outcome) bool { return o != nil && o.Consensus() }

// Verdict is Violated if a property is, and otherwise Unknown if the trace's changed rules were not run.
func (s *Story) Verdict() properties.Verdict {
	switch {
	case len(s.Facts.Violated()) > 0:
		return properties.Violated
	case len(s.rulesNotRun()) > 0:
		return properties.Unknown
	}
	return properties.Passed
}

// Violated names the properties that the execution violates.
func (s *Story) Violated() []string {
	var names []string
	for _, name := range s.Facts.Violated() {
		names = append(names, string(name))
	}
	return names
}

// rulesNotRun names the rules that were changed when the trace was made, and are standard in this story.
func (s *Story) rulesNotRun() []string {
	return slices.DeleteFunc(slices.Clone(s.Trace.ChangedRules), s.Changes)
}

// Changes reports whether a rule is not standard. A sentence that explains a rule must ask.
func (s *Story) Changes(rule string) bool { return slices.Contains(s.Changed, rule) }

func (s *Story) changesChecks() bool {
	return s.Changes("Inspect") || s.Changes("Recognize") || s.Changes("Audit")
}
