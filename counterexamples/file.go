package counterexamples

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// The file format is described in docs/traces.md. Every format that was ever
// released must stay readable.
const maxBytes = 64 << 20

// risks are what a trace can show that violates no property.
var risks = []properties.Name{properties.Failure, properties.Split, properties.ForgeryAccepted, properties.Stolen}

type header struct {
	Format       int             `json:"format"`
	Config       config          `json:"config"`
	Property     properties.Name `json:"property,omitempty"`
	Risk         properties.Name `json:"risk,omitempty"`
	Strategy     string          `json:"strategy,omitempty"`
	ChangedRules []string        `json:"changed_rules,omitempty"`
}

// config tells a missing list of checks from "none".
type config struct {
	model.Config
	Verify *model.Checks `json:"verify"`
}

type file struct {
	header
	Agents  []agentRow  `json:"agents"`
	Actions []actionRow `json:"actions"`
	Lost    []lossRow   `json:"lost"`
}

// agentRow is what one active agent drew.
type agentRow struct {
	Agent      model.Agent    `json:"agent"`
	Commitment []model.Agent  `json:"commitment"`
	Intention  []model.Ballot `json:"intention"`
	FindMin    []model.Agent  `json:"find_min"`
	Coherence  []model.Agent  `json:"coherence"`
}

// Load reads a trace from a file.
func Load(path string) (*Trace, error) {
	data, err := files.Read(path, maxBytes)
	if err != nil {
		return nil, err
	}
	t, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return t, nil
}

// Parse reads a trace from the content of a file.
func Parse(data []byte) (*Trace, error) {
	var f file
	if err := files.Decode(data, "trace", options.NewestFormat(), &f, "config", "agents"); err != nil {
		return nil, err
	}
	p, err := f.protocol()
	if err != nil {
		return nil, err
	}
	t := &Trace{Config: p.Config(), Shows: f.Property + f.Risk, Strategy: f.Strategy, ChangedRules: f.ChangedRules}
	if len(f.Agents) != len(p.Active()) {
		return nil, fmt.Errorf("the trace lists %d agents but %d are active: give each a row", len(f.Agents), len(p.Active()))
	}
	t.choices = newTable(p)
	for i, row := range f.Agents {
		if row.Agent != p.Active()[i] {
			return nil, fmt.Errorf("row %d of the agents is for agent %d: list the active agents in label order", i+1, row.Agent)
		}
		if err := row.into(t.choices, t.Config.M); err != nil {
			return nil, fmt.Errorf("agent %d: %w", row.Agent, err)
		}
	}
	for i, row := range f.Actions {
		a, err := row.action(p)
		if err != nil {
			return nil, fmt.Errorf("action %d: %w", i+1, err)
		}
		t.Actions = append(t.Actions, a)
	}
	for i, row := range f.Lost {
		at, err := row.address(p)
		if err != nil {
			return nil, fmt.Errorf("lost message %d: %w", i+1, err)
		}
		t.choices.lost[at] = true
	}
	return t, nil
}

func (h header) protocol() (*model.Protocol, error) {
	cfg := h.Config.Config
	switch {
	case h.Config.Verify == nil:
		return nil, errors.New(`the config names no checks: add "verify", such as "strict"`)
	case h.Property != "" && !slices.Contains(properties.Invariants(), h.Property):
		return nil, fmt.Errorf("no trace can show property %q: use one of %v", h.Property, properties.Invariants())
	case h.Risk != "" && (h.Property != "" || !slices.Contains(risks, h.Risk)):
		return nil, fmt.Errorf("risk %q is unknown or stands beside a property: use one of %v, alone", h.Risk, risks)
	case cfg.Validate() == nil && cfg.N*cfg.Q > maxVotes:
		return nil, ErrTooLarge
	}
	cfg.Verify = *h.Config.Verify
	return model.New(cfg, model.Rules{})
}

func (row agentRow) into(t *table, m model.Residue) error {
	targets := make([]model.Agent, len(row.Intention))
	for i, b := range row.Intention {
		targets[i] = b.To
	}
	for phase, peers := range [][]model.Agent{row.Commitment, targets, row.FindMin, row.Coherence} {
		if len(peers) != t.q {
			return fmt.Errorf("%v has %d rounds: give it q = %d", model.Phase(phase), len(peers), t.q)
		}
		for i, peer := range peers {
			switch at := (model.Address{Phase: model.Phase(phase), Round: model.Round(i + 1), Agent: row.Agent}); {
			case peer < 1 || int(peer) > t.n:
				return fmt.Errorf("%v has peer %d: use a label from 1 to %d", at.Phase, peer, t.n)
			case !t.setPeer(at, peer):
				return fmt.Errorf("%v has peer %d, which is not its neighbour: use the agent itself or a neighbour", at.Phase, peer)
			}
		}
	}
	for i, b := range row.Intention {
		if b.Value >= m {
			return fmt.Errorf("it votes %d: use a residue below m = %d", b.Value, m)
		}
		*t.cell(model.Address{Phase: model.Voting, Round: model.Round(i + 1), Agent: row.Agent, Slot: model.ValueSlot}) = uint64(b.Value)
	}
	return nil
}

func rowOf(t *table, u model.Agent) agentRow {
	row := agentRow{Agent: u}
	for round := model.Round(1); int(round) <= t.q; round++ {
		peer := func(phase model.Phase) model.Agent {
			return t.peer(model.Address{Phase: phase, Round: round, Agent: u})
		}
		value := *t.cell(model.Address{Phase: model.Voting, Round: round, Agent: u, Slot: model.ValueSlot})
		row.Commitment = append(row.Commitment, peer(model.Commitment))
		row.Intention = append(row.Intention, model.Ballot{To: peer(model.Voting), Value: model.Residue(value)})
		row.FindMin = append(row.FindMin, peer(model.FindMin))
		row.Coherence = append(row.Coherence, peer(model.Coherence))
	}
	return row
}

// Save replays t under the given rules from the bytes that it is about to write
// and, if it shows what it says, writes it to a file.
func (t *Trace) Save(ctx context.Context, path string, rules model.Rules) error {
	data, err := t.encode()
	if err != nil {
		return err
	}
	if len(data) > maxBytes {
		return ErrTooLarge
	}
	if err := t.confirm(ctx, data, rules); err != nil {
		return err
	}
	return files.Write(path, data)
}

// encode gives each agent and each action one line, so that people can read a trace.
func (t *Trace) encode() ([]byte, error) {
	p, err := model.New(t.Config, model.Rules{})
	if err != nil {
		return nil, err
	}
	if t.choices == nil || t.choices.n != t.Config.N || t.choices.q != t.Config.Q {
		return nil, errors.New("the trace has no choices for this n and q: get it from Load, Record or Shrink")
	}
	h := header{Format: options.Format(t.Config), Config: config{t.Config, &t.Config.Verify}, Strategy: t.Strategy, ChangedRules: t.ChangedRules}
	if slices.Contains(risks, t.Shows) {
		h.Risk = t.Shows
	} else {
		h.Property = t.Shows
	}
	head, err := json.MarshalIndent(h, "", "  ")
	out := bytes.NewBuffer(bytes.TrimSuffix(head, []byte("\n}")))
	err = errors.Join(err,
		writeRows(out, "agents", p.Active(), func(u model.Agent) agentRow { return rowOf(t.choices, u) }),
		writeRows(out, "actions", t.Actions, rowOfAction))
	if t.Config.Loss > 0 {
		err = errors.Join(err, writeRows(out, "lost", t.choices.losses(), rowOfLoss))
	}
	out.WriteString("\n}\n")
	return out.Bytes(), err
}

func writeRows[T, Row any](out *bytes.Buffer, key string, items []T, row func(T) Row) error {
	fmt.Fprintf(out, ",\n  %q: [", key)
	separator, end := "\n    ", "]"
	for _, item := range items {
		line, err := json.Marshal(row(item))
		if err != nil {
			return err
		}
		out.WriteString(separator)
		out.Write(line)
		separator, end = ",\n    ", "\n  ]"
	}
	out.WriteString(end)
	return nil
}
