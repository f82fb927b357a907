package premises

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// scene is a staged execution: every choice, and what the coalition does.
type scene struct {
	n, q   int
	m      model.Residue
	peers  []model.Agent   // by phase, round and agent
	values []model.Residue // by round and agent
	random *model.Random   // that made them, if one did. The engines then draw for themselves.
	fresh  bool            // it runs on engines that have not run before

	conduct conduct
	// After Voting the members take up what forge returns, or what a single forger makes.
	forge  func(own []*draft) *draft
	forger model.Strategy
	yields bool // they adopt a lower k all the same
}

// conduct is how the members come to do what a scene has them do.
type conduct uint8

const (
	honest   conduct = iota // there is no strategy
	drawing                 // they follow their draws
	silent                  // likewise, but give no answer in Commitment
	steering                // they draw decoys, and act otherwise
	straying                // likewise, but declare the decoys
	conducts
)

// newScene returns the scene in which each agent only ever contacts itself, and votes 0.
func newScene(cfg model.Config) *scene {
	s := &scene{n: cfg.N, q: cfg.Q, m: cfg.M, peers: make([]model.Agent, 4*cfg.Q*cfg.N), values: make([]model.Residue, cfg.Q*cfg.N)}
	for i := range s.peers {
		s.peers[i] = model.Agent(i%s.n + 1)
	}
	return s
}

func (s *scene) peer(phase model.Phase, round model.Round, u model.Agent) *model.Agent {
	return &s.peers[(int(phase)*s.q+int(round)-1)*s.n+int(u)-1]
}

func (s *scene) value(round model.Round, u model.Agent) *model.Residue {
	return &s.values[(int(round)-1)*s.n+int(u)-1]
}

func (s *scene) ballot(round model.Round, u model.Agent) model.Ballot {
	return model.Ballot{To: *s.peer(model.Voting, round, u), Value: *s.value(round, u)}
}

// after returns the label that comes some places after u, round the circle.
func (s *scene) after(u model.Agent, places int) model.Agent {
	return model.Agent((int(u)-1+places)%s.n + 1)
}

// decoy differs from the ballot in its address, its value or neither.
func (s *scene) decoy(round model.Round, u model.Agent) model.Ballot {
	b := s.ballot(round, u)
	kind := (int(round) + int(*s.peer(model.Commitment, 1, u))) % 3
	return model.Ballot{To: s.after(b.To, kind%2), Value: (b.Value + model.Residue(kind/2)) % s.m}
}

// direct sets every agent's peer in some rounds of a phase, or in all if none are given.
func (s *scene) direct(phase model.Phase, peer func(u model.Agent) model.Agent, rounds ...model.Round) *scene {
	for round := model.Round(1); int(round) <= s.q; round++ {
		for u := model.Agent(1); int(u) <= s.n && (len(rounds) == 0 || slices.Contains(rounds, round)); u++ {
			*s.peer(phase, round, u) = peer(u)
		}
	}
	return s
}

func (s *scene) shift(phase model.Phase, places int, rounds ...model.Round) *scene {
	return s.direct(phase, func(u model.Agent) model.Agent { return s.after(u, places) }, rounds...)
}

func (s *scene) gather(phase model.Phase, at model.Agent, rounds ...model.Round) *scene {
	return s.direct(phase, func(model.Agent) model.Agent { return at }, rounds...)
}

func (s *scene) scatter(dice *rand.Rand) *scene {
	for i := range s.values {
		s.values[i] = model.Residue(dice.Uint64N(uint64(s.m)))
	}
	return s
}

// summing changes the last vote that each agent gives itself, so that all of those add up to its sum.
func (s *scene) summing(sum func(u model.Agent) model.Residue) *scene {
	for u := model.Agent(1); int(u) <= s.n; u++ {
		lacking, last := sum(u)%s.m, new(model.Residue)
		for round := model.Round(1); int(round) <= s.q; round++ {
			if b := s.ballot(round, u); b.To == u {
				lacking, last = (lacking+s.m-b.Value)%s.m, s.value(round, u)
			}
		}
		*last = (*last + lacking) % s.m
	}
	return s
}

// prompter gives an engine the choices of a scene, and notes the first that is not one of those assumed.
type prompter struct {
	*scene
	p     *model.Protocol
	wrong string
}

func (p *prompter) Choose(at model.Address, bound uint64) uint64 {
	isPeer, isValue := at.Slot == model.PeerSlot && at.Phase <= model.Coherence, at.Slot == model.ValueSlot && at.Phase == model.Voting
	switch {
	case p.wrong != "":
		return 0
	case !isPeer && !isValue || at.Round < 1 || int(at.Round) > p.q || at.Agent < 1 || int(at.Agent) > p.n:
		p.wrong = fmt.Sprintf("%s, agent %d makes a choice that is neither its peer nor its vote", during(at.Phase, at.Round), at.Agent)
		return 0
	case isPeer && bound != uint64(p.n):
		p.wrong = fmt.Sprintf("%s, agent %d draws its peer from %d labels and not %d", during(at.Phase, at.Round), at.Agent, bound, p.n)
	case isValue && bound != uint64(p.m):
		p.wrong = fmt.Sprintf("%s, agent %d draws its vote from %d residues and not %d", during(at.Phase, at.Round), at.Agent, bound, p.m)
	}
	b := model.Ballot{To: *p.peer(at.Phase, at.Round, at.Agent), Value: *p.value(at.Round, at.Agent)}
	if p.conduct >= steering && p.p.IsMember(at.Agent) {
		if b.To = p.after(b.To, 1); at.Phase == model.Voting {
			b = p.decoy(at.Round, at.Agent)
		}
	}
	if isValue {
		return uint64(b.Value)
	}
	return uint64(b.To - 1)
}

func during(phase model.Phase, round model.Round) string {
	return fmt.Sprintf("in round %d of %v", round, phase)
}

// strategy plays the members' part, and passes what they can see after each round to look.
func (c *course) strategy(look func(*model.Coalition, model.Phase, model.Round)) model.Strategy {
	switch {
	case c.conduct == honest:
		return nil
	case c.forger != nil:
		return c.forger
	}
	return strategy.New("a staged cheat", func(coalition *model.Coalition) (moves model.Moves) {
		if c.conduct == silent {
			moves.Declare = func(_, _ model.Agent) model.Intention { return model.Intention{} }
		}
		if c.conduct >= steering {
			moves.Before = func(phase model.Phase, round model.Round) {
				for _, u := range c.Members() {
					c.steer(coalition, u, phase, round)
				}
			}
		}
		moves.After = func(phase model.Phase, round model.Round) {
			if c.forgery != nil && phase == model.Voting && int(round) == c.q {
				takeUp, forgery := coalition.Insist, c.forgery.certificate()
				if c.yields {
					takeUp = coalition.Hold
				}
				for _, u := range c.Members() {
					takeUp(u, forgery)
				}
			}
			look(coalition, phase, round)
		}
		return moves
	})
}

func (c *course) steer(coalition *model.Coalition, member model.Agent, phase model.Phase, round model.Round) {
	peer := *c.peer(phase, round, member)
	if c.conduct == steering && phase == model.Commitment && round == 1 {
		list := make([]model.Ballot, c.q)
		for i := range list {
			list[i] = c.ballot(model.Round(i+1), member)
		}
		coalition.Intend(member, model.NewIntention(list))
	}
	switch {
	case phase == model.Coherence:
		coalition.Push(member, peer, coalition.Held(member))
	case phase != model.Voting:
		coalition.Pull(member, peer)
	case c.conduct == straying:
		coalition.Vote(member, c.ballot(round, member))
	}
}
