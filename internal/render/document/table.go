package document

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

const (
	margin = 2  // before the body of a section
	gutter = 2  // between columns
	prose  = 24 // a wider last column is wrapped, and is not moved to a block of its own
	narrow = 18 // a column with less room is not worth wrapping in
)

// column is safe cells, from the head down.
type column struct {
	cells  []string
	width  int
	badges bool
}

func (s Style) columns(t Table) (all []column) {
	add := func(i int, cell string) {
		if i == len(all) {
			all = append(all, column{badges: t.Badges && i >= t.Keys})
		}
		cell = words.Safe(cell)
		all[i].cells, all[i].width = append(all[i].cells, cell), max(all[i].width, words.Columns(cell))
	}
	traced := t.Traces != "" && slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Trace != "" })
	line := func(cells []string, trace string) {
		for i, cell := range cells {
			add(i, cell)
		}
		if traced {
			add(len(cells), trace)
		}
	}
	if t.Head != nil {
		line(t.Head, t.Traces)
	}
	for _, r := range t.Rows {
		if r.Trace != "" {
			r.Trace = s.watch(r.Trace).Line
		}
		line(r.Cells, r.Trace)
	}
	return all
}

// span is the width that columns need, if the last may wrap or if not.
func span(columns []column, wrapped bool) int {
	width := margin - gutter
	for i, c := range columns {
		if wrapped && i == len(columns)-1 && c.width > prose {
			c.width = words.Columns(c.cells[0])
		}
		width += gutter + c.width
	}
	return width
}

// table never breaks a figure or a path. If the columns do not fit, it names above them
// the keys that all rows share, and then folds them into blocks that repeat the other keys.
func (s Style) table(t Table) string {
	text, all := paragraphs(margin, t.Caption), s.columns(t)
	if len(t.Rows) == 0 {
		return text
	}
	if t.Head == nil || span(all, false) <= words.Width {
		return text + s.block(all)
	}
	var keys []column
	var shared []string
	for _, c := range all[:t.Keys] {
		if len(slices.Compact(slices.Clone(c.cells[1:]))) == 1 && t.Keys > 1 {
			shared = append(shared, c.cells[0]+" = "+c.cells[1])
		} else {
			keys = append(keys, c)
		}
	}
	if shared != nil {
		text += paragraphs(margin, "With "+strings.Join(shared, ", ")+":")
	}
	block := keys
	for _, c := range all[t.Keys:] {
		if len(block) > len(keys) && span(append(slices.Clip(block), c), true) > words.Width {
			text, block = text+s.block(block)+"\n", keys
		}
		block = append(slices.Clip(block), c)
	}
	return text + s.block(block)
}

func (s Style) block(columns []column) string {
	var text strings.Builder
	for row := range columns[0].cells {
		line, at, rest := words.Gap("", margin), margin, ""
		for i, c := range columns {
			cell := c.cells[row]
			if i == len(columns)-1 && cell != "" && at+words.Columns(cell) > words.Width {
				rest = cell
				break
			}
			var tone Tone
			if c.badges {
				tone = ToneOf(cell)
			}
			line, at = line+s.paint(tone, cell)+words.Gap(cell, c.width+gutter), at+c.width+gutter
		}
		text.WriteString(cmp.Or(overflow(line, at, rest), strings.TrimRight(line, " ")+"\n"))
	}
	return text.String()
}

// overflow wraps a last cell in its column if there is room, and otherwise puts it below its row.
func overflow(line string, at int, cell string) string {
	switch {
	case cell == "":
		return ""
	case strings.HasPrefix(cell, "check "):
		return strings.TrimRight(line, " ") + "\n" + words.Gap("", 3*margin) + words.Command(3*margin, cell)
	case words.Width-at >= narrow && strings.Contains(cell, " "): // a path cannot wrap
		return line + words.Wrap(at, cell)
	}
	return strings.TrimRight(line, " ") + "\n" + paragraphs(3*margin, cell)
}
