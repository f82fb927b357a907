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
var risks = []properties.Name{
	properties.Failure, properties.Split, properties.ForgeryAccepted, properties.Stolen,
	properties.Misled, properties.Disagreement,
}

type file struct {
	header
	Agents  []agentRow  `json:"agents"`
	Actions []actionRow `json:"actions"`
	Lost    []lossRow   `json:"lost"`
	Stops   []stopRow   `json:"crashes"`
	Others  []choiceRow `json:"other_choices"`
}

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
	t := &Trace{Config: p.Config(), Shows: f.Property, Strategy: f.Strategy, ChangedRules: f.ChangedRules}
	if f.Risk != "" {
		t.Shows = f.Risk
	}
	if err := newReader(p, t).read(&f); err != nil {
		return nil, err
	}
	return t, nil
}

// protocol checks the header, and returns its instance.
func (h header) protocol() (*model.Protocol, error) {
	cfg := h.Config.Config
	switch {
	case h.Config.Verify == nil:
		return nil, errors.New(`the config names no checks: add "verify", such as "strict"`)
	case h.Property != "" && !slices.Contains(properties.Invariants(), h.Property):
		return nil, fmt.Errorf("no trace can show property %q: use one of %v", h.Property, properties.Invariants())
	case h.Risk != "" && (h.Property != "" || !slices.Contains(risks, h.Risk)):
		return nil, fmt.Errorf("risk %q is unknown or stands beside a property: use one of %v, alone", h.Risk, risks)
	case cfg.Validate() == nil && votes(cfg) > maxVotes:
		return nil, ErrTooLarge
	}
	cfg.Verify = *h.Config.Verify
	return model.New(cfg, model.Rules{})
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
	if err := confirm(ctx, data, rules, t.Shows); err != nil {
		return err
	}
	return files.Write(path, data)
}

// confirm replays a file as its reader would, and checks that it shows name, unless that is "".
func confirm(ctx context.Context, data []byte, rules model.Rules, name properties.Name) error {
	t, err := Parse(data)
	if err != nil {
		return err
	}
	c := t.Case(rules)
	result, err := c.run(ctx, model.NewDefinition)
	switch {
	case err != nil:
		return err
	case name == "" || c.shows(ctx, result, name):
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return fmt.Errorf("the trace does not show %s when replayed: make the rules and the strategy pure functions", name)
}

func (t *Trace) header() header {
	h := header{
		Format:       options.Format(t.Config),
		Config:       config{Config: t.Config, Verify: &t.Config.Verify},
		Strategy:     t.Strategy,
		ChangedRules: t.ChangedRules,
	}
	if slices.Contains(risks, t.Shows) {
		h.Risk = t.Shows
	} else {
		h.Property = t.Shows
	}
	return h
}

// encode gives each row one line, so that people can read a trace.
func (t *Trace) encode() ([]byte, error) {
	p, err := model.New(t.Config, model.Rules{})
	if err != nil {
		return nil, err
	}
	if t.choices == nil || t.choices.n != t.Config.N || t.choices.q != t.Config.Q {
		return nil, errors.New("the trace has no choices for this n and q: get it from Load, Record or Shrink")
	}
	head, err := json.MarshalIndent(t.header(), "", "  ")
	if err != nil {
		return nil, err
	}

	const closingBrace = "\n}"
	w := &rowWriter{}
	w.Write(bytes.TrimSuffix(head, []byte(closingBrace)))
	writeRows(w, "agents", agentRows(p, t.choices))
	writeRows(w, "actions", actionRows(t.Actions))
	if t.Config.Loss > 0 {
		writeRows(w, "lost", lossRows(t.choices))
	}
	writeStops(w, t)
	if others := otherRows(t.choices); len(others) > 0 {
		writeRows(w, "other_choices", others)
	}
	w.WriteString(closingBrace + "\n")
	return w.Bytes(), w.err
}

// rowWriter is a JSON object that is being written, and the errors met so far.
type rowWriter struct {
	bytes.Buffer
	err error
}

// writeRows adds a key to the object, whose value is a list with one row a line.
func writeRows[Row any](w *rowWriter, key string, rows []Row) {
	fmt.Fprintf(w, ",\n  %q: [", key)
	for i, row := range rows {
		line, err := json.Marshal(row)
		w.err = errors.Join(w.err, err)
		if i > 0 {
			w.WriteString(",")
		}
		w.WriteString("\n    ")
		w.Write(line)
	}
	if len(rows) > 0 {
		w.WriteString("\n  ")
	}
	w.WriteString("]")
}
