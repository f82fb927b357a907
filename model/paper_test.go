package model_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// One test for each step of Algorithm 1, on choices that are set by hand and on both engines.

// staged is choices in which an agent contacts itself, votes 0 and loses nothing, unless it is told otherwise.
type staged map[model.Address]uint64

func (s staged) Choose(at model.Address, bound uint64) uint64 {
	choice, set := s[at]
	if !set && at.Slot == model.PeerSlot {
		choice = uint64(at.Agent - 1)
	}
	return min(choice, bound-1)
}

func (s staged) peer(phase model.Phase, round model.Round, u, peer model.Agent) staged {
	s[model.Address{Phase: phase, Round: round, Agent: u}] = uint64(peer - 1)
	return s
}

func (s staged) vote(round model.Round, u, to model.Agent, value model.Residue) staged {
	s[model.Address{Phase: model.Voting, Round: round, Agent: u, Slot: model.ValueSlot}] = uint64(value)
	return s.peer(model.Voting, round, u, to)
}

// drawing has agents 1, 2 and so on give themselves these values of k.
func drawing(ks ...model.Residue) staged {
	s := staged{}
	for i, k := range ks {
		s.vote(1, model.Agent(i+1), model.Agent(i+1), k)
	}
	return s
}

// spreading has all pull agent 1 in the last round of Find-Min.
func (s staged) spreading() staged {
	return s.peer(model.FindMin, 2, 2, 1).peer(model.FindMin, 2, 3, 1)
}

var three = model.Config{N: 3, Q: 2, M: 10, Coalition: 1, Verify: model.Strict}

func onBoth(t *testing.T, cfg model.Config, rules model.Rules, s model.Strategy, choices model.Choices, check func(*model.Execution, []model.Message)) {
	t.Helper()
	for _, x := range engines(t, cfg, rules) {
		var messages []model.Message
		x.Observer.Message = func(m model.Message) { messages = append(messages, m) }
		require.NoError(t, x.Run(t.Context(), s, choices))
		check(x, messages)
	}
}

func owners(x *model.Execution) (all []model.Agent) {
	for _, u := range x.Active() {
		all = append(all, x.Held(u).Owner)
	}
	return all
}

type bounds map[model.Address]uint64

func (b bounds) Choose(at model.Address, bound uint64) uint64 { b[at] = bound; return 0 }

// Voting-Intention, and every "u.a.r.": a peer is one of n and a vote one of m, for each agent and round.
func TestPaperRandomChoices(t *testing.T) {
	asked := bounds{}
	onBoth(t, three, model.Rules{}, nil, asked, func(*model.Execution, []model.Message) {
		assert.Len(t, asked, 5*three.N*three.Q)
		for at, bound := range asked {
			assert.Equal(t, map[model.Slot]uint64{model.PeerSlot: 3, model.ValueSlot: 10}[at.Slot], bound, at)
		}
		clear(asked)
	})
}

// The GOSSIP model: 4q rounds, in each of which an active agent pushes or pulls once and a faulty one does nothing.
func TestPaperRounds(t *testing.T) {
	cfg := model.Config{N: 5, Q: 3, M: 125, Faulty: 1}
	onBoth(t, cfg, model.Rules{}, nil, &model.Random{}, func(_ *model.Execution, messages []model.Message) {
		var got, want []string
		for i := range 4 * cfg.Q * cfg.Active() {
			phase := model.Phase(i / 12)
			want = append(want, fmt.Sprint(phase, i/4%3+1, i%4+1, []model.MessageKind{model.Pull, model.Push}[phase%2]))
		}
		for _, m := range messages {
			if assert.NotEqual(t, model.Agent(5), m.From); m.Kind != model.Answer {
				got = append(got, fmt.Sprint(m.Phase, m.Round, m.From, m.Kind))
			}
		}
		assert.Equal(t, want, got)
	})
}

// Commitment: the ledger gets the pulled agent's list, and marks one that does not answer (footnote 4).
func TestPaperCommitment(t *testing.T) {
	cfg, entries := model.Config{N: 3, Q: 2, M: 10, Faulty: 1}, []string{}
	rules := model.Rules{Audit: func(held *model.Certificate, entry model.Entry) model.Checks {
		if held.Owner == 1 {
			entries = append(entries, fmt.Sprint(entry))
		}
		return 0
	}}
	choices := staged{}.vote(2, 2, 1, 7).peer(model.Commitment, 1, 1, 2).peer(model.Commitment, 2, 1, 3)
	onBoth(t, cfg, rules, nil, choices, func(_ *model.Execution, messages []model.Message) {
		assert.Equal(t, []model.Ballot{{To: 2}, {To: 1, Value: 7}}, messages[2].Intention.Ballots())
		assert.Equal(t, []string{"{1 2 false [{2 2 7}]}", "{2 3 true []}"}, entries)
		entries = nil
	})
}

// Voting: W is the votes received, k is their sum mod m, and the certificate is (k, W, colour, label).
func TestPaperVoting(t *testing.T) {
	choices := staged{}.vote(1, 1, 2, 7).vote(2, 1, 3, 1).vote(1, 2, 3, 1).vote(2, 2, 3, 2).vote(1, 3, 3, 4).vote(2, 3, 2, 6)
	onBoth(t, three, model.Rules{}, nil, choices, func(x *model.Execution, _ []model.Message) {
		want := model.Certificate{K: 3, Color: 2, Owner: 2}.WithVotes([]model.Vote{{Voter: 1, Round: 1, Value: 7}, {Voter: 3, Round: 2, Value: 6}})
		assert.True(t, want.Equal(x.Own(2)))
		assert.Equal(t, model.Residue(8), x.Own(3).K)
		assert.True(t, model.Certificate{Color: 1, Owner: 1}.Equal(x.Own(1)), "no votes is k = 0")
	})
}

// Find-Min: an agent takes a pulled certificate only if its k is lower, and gets what the peer held when the round began.
func TestPaperFindMin(t *testing.T) {
	pulls := func(s staged, round model.Round) staged {
		return s.peer(model.FindMin, round, 1, 3).peer(model.FindMin, round, 2, 1).peer(model.FindMin, round, 3, 2)
	}
	for name, c := range map[string]struct {
		choices staged
		want    []model.Agent
	}{
		"one step a round":  {pulls(drawing(1, 2, 3), 2), []model.Agent{1, 1, 2}},
		"the other way too": {pulls(drawing(3, 2, 1), 1), []model.Agent{3, 2, 3}},
		"two rounds":        {pulls(pulls(drawing(1, 2, 3), 1), 2), []model.Agent{1, 1, 1}},
		"a tie":             {pulls(drawing(4, 4, 4), 1), []model.Agent{1, 2, 3}},
	} {
		onBoth(t, three, model.Rules{}, nil, c.choices, func(x *model.Execution, _ []model.Message) {
			assert.Equal(t, c.want, owners(x), name)
		})
	}
}

// Coherence: the agent that receives a different certificate fails, and no other.
func TestPaperCoherence(t *testing.T) {
	choices := drawing(1, 2, 3).peer(model.FindMin, 1, 2, 1).peer(model.Coherence, 1, 1, 2).peer(model.Coherence, 2, 3, 1)
	onBoth(t, three, model.Rules{}, nil, choices, func(x *model.Execution, _ []model.Message) {
		assert.Equal(t, []model.Decision{{Clashed: true}, {Color: 1, Decided: true}, {Color: 3, Decided: true}},
			[]model.Decision{x.Decision(1), x.Decision(2), x.Decision(3)})
	})
}

// Verification: an agent supports the certificate's colour, unless k is not the sum or the votes contradict its own ledger (footnote 5).
func TestPaperVerification(t *testing.T) {
	choices := drawing(5, 6, 7).spreading().peer(model.Commitment, 2, 3, 1) // only agent 3 has agent 1 in its ledger
	fine := model.Decision{Color: 1, Decided: true}
	for name, want := range map[string][]model.Decision{
		"follow":   {fine, fine},
		"lie-k":    {{Caught: model.Sum}, {Caught: model.Sum}},
		"alter":    {fine, {Caught: model.Votes | model.Omissions}},
		"drop-all": {fine, {Caught: model.Omissions}},
	} {
		strategies, err := strategy.Parse(name, three)
		require.NoError(t, err)
		onBoth(t, three, model.Rules{}, strategies[0], choices, func(x *model.Execution, _ []model.Message) {
			assert.Equal(t, want, []model.Decision{x.Decision(2), x.Decision(3)}, name)
		})
	}
}

// The owner check, which Claim 1 needs: an agent knows its own certificate.
func TestPaperAnAgentKnowsItsOwnCertificate(t *testing.T) {
	poser := strategy.New("poser", func(c *model.Coalition) model.Moves {
		return model.Moves{Before: func(phase model.Phase, _ model.Round) {
			if phase == model.FindMin {
				c.Insist(1, model.Certificate{Color: 1, Owner: 2})
			}
		}}
	})
	cfg := three
	cfg.Verify = model.Owner
	onBoth(t, cfg, model.Rules{}, poser, drawing(5, 6, 7).spreading(), func(x *model.Execution, _ []model.Message) {
		assert.Equal(t, []model.Decision{{Caught: model.Owner}, {Color: 1, Decided: true}}, []model.Decision{x.Decision(2), x.Decision(3)})
		assert.Len(t, slices.Collect(x.Survivors()), 1)
	})
}
