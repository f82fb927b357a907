package hunt

import (
	"github.com/fairgossip/fairgossip/internal/chance"
	"github.com/fairgossip/fairgossip/model"
)

// pattern is how all the choices of one kind lean.
type pattern uint8

const (
	uniform       pattern = iota
	alwaysTarget          // everyone chooses the target
	oftenTarget           // about half do
	neverTarget           // no one does
	selfOrSmall           // a peer is the agent itself, and a vote is 0 or 1
	inTurn                // consecutive rounds and agents cover all labels
	patternsCount         // how many there are
)

// The kinds of choice are the peers of each phase, numbered as the phases are, and then the votes.
const (
	phases    = int(model.Coherence) + 1
	votesKind = phases
)

// bias is a pattern, and the choice that it favours or avoids.
type bias struct {
	pattern pattern
	target  uint64
}

// skewedChoices are the choices of one try. Each kind has a bias of its own.
type skewedChoices struct {
	random    model.Random // makes the choices that the bias leaves free
	coin      model.Random // decides how to skew
	q         uint64
	biases    [votesKind + 1]bias
	loseOneIn uint64 // 0 if no message is lost
	stopOneIn uint64 // 0 if no agent crashes
}

func newSkewedChoices(cfg model.Config, try int) *skewedChoices {
	s := &skewedChoices{
		random: model.Random{Stream: 1, Trial: uint64(try)},
		coin:   model.Random{Stream: 2, Trial: uint64(try)},
		q:      uint64(cfg.Q),
	}
	for kind := range s.biases {
		s.biases[kind] = s.drawBias(kind)
	}
	// From none, through about one in an execution, to many.
	messages := uint64(6 * cfg.N * cfg.Q)
	s.loseOneIn = s.drawRate(0, []uint64{0, 0, messages, messages, messages / 4, 3})
	// From none, through about one, to most of the agents.
	rounds := uint64(phases * cfg.Q)
	turns := rounds * uint64(cfg.N)
	s.stopOneIn = s.drawRate(1, []uint64{0, 0, turns, turns, turns / 2, rounds})
	return s
}

// drawRate picks one of some rates. Draws with different numbers are independent.
func (s *skewedChoices) drawRate(draw model.Agent, rates []uint64) uint64 {
	at := model.Address{Agent: draw, Slot: model.LossSlot}
	return rates[s.coin.Choose(at, uint64(len(rates)))]
}

func (s *skewedChoices) drawBias(kind int) bias {
	// The address only has to differ from one draw to the next.
	draw := func(slot model.Slot, bound uint64) uint64 {
		at := model.Address{Phase: model.Phase(kind % phases), Agent: model.Agent(kind), Slot: slot}
		return s.coin.Choose(at, bound)
	}
	var b bias
	// Half of the time a kind stays uniform, so that one corner is tried by itself.
	const skewedPatterns = uint64(patternsCount - 1)
	picked := pattern(draw(model.PeerSlot, 2*skewedPatterns))
	if picked < patternsCount {
		b.pattern = picked
	}
	// Half of the time the target stays 0: the first agent, or a vote of 0.
	if draw(model.CoinSlot, 2) == 0 {
		b.target = draw(model.ValueSlot, 1<<63)
	}
	return b
}

// Choose implements [model.Choices].
func (s *skewedChoices) Choose(at model.Address, bound uint64) uint64 {
	switch at.Slot {
	case model.PeerSlot:
		return s.biased(s.biases[at.Phase], at, bound)
	case model.ValueSlot:
		return s.biased(s.biases[votesKind], at, bound)
	case model.LossSlot, model.AnswerLossSlot:
		return s.event(at, s.loseOneIn)
	}
	// Protocol P has one other event, which is a crash.
	if at.Slot != model.CoinSlot && bound == chance.Bound {
		return s.event(at, s.stopOneIn)
	}
	return s.random.Choose(at, bound)
}

// event makes something happen once in so many times, or with 0 never, whatever its probability.
func (s *skewedChoices) event(at model.Address, oneIn uint64) uint64 {
	if oneIn > 0 && s.coin.Choose(at, oneIn) == 0 {
		return chance.Bound - 1
	}
	return 0
}

func (s *skewedChoices) biased(b bias, at model.Address, bound uint64) uint64 {
	random := s.random.Choose(at, bound)
	target := b.target % bound
	switch b.pattern {
	case alwaysTarget:
		return target
	case oftenTarget:
		if s.coin.Choose(at, 2) == 0 {
			return target
		}
	case neverTarget:
		if random == target {
			return (random + 1) % bound
		}
	case selfOrSmall:
		if at.Slot == model.ValueSlot {
			return random % 2
		}
		return uint64(at.Agent-1) % bound
	case inTurn:
		return (uint64(at.Agent)*s.q + uint64(at.Round)) % bound
	}
	return random
}
