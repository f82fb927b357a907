// Package request turns what a user typed into a job, and a result back into
// the command that repeats it.
package request

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Request is the flags that say what to check. Nil means not given.
type Request struct {
	N, Q, Faulty, Coalition *int
	Gamma, Alpha            *float64
	M                       *model.Residue
	Colors                  []model.Group
	OneColor                bool // the members share a colour, and the rest another
	Verify                  *model.Checks

	Sealed, TieBreak bool
	Loss             *float64
	Graph            *model.Graph

	// Strategy is a comma list. Programs are run after it, unless it names them.
	Strategy *string
	Programs []string // each from [Program]

	Chi, Epsilon, MaxRisk *float64
	RequireSafe           bool
}

// Config fills in the defaults. It leaves the ranges to [model.Config.Validate].
func (r Request) Config() (model.Config, error) {
	switch {
	case r.N == nil:
		return model.Config{}, errors.New("the number of agents is missing: add -n, as in -n 6")
	case r.Q != nil && r.Gamma != nil:
		return model.Config{}, errors.New("-q and -gamma both set the rounds: give one of them")
	case r.Faulty != nil && r.Alpha != nil:
		return model.Config{}, errors.New("-faulty and -alpha both set the faulty agents: give one of them")
	case r.OneColor && len(r.Colors) > 0:
		return model.Config{}, errors.New("-one-color and -colors both set the colours: give one of them")
	case r.Gamma != nil && !(*r.Gamma > 0 && *r.Gamma <= 1e5):
		return model.Config{}, fmt.Errorf("-gamma %v is out of range: use a number above 0 that gives at most 10,000 rounds a phase", *r.Gamma)
	case r.Alpha != nil && !(*r.Alpha >= 0 && *r.Alpha < 1):
		return model.Config{}, fmt.Errorf("α = %v is out of range: give -alpha a share from 0 to below 1, such as 0.2 or 20%%", *r.Alpha)
	}
	cfg := model.Default(*r.N)
	cfg.Colors, cfg.Sealed, cfg.TieBreak = r.Colors, r.Sealed, r.TieBreak
	if !Complete(r.Graph) {
		cfg.Graph = r.Graph
	}
	set(&cfg.Loss, r.Loss)
	if r.Gamma != nil {
		cfg.Q = model.Rounds(cfg.N, *r.Gamma)
	}
	if r.Alpha != nil {
		// In decimal, or ⌊0.29·100⌋ would be 28.
		share := words.Decimal(*r.Alpha)
		share.Mul(share, big.NewRat(int64(cfg.N), 1))
		cfg.Faulty = int(new(big.Int).Quo(share.Num(), share.Denom()).Int64())
	}
	set(&cfg.Q, r.Q)
	set(&cfg.M, r.M)
	set(&cfg.Faulty, r.Faulty)
	set(&cfg.Verify, r.Verify)
	if cfg.Active() == 1 {
		cfg.Coalition = 0
	}
	set(&cfg.Coalition, r.Coalition)
	if r.OneColor {
		groups := []model.Group{{Name: "coalition", Count: cfg.Coalition}, {Name: "rest", Count: cfg.Active() - cfg.Coalition}}
		cfg.Colors = slices.DeleteFunc(groups, func(g model.Group) bool { return g.Count == 0 })
	}
	return cfg, nil
}

// Complete reports whether a graph is the default one, and so no option.
func Complete(g *model.Graph) bool { return g == nil || g.Name == "complete" && len(g.Edges) == 0 }

func set[T any](field, given *T) {
	if given != nil {
		*field = *given
	}
}

// Job returns the valid job that r asks for.
func (r Request) Job() (properties.Job, error) {
	cfg, err := r.Config()
	if err != nil {
		return properties.Job{}, err
	}
	job := properties.Job{Config: cfg, Epsilon: r.Epsilon, MaxRisk: r.MaxRisk, RequireSafe: r.RequireSafe}
	set(&job.Chi, r.Chi)
	if err := job.Validate(); err != nil {
		return job, err
	}
	if job.Strategies, err = r.strategies(cfg); err != nil {
		return job, err
	}
	return job, job.Validate()
}

// Of returns the request behind a result.
func Of(result *properties.Result) (Request, error) {
	cfg := result.Config
	if err := cfg.Validate(); err != nil {
		return Request{}, err
	}
	if len(result.Rules) > 0 || len(cfg.FaultySet) > 0 {
		return Request{}, errors.New("the result has changed rules or a faulty set, which flags cannot give: use the Go library")
	}
	r := Request{
		N: &cfg.N, Q: &cfg.Q, M: &cfg.M, Faulty: &cfg.Faulty, Coalition: &cfg.Coalition, Colors: cfg.Colors, Verify: &cfg.Verify,
		Sealed: cfg.Sealed, TieBreak: cfg.TieBreak, Loss: &cfg.Loss, Graph: cfg.Graph,
		Chi: &result.Chi, MaxRisk: result.MaxRisk, RequireSafe: result.RequireSafe, Programs: result.Programs,
	}
	if !defaultEpsilon(result) {
		r.Epsilon = &result.Epsilon
	}
	if len(result.Strategies) > 0 {
		r.Strategy = new(strings.Join(result.Strategies, ","))
	}
	return r, nil
}

func defaultEpsilon(result *properties.Result) bool {
	epsilon, _ := measure.DefaultEpsilon(result.Config.N).Float64()
	return result.Epsilon == epsilon
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// Or returns r with whatever it leaves open taken from other. A switch that is
// off is open unless given says that it was turned off.
func (r Request) Or(other Request, given func(flag string) bool) Request {
	if r.Gamma == nil {
		r.Q = cmp.Or(r.Q, other.Q)
	}
	if r.Alpha == nil {
		r.Faulty = cmp.Or(r.Faulty, other.Faulty)
	}
	if r.Colors == nil && !r.OneColor {
		r.Colors = other.Colors
	}
	if r.Programs == nil {
		r.Programs = other.Programs
	} else if r.Strategy == nil && other.Strategy != nil {
		// The saved list also names the saved programs, in whose place these stand.
		r.Strategy = new(strings.Join(slices.DeleteFunc(Strategies(*other.Strategy), outsideCatalogue), ","))
	}
	r.Sealed = r.Sealed || other.Sealed && !given("sealed")
	r.TieBreak = r.TieBreak || other.TieBreak && !given("tie-break")
	r.RequireSafe = r.RequireSafe || other.RequireSafe && !given("require-safe")
	r.Loss, r.Graph = cmp.Or(r.Loss, other.Loss), cmp.Or(r.Graph, other.Graph)
	r.N, r.M, r.Coalition = cmp.Or(r.N, other.N), cmp.Or(r.M, other.M), cmp.Or(r.Coalition, other.Coalition)
	r.Verify, r.Strategy = cmp.Or(r.Verify, other.Verify), cmp.Or(r.Strategy, other.Strategy)
	r.Chi, r.Epsilon, r.MaxRisk = cmp.Or(r.Chi, other.Chi), cmp.Or(r.Epsilon, other.Epsilon), cmp.Or(r.MaxRisk, other.MaxRisk)
	return r
}

// Blank returns as much of the result of r's job as [FlagsOf] needs, but for how it is covered.
func (r Request) Blank(job properties.Job) *properties.Result {
	epsilon, _ := measure.Epsilon(job).Float64()
	return &properties.Result{
		Config: job.Config, Strategies: Names(job.Strategies), Programs: r.Programs,
		Chi: job.Chi, Epsilon: epsilon, MaxRisk: job.MaxRisk, RequireSafe: job.RequireSafe,
	}
}
