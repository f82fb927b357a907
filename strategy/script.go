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
	s := script{name: name, acts: map[moment][]model.Action{}, answers: map[question]model.Action{}}
	for _, a := range actions {
		switch a.Kind {
		case model.DoDeclare, model.DoOffer, model.DoIgnore:
			s.answers[question{a.Phase, a.Round, a.Member, a.Peer}] = a
		default:
			at := moment{a.Phase, a.Round, a.After}
			s.acts[at] = append(s.acts[at], a)
		}
	}
	return s
}

type script struct {
	name    string
	acts    map[moment][]model.Action
	answers map[question]model.Action
}

type moment struct {
	phase model.Phase
	round model.Round
	after bool
}

type question struct {
	phase         model.Phase
	round         model.Round
	member, asker model.Agent
}

func (s script) Name() string { return s.name }

func (s script) Start(c *model.Coalition) model.Moves {
	var now model.Round
	at := func(after bool) func(model.Phase, model.Round) {
		return func(phase model.Phase, round model.Round) {
			now = round
			for _, a := range s.acts[moment{phase, round, after}] {
				act(c, a)
			}
		}
	}
	declare := func(member, asker model.Agent) model.Intention {
		if a, ok := s.answers[question{model.Commitment, now, member, asker}]; ok {
			return a.Intention
		}
		return c.Intention(member)
	}
	offer := func(member, asker model.Agent) (model.Certificate, bool) {
		if a, ok := s.answers[question{model.FindMin, now, member, asker}]; ok {
			return a.Certificate, a.Kind == model.DoOffer
		}
		return c.Held(member), true
	}
	return model.Moves{Before: at(false), After: at(true), Declare: declare, Offer: offer}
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
