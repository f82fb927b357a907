package trials

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/measure"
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
// A message that is lost was sent, and so it counts. With resending it counts as
// often as it is expected to be tried. Acknowledgements are not counted.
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
		Messages:       m.messages / float64(executions),
		Bits:           m.bits / float64(executions),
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

	meanTries, allTries float64 // of a message to another agent that is up, and to one that is down

	messages, bits         float64
	rounds, largestMessage int64
}

// newMeter counts whole rounds on the fast path, unless a message may be an alarm or be tried
// again. That is several times faster than being handed each message, and a test shows it equal.
func newMeter(p *model.Protocol) *meter {
	cfg := p.Config()
	m := &meter{
		x:         model.NewExecution(p),
		sizes:     wire.Of(cfg),
		heldSize:  make([]int64, cfg.N+1),
		meanTries: wire.MeanTries(cfg),
		allTries:  float64(cfg.Tries()),
	}
	byRound := cfg.HasFastPath() && !cfg.Alarm && cfg.Tries() == 1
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
func (m *meter) add(count float64, size int64) {
	m.messages += count
	m.bits += float64(count * float64(size)) // the outer conversion makes all machines round alike
	m.largestMessage = max(m.largestMessage, size)
}

func (m *meter) addMessage(sent model.Message) {
	m.add(m.tries(&sent), m.size(&sent))
}

func (m *meter) tries(sent *model.Message) float64 {
	switch {
	case m.allTries == 1 || sent.From == sent.To:
		return 1
	case measure.IsDown(m.x, sent.To):
		return m.allTries // as none is acknowledged
	}
	return m.meanTries
}

func (m *meter) size(sent *model.Message) int64 {
	switch {
	case sent.Alarm:
		return wire.AlarmBits
	case sent.Kind == model.Pull:
		return m.sizes.Label
	case sent.Phase == model.Commitment:
		return m.sizes.Intention
	case sent.Phase == model.Voting:
		return m.sizes.Residue
	}
	return m.sizes.Certificate(sent.Certificate)
}

// addRound counts the messages of a round that has just ended.
func (m *meter) addRound(phase model.Phase, round model.Round) {
	active := m.x.Active()
	switch phase {
	case model.Commitment:
		m.add(float64(len(active)), m.sizes.Label)
		m.addCommitmentAnswers(round)
	case model.Voting:
		m.add(float64(len(active)), m.sizes.Residue)
		if int(round) == m.x.Config().Q {
			m.updateHeldSizes()
		}
	case model.FindMin:
		m.add(float64(len(active)), m.sizes.Label)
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
		m.add(float64(len(active)), m.heldSize[active[0]]) // whoever was pulled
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
		if measure.IsDown(m.x, u) {
			continue // it never gets to Verification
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
