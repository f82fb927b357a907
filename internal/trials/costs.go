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
	affordable := max(1, int64(costVotes/(cfg.N*cfg.Q)))
	executions := min(trials.Size(), maxCostTrials, affordable)
	m := newMeter(p)
	var memory int64
	for i := range executions {
		if err := m.x.Run(ctx, nil, Choices(seed, nil, trials.Start()+i)); err != nil {
			return nil, err
		}
		memory = max(memory, m.largestMemory(ctx))
	}
	return &properties.Costs{
		Executions:     executions,
		Rounds:         int(m.rounds / executions),
		Messages:       float64(m.messages) / float64(executions),
		Bits:           float64(m.bits) / float64(executions),
		LargestMessage: m.largestMessage,
		Memory:         memory,
	}, ctx.Err()
}

// meter adds up the messages of cooperative executions. All sizes are in bits.
type meter struct {
	x     *model.Execution
	sizes wire.Sizes

	heldSize      []int64 // by label: that of the certificate held, or 0 for a faulty agent
	heldSizesSame bool    // among the active agents

	rounds, messages, bits, largestMessage int64
}

// newMeter counts whole rounds on the fast path, where no message is lost. That is
// several times faster than being handed each message, and a test shows it equal.
func newMeter(p *model.Protocol) *meter {
	cfg := p.Config()
	m := &meter{x: model.NewExecution(p), sizes: wire.Of(cfg), heldSize: make([]int64, cfg.N+1)}
	byRound := cfg.HasFastPath()
	m.x.Observer.Round = func(phase model.Phase, round model.Round) {
		m.rounds++
		if byRound {
			m.addRound(phase, round)
		}
	}
	if !byRound {
		m.x.Observer.Message = m.addMessage
	}
	return m
}

// add counts some messages of one size.
func (m *meter) add(count int, size int64) {
	m.messages += int64(count)
	m.bits += int64(count) * size
	m.largestMessage = max(m.largestMessage, size)
}

func (m *meter) addMessage(sent model.Message) {
	switch {
	case sent.Kind == model.Pull:
		m.add(1, m.sizes.Label)
	case sent.Phase == model.Commitment:
		m.add(1, m.sizes.Intention)
	case sent.Phase == model.Voting:
		m.add(1, m.sizes.Residue)
	default:
		m.add(1, m.sizes.Certificate(sent.Certificate))
	}
}

// addRound counts the messages of a round that has just ended.
func (m *meter) addRound(phase model.Phase, round model.Round) {
	active := m.x.Active()
	switch phase {
	case model.Commitment:
		m.add(len(active), m.sizes.Label)
		m.addCommitmentAnswers(round)
	case model.Voting:
		m.add(len(active), m.sizes.Residue)
		if int(round) == m.x.Config().Q {
			m.updateHeldSizes()
		}
	case model.FindMin:
		m.add(len(active), m.sizes.Label)
		m.addFindMinAnswers(round)
		m.updateHeldSizes()
	case model.Coherence:
		for _, u := range active {
			m.add(1, m.heldSize[u])
		}
	}
}

func (m *meter) addCommitmentAnswers(round model.Round) {
	allAnswer := len(m.x.Faulty()) == 0
	for _, u := range m.x.Active() {
		if allAnswer || !m.x.IsFaulty(m.x.Peer(model.Commitment, round, u)) {
			m.add(1, m.sizes.Intention)
		}
	}
}

// addFindMinAnswers needs the sizes that were held when the round began.
func (m *meter) addFindMinAnswers(round model.Round) {
	active := m.x.Active()
	if len(m.x.Faulty()) == 0 && m.heldSizesSame {
		m.add(len(active), m.heldSize[active[0]]) // whoever was pulled
		return
	}
	for _, u := range active {
		peer := m.x.Peer(model.FindMin, round, u)
		if size := m.heldSize[peer]; size > 0 {
			m.add(1, size)
		}
	}
}

func (m *meter) updateHeldSizes() {
	active := m.x.Active()
	m.heldSizesSame = true
	for _, u := range active {
		m.heldSize[u] = m.sizes.Certificate(m.x.Held(u))
		if m.heldSize[u] != m.heldSize[active[0]] {
			m.heldSizesSame = false
		}
	}
}

// largestMemory returns the most that an agent holds at Verification: its intention,
// its own and its held certificate, and a ledger with each distinct peer once.
func (m *meter) largestMemory(ctx context.Context) int64 {
	const agentsBetweenPolls = 1024
	cfg := m.x.Config()
	// By peer: the last agent to pull it, and the last to get its answer. So they need no clearing between agents.
	pulledBy := make([]model.Agent, cfg.N+1)
	heardBy := make([]model.Agent, cfg.N+1)
	var largest int64
	for _, u := range m.x.Active() {
		if u%agentsBetweenPolls == 0 && ctx.Err() != nil {
			break
		}
		bits := m.sizes.Opened + m.sizes.Certificate(m.x.Own(u)) + m.sizes.Certificate(m.x.Held(u))
		for round := model.Round(1); int(round) <= cfg.Q; round++ {
			peer, answered := m.x.Contact(model.Commitment, round, u)
			if pulledBy[peer] != u {
				pulledBy[peer] = u
				bits += m.sizes.Label
			}
			if answered && heardBy[peer] != u {
				heardBy[peer] = u
				bits += m.sizes.Intention
			}
		}
		largest = max(largest, bits)
	}
	return largest
}
