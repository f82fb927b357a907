package strategy

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
)

// Script returns a strategy that takes the given actions and no others. With
// the actions that a [model.Observer] saw, and the same choices, it repeats an
// execution without the code of the strategy that played it.
func Script(name string, actions []model.Action) model.Strategy {
	s := script{name: name, acts: map[moment][]model.Action{}, answers: map[pull]model.Action{}}
	for _, a := range actions {
		switch a.Kind {
		case model.DoDeclare, model.DoOffer, model.DoIgnore:
			s.answers[pull{a.Phase, a.Round, a.Member, a.Peer}] = a
		default:
			at := moment{a.Phase, a.Round, a.After}
			s.acts[at] = append(s.acts[at], a)
		}
	}
	return s
}

type script struct {
	name    string
	acts    map[moment][]model.Action // what the members do unasked
	answers map[pull]model.Action
}

// moment is the start or the end of a round.
type moment struct {
	phase model.Phase
	round model.Round
	after bool
}

// pull is an honest agent's request to a member.
type pull struct {
	phase         model.Phase
	round         model.Round
	member, asker model.Agent
}

func (s script) Name() string { return s.name }

func (s script) Start(c *model.Coalition) model.Moves {
	var now model.Round
	return model.Moves{
		Before: func(phase model.Phase, round model.Round) {
			now = round
			s.actAt(c, moment{phase: phase, round: round})
		},
		After: func(phase model.Phase, round model.Round) {
			s.actAt(c, moment{phase: phase, round: round, after: true})
		},
		Declare: func(member, asker model.Agent) model.Intention {
			if a, ok := s.answers[pull{model.Commitment, now, member, asker}]; ok {
				return a.Intention
			}
			return c.Intention(member)
		},
		Offer: func(member, asker model.Agent) (model.Certificate, bool) {
			if a, ok := s.answers[pull{model.FindMin, now, member, asker}]; ok {
				return a.Certificate, a.Kind == model.DoOffer
			}
			return c.Held(member), true
		},
	}
}

func (s script) actAt(c *model.Coalition, at moment) {
	for _, a := range s.acts[at] {
		act(c, a)
	}
}

func act(c *model.Coalition, a model.Action) {
	switch a.Kind {
	case model.DoIntend:
		c.Intend(a.Member, a.Intention)
	case model.DoPull:
		c.Pull(a.Member, a.Peer)
	case model.DoVote:
		c.Vote(a.Member, model.Ballot{To: a.Peer, Value: a.Value})
	case model.DoIdle:
		c.Idle(a.Member)
	case model.DoHold:
		c.Hold(a.Member, a.Certificate)
	case model.DoInsist:
		c.Insist(a.Member, a.Certificate)
	case model.DoPush:
		c.Push(a.Member, a.Peer, a.Certificate)
	default:
		panic(panics.Misuse(fmt.Sprintf("unknown action %q", a.Kind)))
	}
}
