// Package story replays a trace and keeps all that happened, to be told as text or drawn.
package story

import (
	"context"
	"fmt"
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
	Rounds  []Round // all 4q
	// Strict is the same execution with all four checks on.
	Strict *model.Execution
	// Made is the certificates that the coalition made, each once, in order of appearance.
	Made []model.Certificate

	choices model.Choices
	// How the same choices end with no coalition, with no loss, and under the
	// standard rules. Each is nil where it would change nothing.
	honestly, lossless, standard *properties.Outcome
	fatal                        *model.Message // the lost message that kept the agents from consensus
}

// Round is one round of a phase.
type Round struct {
	Phase    model.Phase
	Number   model.Round
	Messages []model.Message
	Actions  []model.Action
	// These are by label, as the round ends. Held is nil until Voting has ended.
	Held    []model.Certificate
	Clashed []bool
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
	s.Facts, s.Strict = new(properties.Judge).Facts(s.End), s.End
	for _, a := range t.Actions {
		if HasCertificate(a) && s.Name(a.Certificate) == "" {
			s.Made = append(s.Made, a.Certificate)
		}
	}
	if strict := c; c.Config.Verify != model.Strict {
		strict.Config.Verify = model.Strict
		var err error
		if s.Strict, err = run(ctx, strict); err != nil {
			return nil, err
		}
	}
	if c.Strategy != nil {
		s.honestly = whatIf(ctx, c, func(c *counterexamples.Case) { c.Strategy = nil })
	}
	if len(s.Changed) > 0 {
		s.standard = whatIf(ctx, c, func(c *counterexamples.Case) { c.Rules = model.Rules{} })
	}
	if len(s.Lost()) > 0 {
		s.lossless = whatIf(ctx, c, func(c *counterexamples.Case) { c.Config.Loss = 0 })
		s.fatal = s.fatalLoss(ctx, c)
	}
	return s, ctx.Err()
}

func (s *Story) watch(ctx context.Context, c counterexamples.Case) error {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return err
	}
	var now Round
	s.End = model.NewDefinition(p)
	s.End.Observer = model.Observer{
		Message: func(m model.Message) { now.Messages = append(now.Messages, m) },
		Action:  func(a model.Action) { now.Actions = append(now.Actions, a) },
		Round: func(phase model.Phase, number model.Round) {
			now.Phase, now.Number = phase, number
			s.snapshot(&now)
			s.Rounds, now = append(s.Rounds, now), Round{}
		},
	}
	return s.End.Run(ctx, c.Strategy, c.Choices)
}

func run(ctx context.Context, c counterexamples.Case) (*model.Execution, error) {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return nil, err
	}
	x := model.NewDefinition(p)
	return x, x.Run(ctx, c.Strategy, c.Choices)
}

// whatIf returns how a changed case ends, or nil if it cannot be run.
func whatIf(ctx context.Context, c counterexamples.Case, change func(*counterexamples.Case)) *properties.Outcome {
	change(&c)
	x, err := run(ctx, c)
	if err != nil {
		return nil
	}
	return new(properties.OutcomeOf(x, x.Honest()))
}

// Verdict is Violated if a property is, and otherwise Unknown if the trace's changed rules were not run.
func (s *Story) Verdict() properties.Verdict {
	switch {
	case len(s.Facts.Violated()) > 0:
		return properties.Violated
	case len(s.Lacking()) > 0:
		return properties.Unknown
	}
	return properties.Passed
}

// Lacking names the rules that were changed when the trace was made, and are standard in this story.
func (s *Story) Lacking() []string {
	return slices.DeleteFunc(slices.Clone(s.Trace.ChangedRules), func(name string) bool { return s.changes(name) })
}

// changes reports whether any of some rules is not standard. A sentence that explains one must ask.
func (s *Story) changes(rules ...string) bool {
	return slices.ContainsFunc(rules, func(name string) bool { return slices.Contains(s.Changed, name) })
}

func (s *Story) changesChecks() bool { return s.changes("Inspect", "Recognize", "Audit") }

// Owed returns the k that the votes declared for a label give.
func (s *Story) Owed(label model.Agent) model.Residue {
	return s.tally(model.Certificate{Owner: label}.WithVotes(s.End.Declared(label)))
}

func (s *Story) tally(c model.Certificate) model.Residue {
	m := s.End.Config().M
	if s.End.Color(c.Owner) == 0 && !s.End.IsFaulty(c.Owner) {
		return c.Sum(m) // a rule is never asked about a label that does not exist
	}
	return s.End.Rules().Tally(c.Owner, c.Sum(m), m)
}

func (s *Story) snapshot(r *Round) {
	x, cfg := s.End, s.End.Config()
	r.Clashed = make([]bool, cfg.N+1)
	for _, u := range x.Honest() {
		r.Clashed[u] = x.Decision(u).Clashed
	}
	if r.Phase > model.Voting || r.Phase == model.Voting && int(r.Number) == cfg.Q {
		r.Held = make([]model.Certificate, cfg.N+1)
		for _, u := range x.Active() {
			r.Held[u] = x.Held(u)
		}
	}
}

// HasCertificate reports whether an action involves one.
func HasCertificate(a model.Action) bool {
	return slices.Contains([]model.ActionKind{model.DoHold, model.DoInsist, model.DoOffer, model.DoPush}, a.Kind)
}

// Name is "C2" for the certificate of agent 2, and "X1" for the first that the coalition made.
func (s *Story) Name(c model.Certificate) string {
	if s.End.Color(c.Owner) != 0 && c.Equal(s.End.Own(c.Owner)) {
		return fmt.Sprint("C", c.Owner)
	}
	if i := slices.IndexFunc(s.Made, c.Equal); i >= 0 {
		return fmt.Sprint("X", i+1)
	}
	return ""
}

// Missing returns the checks that are off, and would have made honest agent u fail.
func (s *Story) Missing(u model.Agent) model.Checks {
	return s.Strict.Decision(u).Caught &^ s.End.Config().Verify
}

// Diff returns the votes of c that were not declared for its label, and those declared that it lacks.
func (s *Story) Diff(c model.Certificate) (undeclared, omitted []model.Vote) {
	without := func(votes, others []model.Vote) []model.Vote {
		return slices.DeleteFunc(votes, func(v model.Vote) bool { return slices.Contains(others, v) })
	}
	return without(c.Votes(), s.End.Declared(c.Owner)), without(s.End.Declared(c.Owner), c.Votes())
}

// Planned returns a ballot of the list that an agent held when Commitment ended.
func (s *Story) Planned(u model.Agent, round model.Round) model.Ballot {
	for _, r := range slices.Backward(s.Rounds) {
		for _, a := range slices.Backward(r.Actions) {
			if a.Kind == model.DoIntend && a.Member == u {
				return a.Intention.At(round)
			}
		}
	}
	at := model.Address{Phase: model.Voting, Round: round, Agent: u, Slot: model.ValueSlot}
	return model.Ballot{To: s.End.Peer(model.Voting, round, u), Value: model.Residue(s.choices.Choose(at, uint64(s.End.Config().M)))}
}
