package counterexamples

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// A file spells out the choices of Protocol P in the protocol's own words, under
// "agents", "lost" and "crashes". Any other choice goes under "other_choices", by its address.

// agentRow is the peers and votes that one active agent drew, by round.
type agentRow struct {
	Agent      model.Agent    `json:"agent"`
	Commitment []model.Agent  `json:"commitment"`
	Intention  []model.Ballot `json:"intention"`
	FindMin    []model.Agent  `json:"find_min"`
	Coherence  []model.Agent  `json:"coherence"`
}

// lossRow is a lost message: an agent's push or pull, or the answer to its pull.
type lossRow struct {
	Phase   string      `json:"phase"`
	Round   model.Round `json:"round"`
	Agent   model.Agent `json:"agent"`
	Message string      `json:"message"`
}

// choiceRow is any choice that is not 0.
type choiceRow struct {
	Phase string      `json:"phase"`
	Round model.Round `json:"round"`
	Agent model.Agent `json:"agent"`
	Slot  model.Slot  `json:"slot"`
	Value uint64      `json:"value,string"`
}

func peerAddress(phase model.Phase, round model.Round, u model.Agent) model.Address {
	return model.Address{Phase: phase, Round: round, Agent: u, Slot: model.PeerSlot}
}

func voteAddress(round model.Round, u model.Agent) model.Address {
	return model.Address{Phase: model.Voting, Round: round, Agent: u, Slot: model.ValueSlot}
}

// isSpeltOut reports whether a choice has its place in an agentRow, a lossRow or a stopRow.
func (t *table) isSpeltOut(at model.Address) bool {
	if at.Round < 1 || int(at.Round) > t.q || at.Agent < 1 {
		return false
	}
	return at.Slot == model.PeerSlot || at == voteAddress(at.Round, at.Agent) || lostMessage(at) != "" || isStop(at)
}

// lostMessage names the message whose loss an address decides in Protocol P, or is "" if there is none.
func lostMessage(at model.Address) string {
	pulls := at.Phase == model.Commitment || at.Phase == model.FindMin
	switch {
	case at.Slot == model.AnswerLossSlot && pulls:
		return "answer"
	case at.Slot == model.LossSlot && pulls:
		return "pull"
	case at.Slot == model.LossSlot:
		return "push"
	}
	return ""
}

// peerList is the peers of one agent, in label order. A choice is a place in that list,
// and a file gives the label. The list is nil in the complete graph, where it would hold everyone.
type peerList []model.Agent

func peersOf(p *model.Protocol, u model.Agent) peerList {
	if p.Config().Graph == nil {
		return nil
	}
	return slices.Collect(p.Peers(u))
}

func (peers peerList) label(place uint64) model.Agent {
	if peers == nil {
		return model.Agent(place + 1)
	}
	return peers[place%uint64(len(peers))]
}

func (peers peerList) place(label model.Agent) (place uint64, isPeer bool) {
	if peers == nil {
		return uint64(label - 1), true
	}
	i, found := slices.BinarySearch(peers, label)
	return uint64(i), found
}

func agentRows(p *model.Protocol, t *table) []agentRow {
	var rows []agentRow
	for _, u := range p.Active() {
		row := agentRow{Agent: u}
		peers := peersOf(p, u)
		for round := model.Round(1); int(round) <= t.q; round++ {
			peer := func(phase model.Phase) model.Agent { return peers.label(t.value(peerAddress(phase, round, u))) }
			vote := model.Residue(t.value(voteAddress(round, u)))
			row.Commitment = append(row.Commitment, peer(model.Commitment))
			row.Intention = append(row.Intention, model.Ballot{To: peer(model.Voting), Value: vote})
			row.FindMin = append(row.FindMin, peer(model.FindMin))
			row.Coherence = append(row.Coherence, peer(model.Coherence))
		}
		rows = append(rows, row)
	}
	return rows
}

func (r *reader) readAgent(row agentRow) error {
	voteTargets := make([]model.Agent, len(row.Intention))
	for i, ballot := range row.Intention {
		voteTargets[i] = ballot.To
	}
	peers := peersOf(r.p, row.Agent)
	for phase, labels := range [][]model.Agent{row.Commitment, voteTargets, row.FindMin, row.Coherence} {
		if err := r.readPeers(row.Agent, peers, model.Phase(phase), labels); err != nil {
			return err
		}
	}
	m := r.p.Config().M
	for i, ballot := range row.Intention {
		if ballot.Value >= m {
			return fmt.Errorf("it votes %d: use a residue below m = %d", ballot.Value, m)
		}
		r.trace.choices.Set(voteAddress(model.Round(i+1), row.Agent), uint64(ballot.Value))
	}
	return nil
}

// readPeers reads the labels that agent u drew from its peers in the rounds of a phase.
func (r *reader) readPeers(u model.Agent, peers peerList, phase model.Phase, labels []model.Agent) error {
	t := r.trace.choices
	if len(labels) != t.q {
		return fmt.Errorf("%v has %d rounds: give it q = %d", phase, len(labels), t.q)
	}
	for i, label := range labels {
		if label < 1 || int(label) > t.n {
			return fmt.Errorf("%v has peer %d: use a label from 1 to %d", phase, label, t.n)
		}
		place, isPeer := peers.place(label)
		if !isPeer {
			return fmt.Errorf("%v has peer %d, which is not its neighbour: use the agent itself or a neighbour",
				phase, label)
		}
		t.Set(peerAddress(phase, model.Round(i+1), u), place)
	}
	return nil
}

func lossRows(t *table) []lossRow {
	var rows []lossRow
	for _, at := range t.events() {
		if t.isSpeltOut(at) && !isStop(at) {
			row := lossRow{Phase: phaseName(at.Phase), Round: at.Round, Agent: at.Agent, Message: lostMessage(at)}
			rows = append(rows, row)
		}
	}
	return rows
}

func (r *reader) readLoss(row lossRow) error {
	phase, err := parsePhase(row.Phase)
	if err != nil {
		return err
	}
	if err := r.checkRound(phase, row.Round, 1); err != nil {
		return err
	}
	at := model.Address{Phase: phase, Round: row.Round, Agent: row.Agent, Slot: model.LossSlot}
	if row.Message == "answer" {
		at.Slot = model.AnswerLossSlot
	}
	switch {
	case r.p.Config().Loss == 0:
		return errors.New(`the config loses no messages: give it a "loss" above 0, or remove the row`)
	case r.p.Color(row.Agent) == 0:
		return fmt.Errorf("agent %d sends nothing: name an active agent", row.Agent)
	case lostMessage(at) != row.Message:
		return fmt.Errorf("%s has no message %q: use pull or answer in commitment and find_min, and push otherwise",
			row.Phase, row.Message)
	}
	r.trace.choices.Set(at, happens)
	return nil
}

func otherRows(t *table) []choiceRow {
	var rows []choiceRow
	for at, value := range t.All() {
		if value != 0 && !t.isSpeltOut(at) {
			row := choiceRow{Phase: phaseName(at.Phase), Round: at.Round, Agent: at.Agent, Slot: at.Slot, Value: value}
			rows = append(rows, row)
		}
	}
	return rows
}

// readOther allows round 0 and agent 0, for a choice that belongs to no one round or agent.
func (r *reader) readOther(row choiceRow) error {
	phase, err := parsePhase(row.Phase)
	if err != nil {
		return err
	}
	if err := r.checkRound(phase, row.Round, 0); err != nil {
		return err
	}
	t := r.trace.choices
	at := model.Address{Phase: phase, Round: row.Round, Agent: row.Agent, Slot: row.Slot}
	switch {
	case row.Agent < 0 || int(row.Agent) > t.n:
		return fmt.Errorf("there is no agent %d: use a label up to %d", row.Agent, t.n)
	case t.isSpeltOut(at):
		return errors.New(`it has its place under "agents", "lost" or "crashes": give it there`)
	case !r.extent().slots[row.Slot]:
		return fmt.Errorf("the model makes no choice in slot %d: use the build that saved the trace", row.Slot)
	}
	t.Set(at, row.Value)
	return nil
}
