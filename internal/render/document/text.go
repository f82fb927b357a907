package document

import (
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

const (
	margin = 2 // before the body of a section
	gutter = 2 // between columns
)

// Style says how text is drawn.
type Style struct {
	Color bool
	Brief bool // one screen, in place of the full text
	// LinesUsed is how much of that screen is taken already, by notes on standard error.
	LinesUsed int
}

// The terminal's codes for bold text and for each tone.
const bold = "1"

var colors = [...]string{Good: "32", Doubt: "33", Bad: "1;31"}

func (s Style) escape(code, text string) string {
	if !s.Color || code == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

func (s Style) paint(tone Tone, text string) string { return s.escape(colors[tone], text) }

// Heading returns a title on a line of its own, after an empty one.
func (s Style) Heading(title string) string {
	wrapped := strings.TrimSuffix(words.Wrap(0, title), "\n")
	return "\n" + s.escape(bold, wrapped) + "\n"
}

// printer draws the parts of one document.
type printer struct {
	Style
	changedRules bool
}

// Text draws d for a terminal of [words.Width] columns.
func (d *Document) Text(s Style) string {
	p := printer{Style: s, changedRules: d.ChangedRules}
	if s.Brief && len(d.Screen.Answers) > 0 {
		return p.screen(d.Screen)
	}
	text := paragraphs(0, titlePrefix+d.Title) + paragraphs(0, d.Lead...)
	for _, section := range d.Sections {
		text += p.section(section)
	}
	return text + "\n" + p.conclusion(d.Conclusion)
}

const titlePrefix = "Protocol P: "

func (p printer) conclusion(c Conclusion) string {
	// Scripts look for the sentences of a summary, so it breaks between them first.
	sentences := []string{c.Summary}
	if words.Columns(c.Summary) > words.Width {
		sentences = strings.SplitAfter(c.Summary, ". ")
	}
	summary := strings.TrimSuffix(paragraphs(0, sentences...), "\n")
	return paragraphs(0, c.Caveats...) + commands(0, c.Next...) + p.paint(c.Tone, summary) + "\n"
}

// section returns "" for one that has only charts.
func (p printer) section(section Section) string {
	var tables []string
	for _, t := range section.Tables {
		tables = append(tables, p.table(t))
	}
	body := paragraphs(margin, section.Intro...) +
		p.findings(section.Findings) +
		strings.Join(tables, "\n") +
		paragraphs(margin, section.Notes...) +
		commands(margin, section.Commands...)
	if body == "" {
		return ""
	}
	title := section.Title
	if section.Tagline != "" {
		title += ": " + section.Tagline
	}
	return p.Heading(title) + body
}

// findings lines up the names, the verdicts and the meanings, with the details below each.
func (p printer) findings(all []Finding) string {
	nameWidth := 0
	verdictWidth := len("violated")
	for _, f := range all {
		nameWidth = max(nameWidth, words.Columns(words.Safe(f.Name)))
		verdictWidth = max(verdictWidth, words.Columns(words.Safe(f.Verdict)))
	}
	verdictAt := margin + nameWidth + gutter
	meaningAt := verdictAt + verdictWidth + gutter

	var text string
	for _, f := range all {
		text += spaces(margin) + p.cell(Neutral, f.Name, nameWidth) + p.cell(f.Tone, f.Verdict, verdictWidth)
		text += words.Wrap(meaningAt, f.Meaning)
		text += paragraphs(verdictAt, f.Details...)
		if f.Trace != "" {
			text += commands(verdictAt, p.watch(f.Trace))
		}
		text += commands(verdictAt, f.Commands...)
	}
	return text
}

// cell pads text to the width of its column, and adds the gutter.
func (p printer) cell(tone Tone, text string, width int) string {
	text = words.Safe(text)
	return p.paint(tone, text) + words.Gap(text, width+gutter)
}

// watch is the way to the story of a trace.
func (p printer) watch(path string) Command {
	if p.changedRules {
		return Command{Label: "its trace, for report.Story", Line: path}
	}
	return Watch(path)
}

func spaces(count int) string { return strings.Repeat(" ", count) }

func paragraphs(indent int, all ...string) string {
	var text string
	for _, paragraph := range all {
		if paragraph != "" {
			text += spaces(indent) + words.Wrap(indent, paragraph)
		}
	}
	return text
}

// commandIndent is that of a command which does not fit where it belongs.
const commandIndent = 2 * margin

// commands gives up the indent, and then the label's line, before it breaks a command.
func commands(indent int, all ...Command) string {
	var text string
	for _, c := range all {
		label := words.Safe(c.Label) + ":"
		if indent == 0 {
			label = strings.ToUpper(label[:1]) + label[1:]
		}
		labelled := label + " " + words.Safe(c.Line)
		spare := words.Width - words.Columns(labelled)
		switch {
		case spare >= indent:
			text += spaces(indent) + labelled + "\n"
		case spare >= commandIndent:
			text += spaces(commandIndent) + labelled + "\n"
		default:
			text += paragraphs(indent, label)
			text += spaces(commandIndent) + words.Command(commandIndent, c.Line)
		}
	}
	return text
}
