package fuzz

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
)

const (
	maxAgents = 200
	maxSteps  = 6
	maxEdits  = 4 // of a step
	maxPins   = 3
)

// draft is a generated execution, as data. Any value of its numbers is legal.
// The fields of its types are exported for rapid and gofuzz to fill.
type draft struct {
	Config  model.Config
	Plan    plan
	Seed    number
	Pins    []pin
	Options options
}

// options are drawn apart from the instance, so that settings can turn them off.
type options struct{ Which, Loss, Graph number }

// apply leaves half of the instances as the paper has them.
func (o options) apply(cfg *model.Config, use optionUse) {
	if use == never || use == sometimes && o.Which%2 == 0 {
		return
	}
	cfg.Sealed, cfg.TieBreak = o.Which&2 != 0, o.Which&4 != 0
	// Losses from about one an execution to all, and graphs that need not be connected.
	cfg.Loss = oneOf(o.Loss, 0, 0, 0.2/float64(cfg.N*cfg.Q), 0.01, 0.1, 0.5, 1)
	names := []string{"", "", "", "ring", "star", "torus", "hypercube", "regular:3", "edges", "edges"}
	if name := oneOf(o.Graph, names...); name != "" {
		cfg.Graph = &model.Graph{Name: name}
		for i := 0; name == "edges" && i < 2*cfg.N; i++ {
			end := func(round model.Round) model.Agent {
				at := model.Address{Round: round, Agent: model.Agent(i)}
				return 1 + model.Agent((&model.Random{Seed: uint64(o.Graph)}).Choose(at, uint64(cfg.N)))
			}
			cfg.Graph.Edges = append(cfg.Graph.Edges, [2]model.Agent{end(1), end(2)})
		}
		if cfg.Validate() != nil {
			cfg.Graph.Name = "ring" // which fits any n
		}
	}
	if use == always && cfg.Loss == 0 && cfg.Graph == nil {
		cfg.Loss = 0.05
	}
}

func (d draft) execution(s settings) counterexamples.Case {
	random := &model.Random{Seed: uint64(d.Seed)}
	c := counterexamples.Case{Config: d.Config, Rules: s.rules, Choices: random}
	c.Config.Verify = s.verify
	d.Options.apply(&c.Config, s.options)
	if d.Config.Coalition > 0 {
		c.Strategy = d.Plan
	}
	if len(d.Pins) > 0 {
		c.Choices = pinned{random, d.Pins, d.Config}
	}
	return c
}

// number is read modulo whatever exists, so it has a meaning on every instance.
type number uint64

func (n number) below(bound int) int { return int(n % number(bound)) }

// selects reports whether n picks the i-th of count things. An even number picks them all.
func (n number) selects(i, count int) bool { return n%2 == 0 || (n/2).below(count) == i }

func oneOf[T any](n number, all ...T) T { return all[n.below(len(all))] }

// configure makes an instance from as many numbers as it needs. Zeros give the
// default one for two agents. Most are small, where a flaw is cheapest to find.
func configure(next func() number, faults bool) model.Config {
	n := 2 + next().below(oneOf(next(), 2, 2, 2, 3, 3, 3, 5, 5, 5, 7, 7, 15, 31, maxAgents-1))
	cfg := model.Default(n)
	cfg.Q -= next().below(oneOf(next(), 1, cfg.Q/2+1, cfg.Q))
	m := model.Residue(next())
	cfg.M = oneOf(next(), cfg.M, cfg.M, 1+m%8, 1+m%(1<<63), 1<<63-m%(1<<63))
	if most := oneOf(next(), 0, 0, 0, min(1, n-2), min(1, n-2), n/3, n-2, n-1); faults && most > 0 {
		cfg.Faulty = 1 + next().below(most)
		cfg.FaultySet = labels(next, cfg.Faulty, n)
	}
	room := cfg.Active() - 1
	if cfg.Coalition = min(room, oneOf(next(), 1, 1, 1, 1, 2, 3, room, 0)); cfg.Coalition > 1 {
		cfg.Coalition -= next().below(cfg.Coalition)
	}
	cfg.Colors = colors(next, cfg.Active())
	return cfg
}

// labels returns any count of the labels 1 to n, in order.
func labels(next func() number, count, n int) []model.Agent {
	all := make([]model.Agent, n)
	for i := range all {
		all[i] = model.Agent(i + 1)
	}
	for i := range count {
		j := i + next().below(n-i)
		all[i], all[j] = all[j], all[i]
	}
	return slices.Sorted(slices.Values(all[:count]))
}

// colors returns any division of the active agents, or none for leader election.
func colors(next func() number, active int) (groups []model.Group) {
	if next()%2 == 0 {
		return nil
	}
	for active > 0 {
		count := 1 + next().below(active)
		groups, active = append(groups, model.Group{Name: fmt.Sprint("c", len(groups)+1), Count: count}), active-count
	}
	return groups
}

// pin fixes some choices, to reach what chance seldom gives: ties, or an agent that nobody pulls.
type pin struct{ Column, Rounds, Agents, Choice number }

type pinned struct {
	rest model.Choices
	pins []pin
	cfg  model.Config
}

func (p pinned) Choose(at model.Address, bound uint64) uint64 {
	const values = int(model.Coherence) + 1 // the column after the peers of each phase
	column := int(at.Phase)
	switch at.Slot {
	case model.ValueSlot:
		column = values
	case model.LossSlot, model.AnswerLossSlot:
		return p.rest.Choose(at, bound)
	}
	for _, pin := range p.pins {
		if pin.Column.below(values+1) == column && pin.Rounds.selects(int(at.Round)-1, p.cfg.Q) && pin.Agents.selects(int(at.Agent)-1, p.cfg.N) {
			return uint64(pin.Choice) % bound
		}
	}
	return p.rest.Choose(at, bound)
}
