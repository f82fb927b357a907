package model_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/hunt"
	"github.com/fairgossip/fairgossip/internal/testutil/planted"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// chaos now and then does each thing that the model allows.
var chaos = strategy.New("chaos", func(c *model.Coalition) model.Moves {
	cfg, odds := c.Config(), 2+c.Draw(12)
	sometimes := func() bool { return c.Draw(odds) == 0 }
	peer := func(u model.Agent) model.Agent {
		peers := slices.Collect(c.Peers(u))
		return peers[c.Draw(uint64(len(peers)))]
	}
	agent := func() model.Agent { return 1 + model.Agent(c.Draw(uint64(cfg.N))) }
	ballot := func() model.Ballot { return model.Ballot{To: agent(), Value: model.Residue(c.Draw(uint64(cfg.M)))} }
	list := func(u model.Agent) model.Intention {
		return c.Intention(u).With(1+model.Round(c.Draw(uint64(cfg.Q))), ballot())
	}
	certificate := func(u model.Agent) model.Certificate {
		cert := c.Held(u)
		switch c.Draw(5) {
		case 0:
			cert.Owner = agent() - 1
		case 1:
			cert = cert.WithVotes(append(cert.Votes(), model.Vote{Voter: agent(), Round: 1}))
		case 2:
			cert = cert.WithVotes(nil)
			cert.K = 0
		case 3:
			cert = cert.WithVotes(cert.Votes())
		}
		return cert
	}
	var moves model.Moves
	moves.Before = func(phase model.Phase, _ model.Round) {
		for _, u := range c.Members() {
			switch {
			case !sometimes():
			case sometimes():
				c.Idle(u)
			case phase == model.Voting:
				c.Vote(u, model.Ballot{To: peer(u), Value: ballot().Value})
			case phase == model.Coherence:
				c.Push(u, peer(u), certificate(u))
			default:
				c.Pull(u, peer(u))
			}
		}
	}
	moves.After = func(phase model.Phase, _ model.Round) {
		for _, u := range c.Members() {
			switch {
			case !sometimes() || phase == model.Voting:
			case phase == model.Commitment:
				c.Intend(u, list(u))
			case sometimes():
				c.Insist(u, certificate(u))
			default:
				c.Hold(u, certificate(u))
			}
		}
	}
	if c.Draw(2) == 0 {
		moves.Declare = func(u, _ model.Agent) model.Intention {
			if !sometimes() {
				return c.Intention(u)
			}
			return []model.Intention{{}, list(u), c.Intention(u).With(1, model.Ballot{})}[c.Draw(3)]
		}
	}
	if c.Draw(2) == 0 {
		moves.Offer = func(u, _ model.Agent) (model.Certificate, bool) { return certificate(u), !sometimes() }
	}
	if c.Draw(3) == 0 {
		// What it hears then shifts every later draw, so the order of messages counts too.
		moves.Hear = func(m model.Message) {
			for range (uint64(m.From) + uint64(m.Vote+m.Certificate.K+m.Intention.At(1).Value)) % 3 {
				c.Draw(2)
			}
		}
	}
	return moves
})

func randomConfig(r *rand.Rand) model.Config {
	cfg := model.Config{N: 2 + r.IntN(9), Q: 1 + r.IntN(10), M: []model.Residue{1, 2, 5, 1000, 1 << 63}[r.IntN(5)], Verify: model.Checks(r.IntN(16))}
	for u := model.Agent(1); int(u) <= cfg.N && cfg.Active() > 2; u++ {
		if r.IntN(5) == 0 {
			cfg.Faulty, cfg.FaultySet = cfg.Faulty+1, append(cfg.FaultySet, u)
		}
	}
	cfg.Coalition = 1 + r.IntN(cfg.Active()-1)
	if red := r.IntN(cfg.Active()); red > 0 {
		cfg.Colors = []model.Group{{Name: "red", Count: red}, {Name: "blue", Count: cfg.Active() - red}}
	}
	cfg.Sealed, cfg.TieBreak = r.IntN(3) == 0, r.IntN(3) == 0
	cfg.Alarm = r.IntN(2) == 0
	return cfg
}

// The fast path skips whatever cannot affect the result. This is the evidence that it skips nothing else.
func TestTheFastPathMatchesTheDefinition(t *testing.T) {
	for _, change := range slices.Concat([]planted.Change{{Name: "standard"}, {Name: "standard again"}}, planted.Bugs, planted.Harmless) {
		t.Run(change.Name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(len(change.Name)), 1))
			for range 40 {
				cfg := randomConfig(r)
				p, err := model.New(cfg, change.Rules)
				require.NoError(t, err)
				strategies, err := strategy.Parse("all", cfg)
				require.NoError(t, err)
				fast, plain := model.NewExecution(p), model.NewDefinition(p) // one for all, since reuse must leave no trace
				for _, s := range append(strategies, chaos, nil, chaos, chaos, nil, chaos, chaos, chaos) {
					compare(t, fast, plain, s, &model.Random{Seed: r.Uint64()})
				}
			}
		})
	}
}

// told is a message or an action, without what points into an execution.
type told struct {
	model.Message
	action  model.Action
	ballots []model.Ballot
	k       model.Residue
	color   model.Color
	owner   model.Agent
	votes   []model.Vote
}

func overhear(x *model.Execution, log *[]told) {
	note := func(m model.Message, a model.Action, in model.Intention, c model.Certificate) {
		m.Intention, m.Certificate, a.Intention, a.Certificate = model.Intention{}, model.Certificate{}, model.Intention{}, model.Certificate{}
		*log = append(*log, told{m, a, in.Ballots(), c.K, c.Color, c.Owner, append([]model.Vote{}, c.Votes()...)})
	}
	x.Observer = model.Observer{
		Message: func(m model.Message) { note(m, model.Action{}, m.Intention, m.Certificate) },
		Action:  func(a model.Action) { note(model.Message{}, a, a.Intention, a.Certificate) },
	}
}

func compare(t *testing.T, fast, plain *model.Execution, s model.Strategy, choices model.Choices) {
	t.Helper()
	var want, got []told
	overhear(plain, &want)
	require.NoError(t, plain.Run(t.Context(), s, choices))
	// With no observer it skips rounds, and with one it must send the same messages.
	for range 2 {
		require.NoError(t, fast.Run(t.Context(), s, choices))
		if difference := hunt.Differ(plain, fast); difference != "" {
			t.Fatalf("%+v, %v, %+v: they differ in %s", plain.Config(), s, choices, difference)
		}
		overhear(fast, &got)
	}
	if fast.Observer = (model.Observer{}); !reflect.DeepEqual(want, got) {
		require.Equal(t, want, got, "%+v, %v, %+v", plain.Config(), s, choices)
	}
}
