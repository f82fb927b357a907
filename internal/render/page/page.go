// Package page draws a document, or a trace, as one HTML file that needs nothing else.
//
// Start at [Of] and assets/page.html, which is its template. The page opens with the
// document's screen, then has its sections, and ends with a viewer for its traces.
// [Replay] makes a page that has only the viewer. The styles and scripts in assets
// are put inline, so that the page fetches nothing.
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

// Of returns the page of a document, with a viewer that runs its traces under the given rules.
func Of(ctx context.Context, d *document.Document, rules model.Rules) ([]byte, error) {
	p := page{Document: d, Shelf: loadShelf(ctx, d.Traces, rules)}
	for _, section := range d.Sections {
		figures, err := drawCharts(ctx, section)
		if err != nil {
			return nil, err
		}
		drawn := part{Section: section, Figures: figures}
		switch {
		case section.Overview:
			p.Parts = slices.Insert(p.Parts, 0, drawn)
		case !drawn.isEmpty():
			p.Parts = append(p.Parts, drawn)
		}
	}
	return p.html()
}

func (p part) isEmpty() bool {
	return len(p.Intro)+len(p.Findings)+len(p.Tables)+len(p.Figures)+len(p.Notes) == 0
}

func drawCharts(ctx context.Context, s document.Section) ([]chart.Figure, error) {
	if s.Charts == nil {
		return nil, nil
	}
	var figures []chart.Figure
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
func (p page) Table(t document.Table) table { return tableOf(t, p.Shelf) }

// Figures returns the table behind a chart.
func (p page) Figures(f chart.Figure) table {
	t := document.Table{Head: f.Rows[0], Keys: 1}
	for _, cells := range f.Rows[1:] {
		t.Add(cells...)
	}
	return p.Table(t)
}

//go:embed assets
var assets embed.FS

// pageTemplate is parsed on first use, so that a check without a page does not pay for it.
var pageTemplate = sync.OnceValue(func() *template.Template {
	script := concatenate("assets/*.js")
	funcs := template.FuncMap{
		"policy": func() string { return securityPolicy(script) },
		"script": func() template.JS { return template.JS(script) },
		"styles": func() template.CSS { return template.CSS(concatenate("assets/*.css")) },
	}
	return template.Must(template.New("page.html").Funcs(funcs).ParseFS(assets, "assets/*.html"))
})

// securityPolicy lets the browser run this one script and fetch nothing, whatever text a page holds.
func securityPolicy(script string) string {
	digest := sha256.Sum256([]byte(script))
	hash := base64.StdEncoding.EncodeToString(digest[:])
	return "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-" + hash + "'"
}

// concatenate joins embedded files, which cannot fail to be read, in order of name.
func concatenate(pattern string) string {
	var text bytes.Buffer
	names, _ := fs.Glob(assets, pattern)
	for _, name := range names {
		data, _ := assets.ReadFile(name)
		// A browser drops carriage returns before it hashes a script.
		text.Write(bytes.ReplaceAll(data, []byte("\r"), nil))
	}
	return text.String()
}

func (p page) html() ([]byte, error) {
	var out bytes.Buffer
	err := pageTemplate().Execute(&out, p)
	return out.Bytes(), err
}
