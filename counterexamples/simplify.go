package counterexamples

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// simplifier makes an execution plainer without leaving its instance. It tries
// one change at a time, and keeps the change if the execution still meets the goal.
type simplifier struct {
	ctx    context.Context
	base   Case // its strategy and choices are replaced in each try
	goal   goal
	x      *model.Execution
	judge  properties.Judge
	budget int // in votes
}

// simplify returns a plain trace of c, which shows name and meets a goal.
func simplify(ctx context.Context, c Case, name properties.Name, g goal) (*Trace, error) {
	t, _, err := record(ctx, c)
	if err != nil {
		return nil, err
	}
	p, err := model.New(c.Config, c.Rules)
	if err != nil {
		return nil, err
	}
	s := &simplifier{ctx: ctx, base: c, goal: g, x: model.NewDefinition(p), budget: simplifyBudget}

	// The strategy itself goes first, because it adapts to the votes as they are lowered, and a script cannot.
	for changed := true; changed; {
		changed = s.lowerChoices(c.Strategy, t.choices)
	}
	c.Choices = t.choices
	t, _, err = record(ctx, c)
	if err != nil {
		return nil, err
	}
	t.Shows = name
	s.simplifyScript(t)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return t, nil
}

// simplifyScript drops actions and lowers choices in turn, since each may allow more of the other.
func (s *simplifier) simplifyScript(t *Trace) {
	for {
		dropped := s.dropActions(t)
		// A theft keeps its votes, since they are what the coalition's actions answer.
		if !dropped || t.Shows == properties.Stolen {
			return
		}
		lowered := s.lowerChoices(t.script(t.Actions), t.choices)
		if !lowered {
			return
		}
	}
}

func (s *simplifier) mustStop() bool { return s.budget <= 0 || s.ctx.Err() != nil }

// meetsGoal runs a candidate, and charges it to the budget.
func (s *simplifier) meetsGoal(strategy model.Strategy, t *table) bool {
	s.budget -= votes(s.base.Config)
	if s.mustStop() {
		return false
	}
	if err := s.x.Run(s.ctx, strategy, t); err != nil {
		return false
	}
	candidate := s.base
	candidate.Strategy = strategy
	candidate.Choices = t
	return s.goal(candidate, hunt.Summarize(&s.judge, s.x))
}

// lowerChoices makes one pass over the choices, and reports whether it changed any.
// Events go first, since a story with fewer of them gains the most.
func (s *simplifier) lowerChoices(strategy model.Strategy, t *table) bool {
	if s.mustStop() {
		return false
	}
	numbers := t.numbers()
	droppedEvents := s.zeroStretches(strategy, t, t.events())
	zeroed := s.zeroStretches(strategy, t, numbers)
	lowered := s.lowerEach(strategy, t, numbers)
	return droppedEvents || zeroed || lowered
}

// zeroStretches tries to set all the choices to 0, then each half of them, and so on down to single ones.
func (s *simplifier) zeroStretches(strategy model.Strategy, t *table, addresses []model.Address) bool {
	changed := false
	isAboveZero := func(at model.Address) bool { return t.value(at) > 0 }
	for size := len(addresses); size >= 1 && !s.mustStop(); size /= 2 {
		for stretch := range slices.Chunk(addresses, size) {
			if !slices.ContainsFunc(stretch, isAboveZero) {
				continue
			}
			kept := s.trySetting(strategy, t, stretch, 0)
			changed = changed || kept
		}
	}
	return changed
}

// lowerEach tries a few lower values for each choice: the smallest first, then ever smaller steps down.
func (s *simplifier) lowerEach(strategy model.Strategy, t *table, addresses []model.Address) bool {
	changed := false
	for i, at := range addresses {
		value := t.value(at)
		for _, lower := range [...]uint64{1, 2, 3, value / 2, value - value/8, value - 1} {
			if lower >= value {
				continue
			}
			kept := s.trySetting(strategy, t, addresses[i:i+1], lower)
			if kept {
				changed = true
				break
			}
		}
	}
	return changed
}

// trySetting gives some choices one value, and reports whether the goal is still met. If not, it restores them.
func (s *simplifier) trySetting(strategy model.Strategy, t *table, addresses []model.Address, value uint64) bool {
	if s.mustStop() {
		return false
	}
	before := make([]uint64, len(addresses))
	for i, at := range addresses {
		before[i] = t.value(at)
		t.Set(at, value)
	}
	if s.meetsGoal(strategy, t) {
		return true
	}
	for i, at := range addresses {
		t.Set(at, before[i])
	}
	return false
}

// dropActions tries to drop each action, last first, and reports whether it dropped any.
func (s *simplifier) dropActions(t *Trace) bool {
	changed := false
	for i := len(t.Actions) - 1; i >= 0 && !s.mustStop(); i-- {
		if t.informsCoalition(i) {
			continue
		}
		fewer := slices.Delete(slices.Clone(t.Actions), i, i+1)
		if s.meetsGoal(t.script(fewer), t.choices) {
			t.Actions = fewer
			changed = true
		}
	}
	return changed
}

// informsCoalition is true of a pull by which the coalition learnt what it later
// used. A script would work without that action, but only as a lucky guess.
func (t *Trace) informsCoalition(action int) bool {
	pull := t.Actions[action]
	if pull.Kind != model.DoPull {
		return false
	}
	if pull.Phase == model.Commitment {
		return t.Shows == properties.Stolen // a theft rests on the lists that were read
	}
	usesPeersCertificate := func(a model.Action) bool { return a.Certificate.Owner == pull.Peer }
	return pull.Peer != pull.Member && slices.ContainsFunc(t.Actions[action+1:], usesPeersCertificate)
}
