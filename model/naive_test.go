package model_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/evidence/planted"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// naive is Algorithm 1 line by line: it makes every draw, sends every message
// and keeps every ledger. The coalition's part is a list of actions.
type naive struct {
	*model.Protocol
	choices model.Choices
	actions []model.Action

	lists     map[model.Agent][]model.Ballot
	ledgers   map[model.Agent][]line
	own, held map[model.Agent]model.Certificate
	insists   map[model.Agent]bool
	decisions map[model.Agent]model.Decision
}

type line struct {
	round model.Round
	voter model.Agent
	list  []model.Ballot
}

func (n *naive) peer(phase model.Phase, round model.Round, u model.Agent) model.Agent {
	return 1 + model.Agent(n.choices.Choose(model.Address{Phase: phase, Round: round, Agent: u}, uint64(n.Config().N)))
}

// find returns a member's action of one of some kinds; towards one asker, unless that is 0.
func (n *naive) find(phase model.Phase, round model.Round, u, asker model.Agent, kinds ...model.ActionKind) (model.Action, bool) {
	for _, a := range n.actions {
		if a.Phase == phase && a.Round == round && a.Member == u && slices.Contains(kinds, a.Kind) && (asker == 0 || a.Peer == asker) {
			return a, true
		}
	}
	return model.Action{}, false
}

func (n *naive) rounds(phase model.Phase, play func(round model.Round)) {
	change := func(round model.Round, after bool) {
		for _, a := range n.actions {
			switch {
			case a.Phase != phase || a.Round != round || a.After != after:
			case a.Kind == model.DoIntend:
				n.lists[a.Member] = a.Intention.Ballots()
			case a.Kind == model.DoHold || a.Kind == model.DoInsist:
				n.held[a.Member], n.insists[a.Member] = a.Certificate, a.Kind == model.DoInsist
			}
		}
	}
	for round := model.Round(1); int(round) <= n.Config().Q; round++ {
		change(round, false)
		play(round)
		change(round, true)
	}
}

func (n *naive) run() {
	cfg := n.Config()
	n.lists, n.ledgers = map[model.Agent][]model.Ballot{}, map[model.Agent][]line{}
	n.own, n.held = map[model.Agent]model.Certificate{}, map[model.Agent]model.Certificate{}
	n.insists, n.decisions = map[model.Agent]bool{}, map[model.Agent]model.Decision{}
	for _, u := range n.Active() {
		for round := model.Round(1); int(round) <= cfg.Q; round++ {
			value := n.choices.Choose(model.Address{Phase: model.Voting, Round: round, Agent: u, Slot: model.ValueSlot}, uint64(cfg.M))
			n.lists[u] = append(n.lists[u], model.Ballot{To: n.peer(model.Voting, round, u), Value: model.Residue(value)})
		}
	}
	n.rounds(model.Commitment, n.commitment)
	received := map[model.Agent][]model.Vote{}
	n.rounds(model.Voting, func(round model.Round) { n.voting(round, received) })
	n.rounds(model.FindMin, n.findMin)
	n.rounds(model.Coherence, n.coherence)
	for _, u := range n.Honest() {
		n.verification(u)
	}
}

func (n *naive) commitment(round model.Round) {
	cfg := n.Config()
	for _, u := range n.Honest() {
		v := n.peer(model.Commitment, round, u)
		list := n.lists[v]
		if a, ok := n.find(model.Commitment, round, v, u, model.DoDeclare); ok {
			list = a.Intention.Ballots()
		}
		if len(list) != cfg.Q || slices.ContainsFunc(list, func(b model.Ballot) bool { return b.To < 1 || int(b.To) > cfg.N || b.Value >= cfg.M }) {
			list = nil
		}
		n.ledgers[u] = append(n.ledgers[u], line{round, v, list})
	}
}

func (n *naive) voting(round model.Round, received map[model.Agent][]model.Vote) {
	cfg := n.Config()
	for _, u := range n.Active() {
		b := n.lists[u][round-1]
		if a, ok := n.find(model.Voting, round, u, 0, model.DoVote, model.DoIdle); ok {
			b = model.Ballot{To: a.Peer, Value: a.Value}
		}
		received[b.To] = append(received[b.To], model.Vote{Voter: u, Round: round, Value: b.Value})
	}
	for _, u := range n.Active() {
		var sum model.Residue
		for _, v := range received[u] {
			sum = (sum + v.Value) % cfg.M
		}
		n.own[u] = model.Certificate{K: n.Rules().Tally(u, sum, cfg.M), Color: n.Color(u), Owner: u}.WithVotes(received[u])
		n.held[u] = n.own[u]
	}
}

func (n *naive) findMin(round model.Round) {
	next := map[model.Agent]model.Certificate{}
	for _, u := range n.Active() {
		v, mine := n.peer(model.FindMin, round, u), n.held[u]
		if a, ok := n.find(model.FindMin, round, u, 0, model.DoPull, model.DoIdle); ok {
			v = a.Peer
		}
		offered, answered := n.held[v]
		if a, ok := n.find(model.FindMin, round, v, u, model.DoOffer, model.DoIgnore); ok {
			offered, answered = a.Certificate, a.Kind == model.DoOffer
		}
		if next[u] = mine; answered && !n.insists[u] && n.Rules().Adopt(&mine, &offered) {
			next[u] = offered
		}
	}
	n.held = next
}

func (n *naive) coherence(round model.Round) {
	for _, u := range n.Active() {
		v, pushed := n.peer(model.Coherence, round, u), n.held[u]
		if a, ok := n.find(model.Coherence, round, u, 0, model.DoPush, model.DoIdle); ok {
			v, pushed = a.Peer, a.Certificate
		}
		if theirs := n.held[v]; n.IsHonest(v) && n.Rules().Conflict(&theirs, &pushed) {
			n.decisions[v] = model.Decision{Clashed: true}
		}
	}
}

func (n *naive) verification(u model.Agent) {
	own, held, d := n.own[u], n.held[u], n.decisions[u]
	d.Caught = n.Rules().Inspect(n.Protocol, &held)
	if held.Owner == u {
		d.Caught |= n.Rules().Recognize(&own, &held)
	}
	for _, l := range n.ledgers[u] {
		entry := model.Entry{Round: l.round, Voter: l.voter, Silent: l.list == nil}
		for i, b := range l.list {
			if b.To == held.Owner {
				entry.Declared = append(entry.Declared, model.Vote{Voter: l.voter, Round: model.Round(i + 1), Value: b.Value})
			}
		}
		d.Caught |= n.Rules().Audit(&held, entry)
	}
	if d.Caught &= n.Config().Verify; !d.Failed() {
		d.Color, d.Decided = n.Rules().Decide(&own, &held)
	}
	n.decisions[u] = d
}

// chaos now and then does each thing that the model allows.
var chaos = strategy.New("chaos", func(c *model.Coalition) model.Moves {
	cfg, odds := c.Config(), 2+c.Draw(12)
	sometimes := func() bool { return c.Draw(odds) == 0 }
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
				c.Vote(u, ballot())
			case phase == model.Coherence:
				c.Push(u, agent(), certificate(u))
			default:
				c.Pull(u, agent())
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
	return cfg
}

// The model skips whatever cannot affect the result. This is the evidence that it skips nothing else.
func TestModelMatchesTheLineByLineRun(t *testing.T) {
	for _, change := range slices.Concat([]planted.Change{{Name: "standard"}, {Name: "standard again"}}, planted.Bugs, planted.Harmless) {
		t.Run(change.Name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(len(change.Name)), 1))
			for range 100 {
				cfg := randomConfig(r)
				p, err := model.New(cfg, change.Rules)
				require.NoError(t, err)
				strategies, err := strategy.Parse("all", cfg)
				require.NoError(t, err)
				x := model.NewExecution(p) // one for all, since reuse must leave no trace
				for _, s := range append(strategies, chaos, nil, chaos, chaos, nil, chaos, chaos, chaos) {
					compare(t, x, s, &model.Random{Seed: r.Uint64()})
				}
			}
		})
	}
}

func compare(t *testing.T, x *model.Execution, s model.Strategy, choices model.Choices) {
	t.Helper()
	n := naive{choices: choices}
	x.Observer = model.Observer{Action: func(a model.Action) {
		a.Certificate = a.Certificate.WithVotes(a.Certificate.Votes())
		n.actions = append(n.actions, a)
	}}
	for i, observer := range []model.Observer{x.Observer, {}, {Message: func(model.Message) {}}} {
		x.Observer = observer
		require.NoError(t, x.Run(t.Context(), s, choices))
		if i == 0 {
			n.Protocol = x.Protocol
			n.run()
		}
		for _, u := range x.Honest() {
			if !n.own[u].Equal(x.Own(u)) || !n.held[u].Equal(x.Held(u)) || n.decisions[u] != x.Decision(u) {
				t.Fatalf("%+v, %v, %+v: agent %d holds %+v and ends %+v; want %+v and %+v",
					x.Config(), s, choices, u, x.Held(u), x.Decision(u), n.held[u], n.decisions[u])
			}
		}
	}
}
