package unreduced

import (
	"context"
	"maps"
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/fairgossip/fairgossip/internal/choices"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/parallel"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Merging decides the choices a stage at a time. An agent whose choice is still to
// be decided contacts itself, which changes nothing. So a partial sequence is a
// whole execution, and the definition can run it. Partial sequences that no later
// stage can tell apart form a class. One of them goes on, with the probability of all.

// class is partial sequences that are merged.
type class struct {
	sequence choices.Table // the first, which goes on for all
	chance   *big.Rat      // of them all

	// A class of Voting keeps its 1st, 2nd, 4th, 8th... sequence, to test the merging with.
	size    uint
	samples []choices.Table
}

func (c *class) maybeKeepSample(p *path, base choices.Table) {
	c.size++
	if bits.OnesCount(c.size) == 1 {
		c.samples = append(c.samples, p.over(base))
	}
}

// layer is the classes after a stage.
type layer struct {
	classes []*class // in the order in which they were met
	byKey   map[string]*class
}

// merge sorts Voting into classes, then has the workers take each through the later stages.
func merge(ctx context.Context, run Run, found *findings) ([]group, error) {
	shared := &sharedMerge{findings: found, progress: run.Progress, groups: map[result]group{}}
	mergers := make([]*merger, run.Workers)
	for i := range mergers {
		mergers[i] = newMerger(run, shared)
	}

	idle := &class{sequence: idleSequence(run.Protocol), chance: big.NewRat(1, 1)}
	votings, err := mergers[0].advance(ctx, []*class{idle}, votingStage, mergers[0].keys.afterVoting)
	if err != nil {
		return nil, err
	}
	if err := mergers[0].confirmIdlePushes(ctx, votings.classes); err != nil {
		return nil, err
	}

	count := len(votings.classes)
	tests := max(minRetracesPerClass, retraces/count)
	err = parallel.For(ctx, run.Workers, count, func(ctx context.Context, worker, part int) error {
		if err := mergers[worker].finish(ctx, votings.classes[part], part, tests); err != nil {
			return err
		}
		shared.reportProgress(float64(part+1) / float64(count))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return slices.Collect(maps.Values(shared.groups)), nil
}

// sharedMerge is what the workers of a merge have in common.
type sharedMerge struct {
	findings *findings

	mu       sync.Mutex
	progress func(done float64)
	groups   map[result]group // each counts one execution, at the chance of all that end like it
}

func (s *sharedMerge) reportProgress(done float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.progress(done)
}

// add counts the execution that r has just run, at some chance.
func (s *sharedMerge) add(r *runner, facts properties.Facts, chance *big.Rat) {
	key := r.result(facts)
	s.mu.Lock()
	defer s.mu.Unlock()
	g, ok := s.groups[key]
	if !ok {
		g = group{measure.NewCounts(), new(big.Rat)}
		measure.Count(g.counts, r.protocol, r.x, facts)
		s.groups[key] = g
	}
	g.chance.Add(g.chance, chance)
}

// merger is one worker of a merge.
type merger struct {
	shared *sharedMerge
	runner *runner
	keys   *keyMaker
	path   *path
	stages []stage // after Voting

	loss    *big.Rat
	chances map[odds]*big.Rat // kept, as few different ones occur
}

func newMerger(run Run, shared *sharedMerge) *merger {
	cfg := run.Protocol.Config()
	r := newRunner(run, model.NewDefinition(run.Protocol))
	return &merger{
		shared:  shared,
		runner:  r,
		keys:    newKeyMaker(r.x, run.Strategy != nil),
		path:    newPath(cfg),
		stages:  laterStages(run.Protocol),
		loss:    lossChance(cfg),
		chances: map[odds]*big.Rat{},
	}
}

// keyFunc returns the key of the execution that has just run. It is valid until the next call.
type keyFunc func(properties.Facts) []byte

// laterKey returns the key to use after m.stages[i].
func (m *merger) laterKey(i int) keyFunc {
	return func(facts properties.Facts) []byte { return m.keys.afterLaterStages(facts, m.stages[:i+1]) }
}

// advance takes some classes through a stage.
func (m *merger) advance(ctx context.Context, parents []*class, s stage, key keyFunc) (*layer, error) {
	next := &layer{byKey: map[string]*class{}}
	for _, parent := range parents {
		if err := m.expand(ctx, parent, s, key, next); err != nil {
			return nil, err
		}
	}
	return next, nil
}

// expand runs a class with every way to decide a stage, and shares its probability among the classes of the next layer.
func (m *merger) expand(ctx context.Context, parent *class, s stage, key keyFunc, next *layer) error {
	// Fractions are slow to add, so paths with the same class and odds are counted first.
	type target struct {
		class *class
		odds  odds
	}
	paths := map[target]int64{}
	sequence := &spliced{stage: s, inside: m.path, outside: parent.sequence}
	for more := true; more; more = m.path.next(0) {
		facts, err := m.runner.run(ctx, sequence)
		if err != nil {
			return err
		}
		k := key(facts)
		child := next.byKey[string(k)]
		if child == nil {
			child = &class{sequence: m.path.over(parent.sequence), chance: new(big.Rat)}
			next.byKey[string(k)] = child
			next.classes = append(next.classes, child)
		}
		if s == votingStage {
			child.maybeKeepSample(m.path, parent.sequence)
		}
		paths[target{child, m.path.odds()}]++
	}

	// The child gains the parent's chance · the paths to it · the chance of one path.
	gain := new(big.Rat)
	for t, count := range paths {
		gain.SetInt64(count)
		gain.Mul(gain, m.chance(t.odds))
		gain.Mul(gain, parent.chance)
		t.class.chance.Add(t.class.chance, gain)
		m.shared.findings.addExecutions(count)
	}
	return nil
}

func (m *merger) chance(o odds) *big.Rat {
	if m.chances[o] == nil {
		m.chances[o] = o.chance(m.loss)
	}
	return m.chances[o]
}

// confirmIdlePushes fails if Conflict rejects some certificate against itself. An
// agent's push to itself could then not stand for one that is still to be decided.
func (m *merger) confirmIdlePushes(ctx context.Context, votings []*class) error {
	x := m.runner.x
	for _, voting := range votings {
		if _, err := m.runner.run(ctx, &voting.sequence); err != nil {
			return err
		}
		for _, u := range x.Active() {
			held := x.Held(u)
			pushed := held
			if x.Rules().Conflict(&held, &pushed) {
				return errShortcutFailed
			}
		}
	}
	return nil
}

// finish takes one class of Voting through the later stages, tests the merging, and adds up how the class ends.
func (m *merger) finish(ctx context.Context, voting *class, part, tests int) error {
	classes := []*class{voting}
	layers := make([]*layer, len(m.stages))
	for i, s := range m.stages {
		next, err := m.advance(ctx, classes, s, m.laterKey(i))
		if err != nil {
			return err
		}
		layers[i] = next
		classes = next.classes
	}
	if err := m.testMerging(ctx, voting, layers, part, tests); err != nil {
		return err
	}
	for _, c := range classes {
		facts, err := m.runner.run(ctx, &c.sequence)
		if err != nil {
			return err
		}
		m.shared.findings.addViolations(facts, part, func() model.Choices { return c.sequence })
		m.shared.add(m.runner, facts, c.chance)
	}
	return nil
}
