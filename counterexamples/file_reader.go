package counterexamples

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/fairgossip/fairgossip/internal/choices"
	"github.com/fairgossip/fairgossip/model"
)

// reader checks the rows of a file against its instance, and puts them in a trace.
type reader struct {
	p     *model.Protocol
	trace *Trace
	// extent costs a run, so it is asked only about a row that Protocol P has no place for.
	extent func() extent
	// stopped is the agents whose crashes have been read.
	stopped map[model.Agent]bool
}

func newReader(p *model.Protocol, t *Trace) *reader {
	return &reader{
		p:       p,
		trace:   t,
		extent:  sync.OnceValue(func() extent { return extentOf(p) }),
		stopped: map[model.Agent]bool{},
	}
}

func (r *reader) read(f *file) error {
	active := r.p.Active()
	if len(f.Agents) != len(active) {
		return fmt.Errorf("the trace lists %d agents but %d are active: give each a row", len(f.Agents), len(active))
	}
	r.trace.choices = newTable(r.p.Config())
	for i, row := range f.Agents {
		if row.Agent != active[i] {
			return fmt.Errorf("row %d of the agents is for agent %d: list the active agents in label order",
				i+1, row.Agent)
		}
		if err := r.readAgent(row); err != nil {
			return fmt.Errorf("agent %d: %w", row.Agent, err)
		}
	}
	if err := readRows("action", f.Actions, r.readAction); err != nil {
		return err
	}
	if err := readRows("lost message", f.Lost, r.readLoss); err != nil {
		return err
	}
	if err := readRows("crash", f.Stops, r.readStop); err != nil {
		return err
	}
	return readRows("other choice", f.Others, r.readOther)
}

// readRows stops at the first bad row, and says which it is.
func readRows[Row any](kind string, rows []Row, read func(Row) error) error {
	for i, row := range rows {
		if err := read(row); err != nil {
			return fmt.Errorf("%s %d: %w", kind, i+1, err)
		}
	}
	return nil
}

var phaseNames = []string{"commitment", "voting", "find_min", "coherence"}

// phaseName is "" for a phase that does not exist, which no reader accepts.
func phaseName(phase model.Phase) string {
	if int(phase) >= len(phaseNames) {
		return ""
	}
	return phaseNames[phase]
}

func parsePhase(name string) (model.Phase, error) {
	i := slices.Index(phaseNames, name)
	if i < 0 {
		return 0, fmt.Errorf("unknown phase %q: use one of %v", name, phaseNames)
	}
	return model.Phase(i), nil
}

// checkRound fails unless a phase has a round, counting from first.
func (r *reader) checkRound(phase model.Phase, round, first model.Round) error {
	last := model.Round(r.p.Config().Q)
	if round > last {
		last = max(last, r.extent().lastRound[phase])
	}
	if round < first || round > last {
		return fmt.Errorf("round %d is out of range: use %d to %d", round, first, last)
	}
	return nil
}

// extent is the rounds and slots that the definition uses. If the definition has been
// edited, these may go beyond those of Protocol P, and a trace may use them too.
type extent struct {
	lastRound map[model.Phase]model.Round
	slots     map[model.Slot]bool
}

// extentOf watches the cooperative run in which every choice is 0, and so no message is lost.
func extentOf(p *model.Protocol) extent {
	e := extent{lastRound: map[model.Phase]model.Round{}, slots: map[model.Slot]bool{}}
	noteRound := func(phase model.Phase, round model.Round) {
		e.lastRound[phase] = max(e.lastRound[phase], round)
	}
	noteChoice := func(at model.Address, _, _ uint64) {
		noteRound(at.Phase, at.Round)
		e.slots[at.Slot] = true
	}
	x := model.NewDefinition(p)
	x.Observer.Round = noteRound
	zeros := choices.NewTable(p.Config().N)
	// A run that fails has still shown what it reached, and the replay will report the failure.
	_ = x.Run(context.Background(), nil, choices.Recorder{Source: zeros, Note: noteChoice})
	return e
}
