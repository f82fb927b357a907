// Package counterexamples records, shrinks, saves and replays executions.
package counterexamples

import (
	"context"
	"fmt"
	"slices"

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
	// Shows is the property that it violates or the risk that it witnesses, if any.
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
	x, err := c.run(ctx, model.Observer{Action: func(a model.Action) {
		// These point into the execution, which the trace outlives.
		a.Certificate, a.Intention = a.Certificate.WithVotes(a.Certificate.Votes()), model.NewIntention(a.Intention.Ballots())
		t.Actions = append(t.Actions, a)
	}})
	if err != nil {
		return nil, properties.Facts{}, err
	}
	t.choices = tabulate(c.Config, c.Choices)
	return t, new(properties.Judge).Facts(x), nil
}

func (c Case) run(ctx context.Context, observer model.Observer) (*model.Execution, error) {
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return nil, err
	}
	x := model.NewExecution(p)
	x.Observer = observer
	return x, x.Run(ctx, c.Strategy, c.Choices)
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
	x, err := t.Case(rules).run(ctx, model.Observer{})
	if err != nil {
		return properties.Facts{}, err
	}
	return new(properties.Judge).Facts(x), nil
}

// confirm replays t as a reader of its file would, and checks that it shows what it says.
func (t *Trace) confirm(ctx context.Context, data []byte, rules model.Rules) error {
	read, err := Parse(data)
	if err != nil {
		return err
	}
	facts, err := read.Replay(ctx, rules)
	if err == nil && t.Shows != "" && !facts.Shows(t.Shows) {
		err = fmt.Errorf("the trace does not show %s when replayed: make the rules and the strategy pure functions", t.Shows)
	}
	return err
}
