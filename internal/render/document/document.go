// Package document holds what a command has to say, and draws it as text.
// Package page draws the same document as HTML.
//
// A [Document] has two forms. Its [Screen] is the short answer, which a command
// prints by default. Its sections and its [Conclusion] are the full text, which
// -v prints. A page shows the screen, and the sections below it.
//
// Start at document.go for the data, and at [Document.Text] for the drawing.
package document

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/words"
)

// Document holds plain text throughout. Whatever draws it does the escaping.
type Document struct {
	Kind  string // what made it, such as "Check"
	Title string

	Screen Screen // empty if the command has only the full text

	Lead     []string // paragraphs under the title
	Sections []Section
	Conclusion

	Traces       []Trace // for a page to show, gravest first
	ChangedRules bool    // the traces need rules that check replay does not have
}

// Conclusion ends the full text.
type Conclusion struct {
	Summary string    // the last line, which scripts read
	Caveats []string  // stand above it
	Next    []Command // what to run next
	Tone    Tone      // the gravest of all that it says
}

// Append adds a sentence to the last line.
func (c *Conclusion) Append(tone Tone, sentence string) {
	c.Summary += " " + sentence
	c.Tone = max(c.Tone, tone)
}

// AddCaveat adds a sentence above the last line.
func (c *Conclusion) AddCaveat(tone Tone, sentence string) {
	c.Caveats = append(c.Caveats, sentence)
	c.Tone = max(c.Tone, tone)
}

// Section is drawn in the order of its fields.
type Section struct {
	Title    string
	Tagline  string // continues the title
	Intro    []string
	Findings []Finding
	Tables   []Table
	Charts   func(context.Context) []chart.Chart // called only for a page, as it may compute
	Notes    []string
	Commands []Command

	// Overview puts it first on a page. In text it keeps its place, since a terminal shows the end.
	Overview bool
}

// Finding is a verdict with its grounds.
type Finding struct {
	Name, Verdict string
	Tone          Tone
	Meaning       string
	Details       []string
	Trace         string // a path
	Commands      []Command
}

// Command is a line to paste, with what it is for.
type Command struct{ Label, Line string }

// Watch returns the command that tells the story of a trace.
func Watch(path string) Command {
	return Command{Label: "watch it", Line: "check replay " + words.Shell(path)}
}

// Trace is a saved execution.
type Trace struct{ Name, Path string }

// Table may have prose in its last column.
type Table struct {
	Head []string // nil for a list of names and values
	Keys int      // so many columns tell the rows apart, and are repeated if text must fold the table
	Rows []Row

	Badges    bool   // the cells after the keys may be verdicts
	TraceHead string // heads a column of the rows' traces in text; "" leaves them to the page
}

// Row is a line of a table.
type Row struct {
	Cells []string
	ID    string // what a chart calls it
	Tone  Tone
	Trace string // a path
}

// Add appends a plain row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, Row{Cells: cells}) }

// Tone is how news is coloured.
type Tone int

// The tones, in order of gravity.
const (
	Neutral Tone = iota
	Good
	Doubt
	Bad
)

// String returns the class that a page gives the tone.
func (t Tone) String() string { return [...]string{"neutral", "good", "doubt", "bad"}[t] }

// ToneOf returns the tone of a verdict on a property, a claim or the best cheat.
func ToneOf[Verdict ~string](v Verdict) Tone {
	switch v {
	case "proved", "passed", "supported", "safe":
		return Good
	case "unknown", "open":
		return Doubt
	case "violated", "contradicted", "exposed":
		return Bad
	}
	return Neutral
}
