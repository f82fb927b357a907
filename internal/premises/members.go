package premises

import (
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// memberPlay is how the members come to send the messages that a test case has them send.
//
// In the last two the backend draws other choices for them, the decoys, and the
// strategy overrides each. That shows whether the backend does as a strategy says.
type memberPlay uint8

const (
	noStrategy     memberPlay = iota // they are honest agents like the rest
	followDraws                      // a strategy runs, and leaves them to their draws
	staySilent                       // likewise, but they give no answer in Commitment
	overrideDecoys                   // they declare and send what the case says
	declareDecoys                    // they send what the case says, but declare the decoys
)

func (m memberPlay) drawsDecoys() bool { return m == overrideDecoys || m == declareDecoys }

// decoy differs from the ballot in its address, in its value, or in neither.
func (t *testCase) decoy(round model.Round, u model.Agent) model.Ballot {
	b := t.ballot(round, u)
	// The first peer only serves to vary the kind from one agent and case to the next.
	kind := (int(round) + int(t.peer(model.Commitment, 1, u))) % 3
	switch kind {
	case 1:
		b.To = t.after(b.To, 1)
	case 2:
		b.Value = (b.Value + 1) % t.m
	}
	return b
}

func (t *testCase) decoyPeer(phase model.Phase, round model.Round, u model.Agent) model.Agent {
	if phase == model.Voting {
		return t.decoy(round, u).To
	}
	return t.after(t.peer(phase, round, u), 1)
}

// strategy returns the one that plays the members' part. Unless that is a single
// forger, it shows afterRound what the coalition knows after each round.
func (p *prediction) strategy(afterRound func(*model.Coalition, model.Phase, model.Round)) model.Strategy {
	t := p.test
	if t.members == noStrategy {
		return nil
	}
	if t.forger != nil {
		return t.forger
	}
	return strategy.New("a staged cheat", func(c *model.Coalition) model.Moves {
		var moves model.Moves
		if t.members == staySilent {
			moves.Declare = func(_, _ model.Agent) model.Intention { return model.Intention{} }
		}
		if p.offers != nil {
			moves.Offer = func(_, asker model.Agent) (model.Certificate, bool) {
				return p.offers[asker].toModel(), true
			}
		}
		if t.members.drawsDecoys() {
			moves.Before = func(phase model.Phase, round model.Round) {
				for _, member := range p.Members() {
					t.overrideDraw(c, member, phase, round)
				}
			}
		}
		moves.After = func(phase model.Phase, round model.Round) {
			if p.forgery != nil && t.endsVoting(phase, round) {
				p.holdForgery(c)
			}
			afterRound(c, phase, round)
		}
		return moves
	})
}

func (t *testCase) endsVoting(phase model.Phase, round model.Round) bool {
	return phase == model.Voting && int(round) == t.q
}

func (p *prediction) holdForgery(c *model.Coalition) {
	forgery := p.forgery.toModel()
	for _, member := range p.Members() {
		if p.test.membersAdopt {
			c.Hold(member, forgery)
		} else {
			c.Insist(member, forgery)
		}
	}
}

// overrideDraw has a member do what the case says, and not what it drew.
func (t *testCase) overrideDraw(c *model.Coalition, member model.Agent, phase model.Phase, round model.Round) {
	peer := t.peer(phase, round, member)
	switch phase {
	case model.Commitment:
		if t.members == overrideDecoys && round == 1 {
			c.Intend(member, model.NewIntention(t.ballots(member)))
		}
		c.Pull(member, peer)
	case model.Voting:
		// A member that has replaced its list votes by it unprompted.
		if t.members == declareDecoys {
			c.Vote(member, t.ballot(round, member))
		}
	case model.FindMin:
		c.Pull(member, peer)
	case model.Coherence:
		c.Push(member, peer, c.Held(member))
	}
}
