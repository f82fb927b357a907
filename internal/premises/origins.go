package premises

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// origin is a way for a genuine certificate to come about, as the start of a forgery.
type origin struct {
	owner    model.Agent
	unvoted  bool // no one votes for the owner, unless it is a vote withheld
	withhold bool // the first member declares a vote for the owner, and does not send it
	silent   bool // the first member gives no answer in Commitment
}

func origins(p *model.Protocol) []origin {
	var all []origin
	members, honest := p.Members(), p.Honest()
	for _, owner := range slices.Compact([]model.Agent{members[0], members[len(members)-1], honest[0]}) {
		all = append(all,
			origin{owner: owner}, origin{owner: owner, withhold: true}, origin{owner: owner, silent: true},
			origin{owner: owner, unvoted: true}, origin{owner: owner, unvoted: true, withhold: true})
	}
	return all
}

// cast returns the first and last member and honest agent, and the first faulty one.
func cast(p *model.Protocol) []model.Agent {
	var agents []model.Agent
	for _, role := range [][]model.Agent{p.Members(), p.Honest(), p.Faulty()[:min(1, len(p.Faulty()))]} {
		if len(role) > 0 {
			agents = append(agents, role[0], role[len(role)-1])
		}
	}
	return slices.Compact(agents)
}

// honestK is high, so that honest agents adopt what they are offered, yet below
// the members' k if m has room, so that a forgery steals the win.
func honestK(cfg model.Config) model.Residue {
	if cfg.M < 4 {
		return cfg.M - 1
	}
	return cfg.M - 2
}

// withheld is the value of the vote withheld. With it put back, an honest owner's k is 0.
func withheld(cfg model.Config) model.Residue { return (cfg.M - honestK(cfg)) % cfg.M }

// scene has each of the cast vote for the owner in round 1. Every agent gives
// itself its k in round q, and pulls the first member in the last round of Find-Min.
func (o origin) scene(p *model.Protocol) *scene {
	cfg, forger, voters := p.Config(), p.Members()[0], cast(p)
	s, last := newScene(cfg), model.Round(cfg.Q)
	for _, u := range p.Active() {
		for round := model.Round(1); round <= last; round++ {
			to, value := s.peer(model.Voting, round, u), s.value(round, u)
			switch {
			case round == 1 && u == forger && o.withhold:
				*to, *value = o.owner, withheld(cfg)
			case round == 1 && !o.unvoted && slices.Contains(voters, u):
				*to = o.owner
			case u == o.owner && (o.unvoted || round < last):
				*to = s.after(u, 1)
			case round == last && p.IsMember(u):
				*value = cfg.M - 1
			case round == last:
				*value = honestK(cfg)
			}
		}
	}
	return s.gather(model.Commitment, forger).gather(model.FindMin, forger, last)
}

// strategy plays the origin and, given a certificate, has the coalition insist
// on it once the first member has pulled the one that it is made from.
func (o origin) strategy(forgery *model.Certificate) model.Strategy {
	return strategy.New("a cheat found by search", func(c *model.Coalition) model.Moves {
		forger := c.Members()[0]
		var moves model.Moves
		if o.silent {
			moves.Declare = func(member, _ model.Agent) model.Intention {
				if member == forger {
					return model.Intention{}
				}
				return c.Intention(member)
			}
		}
		moves.Before = func(phase model.Phase, round model.Round) {
			switch {
			case phase == model.Voting && round == 1 && o.withhold:
				c.Idle(forger)
			case phase == model.FindMin && round == 1 && c.IsHonest(o.owner):
				c.Pull(forger, o.owner)
			case phase == model.FindMin && round == 2 && forgery != nil:
				for _, member := range c.Members() {
					c.Insist(member, *forgery)
				}
			}
		}
		return moves
	})
}
