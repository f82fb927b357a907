package counterexamples

import (
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/chance"
	"github.com/fairgossip/fairgossip/model"
)

// An event is a lost message or a crash. This file has their odds, and all else that a trace knows of crashes.

// eventSlots has the slots that decide whether something happens. Each gives, for
// an instance, the odds of the event at an address.
var eventSlots = map[model.Slot]func(model.Config) oddsAt{
	model.LossSlot:       lossOdds,
	model.AnswerLossSlot: lossOdds,
	model.CrashSlot:      crashOdds,
}

type oddsAt func(model.Address) chance.Odds

func lossOdds(cfg model.Config) oddsAt {
	odds := chance.Of(cfg.ResidualLoss())
	return func(model.Address) chance.Odds { return odds }
}

func crashOdds(cfg model.Config) oddsAt {
	return func(at model.Address) chance.Odds {
		earlierRounds := int(at.Phase)*cfg.Q + int(at.Round) - 1
		return chance.AtStep(cfg.Crash, earlierRounds, len(phaseNames)*cfg.Q)
	}
}

// happens is the value that a trace keeps for an event. One that did not happen is left at 0.
const happens = chance.Bound - 1

func isEvent(slot model.Slot) bool { return eventSlots[slot%chance.SlotsPerMessage] != nil }

// remedies each take one kind of event out of an instance.
var remedies = []func(*model.Config){
	func(cfg *model.Config) { cfg.Loss = 0 },
	func(cfg *model.Config) { cfg.Crash = 0 },
}

// sparing is some choices, except that the members, which have the lowest labels, never crash.
// They cannot while they cheat, so a run in which they do not cheat is no fair comparison otherwise.
type sparing struct {
	model.Choices
	lastMember model.Agent
}

func (s sparing) Choose(at model.Address, bound uint64) uint64 {
	if isStop(at) && at.Agent <= s.lastMember {
		return 0
	}
	return s.Choices.Choose(at, bound)
}

// stopRow is a crash in a file: the agent stops for good before that round.
type stopRow struct {
	Agent model.Agent `json:"agent"`
	Phase string      `json:"before"`
	Round model.Round `json:"round"`
}

func isStop(at model.Address) bool { return at.Slot == model.CrashSlot }

// writeStops lists the crashes of a trace, if its instance can have any.
func writeStops(w *rowWriter, t *Trace) {
	if t.Config.Crash == 0 {
		return
	}
	var rows []stopRow
	for _, at := range t.choices.events() {
		if isStop(at) && t.choices.isSpeltOut(at) {
			rows = append(rows, stopRow{Agent: at.Agent, Phase: phaseName(at.Phase), Round: at.Round})
		}
	}
	writeRows(w, "crashes", rows)
}

func (r *reader) readStop(row stopRow) error {
	phase, err := parsePhase(row.Phase)
	if err != nil {
		return err
	}
	if err := r.checkRound(phase, row.Round, 1); err != nil {
		return err
	}
	switch {
	case r.p.Config().Crash == 0:
		return errors.New(`the config has no crashes: give it a "crash" above 0, or remove the row`)
	case !r.p.IsHonest(row.Agent):
		return fmt.Errorf("agent %d cannot crash: name an honest agent", row.Agent)
	case r.stopped[row.Agent]:
		return fmt.Errorf("agent %d crashes twice: keep one of its rows", row.Agent)
	}
	r.stopped[row.Agent] = true
	r.trace.choices.Set(model.Address{Phase: phase, Round: row.Round, Agent: row.Agent, Slot: model.CrashSlot}, happens)
	return nil
}
