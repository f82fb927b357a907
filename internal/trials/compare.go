package trials

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
)

// A comparison costs about so many votes on the definition, for each strategy,
// and a little more in a long run.
const (
	repeatedVotes = 60_000
	sparseVotes   = 15_000
)

// ErrDiffer is in the error of a comparison that finds a difference.
var ErrDiffer = errors.New("the fast path and the definition of the protocol differ")

// Compare fails if the fast path and the definition differ under one of the
// strategies, among which nil is the cooperative run. It does nothing if the
// instance runs on the definition anyway, and stops without an error if ctx ends.
//
// It repeats the first few of the given trials, on a likeness if the instance is
// large. But gossip is so redundant that one missing message seldom changes how a
// trial ends. So it also runs executions in which each message matters: many
// agents with one round, and a few agents that keep to themselves in all rounds but one.
func Compare(ctx context.Context, p *model.Protocol, rules model.Rules, strategies []model.Strategy, seed uint64, trials Span) (err error) {
	defer panics.Recover(&err)
	cfg := p.Config()
	if !cfg.HasFastPath() || trials.Size() == 0 {
		return nil
	}
	q := min(cfg.Q, 100)
	same, wide, long := cfg, likeness(cfg, repeatedVotes, 1), likeness(cfg, max(4, min(8, sparseVotes/(2*q*q))), q)
	if cfg.N*cfg.Q > repeatedVotes {
		same = likeness(cfg, repeatedVotes/2/q, q)
	}
	long.M = min(long.M, 16) // so that there are ties
	random := func(s model.Strategy, i int64) model.Choices { return Choices(seed, s, trials[0]+i) }
	lone := func(s model.Strategy, i int64) model.Choices {
		return loneRound{random(s, i), model.Round(i%int64(q) + 1)}
	}
	size, votes := trials.Size(), func(cfg model.Config) int64 { return int64(cfg.N * cfg.Q) }
	for _, c := range []comparison{
		{same, min(size, max(2, size/200), 64, repeatedVotes/votes(same)), random},
		{wide, max(1, min(16, max(sparseVotes, size*votes(cfg)/2000)/votes(wide))), random},
		{long, int64(q) * max(2, min(12, size/25, sparseVotes/votes(long)/int64(q))), lone},
	} {
		if err := c.run(ctx, rules, strategies); err != nil && ctx.Err() == nil {
			return err
		}
	}
	return nil
}

// likeness returns cfg with q rounds and at most n agents, of the same kinds and in about the same proportions.
func likeness(cfg model.Config, n, q int) model.Config {
	if cfg.Q = q; cfg.N <= n {
		return cfg
	}
	scale := func(count, most int) int { return min(int((int64(count)*int64(n)+int64(cfg.N)-1)/int64(cfg.N)), most) }
	small := cfg
	small.N, small.Faulty, small.FaultySet, small.Colors = n, scale(cfg.Faulty, n-2), nil, nil
	small.Coalition = scale(cfg.Coalition, small.Active()-1)
	left := small.Active()
	for i, g := range cfg.Colors {
		if g.Count = scale(g.Count, left); i == len(cfg.Colors)-1 {
			g.Count = left
		}
		if left -= g.Count; g.Count > 0 {
			small.Colors = append(small.Colors, g)
		}
	}
	return small
}

// loneRound has every agent pick itself as its peer, except in Voting and in one round of the other phases.
type loneRound struct {
	model.Choices
	round model.Round
}

func (c loneRound) Choose(at model.Address, bound uint64) uint64 {
	if at.Slot == model.PeerSlot && at.Phase != model.Voting && at.Round != c.round {
		return uint64(at.Agent - 1)
	}
	return c.Choices.Choose(at, bound)
}

// comparison is some executions of one instance.
type comparison struct {
	cfg        model.Config
	executions int64
	choices    func(s model.Strategy, i int64) model.Choices
}

func (c comparison) run(ctx context.Context, rules model.Rules, strategies []model.Strategy) error {
	p, err := model.New(c.cfg, rules)
	if err != nil {
		return err
	}
	// To be watched can change which short cuts the fast path takes, so it runs both ways.
	fast, watched, definition := model.NewExecution(p), watch(model.NewExecution(p)), watch(model.NewDefinition(p))
	for _, s := range strategies {
		for i := int64(0); i < c.executions && ctx.Err() == nil; i++ {
			watched.held, definition.held = watched.held[:0], definition.held[:0]
			choices, difference := c.choices(s, i), ""
			errFast, errDefinition := cmp.Or(fast.Run(ctx, s, choices), watched.Run(ctx, s, choices)), definition.Run(ctx, s, choices)
			switch {
			case errFast == nil && errDefinition == nil:
				difference = cmp.Or(watched.differ(definition), hunt.Differ(fast, definition.Execution))
			case errFast != nil && errDefinition != nil, len(rules.Changed()) > 0:
				// A user's strategy or rule need not fit a likeness. If it fails on the instance, the trials say so.
			default:
				return cmp.Or(errFast, errDefinition)
			}
			if difference != "" {
				return c.mismatch(s, difference)
			}
		}
	}
	return nil
}

func (c comparison) mismatch(s model.Strategy, difference string) error {
	under := "with no coalition"
	if s != nil {
		under = "under " + s.Name()
	}
	return fmt.Errorf("%w in %s (n = %d, q = %d, %s), so no sample can be trusted: "+
		"if you changed package model, change both; keep rules and strategies pure functions; otherwise report this bug", ErrDiffer, difference, c.cfg.N, c.cfg.Q, under)
}

// watcher notes what each active agent holds after each round of Find-Min.
type watcher struct {
	*model.Execution
	held []model.Certificate // without their votes
}

func watch(x *model.Execution) *watcher {
	w := &watcher{Execution: x}
	x.Observer.Round = func(phase model.Phase, _ model.Round) {
		if phase != model.FindMin {
			return
		}
		for _, u := range x.Active() {
			c := x.Held(u)
			w.held = append(w.held, model.Certificate{K: c.K, Color: c.Color, Owner: c.Owner})
		}
	}
	return w
}

func (w *watcher) differ(other *watcher) string {
	if len(w.held) != len(other.held) {
		return "the number of rounds of Find-Min"
	}
	if !slices.Equal(w.held, other.held) {
		i, active := 0, w.Active()
		for w.held[i] == other.held[i] {
			i++
		}
		return fmt.Sprintf("the certificate that agent %d holds after round %d of Find-Min", active[i%len(active)], i/len(active)+1)
	}
	return ""
}
