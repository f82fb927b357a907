// Package page draws a document, or a trace, as one HTML file that needs nothing else.
package page

import (
	"bytes"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io/fs"
	"slices"
	"sync"

	"github.com/fairgossip/fairgossip/internal/render/chart"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/model"
)

// Doctype is how every page starts.
const Doctype = "<!doctype html>"

// page is what the template draws. It escapes all of the text.
type page struct {
	*document.Document
	Parts []part
	Shelf *shelf
}

// part is a section with its charts drawn.
type part struct {
	document.Section
	Figures []chart.Figure
}

// table is a table with what its links need.
type table struct {
	document.Table
	Shelf *shelf
}

// Of returns the page of a document, with a viewer that runs its traces under the given rules.
func Of(ctx context.Context, d *document.Document, rules model.Rules) ([]byte, error) {
	p := page{Document: d, Shelf: loadShelf(ctx, d.Traces, rules)}
	for _, s := range d.Sections {
		figures, err := figuresOf(ctx, s)
		switch {
		case err != nil:
			return nil, err
		case s.Overview:
			p.Parts = slices.Insert(p.Parts, 0, part{s, figures})
		case len(s.Intro)+len(s.Findings)+len(s.Tables)+len(figures)+len(s.Notes) > 0:
			p.Parts = append(p.Parts, part{s, figures})
		}
	}
	return p.html()
}

func figuresOf(ctx context.Context, s document.Section) (figures []chart.Figure, _ error) {
	if s.Charts == nil {
		return nil, nil
	}
	for _, c := range slices.DeleteFunc(s.Charts(ctx), chart.Chart.IsEmpty) {
		f, err := c.Figure()
		if err != nil {
			return nil, fmt.Errorf("cannot draw %q (%w): leave out -html", c.Title, err)
		}
		figures = append(figures, f)
	}
	return figures, nil
}

// Table gives a table the page's traces.
func (p page) Table(t document.Table) table { return table{t, p.Shelf} }

// Figures returns the table behind a chart.
func (p page) Figures(f chart.Figure) table {
	t := document.Table{Head: f.Rows[0], Keys: 1}
	for _, cells := range f.Rows[1:] {
		t.Add(cells...)
	}
	return p.Table(t)
}

// IsWide is true of a table that a phone shows as a card for each row.
func (t table) IsWide() bool { return len(t.Head) > 3 }

// Badge returns the tone of a cell that is a verdict.
func (t table) Badge(column int, cell string) document.Tone {
	if !t.Badges || column < t.Keys {
		return document.Neutral
	}
	return document.ToneOf(cell)
}

//go:embed assets
var assets embed.FS

// Parsed on first use, so that a check without a page does not pay for it.
var layout = sync.OnceValue(func() *template.Template {
	script := concatenate("assets/*.js")
	digest := sha256.Sum256([]byte(script))
	// The browser then runs this one script and fetches nothing, whatever text a page holds.
	policy := "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
	return template.Must(template.New("page.html").Funcs(template.FuncMap{
		"policy": func() string { return policy },
		"script": func() template.JS { return template.JS(script) },
		"styles": func() template.CSS { return template.CSS(concatenate("assets/*.css")) },
	}).ParseFS(assets, "assets/*.html"))
})

// concatenate joins embedded files, which cannot fail to be read, in order of name.
func concatenate(pattern string) (text string) {
	names, _ := fs.Glob(assets, pattern)
	for _, name := range names {
		data, _ := assets.ReadFile(name)
		// A browser drops carriage returns before it hashes a script.
		text += string(bytes.ReplaceAll(data, []byte("\r"), nil))
	}
	return text
}

func (p page) html() ([]byte, error) {
	var out bytes.Buffer
	err := layout().Execute(&out, p)
	return out.Bytes(), err
}
