package conform

import (
	"context"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Result is what a test of a node found.
type Result struct {
	Format   int                `json:"format"`
	Verdict  properties.Verdict `json:"verdict"`  // never proved
	Complete bool               `json:"complete"` // false if it was interrupted before a verdict
	Node     []string           `json:"node"`
	Protocol Protocol           `json:"protocol"`
	Seed     *uint64            `json:"seed,string,omitempty"` // nil if one case was run, and not the suite

	// These count the elections in which every reply was right.
	Elections int      `json:"elections"`
	Requests  int      `json:"requests"`
	Corners   []Corner `json:"corners,omitempty"`

	Draw      DrawVerdict `json:"draw"`
	DrawExit  *DrawExit   `json:"draw_exit,omitempty"`
	NotTested []string    `json:"not_tested"`

	// The rest is set for a violation.
	Violation *Violation    `json:"violation,omitempty"`
	Config    *model.Config `json:"config,omitempty"`  // if an election shows it
	Path      string        `json:"case,omitempty"`    // of the case, once that is saved
	Command   string        `json:"command,omitempty"` // runs the case alone

	found Case
}

// Protocol is what the node was told to implement.
type Protocol struct {
	Verify   model.Checks `json:"verify"`
	Sealed   bool         `json:"sealed"`
	TieBreak bool         `json:"tie_break"`
	Alarm    bool         `json:"alarm"`
}

// Config returns an instance with only the checks and the options set.
func (p Protocol) Config() model.Config {
	return model.Config{Verify: p.Verify, Sealed: p.Sealed, TieBreak: p.TieBreak, Alarm: p.Alarm}
}

// Corner says how many elections met one.
type Corner struct {
	Name      string `json:"name"`
	Elections int    `json:"elections"`
}

// DrawVerdict is about the node's own generator.
type DrawVerdict string

// The verdicts on a generator.
const (
	DrawPassed   DrawVerdict = "passed"
	DrawViolated DrawVerdict = "violated"
	DrawRefused  DrawVerdict = "refused"
	DrawNotRun   DrawVerdict = "not run"
)

// DrawExit is how a node ended at its first draw. That counts as a refusal, but may be a bug.
type DrawExit struct {
	Did    string   `json:"did"`
	Stderr []string `json:"stderr,omitempty"` // its last lines
}

// Violation is a fault in words.
type Violation struct {
	Summary string `json:"summary"`
	// Agent says who the node played. Seen is what had reached it.
	Agent  string   `json:"agent,omitempty"`
	Seen   []string `json:"seen,omitempty"`
	Did    string   `json:"did"`
	Should string   `json:"should,omitempty"`
	Rule   string   `json:"rule"`

	// The last line to the node, the one that came back, and the right one.
	Request  string `json:"request,omitempty"`
	Reply    string `json:"reply,omitempty"`
	Expected string `json:"expected,omitempty"`

	Stderr []string `json:"stderr,omitempty"` // its last lines
	// Note says if the case needs earlier elections, or may not show the fault again.
	Note string `json:"note,omitempty"`
}

func newResult(command []string, cfg model.Config) *Result {
	return &Result{
		Format:    1,
		Node:      command,
		Protocol:  Protocol{Verify: cfg.Verify, Sealed: cfg.Sealed, TieBreak: cfg.TieBreak, Alarm: cfg.Alarm},
		Draw:      DrawNotRun,
		NotTested: []string{"transport", "timing", "authentication"},
	}
}

// Missed returns the names of the corners that no election met.
func (r *Result) Missed() []string {
	var names []string
	for _, corner := range r.Corners {
		if corner.Elections == 0 {
			names = append(names, corner.Name)
		}
	}
	return names
}

func (r *Result) setFault(f *fault) {
	r.Verdict = properties.Violated
	r.Complete = true
	r.Violation = f.tell()
	r.found = f.asCase()
	if r.found.Election != nil {
		r.Config = &r.found.Config
	}
}

// conclude sets the verdict, unless a fault has. It takes the error that ended the run, and returns it if it is real.
func (r *Result) conclude(ctx context.Context, err error) error {
	switch {
	case r.Violation != nil:
	case err != nil && ctx.Err() == nil:
		return err
	case err != nil:
		r.Verdict = properties.Unknown
	case len(r.Missed()) > 0:
		r.Verdict = properties.Unknown
		r.Complete = true
	default:
		r.Verdict = properties.Passed
		r.Complete = true
	}
	return nil
}
