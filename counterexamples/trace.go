// Package counterexamples records, shrinks, saves and replays executions.
package counterexamples

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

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

// Record runs c and returns it as it is, with the gravest thing that it shows.
func Record(ctx context.Context, c Case) (*Trace, error) {
	t, facts, err := record(ctx, c)
	if err != nil {
		return nil, err
	}
	names := append(facts.Violated(), properties.ForgeryAccepted, properties.Split, properties.Failure)
	if i := slices.IndexFunc(names, facts.Shows); i >= 0 {
		t.Shows = names[i]
	}
	return t, nil
}

func record(ctx context.Context, c Case) (*Trace, properties.Facts, error) {
	t := &Trace{Config: c.Config, ChangedRules: c.Rules.Changed()}
	if c.Strategy == nil {
		t.Config.Coalition = 0
	} else {
		t.Strategy = c.Strategy.Name()
	}
	if c.Config.N*c.Config.Q > maxVotes {
		return nil, properties.Facts{}, ErrTooLarge
	}
	p, err := model.New(c.Config, c.Rules)
	if err != nil || c.Choices == nil {
		return nil, properties.Facts{}, cmp.Or(err, errors.New("the case has no choices: pass some, such as &model.Random{}"))
	}
	t.choices = tabulate(p, c.Choices)
	x := model.NewDefinition(p)
	x.Observer = model.Observer{Message: t.choices.noteLoss, Action: func(a model.Action) {
		// These point into the execution, which the trace outlives.
		a.Certificate, a.Intention = a.Certificate.WithVotes(a.Certificate.Votes()), model.NewIntention(a.Intention.Ballots())
		t.Actions = append(t.Actions, a)
	}}
	if err := x.Run(ctx, c.Strategy, c.Choices); err != nil {
		return nil, properties.Facts{}, err
	}
	return t, new(properties.Judge).Facts(x), nil
}

// sight runs c on the definition or, where that may be too large, on whatever is fastest.
func (c Case) sight(ctx context.Context, engine func(*model.Protocol) *model.Execution) (hunt.Sighting, error) {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return hunt.Sighting{}, err
	}
	x := engine(p)
	if err := x.Run(ctx, c.Strategy, c.Choices); err != nil {
		return hunt.Sighting{}, err
	}
	return hunt.Sight(new(properties.Judge), x), nil
}

// shows reports whether c, of which s is the sighting, is a case of a property's violation, a risk or a theft.
func (c Case) shows(ctx context.Context, s hunt.Sighting, name properties.Name) bool {
	if name != properties.Stolen {
		return s.Shows(name)
	}
	if !s.CoalitionWon {
		return false
	}
	c.Strategy = nil
	fair, err := c.sight(ctx, model.NewExecution)
	return err == nil && fair.Consensus() && fair.Winner > s.MemberColors
}

// Case returns the execution that t describes under the given rules.
func (t *Trace) Case(rules model.Rules) Case {
	c := Case{Config: t.Config, Rules: rules}
	if t.choices != nil {
		c.Choices = t.choices
	}
	if t.Config.Coalition > 0 {
		c.Strategy = strategy.Script(t.Strategy, t.Actions)
	}
	return c
}

// Replay runs t under the given rules and returns its facts.
func (t *Trace) Replay(ctx context.Context, rules model.Rules) (properties.Facts, error) {
	s, err := t.Case(rules).sight(ctx, model.NewDefinition)
	return s.Facts, err
}

// confirm replays t as a reader of its file would, and checks that it shows what it says.
func (t *Trace) confirm(ctx context.Context, data []byte, rules model.Rules) error {
	read, err := Parse(data)
	if err != nil {
		return err
	}
	c := read.Case(rules)
	s, err := c.sight(ctx, model.NewDefinition)
	if err == nil && t.Shows != "" && !c.shows(ctx, s, t.Shows) {
		err = cmp.Or(ctx.Err(), fmt.Errorf("the trace does not show %s when replayed: make the rules and the strategy pure functions", t.Shows))
	}
	return err
}
