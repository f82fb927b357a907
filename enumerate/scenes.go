package enumerate

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// scene is a way for a genuine certificate to come about, as the start of a forgery.
type scene struct {
	owner    model.Agent
	unvoted  bool // no one votes for the owner, unless it is a vote withheld
	withhold bool // the first member declares a vote for the owner, and does not send it
	silent   bool // the first member gives no answer in Commitment
}

func scenes(p *model.Protocol) []scene {
	var all []scene
	members, honest := p.Members(), p.Honest()
	for _, owner := range slices.Compact([]model.Agent{members[0], members[len(members)-1], honest[0]}) {
		all = append(all,
			scene{owner: owner}, scene{owner: owner, withhold: true}, scene{owner: owner, silent: true},
			scene{owner: owner, unvoted: true}, scene{owner: owner, unvoted: true, withhold: true})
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

// choices has each of the cast vote for the owner in round 1. Every agent gives
// itself its k in round q, and pulls the first member in the last round of Find-Min.
func (s scene) choices(p *model.Protocol) fixed {
	cfg, choices, forger, voters := p.Config(), fixed{}, p.Members()[0], cast(p)
	elsewhere := model.Agent(int(s.owner)%cfg.N + 1)
	for _, u := range p.Active() {
		for round := 1; round <= cfg.Q; round++ {
			b := model.Ballot{To: u}
			switch {
			case round == 1 && u == forger && s.withhold:
				b = model.Ballot{To: s.owner, Value: withheld(cfg)}
			case round == 1 && !s.unvoted && slices.Contains(voters, u):
				b.To = s.owner
			case u == s.owner && (s.unvoted || round < cfg.Q):
				b.To = elsewhere
			case round == cfg.Q && p.IsMember(u):
				b.Value = cfg.M - 1
			case round == cfg.Q:
				b.Value = honestK(cfg)
			}
			choices.vote(round, u, b)
			choices.peer(model.Commitment, round, u, forger)
			choices.peer(model.FindMin, round, u, u)
		}
		choices.peer(model.FindMin, cfg.Q, u, forger)
	}
	return choices
}

// strategy plays the scene and, given a certificate, has the coalition insist
// on it once the first member has pulled the one that it is made from.
func (s scene) strategy(forgery *model.Certificate) model.Strategy {
	return strategy.New("a cheat found by search", func(c *model.Coalition) model.Moves {
		forger := c.Members()[0]
		var moves model.Moves
		if s.silent {
			moves.Declare = func(member, _ model.Agent) model.Intention {
				if member == forger {
					return model.Intention{}
				}
				return c.Intention(member)
			}
		}
		moves.Before = func(phase model.Phase, round model.Round) {
			switch {
			case phase == model.Voting && round == 1 && s.withhold:
				c.Idle(forger)
			case phase == model.FindMin && round == 1 && c.IsHonest(s.owner):
				c.Pull(forger, s.owner)
			case phase == model.FindMin && round == 2 && forgery != nil:
				for _, member := range c.Members() {
					c.Insist(member, *forgery)
				}
			}
		}
		return moves
	})
}
