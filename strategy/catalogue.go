// Package strategy is the catalogue of ways for a coalition to cheat. [Parse]
// looks them up by name, [New] makes one of your own, and [Script] repeats the
// actions of a recorded execution.
//
// Each acts through [model.Coalition] alone, so it has no power that yours lacks.
// To read them, start at the list in catalogue.go; docs/strategies.md says what each does.
package strategy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/model"
)

var catalogue = []model.Strategy{
	New("follow", follow),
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

// follow is the control: the members follow the protocol.
func follow(*model.Coalition) model.Moves { return model.Moves{} }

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
	return slices.DeleteFunc(applicable(cfg), func(s model.Strategy) bool {
		_, isForger := s.(*forger)
		return !isForger
	})
}

// Parse returns the strategies in a comma list, each once. The name "all"
// stands for those that apply to cfg.
func Parse(list string, cfg model.Config) ([]model.Strategy, error) {
	var chosen []model.Strategy
	for name := range strings.SplitSeq(list, ",") {
		found, err := lookUp(strings.TrimSpace(name), cfg)
		if err != nil {
			return nil, err
		}
		for _, s := range found {
			if !slices.Contains(chosen, s) {
				chosen = append(chosen, s)
			}
		}
	}
	return chosen, nil
}

func lookUp(name string, cfg model.Config) ([]model.Strategy, error) {
	if name == "all" {
		return applicable(cfg), nil
	}
	names := Names()
	i := slices.Index(names, name)
	switch {
	case i < 0:
		return nil, fmt.Errorf("unknown strategy %q: use all or a comma list of %s", name, strings.Join(names, ", "))
	case cfg.Coalition == 0:
		return nil, fmt.Errorf("strategy %s has no one to play it: use a coalition of at least 1", name)
	case !applies(catalogue[i], cfg):
		return nil, fmt.Errorf("strategy %s borrows a faulty agent's label: make at least 1 agent faulty", name)
	}
	return []model.Strategy{catalogue[i]}, nil
}

func applicable(cfg model.Config) []model.Strategy {
	return slices.DeleteFunc(slices.Clone(catalogue), func(s model.Strategy) bool { return !applies(s, cfg) })
}

func applies(s model.Strategy, cfg model.Config) bool {
	if s.Name() == "ghost" && cfg.Faulty <= 0 {
		return false
	}
	return cfg.Coalition > 0
}
