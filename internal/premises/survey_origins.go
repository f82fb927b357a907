package premises

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// origin is a way for a genuine certificate to come about, as the start of a forgery.
// The forger is the first member.
type origin struct {
	owner    model.Agent
	unvoted  bool // no one votes for the owner, unless it is a vote withheld
	withhold bool // the forger declares a vote for the owner, and does not send it
	silent   bool // the forger gives no answer in Commitment
}

func originsIn(p *model.Protocol) []origin {
	members := p.Members()
	owners := slices.Compact([]model.Agent{members[0], members[len(members)-1], p.Honest()[0]})
	var all []origin
	for _, owner := range owners {
		all = append(all,
			origin{owner: owner},
			origin{owner: owner, withhold: true},
			origin{owner: owner, silent: true},
			origin{owner: owner, unvoted: true},
			origin{owner: owner, unvoted: true, withhold: true},
		)
	}
	return all
}

// representatives returns the agents that stand for their roles: the first and last
// member, the first and last honest agent, and the first faulty one.
func representatives(p *model.Protocol) []model.Agent {
	members := p.Members()
	honest := p.Honest()
	agents := []model.Agent{members[0], members[len(members)-1], honest[0], honest[len(honest)-1]}
	if len(p.Faulty()) > 0 {
		agents = append(agents, p.Faulty()[0])
	}
	return slices.Compact(agents)
}

// honestK is high, so that honest agents adopt what they are offered, yet below
// the members' k if m has room, so that a forgery steals the win.
func honestK(m model.Residue) model.Residue {
	if m < 4 {
		return m - 1
	}
	return m - 2
}

// withheldValue is that of the vote withheld. With it put back, an honest owner's k is 0.
func withheldValue(m model.Residue) model.Residue { return (m - honestK(m)) % m }

// testCase has every agent pull the forger in the first round of Commitment, and in the
// last of Find-Min. The members pull it all through Commitment, and so learn nothing.
func (o origin) testCase(p *model.Protocol) *testCase {
	cfg := p.Config()
	t := newTestCase(cfg)
	o.setBallots(t, p)
	forger := p.Members()[0]
	t.setRound(model.Commitment, 1, allTo(forger))
	for _, member := range p.Members() {
		for round := model.Round(1); int(round) <= cfg.Q; round++ {
			t.setPeer(model.Commitment, round, member, forger)
		}
	}
	t.setRound(model.FindMin, model.Round(cfg.Q), allTo(forger))
	return t
}

// setBallots has the representatives vote 0 for the owner in round 1. Every agent gives itself its k in round q.
func (o origin) setBallots(t *testCase, p *model.Protocol) {
	forger := p.Members()[0]
	voters := representatives(p)
	last := model.Round(t.q)
	for _, u := range p.Active() {
		for round := model.Round(1); round <= last; round++ {
			b := model.Ballot{To: u}
			switch {
			case round == 1 && u == forger && o.withhold:
				b = model.Ballot{To: o.owner, Value: withheldValue(t.m)}
			case round == 1 && !o.unvoted && slices.Contains(voters, u):
				b.To = o.owner
			case u == o.owner && (o.unvoted || round < last):
				b.To = t.after(u, 1) // so that the owner has few votes to edit
			case round == last && p.IsMember(u):
				b.Value = t.m - 1
			case round == last:
				b.Value = honestK(t.m)
			}
			t.setPeer(model.Voting, round, u, b.To)
			t.setVote(round, u, b.Value)
		}
	}
}

// strategy plays the coalition's part in the origin. Given a forgery, the members
// insist on that, once the forger has pulled the certificate that it is made from.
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
