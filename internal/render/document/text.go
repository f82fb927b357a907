package document

import (
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

// Style says whether text is coloured.
type Style struct {
	Color   bool
	Brief   bool // one screen, in place of the full text
	changed bool // as in Document
}

func (s Style) escape(code, text string) string {
	if !s.Color || code == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

func (s Style) paint(tone Tone, text string) string {
	return s.escape([...]string{Good: "32", Doubt: "33", Bad: "1;31"}[tone], text)
}

// Heading returns a title on a line of its own, after an empty one.
func (s Style) Heading(title string) string {
	return "\n" + s.escape("1", strings.TrimSuffix(words.Wrap(0, title), "\n")) + "\n"
}

// Text draws d for a terminal of [words.Width] columns.
func (d *Document) Text(s Style) string {
	s.changed = d.Changed
	text := paragraphs(0, "Protocol P: "+d.Title) + paragraphs(0, d.Lead...)
	for _, section := range d.Sections {
		if body := s.section(section); body != "" {
			text += s.Heading(strings.TrimSuffix(section.Title+": "+section.Tagline, ": ")) + body
		}
	}
	// Scripts look for the sentences of a summary, so it breaks between them first.
	summary := []string{d.Summary}
	if words.Columns(d.Summary) > words.Width {
		summary = strings.SplitAfter(d.Summary, ". ")
	}
	return text + "\n" + paragraphs(0, d.Caveats...) + commands(0, d.Next) + s.paint(d.Tone, strings.TrimSuffix(paragraphs(0, summary...), "\n")) + "\n"
}

func paragraphs(indent int, all ...string) (text string) {
	for _, paragraph := range all {
		if paragraph != "" {
			text += words.Gap("", indent) + words.Wrap(indent, paragraph)
		}
	}
	return text
}

func (s Style) section(section Section) string {
	text := paragraphs(margin, section.Intro...) + s.findings(section.Findings)
	for i, t := range section.Tables {
		if i > 0 {
			text += "\n"
		}
		text += s.table(t)
	}
	return text + paragraphs(margin, section.Notes...) + commands(margin, section.Commands)
}

func (s Style) findings(all []Finding) (text string) {
	names, verdicts := 0, len("violated")
	for _, f := range all {
		names, verdicts = max(names, words.Columns(words.Safe(f.Name))), max(verdicts, words.Columns(words.Safe(f.Verdict)))
	}
	indent := margin + names + gutter
	for _, f := range all {
		name, verdict := words.Gap("", margin)+words.Safe(f.Name), words.Safe(f.Verdict)
		text += name + words.Gap(name, indent) + s.paint(f.Tone, verdict) + words.Gap(verdict, verdicts+gutter) + words.Wrap(indent+verdicts+gutter, f.Meaning)
		text += paragraphs(indent, f.Details...)
		if f.Trace != "" {
			text += commands(indent, []Command{s.watch(f.Trace)})
		}
		text += commands(indent, f.Commands)
	}
	return text
}

// watch is the way to the story of a trace.
func (s Style) watch(path string) Command {
	if s.changed {
		return Command{"its trace, for report.Story", path}
	}
	return Watch(path)
}

// Watch is the command that tells the story of a trace.
func Watch(path string) Command { return Command{"watch it", "check replay " + words.Shell(path)} }

// commands gives up the indent, and then the label's line, before it breaks a command.
func commands(indent int, all []Command) (text string) {
	for _, c := range all {
		label, line := words.Safe(c.Label)+":", words.Safe(c.Line)
		if indent == 0 {
			label = strings.ToUpper(label[:1]) + label[1:]
		}
		switch spare := words.Width - words.Columns(label+" "+line); {
		case spare >= indent:
			text += words.Gap("", indent) + label + " " + line + "\n"
		case spare >= 2*margin:
			text += words.Gap("", 2*margin) + label + " " + line + "\n"
		default:
			text += paragraphs(indent, label) + words.Gap("", 2*margin) + words.Command(2*margin, line)
		}
	}
	return text
}
