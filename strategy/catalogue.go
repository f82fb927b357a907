// Package strategy is the catalogue of deviations, and a scripted strategy that
// is plain data. It uses nothing but what package model exports.
package strategy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/model"
)

// New returns a strategy that calls start at the beginning of each execution.
func New(name string, start func(*model.Coalition) model.Moves) model.Strategy {
	return &named{name, start}
}

type named struct {
	name  string
	start func(*model.Coalition) model.Moves
}

func (s *named) Name() string                         { return s.name }
func (s *named) Start(c *model.Coalition) model.Moves { return s.start(c) }

var catalogue = []model.Strategy{
	New("follow", func(*model.Coalition) model.Moves { return model.Moves{} }),
	&forger{"lie-k", lieK},
	&forger{"drop-all", dropAll},
	&forger{"alter", alter},
	&forger{"invent", invent},
	&forger{"ghost", ghost},
	New("recolor", recolor),
	New("impersonate", impersonate),
	New("equivocate", equivocate),
	New("play-dead", playDead),
	New("abort", abort),
	New("late-commit", lateCommit),
	New("spoil", spoil),
}

func applies(s model.Strategy, cfg model.Config) bool {
	return cfg.Coalition > 0 && (s.Name() != "ghost" || cfg.Faulty > 0)
}

// Names lists the catalogue.
func Names() []string {
	var names []string
	for _, s := range catalogue {
		names = append(names, s.Name())
	}
	return names
}

// Forgers returns the single forgers that apply to cfg. They are the strategies
// that can be enumerated at full size.
func Forgers(cfg model.Config) []model.Strategy {
	return slices.DeleteFunc(all(cfg), func(s model.Strategy) bool {
		_, ok := s.(*forger)
		return !ok
	})
}

func all(cfg model.Config) []model.Strategy {
	return slices.DeleteFunc(slices.Clone(catalogue), func(s model.Strategy) bool { return !applies(s, cfg) })
}

// Parse returns the strategies in a comma list, each once. The name "all"
// stands for those that apply to cfg.
func Parse(list string, cfg model.Config) ([]model.Strategy, error) {
	var chosen []model.Strategy
	for name := range strings.SplitSeq(list, ",") {
		some, err := lookUp(strings.TrimSpace(name), cfg)
		if err != nil {
			return nil, err
		}
		for _, s := range some {
			if !slices.ContainsFunc(chosen, func(o model.Strategy) bool { return o.Name() == s.Name() }) {
				chosen = append(chosen, s)
			}
		}
	}
	return chosen, nil
}

func lookUp(name string, cfg model.Config) ([]model.Strategy, error) {
	i := slices.Index(Names(), name)
	switch {
	case name == "all":
		return all(cfg), nil
	case i < 0:
		return nil, fmt.Errorf("unknown strategy %q: use all or a comma list of %s", name, strings.Join(Names(), ", "))
	case cfg.Coalition == 0:
		return nil, fmt.Errorf("strategy %s has no one to play it: use a coalition of at least 1", name)
	case !applies(catalogue[i], cfg):
		return nil, fmt.Errorf("strategy %s borrows a faulty agent's label: make at least 1 agent faulty", name)
	}
	return catalogue[i : i+1], nil
}

// ends reports whether a round is the last of the given phase.
func ends(c *model.Coalition, want, phase model.Phase, round model.Round) bool {
	return phase == want && int(round) == c.Config().Q
}

// hasMemberColor relies on the members having the lowest labels, so that their colours come first.
func hasMemberColor(c *model.Coalition, color model.Color) bool {
	return color <= c.Color(c.Members()[len(c.Members())-1])
}

// minus returns a - b mod m.
func minus(a, b, m model.Residue) model.Residue { return (a + (m - b)) % m }
