package counterexamples

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// table is every agent's choices, written out. 0 is the plainest: the peer with
// the lowest label, a vote of 0, or a message that arrives.
type table struct {
	n, q   int
	values []uint64
	peers  [][]model.Agent        // by label; nil in the complete graph
	lost   map[model.Address]bool // only those that are
	coins  model.Choices          // of a live strategy; a script needs none
}

// columns are the five choices that an agent makes for each round number.
var columns = [...]model.Address{
	{Phase: model.Commitment},
	{Phase: model.Voting},
	{Phase: model.FindMin},
	{Phase: model.Coherence},
	{Phase: model.Voting, Slot: model.ValueSlot},
}

func newTable(p *model.Protocol) *table {
	cfg := p.Config()
	t := &table{n: cfg.N, q: cfg.Q, values: make([]uint64, len(columns)*cfg.N*cfg.Q), lost: map[model.Address]bool{}}
	for u := model.Agent(0); cfg.Graph != nil && int(u) <= cfg.N; u++ {
		t.peers = append(t.peers, slices.Collect(p.Peers(u)))
	}
	return t
}

// tabulate writes out all but the losses, which only a run can tell.
func tabulate(p *model.Protocol, choices model.Choices) *table {
	t := newTable(p)
	t.coins = choices
	for _, at := range columns {
		for at.Round = 1; int(at.Round) <= t.q; at.Round++ {
			for at.Agent = 1; int(at.Agent) <= t.n; at.Agent++ {
				bound := uint64(t.n)
				if at.Slot == model.ValueSlot {
					bound = uint64(p.Config().M)
				} else if t.peers != nil {
					bound = uint64(len(t.peers[at.Agent]))
				}
				*t.cell(at) = choices.Choose(at, bound) % bound
			}
		}
	}
	return t
}

// noteLoss is an observer of messages.
func (t *table) noteLoss(m model.Message) {
	switch {
	case m.Lost && m.Kind == model.Answer:
		t.lost[model.Address{Phase: m.Phase, Round: m.Round, Agent: m.To, Slot: model.AnswerLossSlot}] = true
	case m.Lost:
		t.lost[model.Address{Phase: m.Phase, Round: m.Round, Agent: m.From, Slot: model.LossSlot}] = true
	}
}

func (t *table) cell(at model.Address) *uint64 {
	column := int(at.Phase)
	if at.Slot == model.ValueSlot {
		column = len(columns) - 1
	}
	return &t.values[(column*t.q+int(at.Round)-1)*t.n+int(at.Agent)-1]
}

func (t *table) peer(at model.Address) model.Agent {
	if t.peers == nil {
		return 1 + model.Agent(*t.cell(at))
	}
	return t.peers[at.Agent][*t.cell(at)]
}

// setPeer reports whether the agent can contact that peer.
func (t *table) setPeer(at model.Address, peer model.Agent) bool {
	place, found := int(peer)-1, true
	if t.peers != nil {
		place, found = slices.BinarySearch(t.peers[at.Agent], peer)
	}
	*t.cell(at) = uint64(place)
	return found
}

func (t *table) Choose(at model.Address, bound uint64) uint64 {
	switch {
	case at.Slot == model.CoinSlot && t.coins != nil:
		return t.coins.Choose(at, bound)
	case at.Slot > model.CoinSlot && t.lost[at]:
		return bound - 1
	case at.Slot >= model.CoinSlot || int(at.Agent) > t.n || int(at.Round) > t.q:
		return 0
	}
	return *t.cell(at)
}
