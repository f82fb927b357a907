package trials

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/wire"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Costs take a few times as long as a trial, so they are measured on the first
// few cooperative ones: about costVotes votes' worth.
const (
	costVotes     = 300_000
	maxCostTrials = 100
)

// Costs measures the first few of some cooperative trials, of which there is at least one.
// A message that is lost was sent, and so it counts.
func Costs(ctx context.Context, p *model.Protocol, seed uint64, trials Span) (*properties.Costs, error) {
	cfg := p.Config()
	if _, err := Afford(1, Bytes(cfg)); err != nil {
		return nil, err
	}
	costs := &properties.Costs{Executions: min(trials.Size(), maxCostTrials, max(1, int64(costVotes/(cfg.N*cfg.Q))))}
	m := newMeter(p)
	m.x.Observer.Round = func(phase model.Phase, round model.Round) {
		if m.rounds++; m.x.Observer.Message == nil {
			m.round(phase, round)
		}
	}
	if !cfg.HasFastPath() {
		m.x.Observer.Message = m.message
	}
	for trial := range costs.Executions {
		if err := m.x.Run(ctx, nil, Choices(seed, nil, trials[0]+trial)); err != nil {
			return nil, err
		}
		costs.Memory = max(costs.Memory, m.memory(ctx))
	}
	runs := float64(costs.Executions)
	costs.Rounds, costs.LargestMessage = int(m.rounds/costs.Executions), m.largest
	costs.Messages, costs.Bits = float64(m.messages)/runs, float64(m.bits)/runs
	return costs, ctx.Err()
}

// meter adds up the messages of cooperative executions.
type meter struct {
	wire.Sizes
	x    *model.Execution
	held []int64 // by label: the size of the certificate held, or 0 if faulty
	same bool    // all those sizes are equal

	rounds, messages, bits, largest int64
}

func newMeter(p *model.Protocol) *meter {
	return &meter{x: model.NewExecution(p), Sizes: wire.Of(p.Config()), held: make([]int64, p.Config().N+1)}
}

func (m *meter) send(count int, size int64) {
	m.messages, m.bits, m.largest = m.messages+int64(count), m.bits+int64(count)*size, max(m.largest, size)
}

func (m *meter) message(sent model.Message) {
	switch {
	case sent.Kind == model.Pull:
		m.send(1, m.Label)
	case sent.Phase == model.Commitment:
		m.send(1, m.Intention)
	case sent.Phase == model.Voting:
		m.send(1, m.Residue)
	default:
		m.send(1, m.Certificate(sent.Certificate))
	}
}

// round adds a whole round in which no message is lost. That is several times
// faster than being handed each one, and a test shows it equal.
func (m *meter) round(phase model.Phase, round model.Round) {
	x, active := m.x, m.x.Active()
	allAnswer := len(x.Faulty()) == 0
	switch phase {
	case model.Commitment:
		m.send(len(active), m.Label)
		for _, u := range active {
			if allAnswer || !x.IsFaulty(x.Peer(phase, round, u)) {
				m.send(1, m.Intention)
			}
		}
	case model.Voting:
		if m.send(len(active), m.Residue); int(round) == x.Config().Q {
			m.weigh()
		}
	case model.FindMin:
		m.send(len(active), m.Label)
		for _, u := range active {
			peer := u
			if !allAnswer || !m.same {
				peer = x.Peer(phase, round, u)
			}
			if size := m.held[peer]; size > 0 {
				m.send(1, size)
			}
		}
		m.weigh()
	case model.Coherence:
		for _, u := range active {
			m.send(1, m.held[u])
		}
	}
}

func (m *meter) weigh() {
	active := m.x.Active()
	m.same = true
	for _, u := range active {
		m.held[u] = m.Certificate(m.x.Held(u))
		m.same = m.same && m.held[u] == m.held[active[0]]
	}
}

// memory returns the most that an agent holds at Verification: its intention,
// its own and its held certificate, and a ledger with each distinct peer once.
func (m *meter) memory(ctx context.Context) (most int64) {
	x, cfg := m.x, m.x.Config()
	pulledBy, heardBy := make([]model.Agent, cfg.N+1), make([]model.Agent, cfg.N+1)
	for _, u := range x.Active() {
		if u%1024 == 0 && ctx.Err() != nil {
			break
		}
		bits := m.Opened + m.Certificate(x.Own(u)) + m.Certificate(x.Held(u))
		for round := model.Round(1); int(round) <= cfg.Q; round++ {
			peer, answered := x.Contact(model.Commitment, round, u)
			if pulledBy[peer] != u {
				pulledBy[peer], bits = u, bits+m.Label
			}
			if answered && heardBy[peer] != u {
				heardBy[peer], bits = u, bits+m.Intention
			}
		}
		most = max(most, bits)
	}
	return most
}
