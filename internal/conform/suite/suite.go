// Package suite makes the elections that a node is tested on, and says which corners each meets.
//
// A corner is a situation in which an agent is easily built wrong. Each has a way to aim an
// election at it (sketch.go), and a test of whether an election really met it (facts.go).
// The files corners_*.go list them. The other elections are executions of the whole model,
// as one agent saw them: the cheats, the forgery survey and the examination (executions.go).
//
// Start at [Suite.Batch].
package suite

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Suite is a sequence of elections that its fields fix.
type Suite struct {
	// Protocol has the checks and the options. If it has an N, every election has that many agents.
	Protocol model.Config
	// Trials is how many random elections follow those that are aimed at corners. 0 means [DefaultTrials].
	Trials int
	Seed   uint64
}

// The limits on [Suite.Trials].
const (
	DefaultTrials = 200
	maxTrials     = 1_000_000
)

const trialsInBatch = 100

// size is that of an election.
type size struct {
	n, q int
	m    model.Residue
}

const (
	largestM = 1 << 63
	// A sum that overflows 64 bits is still right mod 2^63, but not mod this.
	largestPrimeM = largestM - 25
)

// aimedSizes are those at which each corner is aimed at. The plainest come first, as they show a fault best.
var aimedSizes = []size{
	{3, 2, 27}, {2, 1, 8}, {2, 2, 2}, {3, 2, 1}, {5, 4, 1000}, {3, 2, largestM}, {4, 3, largestPrimeM},
	{40, 3, 1<<32 + 15}, {12, 12, 1<<53 + 5},
}

// Validate says what is wrong with s, and what would be right.
func (s Suite) Validate() error {
	declined := options.Declined(s.Protocol, election.Options...)
	n := s.Protocol.N
	switch {
	case len(declined) > 0:
		return fmt.Errorf("one agent does the same with or without %s: leave that out", words.And(declined))
	case n != 0 && (n < 2 || n > election.MaxAgents):
		return fmt.Errorf("n = %d is out of range: use 2 to %d agents, or leave -n out for many sizes",
			n, election.MaxAgents)
	case s.Trials > maxTrials:
		return fmt.Errorf("%d trials are too many: use at most %s", s.Trials, words.Commas(maxTrials))
	}
	return nil
}

func (s Suite) trials() int { return cmp.Or(s.Trials, DefaultTrials) }

// batch makes a part of a suite.
type batch func(Suite, context.Context, *rand.Rand) ([]*election.Record, error)

// fixedBatches come before the random ones. Small elections are first, as their faults are the quickest to shrink.
var fixedBatches = slices.Concat(
	atEach(aimedSizes[:1]),
	[]batch{atOwnSizes(fewRounds)},
	atEach(aimedSizes[1:]),
	[]batch{Suite.lent, atOwnSizes(twoDigits, longPhases, manyVoters)},
)

// Batches returns how many parts the suite has.
func (s Suite) Batches() int { return len(fixedBatches) + (s.trials()+trialsInBatch-1)/trialsInBatch }

// Batch returns a part of a valid suite, counted from 0, with the model's replies.
func (s Suite) Batch(ctx context.Context, index int) ([]*election.Record, error) {
	rng := rand.New(rand.NewPCG(s.Seed, uint64(index)))
	if index < len(fixedBatches) {
		return fixedBatches[index](s, ctx, rng)
	}
	done := (index - len(fixedBatches)) * trialsInBatch
	return s.random(ctx, min(trialsInBatch, s.trials()-done), rng)
}

func atEach(sizes []size) []batch {
	var batches []batch
	for _, size := range sizes {
		batches = append(batches, func(s Suite, ctx context.Context, rng *rand.Rand) ([]*election.Record, error) {
			return aimAtAll(ctx, s.config(size), rng)
		})
	}
	return batches
}

func atOwnSizes(sizes ...size) batch {
	return func(s Suite, ctx context.Context, rng *rand.Rand) ([]*election.Record, error) {
		return s.aimAtOwnSizes(ctx, sizes, rng)
	}
}

func (s Suite) config(size size) model.Config {
	cfg := s.Protocol
	cfg.N = cmp.Or(cfg.N, size.n)
	cfg.Q = size.q
	cfg.M = size.m
	return cfg
}

// aimAtAll returns an election for each corner that can be met at this size.
func aimAtAll(ctx context.Context, cfg model.Config, rng *rand.Rand) ([]*election.Record, error) {
	const attempts = 12
	var records []*election.Record
	for _, corner := range cornersOfAnySize(cfg) {
		record, err := aimAt(ctx, corner, cfg, attempts, rng)
		if err != nil {
			return nil, err
		}
		if record != nil {
			records = append(records, record)
		}
	}
	return records, nil
}

// aimAtOwnSizes returns an election for each corner that has one of some sizes as its own.
func (s Suite) aimAtOwnSizes(ctx context.Context, sizes []size, rng *rand.Rand) ([]*election.Record, error) {
	const attempts = 100 // as no other batch makes up for a miss
	var records []*election.Record
	for _, corner := range Corners(s.Protocol) {
		if !slices.Contains(sizes, corner.size) {
			continue
		}
		record, err := aimAt(ctx, corner, s.config(corner.size), attempts, rng)
		if err != nil {
			return nil, err
		}
		if record != nil {
			records = append(records, record)
		}
	}
	return records, nil
}

// aimAt returns an election that meets a corner, or nil. A sketch is partly random, so it can miss.
func aimAt(
	ctx context.Context, corner Corner, cfg model.Config, attempts int, rng *rand.Rand,
) (*election.Record, error) {
	for range attempts {
		record, err := sketchFor(cfg, rng, corner).Play(ctx)
		if err != nil {
			return nil, fmt.Errorf("cannot stage %q: %w", corner.Name, err)
		}
		if corner.met(factsOf(record)) {
			return record, ctx.Err()
		}
	}
	return nil, ctx.Err()
}

// random returns elections for what nobody thought of. Half are aimed at three corners at once.
func (s Suite) random(ctx context.Context, count int, rng *rand.Rand) ([]*election.Record, error) {
	records := make([]*election.Record, count)
	for i := range records {
		cfg := s.config(s.randomSize(rng))
		var e election.Election
		var err error
		if i%2 == 0 {
			e, err = underSomeCheat(ctx, cfg, rng)
		} else {
			corners := cornersOfAnySize(cfg)
			e = sketchFor(cfg, rng, pick(rng, corners), pick(rng, corners), pick(rng, corners))
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		records[i], err = e.Play(ctx)
		if err != nil {
			return nil, err
		}
	}
	return records, nil
}

func (s Suite) randomSize(rng *rand.Rand) size {
	n := cmp.Or(s.Protocol.N, pick(rng, []int{2, 3, 3, 4, 5, 6, 8, 11, 17, 33, 40}))
	usual := model.Default(n)
	q := pick(rng, []int{1, 2, 3, 4, 6, usual.Q})
	// Many rounds are slow, and so are rare.
	const rarity = 100
	if rng.IntN(rarity) == 0 {
		q = manyRounds
	}
	moduli := []model.Residue{1, 2, 3, 10, usual.M, usual.M, 1 << 31, 1 << 32, 1e18, largestPrimeM, largestM}
	return size{n: n, q: q, m: pick(rng, moduli)}
}

func pick[T any](rng *rand.Rand, from []T) T { return from[rng.IntN(len(from))] }
