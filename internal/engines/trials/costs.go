package trials

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/protocol/wire"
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
func Costs(ctx context.Context, p *model.Protocol, seed uint64, trials Span) (*properties.Costs, error) {
	cfg, x := p.Config(), model.NewExecution(p)
	costs := &properties.Costs{Executions: min(trials.Size(), maxCostTrials, max(1, int64(costVotes/(cfg.N*cfg.Q))))}
	m := &meter{x: x, Sizes: wire.Of(cfg), held: make([]int64, cfg.N+1)}
	x.Observer = model.Observer{Round: m.round}
	for trial := range costs.Executions {
		if err := x.Run(ctx, nil, Choices(seed, nil, trials[0]+trial)); err != nil {
			return nil, err
		}
		costs.Memory = max(costs.Memory, memory(ctx, x, m.Sizes))
	}
	runs := float64(costs.Executions)
	costs.Rounds, costs.LargestMessage = int(m.rounds/costs.Executions), m.largest
	costs.Messages, costs.Bits = float64(m.messages)/runs, float64(m.bits)/runs
	return costs, ctx.Err()
}

// meter adds up the messages of cooperative executions, a round at a time. That
// is several times faster than being handed each one, and a test shows it equal.
type meter struct {
	wire.Sizes
	x    *model.Execution
	held []int64 // by label: the size of the certificate held, or 0 if faulty
	same bool    // all those sizes are equal

	rounds, messages, bits, largest int64
}

func (m *meter) send(count int, size int64) {
	m.messages, m.bits, m.largest = m.messages+int64(count), m.bits+int64(count)*size, max(m.largest, size)
}

func (m *meter) round(phase model.Phase, round model.Round) {
	m.rounds++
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
func memory(ctx context.Context, x *model.Execution, sizes wire.Sizes) (most int64) {
	cfg := x.Config()
	pulledBy := make([]model.Agent, cfg.N+1)
	for _, u := range x.Active() {
		if u%1024 == 0 && ctx.Err() != nil {
			break
		}
		bits := sizes.Intention + sizes.Certificate(x.Own(u)) + sizes.Certificate(x.Held(u))
		for round := model.Round(1); int(round) <= cfg.Q; round++ {
			peer := x.Peer(model.Commitment, round, u)
			if pulledBy[peer] == u {
				continue
			}
			pulledBy[peer], bits = u, bits+sizes.Label
			if !x.IsFaulty(peer) {
				bits += sizes.Intention
			}
		}
		most = max(most, bits)
	}
	return most
}
