package enumerate

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Merging decides the choices a stage at a time. An agent whose choice is still
// to be decided contacts itself, which changes nothing, so each partial sequence
// is a whole execution of the definition. Of those that no later stage can tell
// apart, one goes on, with the probability of all.

// Limits of merging, past those of walking.
const (
	maxVotings = 1e6  // ways for Voting to go
	maxPulls   = 2500 // ways for Find-Min to go
)

// So many random executions test the merging, and at least two for each class of Voting.
const retraced = 200

// stage is the choices of one phase: of one round or agent or, where that is 0, of all.
type stage model.Address

func (s stage) has(at model.Address) bool {
	return at.Phase == s.Phase && (s.Round == 0 || at.Round == s.Round) && (s.Agent == 0 || at.Agent == s.Agent)
}

// stages are those after Voting. A ledger is decided whole, and once it is known what it is to audit.
func (c *census) stages() (all []stage) {
	for round := model.Round(1); int(round) <= c.Q; round++ {
		all = append(all, stage{Phase: model.FindMin, Round: round})
	}
	for _, u := range c.protocol.Active() {
		all = append(all, stage{Phase: model.Commitment, Agent: u})
	}
	for round := model.Round(1); int(round) <= c.Q; round++ {
		for _, u := range c.protocol.Active() {
			all = append(all, stage{Phase: model.Coherence, Round: round, Agent: u})
		}
	}
	return all
}

// each visits the peer choices of the active agents.
func (c *census) each(visit func(at model.Address, peers []model.Agent)) {
	for _, u := range c.protocol.Active() {
		peers := slices.Collect(c.protocol.Peers(u))
		for i := range 4 * c.Q {
			visit(model.Address{Phase: model.Phase(i % 4), Round: model.Round(i/4 + 1), Agent: u}, peers)
		}
	}
}

// class is partial sequences that are merged.
type class struct {
	choices table   // of the first, which goes on for all
	others  []table // a few more, to test that with
	size    int
	chance  *big.Rat
}

// layer is the classes after a stage.
type layer struct {
	classes []*class
	byKey   map[string]*class
	runs    int64
}

// advance takes some classes through a stage. The key is that of the walker's last run.
func (w *walker) advance(ctx context.Context, from []*class, s stage, key func(properties.Facts) []byte) (layer, error) {
	to, term := layer{byKey: map[string]*class{}}, new(big.Rat)
	for _, parent := range from {
		type branch struct {
			*class
			odds
		}
		branches := map[branch]int64{}
		w.path.turns, w.path.base = s.has, parent.choices
		for more := true; more; more = w.path.next(0) {
			facts, err := w.run(ctx, &w.path)
			if err != nil {
				return to, err
			}
			k := key(facts)
			c := to.byKey[string(k)]
			if c == nil {
				c = &class{choices: w.path.fix(), chance: new(big.Rat)}
				to.byKey[string(k)], to.classes = c, append(to.classes, c)
			}
			if c.size++; s.Phase == model.Voting && c.size&(c.size-1) == 0 {
				c.others = append(c.others, w.path.fix())
			}
			branches[branch{c, w.path.odds()}]++
			to.runs++
		}
		for b, count := range branches {
			if w.chances[b.odds] == nil {
				w.chances[b.odds] = w.chance(b.odds)
			}
			b.chance.Add(b.chance, term.Mul(parent.chance, term.Mul(term.SetInt64(count), w.chances[b.odds])))
		}
	}
	return to, nil
}

func (c *census) merge(ctx context.Context) (shares []share, err error) {
	idle := class{choices: table{n: c.N}, chance: big.NewRat(1, 1)}
	c.each(func(at model.Address, peers []model.Agent) {
		idle.choices.set(at, uint64(slices.Index(peers, at.Agent)))
	})
	first := c.newWalker()
	votings, err := first.advance(ctx, []*class{&idle}, stage{Phase: model.Voting}, first.votingKey)
	if err != nil {
		return nil, err
	}
	if first.restless {
		return nil, errShortcut
	}
	c.runs = votings.runs
	var claimed atomic.Int64
	ends, count := map[end]share{}, int64(len(votings.classes))
	err = c.together(ctx, func(ctx context.Context, w *walker) error {
		for i := claimed.Add(1) - 1; i < count; i = claimed.Add(1) - 1 {
			if err := w.finish(ctx, votings.classes[i], i, max(2, int(retraced/count)), ends); err != nil {
				return err
			}
			c.mu.Lock()
			c.progress(float64(i+1) / float64(count))
			c.mu.Unlock()
		}
		return nil
	})
	for _, s := range ends {
		shares = append(shares, s)
	}
	return shares, err
}

// finish takes one class of Voting through the other stages, and adds up how it ends.
func (w *walker) finish(ctx context.Context, voting *class, order int64, tests int, ends map[end]share) error {
	stages, layers := w.stages(), []layer{{classes: []*class{voting}}}
	for i, s := range stages {
		next, err := w.advance(ctx, layers[i].classes, s, func(f properties.Facts) []byte { return w.laterKey(f, stages[:i+1]) })
		if err != nil {
			return err
		}
		layers = append(layers, next)
	}
	dice := rand.New(rand.NewPCG(1, uint64(order)))
	for range tests {
		if err := w.retrace(ctx, w.roll(dice, voting), stages, layers); err != nil {
			return err
		}
	}
	for _, c := range layers[len(stages)].classes {
		facts, err := w.run(ctx, c.choices)
		if err != nil {
			return err
		}
		w.note(facts, order, func() table { return c.choices })
		e := w.end(facts)
		w.mu.Lock()
		if ends[e].counts == nil {
			ends[e] = share{measure.NewCounts(), new(big.Rat)}
			measure.Count(ends[e].counts, w.protocol, w.x, facts)
		}
		ends[e].chance.Add(ends[e].chance, c.chance)
		w.mu.Unlock()
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, l := range layers {
		w.runs += l.runs
	}
	return nil
}

// roll returns a random whole sequence that begins in a class of Voting.
func (c *census) roll(dice *rand.Rand, voting *class) table {
	t := table{c.N, slices.Clone(voting.others[dice.IntN(len(voting.others))].values)}
	c.each(func(at model.Address, peers []model.Agent) {
		if at.Phase != model.Voting {
			t.set(at, uint64(dice.IntN(len(peers))))
			for _, at.Slot = range []model.Slot{model.LossSlot, model.AnswerLossSlot} {
				t.set(at, uint64(dice.IntN(4)/3)*(lossBound-1))
			}
		}
	})
	return t
}

// retrace follows a whole sequence from class to class. It must end as the last of them does.
func (w *walker) retrace(ctx context.Context, whole table, stages []stage, layers []layer) error {
	c := layers[0].classes[0]
	for i, s := range stages {
		facts, err := w.run(ctx, spliced{s, whole, c.choices})
		if err != nil {
			return err
		}
		if c = layers[i+1].byKey[string(w.laterKey(facts, stages[:i+1]))]; c == nil {
			return errShortcut
		}
	}
	var ends [2]end
	for i, choices := range [...]table{whole, c.choices} {
		facts, err := w.run(ctx, choices)
		if err != nil {
			return err
		}
		ends[i] = w.end(facts)
	}
	if ends[0] != ends[1] {
		return errShortcut
	}
	return nil
}

// spliced takes the choices of one stage from one table, and the rest from another.
type spliced struct {
	stage
	inside, outside table
}

func (s spliced) Choose(at model.Address, bound uint64) uint64 {
	if s.has(at) {
		return s.inside.Choose(at, bound)
	}
	return s.outside.Choose(at, bound)
}
