package fuzz

import (
	"github.com/fairgossip/fairgossip/counterexamples"
	"github.com/fairgossip/fairgossip/model"
)

const (
	maxSteps = 6
	maxEdits = 4 // of a step
	maxPins  = 3
)

// input is a generated execution, as data. Any value of its numbers is legal.
// The fields of its types are exported for rapid and gofuzz to fill.
type input struct {
	Config  model.Config
	Plan    plan
	Seed    number
	Pins    []pin
	Options optionNumbers
}

func (in input) execution(s settings) counterexamples.Case {
	random := &model.Random{Seed: uint64(in.Seed)}
	c := counterexamples.Case{Config: in.Config, Rules: s.rules, Choices: random}
	c.Config.Verify = s.verify
	in.Options.apply(&c.Config, s.options)
	if in.Config.Coalition > 0 {
		c.Strategy = in.Plan
	}
	if len(in.Pins) > 0 {
		c.Choices = pinned{pins: in.Pins, rest: random, cfg: in.Config}
	}
	return c
}

// number is read modulo whatever exists, so it has a meaning on every instance.
type number uint64

func (n number) below(bound int) int { return int(n % number(bound)) }

// split reads a number below bound off n, and returns the rest for another decision.
func (n number) split(bound int) (int, number) { return n.below(bound), n / number(bound) }

// flip reads a yes or no off n, and returns the rest.
func (n number) flip() (bool, number) { return n%2 == 1, n / 2 }

// selects reports whether n picks the i-th of count things. It picks one of them, or all.
func (n number) selects(i, count int) bool {
	justOne, which := n.flip()
	return !justOne || which.below(count) == i
}

// oneOf picks a value. Listing one several times makes it more likely.
func oneOf[T any](n number, all ...T) T { return all[n.below(len(all))] }

// pin fixes some choices, to reach what chance seldom gives: ties, or an agent that nobody pulls.
type pin struct{ Kind, Rounds, Agents, Choice number }

// The kinds of choice that a pin can fix are the peers of each phase, and then the votes.
const (
	voteChoices = int(model.Coherence) + 1
	choiceKinds = voteChoices + 1
)

// pinned is some choices with pins in them.
type pinned struct {
	pins []pin
	rest model.Choices
	cfg  model.Config
}

func (p pinned) Choose(at model.Address, bound uint64) uint64 {
	for _, pin := range p.pins {
		if pin.fixes(at, p.cfg) {
			return uint64(pin.Choice) % bound
		}
	}
	return p.rest.Choose(at, bound)
}

func (p pin) fixes(at model.Address, cfg model.Config) bool {
	var kind int
	switch at.Slot {
	case model.PeerSlot:
		kind = int(at.Phase)
	case model.ValueSlot:
		kind = voteChoices
	default:
		return false
	}
	return p.Kind.below(choiceKinds) == kind &&
		p.Rounds.selects(int(at.Round)-1, cfg.Q) &&
		p.Agents.selects(int(at.Agent)-1, cfg.N)
}
