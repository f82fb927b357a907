package bounded

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/odds"
	"github.com/fairgossip/fairgossip/model"
)

// Enclose bounds the cooperative run, and then one run for each strategy. [Accepts] must not object.
func Enclose(ctx context.Context, p *model.Protocol, strategies []model.Strategy) ([]*measure.Bounded, error) {
	e := newEngine(p)
	cooperative, err := e.cooperative(ctx)
	if err != nil {
		return nil, err
	}
	runs := []*measure.Bounded{cooperative}
	for _, s := range strategies {
		run, err := e.againstForger(ctx, s)
		if err != nil {
			return nil, err
		}
		runs = append(runs, run)
	}
	return runs, nil
}

// engine holds an instance, and the laws that several of its runs need.
type engine struct {
	protocol *model.Protocol
	cfg      model.Config
	n, q     int
	a, t, h  int

	honestSupporters []int // by colour

	chains  map[chain]odds.Holders
	hitters map[int][]odds.Bounds // by the number of labels that are drawn from
}

// chain names a spread among some agents, from so many of them.
type chain struct{ agents, start int }

func newEngine(p *model.Protocol) *engine {
	cfg := p.Config()
	e := &engine{
		protocol:         p,
		cfg:              cfg,
		n:                cfg.N,
		q:                cfg.Q,
		a:                cfg.Active(),
		t:                cfg.Coalition,
		h:                len(p.Honest()),
		honestSupporters: make([]int, p.Colors()+1),
		chains:           map[chain]odds.Holders{},
		hitters:          map[int][]odds.Bounds{},
	}
	for _, u := range p.Honest() {
		e.honestSupporters[p.Color(u)]++
	}
	return e
}

// holders returns the law of how many have been reached after q rounds.
func (e *engine) holders(ctx context.Context, c chain) (odds.Holders, error) {
	if known, ok := e.chains[c]; ok {
		return known, nil
	}
	law, err := odds.NewHolders(ctx, e.n, c.agents, c.start, e.q)
	if err != nil {
		return odds.Holders{}, err
	}
	e.chains[c] = law
	return law, nil
}

// draws counts the random peers of some agents in one phase.
func (e *engine) draws(agents int) int64 { return int64(agents) * int64(e.q) }

// miss bounds the chance that in one phase some agents draw none of some labels.
func (e *engine) miss(agents, labels int) odds.Bounds {
	return odds.Avoid(labels, e.n, e.draws(agents))
}

// onlyIf returns a chance, or that of what cannot happen.
func onlyIf(possible bool, chance odds.Bounds) odds.Bounds {
	if possible {
		return chance
	}
	return odds.Bounds{}
}

// either bounds a chance that is at most one of two others.
func either(b, c odds.Bounds) odds.Bounds { return odds.Bounds{High: max(b.High, c.High)} }
