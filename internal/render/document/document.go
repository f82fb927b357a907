// Package document is what a command has to say, as sections, tables and charts.
// It draws a document as text, and package page draws the same one as HTML.
package document

import (
	"context"

	"github.com/fairgossip/fairgossip/internal/render/chart"
)

// Document holds plain text throughout. Whatever draws it does the escaping.
type Document struct {
	Kind     string // what made it, such as "Check"
	Title    string
	Lead     []string
	Sections []Section
	Traces   []Trace // for a page to show, gravest first
	Changed  bool    // the traces need rules that the command does not have

	// Summary is the last line of the text and the banner of the page. Caveats and what to run Next stand by it.
	Summary string
	Caveats []string
	Next    []Command
	Tone    Tone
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

// Trace is a saved execution.
type Trace struct{ Name, Path string }

// Table may have prose in its last column.
type Table struct {
	Caption string
	Head    []string // nil for a list of names and values
	Keys    int      // so many columns tell the rows apart, and are repeated if text must fold the table
	Rows    []Row

	Badges bool   // the cells after the keys may be verdicts
	Traces string // heads a column of the rows' traces in text; "" leaves them to the page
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

func (t Tone) String() string { return [...]string{"neutral", "good", "doubt", "bad"}[t] }

// ToneOf returns that of a verdict on a property, a claim or the best cheat.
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
