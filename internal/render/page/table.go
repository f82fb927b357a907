package page

import (
	"fmt"
	"html/template"
	"regexp"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
)

// What a table takes on a phone, in pixels, in the widest font that page.css may get.
const (
	phoneWidth  = 356
	letterWidth = 7
	cellPadding = 9
	badgeWidth  = 30 // beyond its word
	longestWord = 16 // in letters; a longer one may break anywhere
	proseWidth  = 16 // in letters; a sentence is not squeezed into less
)

// table is a table by columns, as the template draws it.
type table struct {
	Caption string
	HasHead bool
	Columns []column
	Tones   []document.Tone // by row
	keys    int             // so many columns tell the rows apart
}

type column struct {
	Head  string
	Cells []cell
}

type cell struct {
	Text  string
	Badge document.Tone // if it is a verdict
	Trace int           // if it is a link, the trace's place on the shelf
}

func tableOf(source document.Table, traces *shelf) table {
	t := table{HasHead: source.Head != nil, keys: source.Keys}
	count := len(source.Head)
	for _, row := range source.Rows {
		t.Tones = append(t.Tones, row.Tone)
		count = max(count, len(row.Cells))
	}
	add := func(head string, cellOf func(document.Row) cell) {
		c := column{Head: head}
		for _, row := range source.Rows {
			c.Cells = append(c.Cells, cellOf(row))
		}
		t.Columns = append(t.Columns, c)
	}
	if slices.ContainsFunc(source.Rows, func(row document.Row) bool { return row.ID != "" }) {
		add("cell", func(row document.Row) cell { return cell{Text: row.ID} })
		t.keys++
	}
	for i := range count {
		add(textAt(source.Head, i), func(row document.Row) cell {
			c := cell{Text: textAt(row.Cells, i)}
			if source.Badges && i >= source.Keys {
				c.Badge = document.ToneOf(c.Text)
			}
			return c
		})
	}
	if slices.ContainsFunc(source.Rows, func(row document.Row) bool { return traces.Place(row.Trace) > 0 }) {
		add("", func(row document.Row) cell { return cell{Trace: traces.Place(row.Trace)} })
	}
	return t
}

func textAt(texts []string, i int) string {
	if i < len(texts) {
		return texts[i]
	}
	return ""
}

// IsLong is true of a table that scrolls within the page.
func (t table) IsLong() bool {
	const mostRows = 15
	return len(t.Tones) > mostRows
}

// Folded returns what a phone shows in place of a table that is too wide for it: several
// tables, which repeat the keys and share out the other columns. It is nil if the table fits.
func (t table) Folded() []table {
	if !t.HasHead || widthOf(t.Columns) <= phoneWidth {
		return nil
	}
	keys, shared := varyingKeys(t.Columns[:t.keys])
	values := t.Columns[t.keys:]
	if len(keys) > 1 && widthOf(keys) > phoneWidth/2 {
		// They would leave no room, so they are given once, and a number stands for them.
		if keys[0].Head != "cell" {
			keys = slices.Insert(keys, 0, rowNumbers(len(t.Tones)))
		}
		values = slices.Concat(keys[1:], values)
		keys = keys[:1]
	}

	var blocks []table
	for _, group := range shareOut(values, phoneWidth-widthOf(keys)) {
		blocks = append(blocks, table{HasHead: true, Columns: slices.Concat(keys, group), Tones: t.Tones})
	}
	if len(blocks) > 0 && len(shared) > 0 {
		blocks[0].Caption = "With " + strings.Join(shared, ", ")
	}
	return blocks
}

// shareOut puts columns in as few groups as fit a width, and makes the groups about as wide as each other.
func shareOut(columns []column, width int) [][]column {
	widths := make([]int, len(columns))
	for i, c := range columns {
		widths[i] = c.width()
	}
	fill := func(limit int) (groups [][]column) {
		room := 0
		for i, c := range columns {
			if widths[i] > room {
				groups = append(groups, nil)
				room = limit
			}
			groups[len(groups)-1] = append(groups[len(groups)-1], c)
			room -= widths[i]
		}
		return groups
	}
	fewest := len(fill(width))
	for width > 0 && len(fill(width-letterWidth)) == fewest {
		width -= letterWidth
	}
	return fill(width)
}

// varyingKeys takes out the keys that have one value in all rows, and returns those as "head = value".
func varyingKeys(keys []column) (varying []column, shared []string) {
	if len(keys) == 1 {
		return keys, nil
	}
	for _, c := range keys {
		if len(slices.Compact(slices.Clone(c.Cells))) == 1 {
			shared = append(shared, c.Head+" = "+c.Cells[0].Text)
		} else {
			varying = append(varying, c)
		}
	}
	return varying, shared
}

func rowNumbers(rows int) column {
	c := column{Head: "row"}
	for i := range rows {
		c.Cells = append(c.Cells, cell{Text: fmt.Sprint(i + 1)})
	}
	return c
}

func widthOf(columns []column) int {
	width := 0
	for _, c := range columns {
		width += c.width()
	}
	return width
}

// width is the least in which a column is easy to read.
func (c column) width() int {
	width := textWidth(c.Head)
	for _, cell := range c.Cells {
		switch {
		case cell.Trace > 0:
			width = max(width, len("Watch it")*letterWidth)
		case cell.Badge != document.Neutral:
			width = max(width, textWidth(cell.Text)+badgeWidth)
		default:
			width = max(width, textWidth(cell.Text))
		}
	}
	return width + cellPadding
}

// interval matches the "[0.1, 0.2]" that follows a rate. A phone sets it below the rate, in smaller type.
var interval = regexp.MustCompile(`\[[-+.\de]+, [-+.\de]+\]`)

func textWidth(text string) int {
	letters := len(interval.FindString(text)) * 7 / 8
	text = interval.ReplaceAllString(text, "")
	for word := range strings.FieldsSeq(text) {
		letters = max(letters, min(words.Columns(word), longestWord))
	}
	const mostLines = 2
	letters = max(letters, min(words.Columns(text)/mostLines, proseWidth))
	return letters * letterWidth
}

// HasLongWord is true of a cell that would stretch its table, unless it may break within a word.
func (c cell) HasLongWord() bool {
	return slices.ContainsFunc(strings.Fields(c.Text), func(word string) bool {
		return words.Columns(word) > longestWord
	})
}

// HTML marks the cell's intervals, and lets a list such as "sum,votes" break at its commas.
func (c cell) HTML() template.HTML {
	html := template.HTMLEscapeString(c.Text)
	html = interval.ReplaceAllString(html, `<span class="interval">$0</span>`)
	return template.HTML(commaInList.ReplaceAllString(html, ",<wbr>$1"))
}

var commaInList = regexp.MustCompile(`,([a-z])`)
