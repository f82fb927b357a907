package request

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/properties"
)

// Of returns the request behind a result, unless flags cannot give that result.
func Of(result *properties.Result) (Request, error) {
	if err := result.Config.Validate(); err != nil {
		return Request{}, err
	}
	if len(result.Rules) > 0 || len(result.Config.FaultySet) > 0 {
		return Request{}, errors.New(
			"the result has changed rules or a faulty set, which flags cannot give: use the Go library")
	}
	return nearestTo(result), nil
}

// nearestTo returns as much of a result's request as flags can give.
func nearestTo(result *properties.Result) Request {
	cfg := result.Config
	r := Request{
		N:           &cfg.N,
		Q:           &cfg.Q,
		M:           &cfg.M,
		Faulty:      &cfg.Faulty,
		Coalition:   &cfg.Coalition,
		Colors:      cfg.Colors,
		Verify:      &cfg.Verify,
		Options:     options.Values{},
		Programs:    result.Programs,
		Chi:         new(result.Chi),
		MaxRisk:     result.MaxRisk,
		RequireSafe: result.RequireSafe,
		Effort:      effortOf(result),
	}
	for _, value := range options.On(cfg) {
		r.Options[value.Option()] = value
	}
	if len(result.Strategies) > 0 {
		r.Strategies = result.Strategies
	}
	// The default is an exact fraction, which the saved number only comes near.
	if result.Epsilon != defaultEpsilon(cfg.N) {
		r.Epsilon = new(result.Epsilon)
	}
	return r
}

func effortOf(result *properties.Result) Effort {
	sampling := result.Sampling
	if sampling == nil {
		unreduced := result.Coverage != nil && result.Coverage.Engine == "unreduced"
		return Effort{Exhaustive: true, Unreduced: unreduced}
	}
	shard, _ := parse.ParseShard(sampling.Shard) // none, if it is the whole run
	return Effort{Trials: sampling.Trials, Seed: sampling.Seed, Shard: shard}
}

// Or returns r with the flags that were not given taken from a saved run. For
// most, r shows whether they were given. For the rest it asks given.
func (r Request) Or(saved Request, given func(flag string) bool) Request {
	r.N = cmp.Or(r.N, saved.N)
	r.M = cmp.Or(r.M, saved.M)
	r.Coalition = cmp.Or(r.Coalition, saved.Coalition)
	r.Verify = cmp.Or(r.Verify, saved.Verify)
	r.Chi = cmp.Or(r.Chi, saved.Chi)
	r.Epsilon = cmp.Or(r.Epsilon, saved.Epsilon)
	r.MaxRisk = cmp.Or(r.MaxRisk, saved.MaxRisk)
	if r.Gamma == nil {
		r.Q = cmp.Or(r.Q, saved.Q)
	}
	if r.Alpha == nil {
		r.Faulty = cmp.Or(r.Faulty, saved.Faulty)
	}
	if r.Colors == nil && !r.OneColor {
		r.Colors = saved.Colors
	}
	if !given("require-safe") {
		r.RequireSafe = saved.RequireSafe
	}

	values := options.Values{}
	maps.Copy(values, saved.Options)
	maps.Copy(values, r.Options)
	r.Options = values

	if r.Strategies == nil {
		r.Strategies = saved.Strategies
		if r.Programs != nil {
			// The saved list also names the saved programs, in whose place these stand.
			r.Strategies = slices.DeleteFunc(slices.Clone(saved.Strategies), outsideCatalogue)
		}
	}
	if r.Programs == nil {
		r.Programs = saved.Programs
	}
	r.Effort = r.orSavedEffort(saved.Effort, given)
	return r
}

func (e Effort) orSavedEffort(saved Effort, given func(flag string) bool) Effort {
	if saved.Exhaustive && !given("exhaustive") {
		e.Exhaustive = true
	}
	e.Unreduced = e.Unreduced || saved.Unreduced
	e.Trials = cmp.Or(e.Trials, saved.Trials)
	e.Shard = cmp.Or(e.Shard, saved.Shard)
	if !given("seed") {
		e.Seed = saved.Seed
	}
	return e
}
