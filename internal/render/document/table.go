package document

import (
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

const (
	proseWidth     = 24         // a wider last column is wrapped, and is not moved to a block of its own
	leastWrapWidth = 18         // a column with less room is not worth wrapping in
	overflowIndent = 3 * margin // of a cell that is put below its row
)

// column is cells that are safe to print, from the head down.
type column struct {
	cells  []string
	width  int
	badges bool
}

// table never breaks a figure or a path. If the columns do not fit, it names above them
// the keys that all rows share, and then folds them into blocks that repeat the other keys.
func (p printer) table(t Table) string {
	if len(t.Rows) == 0 {
		return ""
	}
	all := p.columns(t)
	if t.Head == nil || totalWidth(all) <= words.Width {
		return p.block(all)
	}
	var text string
	keys, shared := varyingKeys(all[:t.Keys])
	if len(shared) > 0 {
		text = paragraphs(margin, "With "+strings.Join(shared, ", ")+":")
	}
	block := slices.Clone(keys)
	for _, c := range all[t.Keys:] {
		hasValues := len(block) > len(keys)
		if hasValues && totalWidth(block)+gutter+c.widthIfLast() > words.Width {
			text += p.block(block) + "\n"
			block = slices.Clone(keys)
		}
		block = append(block, c)
	}
	return text + p.block(block)
}

// Fits reports whether each row can stand on one line of a screen.
func (t Table) Fits() bool { return totalWidth(printer{}.columns(t)) <= screenColumns }

// badgeTone is the gravest of a list of verdicts. One that is qualified is never green.
func badgeTone(cell string) Tone {
	first, rest, isQualified := strings.Cut(cell, ", ")
	if isQualified && ToneOf(first) == Good {
		return Doubt
	}
	return max(ToneOf(first), ToneOf(rest))
}

// columns turns the rows of a table into columns, with one more for its traces.
func (p printer) columns(t Table) []column {
	hasTraces := t.TraceHead != "" && slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Trace != "" })
	var all []column
	addRow := func(cells []string, trace string) {
		if hasTraces {
			cells = append(slices.Clip(cells), trace)
		}
		for i, cell := range cells {
			if i == len(all) {
				all = append(all, column{badges: t.Badges && i >= t.Keys})
			}
			all[i].add(words.Safe(cell))
		}
	}
	if t.Head != nil {
		addRow(t.Head, t.TraceHead)
	}
	for _, r := range t.Rows {
		command := ""
		if r.Trace != "" {
			command = p.watch(r.Trace).Line
		}
		addRow(r.Cells, command)
	}
	return all
}

func (c *column) add(cell string) {
	c.cells = append(c.cells, cell)
	c.width = max(c.width, words.Columns(cell))
}

// widthIfLast is the least that a column needs at the end of a row, where prose can wrap.
func (c *column) widthIfLast() int {
	if c.width > proseWidth {
		return words.Columns(c.cells[0])
	}
	return c.width
}

func totalWidth(columns []column) int {
	width := margin - gutter
	for _, c := range columns {
		width += gutter + c.width
	}
	return width
}

// varyingKeys takes out the keys that have one value in all rows, and returns those as "head = value".
func varyingKeys(keys []column) (varying []column, shared []string) {
	if len(keys) == 1 {
		return keys, nil
	}
	for _, c := range keys {
		values := slices.Compact(slices.Clone(c.cells[1:]))
		if len(values) == 1 {
			shared = append(shared, c.cells[0]+" = "+values[0])
		} else {
			varying = append(varying, c)
		}
	}
	return varying, shared
}

func (p printer) block(columns []column) string {
	var text strings.Builder
	for row := range columns[0].cells {
		text.WriteString(p.row(columns, row))
	}
	return text.String()
}

func (p printer) row(columns []column, row int) string {
	line := spaces(margin)
	at := margin
	for i, c := range columns {
		cell := c.cells[row]
		isLast := i == len(columns)-1
		if isLast && cell != "" && at+words.Columns(cell) > words.Width {
			return overflow(line, at, cell)
		}
		tone := Neutral
		if c.badges {
			tone = badgeTone(cell)
		}
		line += p.cell(tone, cell, c.width)
		at += c.width + gutter
	}
	return strings.TrimRight(line, " ") + "\n"
}

// overflow wraps a last cell in its column if there is room, and otherwise puts it below its row.
func overflow(line string, at int, cell string) string {
	ended := strings.TrimRight(line, " ") + "\n"
	switch {
	case strings.HasPrefix(cell, "check "):
		return ended + spaces(overflowIndent) + words.Command(overflowIndent, cell)
	case words.Width-at >= leastWrapWidth && strings.Contains(cell, " "): // a path cannot wrap
		return line + words.Wrap(at, cell)
	}
	return ended + paragraphs(overflowIndent, cell)
}
