package counterexamples

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// lossRow is a lost message in a file: an agent's push or pull, or the answer to its pull.
type lossRow struct {
	Phase   string      `json:"phase"`
	Round   model.Round `json:"round"`
	Agent   model.Agent `json:"agent"`
	Message string      `json:"message"`
}

// losses returns the addresses of the lost messages, in the order in which they were sent.
func (t *table) losses() []model.Address {
	return slices.SortedFunc(maps.Keys(t.lost), func(a, b model.Address) int {
		return cmp.Or(cmp.Compare(a.Phase, b.Phase), cmp.Compare(a.Round, b.Round), cmp.Compare(a.Slot, b.Slot), cmp.Compare(a.Agent, b.Agent))
	})
}

func rowOfLoss(at model.Address) lossRow {
	row := lossRow{phaseNames[at.Phase], at.Round, at.Agent, "pull"}
	if at.Slot == model.AnswerLossSlot {
		row.Message = "answer"
	} else if at.Phase == model.Voting || at.Phase == model.Coherence {
		row.Message = "push"
	}
	return row
}

func (row lossRow) address(p *model.Protocol) (model.Address, error) {
	phase, err := momentOf(p, row.Phase, row.Round)
	at := model.Address{Phase: phase, Round: row.Round, Agent: row.Agent, Slot: model.LossSlot}
	if row.Message == "answer" && (phase == model.Commitment || phase == model.FindMin) {
		at.Slot = model.AnswerLossSlot
	}
	switch {
	case err != nil:
		return at, err
	case p.Config().Loss == 0:
		return at, errors.New(`the config loses no messages: give it a "loss" above 0, or remove the row`)
	case p.Color(row.Agent) == 0:
		return at, fmt.Errorf("agent %d sends nothing: name an active agent", row.Agent)
	case rowOfLoss(at) != row:
		return at, fmt.Errorf("%s has no message %q: use pull or answer in commitment and find_min, and push otherwise", row.Phase, row.Message)
	}
	return at, nil
}
