// Package request describes a check as its user does: by flags.
//
// Start at [Request], which holds the flags as they were given. [Request.Job]
// turns them into work for an engine, and [Of] leads back from a result.
// [Request.Flags] spells them in one way, to compare two runs or to print the
// command that repeats one.
package request

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Request is the flags that decide a check's figures. Nil means not given.
type Request struct {
	N, Q, Faulty, Coalition *int
	Gamma, Alpha            *float64
	M                       *model.Residue
	Colors                  []model.Group
	OneColor                bool // the members share a colour, and the rest another
	Verify                  *model.Checks
	Options                 options.Values

	// GraphFormat is how to read the file that -graph names. Once that is read, the graph's name has it.
	GraphFormat string

	// Strategies are names, or "all". Programs are run after them, unless they are named.
	Strategies []string
	Programs   []string // each from [ReadProgram]

	Chi, Epsilon, MaxRisk *float64
	RequireSafe           bool

	Effort
}

// Effort says how the executions are covered.
type Effort struct {
	Exhaustive bool
	Unreduced  bool  // with Exhaustive
	Trials     int64 // 0 for the default
	Seed       uint64
	Shard      parse.Shard
}

// maxGamma gives too many rounds at any n, and keeps q from overflowing.
const maxGamma = 1e5

// Validate refuses flags that contradict each other, or that give no instance at all.
func (r Request) Validate() error {
	switch {
	case r.N == nil:
		return errors.New("the number of agents is missing: add -n, as in -n 6")
	case r.Q != nil && r.Gamma != nil:
		return errors.New("-q and -gamma both set the rounds: give one of them")
	case r.Faulty != nil && r.Alpha != nil:
		return errors.New("-faulty and -alpha both set the faulty agents: give one of them")
	case r.OneColor && len(r.Colors) > 0:
		return errors.New("-one-color and -colors both set the colours: give one of them")
	case r.Gamma != nil && !isGamma(*r.Gamma):
		return fmt.Errorf("-gamma %v is out of range: use a number above 0 that gives at most 10,000 rounds a phase",
			*r.Gamma)
	case r.Alpha != nil && !isAlpha(*r.Alpha):
		return fmt.Errorf("α = %v is out of range: give -alpha a share from 0 to below 1, such as 0.2 or 20%%",
			*r.Alpha)
	}
	return nil
}

func isGamma(x float64) bool { return x > 0 && x <= maxGamma }
func isAlpha(x float64) bool { return x >= 0 && x < 1 }

// Config fills in the defaults. It leaves the ranges to [model.Config.Validate].
// Even with an error it returns as much as can be worked out.
func (r Request) Config() (model.Config, error) {
	cfg := model.Default(valueOr(r.N, 0))
	cfg.Q = r.rounds(cfg)
	cfg.M = valueOr(r.M, cfg.M)
	cfg.Faulty = r.faulty(cfg.N)
	cfg.Verify = valueOr(r.Verify, cfg.Verify)
	if cfg.Active() == 1 {
		cfg.Coalition = 0
	}
	cfg.Coalition = valueOr(r.Coalition, cfg.Coalition)
	cfg.Colors = r.colors(cfg)
	r.Options.Set(&cfg)
	return cfg, r.Validate()
}

func (r Request) rounds(defaults model.Config) int {
	switch {
	case r.Gamma == nil:
		return valueOr(r.Q, defaults.Q)
	case isGamma(*r.Gamma):
		return model.Rounds(defaults.N, *r.Gamma)
	}
	return 0
}

func (r Request) faulty(n int) int {
	if r.Alpha == nil || !isAlpha(*r.Alpha) {
		return valueOr(r.Faulty, 0)
	}
	// In decimal, or ⌊0.29·100⌋ would be 28.
	agents := new(big.Rat).Mul(words.Decimal(*r.Alpha), big.NewRat(int64(n), 1))
	return int(new(big.Int).Quo(agents.Num(), agents.Denom()).Int64())
}

func (r Request) colors(cfg model.Config) []model.Group {
	if !r.OneColor {
		return r.Colors
	}
	groups := []model.Group{
		{Name: "coalition", Count: cfg.Coalition},
		{Name: "rest", Count: cfg.Active() - cfg.Coalition},
	}
	return slices.DeleteFunc(groups, func(g model.Group) bool { return g.Count == 0 })
}

func valueOr[T any](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

// Job returns the valid job that r asks for.
func (r Request) Job() (properties.Job, error) {
	cfg, err := r.Config()
	if err != nil {
		return properties.Job{}, err
	}
	job := properties.Job{
		Config:      cfg,
		Chi:         valueOr(r.Chi, 0),
		Epsilon:     r.Epsilon,
		MaxRisk:     r.MaxRisk,
		RequireSafe: r.RequireSafe,
	}
	// A fault in the instance is told before one in the strategies that rest on it.
	if err := job.Validate(); err != nil {
		return job, err
	}
	job.Strategies, err = r.strategies(cfg)
	if err != nil {
		return job, err
	}
	return job, job.Validate()
}
