package document

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

// The size of the screen, and the most of it that one paragraph or command may take.
const (
	screenLines   = 24
	screenColumns = 80

	mostProseLines   = 4
	mostCommandLines = 7
)

// The last line of a screen.
const (
	footer    = "-v gives the details. -html FILE writes a report."
	cutFooter = "Not all of it fits here: -v gives the rest. -html FILE writes a report."
)

// item is a paragraph or a command of a screen.
type item struct {
	rank   Rank
	height int // the lines that it may take, of screenColumns each
	// draw returns the lines for a width. It shortens the item if that would take more than most.
	draw func(width, most int) []string
}

// screen draws the same words on any terminal, so one that is too narrow gets more lines.
func (p printer) screen(s Screen) string {
	head := []item{p.prose(titlePrefix+s.Title, Neutral), p.prose(s.Setting, Neutral)}
	if s.Legend != "" {
		head = append(head, emptyLine(), p.prose(s.Legend, Neutral))
	}
	var body []item
	for _, a := range s.Answers {
		body = append(body, emptyLine(), p.prose(a.Headline, a.Tone))
		widths := widthsOf(a.Lines)
		for _, line := range a.Lines {
			body = append(body, p.line(line, widths))
		}
	}
	body = append(body, emptyLine())

	const footerLines = 1
	room := screenLines - height(head) - footerLines
	if len(s.Table.Rows) > 0 {
		room-- // for the heads of its columns
	}
	body, isCut := fit(body, room, p.LinesUsed)
	last := footer
	if isCut {
		last = cutFooter
	}
	body = append(body, p.prose(last, Neutral))
	return drawAll(head) + p.table(s.Table) + drawAll(body)
}

// fit brings items within so many lines, and reports whether that cost any words.
// Lines that are used by others make only the extras and the spacing give way.
func fit(items []item, room, used int) (_ []item, isCut bool) {
	count := countWorded(items)
	items = drop(items, Extra, room-used)
	items = drop(items, spacing, room-used)
	items = drop(items, Useful, room)
	isCut = countWorded(items) < count || height(items) > room

	for height(items) > room {
		tallest := slices.MaxFunc(items, func(a, b item) int { return cmp.Compare(a.height, b.height) })
		if tallest.height == 1 {
			return items[:room], true
		}
		i := slices.IndexFunc(items, func(it item) bool { return it.height == tallest.height })
		items[i].height = len(tallest.draw(screenColumns, tallest.height-1))
	}
	return items, isCut
}

// drop removes the items of a rank, from the last, until the rest fit.
func drop(items []item, rank Rank, room int) []item {
	for i := len(items) - 1; i >= 0 && height(items) > room; i-- {
		if items[i].rank == rank {
			items = slices.Delete(items, i, i+1)
		}
	}
	return items
}

func height(items []item) int {
	lines := 0
	for _, it := range items {
		lines += it.height
	}
	return lines
}

func countWorded(items []item) int {
	count := 0
	for _, it := range items {
		if it.rank != spacing {
			count++
		}
	}
	return count
}

func drawAll(items []item) string {
	width := min(words.Width, screenColumns)
	var text strings.Builder
	for _, it := range items {
		most := it.height
		if width < screenColumns {
			most = screenLines
		}
		for _, line := range it.draw(width, most) {
			text.WriteString(line + "\n")
		}
	}
	return text.String()
}

func newItem(rank Rank, most int, draw func(width, most int) []string) item {
	return item{rank: rank, height: len(draw(screenColumns, most)), draw: draw}
}

func emptyLine() item {
	return newItem(spacing, 1, func(int, int) []string { return []string{""} })
}

// prose is a paragraph at the left edge.
func (p printer) prose(text string, tone Tone) item {
	return newItem(Essential, mostProseLines, func(width, most int) []string {
		lines := clippedLines(text, width, most)
		for i, line := range lines {
			lines[i] = p.paint(tone, line)
		}
		return lines
	})
}

// columnWidths are those of the names and the verdicts in an answer.
type columnWidths struct{ name, verdict int }

func widthsOf(lines []Line) columnWidths {
	var widths columnWidths
	for _, line := range lines {
		widths.name = max(widths.name, words.Columns(words.Safe(line.Name)))
		widths.verdict = max(widths.verdict, words.Columns(words.Safe(line.Verdict)))
	}
	return widths
}

// line is indented under its headline.
func (p printer) line(line Line, widths columnWidths) item {
	if line.Trace != "" {
		line.Command = p.watch(line.Trace)
	}
	if line.Command.Line != "" {
		return newItem(line.Rank, mostCommandLines, line.Command.screenLines)
	}
	prefix := spaces(margin)
	indent := margin
	if line.Name != "" {
		prefix += p.cell(Neutral, line.Name, widths.name)
		indent += widths.name + gutter
	}
	if line.Verdict != "" {
		prefix += p.cell(line.Tone(), line.Verdict, widths.verdict)
		indent += widths.verdict + gutter
	}
	return newItem(line.Rank, mostProseLines, func(width, most int) []string {
		lines := clippedLines(line.Text, width-indent, most)
		for i := 1; i < len(lines); i++ {
			lines[i] = spaces(indent) + lines[i]
		}
		lines[0] = prefix + lines[0]
		return lines
	})
}

// clippedLines wraps text into at least one line, and marks whatever it has to cut.
func clippedLines(text string, width, most int) []string {
	lines := words.Lines(width, text)
	if len(lines) == 0 {
		return []string{""}
	}
	if len(lines) > most {
		// The last line is wrapped again, to make room without cutting a word or a figure.
		lines = lines[:most]
		lines[most-1] = words.Lines(width-len(" "+ellipsis), lines[most-1])[0] + " " + ellipsis
	}
	for i, line := range lines {
		lines[i] = Clip(line, width)
	}
	return lines
}

const ellipsis = "..."

// Clip shortens text to so many columns, and ends it with an ellipsis if it was longer.
func Clip(text string, width int) string {
	if words.Columns(text) <= width {
		return text
	}
	var kept string
	for _, c := range text {
		if words.Columns(kept+string(c)+ellipsis) > width {
			break
		}
		kept += string(c)
	}
	return kept + ellipsis
}
