// Package page writes results and traces as one HTML file that needs nothing else.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io/fs"
	"sync"

	"github.com/fairgossip/fairgossip/properties"
)

// Doctype is how every page starts.
const Doctype = "<!doctype html>"

// document is a page. The template escapes all of its text.
type document struct {
	Kind     string // what made it, such as "Check"
	Title    string
	Lead     []string
	Verdict  properties.Verdict // colours the summary
	Summary  string
	Sections []section
	Traces   []*trace
}

type section struct {
	Title    string
	Intro    string
	Verdicts []verdictRow
	Tables   []table
	Figures  []figure
	Notes    []string
}

type verdictRow struct {
	Name            string
	Verdict         string
	Meaning, Detail string
	Command         string
	Trace           int // its place in Traces, from 1; 0 for none
}

type table struct {
	Caption string
	Head    []string
	Rows    []row
}

type row struct {
	Cells  []string
	Badges []string // verdicts, after the cells
	Alarm  bool
	Trace  int // as in verdictRow
}

// tableOf takes rows whose first is the header.
func tableOf(caption string, rows [][]string) table {
	t := table{Caption: caption, Head: rows[0]}
	for _, cells := range rows[1:] {
		t.Rows = append(t.Rows, row{Cells: cells})
	}
	return t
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

func (d *document) html() ([]byte, error) {
	var page bytes.Buffer
	err := layout().Execute(&page, d)
	return page.Bytes(), err
}
