package fuzz

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
)

const (
	maxAgents                = 200
	maxModulus model.Residue = 1 << 63
)

// numbers gives the next number of a generator. Zeros give the default instance for two agents.
type numbers func() number

// belowOneOf returns a number below a bound, which it picks too.
func (next numbers) belowOneOf(bounds ...int) int {
	n := next()
	return n.below(oneOf(next(), bounds...))
}

// instance makes one without options. Most are small, where a flaw is cheapest to find.
func (next numbers) instance(faults bool) model.Config {
	n := 2 + next.belowOneOf(2, 2, 2, 3, 3, 3, 5, 5, 5, 7, 7, 15, 31, maxAgents-1)
	cfg := model.Default(n)
	cfg.Q -= next.belowOneOf(1, cfg.Q/2+1, cfg.Q)
	cfg.M = next.modulus(cfg.M)

	one := min(1, n-2)
	mostFaulty := oneOf(next(), 0, 0, 0, one, one, n/3, n-2, n-1)
	if faults && mostFaulty > 0 {
		cfg.Faulty = 1 + next().below(mostFaulty)
		cfg.FaultySet = next.labels(cfg.Faulty, n)
	}
	cfg.Coalition = next.coalition(cfg.Active() - 1)
	cfg.Colors = next.colors(cfg.Active())
	return cfg
}

func (next numbers) modulus(standard model.Residue) model.Residue {
	m := model.Residue(next())
	tiny := 1 + m%8
	fromBelow := 1 + m%maxModulus
	fromAbove := maxModulus - m%maxModulus
	return oneOf(next(), standard, standard, tiny, fromBelow, fromAbove)
}

// coalition returns a size from 0 to limit, and most often 1.
func (next numbers) coalition(limit int) int {
	most := min(limit, oneOf(next(), 1, 1, 1, 1, 2, 3, limit, 0))
	if most <= 1 {
		return most
	}
	return most - next().below(most)
}

// labels returns any count of the labels 1 to n, in order.
func (next numbers) labels(count, n int) []model.Agent {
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
func (next numbers) colors(active int) []model.Group {
	if next()%2 == 0 {
		return nil
	}
	var groups []model.Group
	for active > 0 {
		count := 1 + next().below(active)
		groups = append(groups, model.Group{Name: fmt.Sprint("c", len(groups)+1), Count: count})
		active -= count
	}
	return groups
}

// optionNumbers are drawn apart from the instance, so that settings can turn the options off.
type optionNumbers struct{ Switches, Loss, Graph, Resend, Crash number }

// apply gives an instance its options. Unless told otherwise, it leaves half as the paper has them.
func (o optionNumbers) apply(cfg *model.Config, use optionUse) {
	hasOptions, switches := o.Switches.flip()
	if use == never || use == sometimes && !hasOptions {
		return
	}
	setSwitches(cfg, switches)
	aboutOneLoss := 0.2 / float64(cfg.N*cfg.Q)
	cfg.Loss = oneOf(o.Loss, 0, 0, aboutOneLoss, 0.01, 0.1, 0.5, 1)
	cfg.Graph = graph(o.Graph, cfg.N)
	if cfg.Graph != nil && cfg.Validate() != nil {
		cfg.Graph.Name = "ring" // which fits any n
	}
	if use == always && cfg.Loss == 0 && cfg.Graph == nil {
		cfg.Loss = 0.05
	}
	if cfg.Loss > 0 {
		cfg.Resend = oneOf(o.Resend, 0, 0, 2, 3)
	}
	if use == always {
		return // crashes would leave the network with no ceiling to check
	}
	aboutOneCrash := 1 / float64(cfg.N)
	cfg.Crash = oneOf(o.Crash, 0, 0, 0, 0, aboutOneCrash, aboutOneCrash, 0.5, 1)
	if use == deployed && !cfg.Alarm && cfg.Resend == 0 && cfg.Crash == 0 {
		cfg.Crash = aboutOneCrash
	}
}

// setSwitches reads a bit for each option that takes no value.
func setSwitches(cfg *model.Config, bits number) {
	for _, option := range options.All() {
		if !option.IsSwitch() {
			continue
		}
		var on bool
		on, bits = bits.flip()
		if on {
			option.Example().Set(cfg)
		}
	}
}

// graph returns a named graph, a list of edges, or nil for the complete graph.
func graph(which number, n int) *model.Graph {
	name := oneOf(which, "", "", "", "ring", "star", "torus", "hypercube", "regular:3", "edges", "edges")
	switch name {
	case "":
		return nil
	case "edges":
		return &model.Graph{Name: name, Edges: randomEdges(uint64(which), n)}
	}
	return &model.Graph{Name: name}
}

// randomEdges returns 2n of them, which need not connect the agents.
func randomEdges(seed uint64, n int) model.Edges {
	random := model.Random{Seed: seed}
	edges := make(model.Edges, 2*n)
	for i := range edges {
		for end := range edges[i] {
			at := model.Address{Round: model.Round(end + 1), Agent: model.Agent(i)}
			edges[i][end] = 1 + model.Agent(random.Choose(at, uint64(n)))
		}
	}
	return edges
}
