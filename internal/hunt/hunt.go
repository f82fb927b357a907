// Package hunt looks for an execution of some kind, however rare. It skews the
// choices towards the corners (ties, agents that get no vote, rumours that do
// not spread), so it says that something can happen and never how often.
package hunt

import (
	"context"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Sighting is an execution's facts, and whether it makes a good story.
type Sighting struct {
	properties.Facts
	// Stolen: the first member's colour won, although an honest agent had a lower k.
	Stolen bool
	// The members' colours are the first MemberColors, and CoalitionWon says that one of them won.
	MemberColors model.Color
	CoalitionWon bool
}

// Sight reads an execution that has run.
func Sight(judge *properties.Judge, x *model.Execution) Sighting {
	s := Sighting{Facts: judge.Facts(x)}
	members := x.Members()
	if len(members) == 0 {
		return s
	}
	s.MemberColors = x.Color(members[len(members)-1])
	s.CoalitionWon = s.Winner >= 1 && s.Winner <= s.MemberColors
	if s.Winner == x.Color(members[0]) {
		s.Stolen = slices.ContainsFunc(x.Honest(), func(u model.Agent) bool { return x.Own(u).K < x.Own(members[0]).K })
	}
	return s
}

// Search runs up to tries skewed executions on x, always the same ones, and passes
// each to visit until that returns false.
func Search(ctx context.Context, x *model.Execution, s model.Strategy, tries int, visit func(Sighting, model.Choices) bool) error {
	var judge properties.Judge
	for try := range uint64(tries) {
		if err := ctx.Err(); err != nil {
			return err
		}
		choices := skew(x.Config(), try)
		if err := x.Run(ctx, s, choices); err != nil {
			return err
		}
		if !visit(Sight(&judge, x), choices) {
			break
		}
	}
	return nil
}

// Tries returns how many executions of cfg cost about as much as the given number
// of votes. A tiny instance has few corners, and gets no more than cover them.
func Tries(cfg model.Config, votes int) int { return min(max(4, votes/(cfg.N*cfg.Q)), 5000) }

type style uint8

const (
	uniform  style = iota
	fixed          // everyone makes the same choice
	mostly         // about half do
	avoiding       // no one makes it
	self           // a peer is the agent itself; a value is 0 or 1
	sweeping       // consecutive rounds and agents cover all labels
	styles
)

// skewed has a style for the peers of each phase, and one for the values.
type skewed struct {
	random, coin model.Random
	q            uint64
	style        [5]style
	target       [5]uint64
	losses       uint64 // one message in so many is lost, or none if 0
}

func skew(cfg model.Config, try uint64) *skewed {
	s := &skewed{random: model.Random{Stream: 1, Trial: try}, coin: model.Random{Stream: 2, Trial: try}, q: uint64(cfg.Q)}
	for i := range s.style {
		draw := func(slot model.Slot, bound uint64) uint64 {
			return s.coin.Choose(model.Address{Phase: model.Phase(i % 4), Agent: model.Agent(i), Slot: slot}, bound)
		}
		// Half of the time a phase is left alone, so that one corner is tried by itself.
		if pick := style(draw(model.PeerSlot, 2*uint64(styles-1))); pick < styles {
			s.style[i] = pick
		}
		if draw(model.CoinSlot, 2) == 0 {
			s.target[i] = draw(model.ValueSlot, 1<<63)
		}
	}
	// From none, through about one in an execution, to many.
	sent := uint64(6 * cfg.N * cfg.Q)
	s.losses = [...]uint64{0, 0, sent, sent, sent / 4, 3}[s.coin.Choose(model.Address{Slot: model.LossSlot}, 6)]
	return s
}

func (s *skewed) Choose(at model.Address, bound uint64) uint64 {
	random, i := s.random.Choose(at, bound), int(at.Phase)
	switch at.Slot {
	case model.CoinSlot:
		return random
	case model.LossSlot, model.AnswerLossSlot:
		if s.losses > 0 && s.coin.Choose(at, s.losses) == 0 {
			return bound - 1
		}
		return 0
	case model.ValueSlot:
		i = len(s.style) - 1
	}
	target := s.target[i] % bound
	switch style := s.style[i]; {
	case style == fixed, style == mostly && s.coin.Choose(at, 2) == 0:
		return target
	case style == avoiding && random == target:
		return (random + 1) % bound
	case style == self && at.Slot == model.ValueSlot:
		return random % 2
	case style == self:
		return uint64(at.Agent-1) % bound
	case style == sweeping:
		return (uint64(at.Agent)*s.q + uint64(at.Round)) % bound
	}
	return random
}
