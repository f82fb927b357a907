package premises

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// skewedScenes are for the cases that nobody thought of. Some are drawn by
// model.Random, and in the rest each phase leans towards a corner.
func (e *examiner) skewedScenes(count int) iter.Seq[*scene] {
	return func(yield func(*scene) bool) {
		dice, forgers := newDice(), strategy.Forgers(e.cfg)
		for i := range count {
			s := newScene(e.cfg)
			if s.fresh = i < 24; i%6 < 2 {
				s.draw(&model.Random{Trial: uint64(i)})
			} else {
				s.skew(dice)
			}
			switch {
			case len(forgers) == 0 || i%2 == 0 && i%6 != 2:
			case i%6 != 2 || len(e.given.Changed()) > 0:
				s.conduct, s.forger = drawing, forgers[i/2%len(forgers)]
			default:
				s.conduct, s.yields = drawing+conduct(dice.IntN(int(conducts-drawing))), dice.IntN(2) == 0
				if pick := dice.Int(); dice.IntN(2) == 0 {
					s.forge = func(own []*draft) *draft { return e.someVariant(own[e.Active()[pick%len(e.Active())]], pick) }
				}
			}
			if !yield(s) {
				return
			}
		}
	}
}

func (s *scene) draw(random *model.Random) {
	s.random = random
	for at := (model.Address{Round: 1}); int(at.Round) <= s.q; at.Round++ {
		for at.Agent = 1; int(at.Agent) <= s.n; at.Agent++ {
			for at.Phase = range model.Coherence + 1 {
				*s.peer(at.Phase, at.Round, at.Agent) = model.Agent(random.Choose(at, uint64(s.n))%uint64(s.n) + 1)
			}
			vote := model.Address{Phase: model.Voting, Round: at.Round, Agent: at.Agent, Slot: model.ValueSlot}
			*s.value(at.Round, at.Agent) = model.Residue(random.Choose(vote, uint64(s.m)))
		}
	}
}

// skew leaves a share of each phase's peers as they are, or sends them to one agent, and may crowd the votes.
func (s *scene) skew(dice *rand.Rand) {
	for peers := range slices.Chunk(s.peers, s.q*s.n) {
		uniform, target := [...]int{s.q * s.n, s.q * s.n, s.q * s.n / 2, s.n, 1}[dice.IntN(5)], model.Agent(dice.IntN(2*s.n)+1)
		for i := range peers {
			if dice.IntN(len(peers)) < uniform {
				peers[i] = model.Agent(dice.IntN(s.n) + 1)
			} else if int(target) <= s.n {
				peers[i] = target
			}
		}
	}
	if s.scatter(dice); dice.IntN(2) == 0 {
		for i := range s.values {
			s.values[i] = [...]model.Residue{0, 0, 1 % s.m, s.m - 1}[dice.IntN(4)]
		}
	}
}
