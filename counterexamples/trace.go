package counterexamples

import (
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// Case is an execution that can be run: all that it is a function of.
type Case struct {
	Config   model.Config
	Rules    model.Rules
	Strategy model.Strategy // nil for a cooperative execution
	Choices  model.Choices
}

// Trace is an execution as plain data.
type Trace struct {
	Config model.Config // its coalition is 0 if the execution is cooperative
	// Shows is the property that it violates or the risk that it witnesses, if any, or [properties.Stolen].
	Shows properties.Name
	// Strategy names what the actions were recorded from.
	Strategy string
	// ChangedRules names the rules that were not standard. Rules are code, so a
	// trace cannot hold them: pass them to Replay.
	ChangedRules []string
	Actions      []model.Action

	choices *table
}

// maxVotes is the largest n·q of a trace, which keeps its file below maxBytes.
const maxVotes = 500_000

// ErrTooLarge is returned for an execution that is too large to keep as a trace.
var ErrTooLarge = fmt.Errorf("a trace holds at most n·q = %d votes: use a smaller n or q", maxVotes)

// votes is the measure of an instance's size, for limits and budgets.
func votes(cfg model.Config) int { return cfg.N * cfg.Q }

// Record runs c and returns it as it is, with the gravest thing that it shows.
func Record(ctx context.Context, c Case) (*Trace, error) {
	t, x, err := record(ctx, c)
	if err != nil {
		return nil, err
	}
	t.Shows = gravest(new(properties.Judge).Facts(x))
	return t, nil
}

// gravest returns a violated property, or else the worst risk that came about, or else "".
func gravest(facts properties.Facts) properties.Name {
	for _, name := range append(facts.Violated(), properties.ForgeryAccepted, properties.Split, properties.Failure) {
		if facts.Shows(name) {
			return name
		}
	}
	return ""
}

// record runs c on the definition, which makes every choice, and returns its trace and how it ended.
func record(ctx context.Context, c Case) (*Trace, *model.Execution, error) {
	if votes(c.Config) > maxVotes {
		return nil, nil, ErrTooLarge
	}
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return nil, nil, err
	}
	if c.Choices == nil {
		return nil, nil, errors.New("the case has no choices: pass some, such as &model.Random{}")
	}

	t := &Trace{Config: c.Config, ChangedRules: c.Rules.Changed(), choices: newTable(c.Config)}
	if c.Strategy == nil {
		t.Config.Coalition = 0
	} else {
		t.Strategy = c.Strategy.Name()
	}
	x := model.NewDefinition(p)
	x.Observer.Action = t.addAction
	if err := x.Run(ctx, c.Strategy, t.choices.recordFrom(c.Choices, c.Config)); err != nil {
		return nil, nil, err
	}
	return t, x, nil
}

// addAction copies the parts of an action that point into the execution, which the trace outlives.
func (t *Trace) addAction(a model.Action) {
	a.Certificate = a.Certificate.WithVotes(a.Certificate.Votes())
	a.Intention = model.NewIntention(a.Intention.Ballots())
	t.Actions = append(t.Actions, a)
}

// Case returns the execution that t describes under the given rules.
func (t *Trace) Case(rules model.Rules) Case {
	c := Case{Config: t.Config, Rules: rules, Strategy: t.script(t.Actions)}
	if t.choices != nil {
		c.Choices = t.choices
	}
	return c
}

// script returns the strategy that takes some actions, or nil if t is cooperative.
func (t *Trace) script(actions []model.Action) model.Strategy {
	if t.Config.Coalition <= 0 {
		return nil
	}
	return strategy.Script(t.Strategy, actions)
}

// Replay runs t under the given rules and returns its facts.
func (t *Trace) Replay(ctx context.Context, rules model.Rules) (properties.Facts, error) {
	result, err := t.Case(rules).run(ctx, model.NewDefinition)
	return result.Facts, err
}

// run runs c on an engine: [model.NewDefinition], or [model.NewExecution] if c may be too large for that.
func (c Case) run(ctx context.Context, newEngine func(*model.Protocol) *model.Execution) (hunt.Summary, error) {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return hunt.Summary{}, err
	}
	x := newEngine(p)
	if err := x.Run(ctx, c.Strategy, c.Choices); err != nil {
		return hunt.Summary{}, err
	}
	return hunt.Summarize(new(properties.Judge), x), nil
}

// shows reports whether c, whose run had the given result, violates a property, meets a risk or is stolen.
func (c Case) shows(ctx context.Context, result hunt.Summary, name properties.Name) bool {
	if name == properties.Stolen {
		return result.CoalitionWon && c.rivalWinsHonestly(ctx, result)
	}
	return result.Shows(name)
}

// rivalWinsHonestly reports whether, with no cheating, the choices of c elect a colour that no member has.
func (c Case) rivalWinsHonestly(ctx context.Context, cheated hunt.Summary) bool {
	c.Strategy = nil
	c.Choices = sparing{Choices: c.Choices, lastMember: cheated.LastMember}
	honest, err := c.run(ctx, model.NewExecution)
	return err == nil && honest.Consensus() && honest.Winner > cheated.MemberColors
}
