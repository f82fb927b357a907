package render

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/conform"
	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Conform returns the document of a test of someone's node.
func Conform(r *conform.Result) *document.Document {
	const longestCommand = 48
	title := "testing the node " + document.Clip(words.Safe(conform.Shell(r.Node)), longestCommand)
	answer := conformAnswer(r)
	d := &document.Document{
		Kind:   "Conformance",
		Title:  title,
		Lead:   []string{conformSetting(r)},
		Screen: document.Screen{Title: title, Setting: conformSetting(r), Answers: []document.Answer{answer}},
	}
	d.Append(answer.Tone, answer.Headline)
	if len(r.Corners) > 0 {
		d.Sections = append(d.Sections, cornerSection(r))
	}
	if r.Violation != nil {
		d.Sections = append(d.Sections, violationSections(r.Violation)...)
		if r.Command != "" {
			d.Next = []document.Command{runAlone(r)}
		}
		return d
	}
	for _, line := range answer.Lines {
		d.AddCaveat(document.Neutral, line.Text)
	}
	return d
}

func conformSetting(r *conform.Result) string {
	cfg := r.Protocol.Config()
	checks := "Checks: " + cfg.Verify.String()
	if cfg.Verify == model.Strict {
		checks = "All four checks"
	}
	protocol := checks + options.Phrase(cfg) + "."
	switch {
	case r.Seed != nil:
		return fmt.Sprintf("%s Seed %d.", protocol, *r.Seed)
	case r.Elections > 0 || r.Config != nil:
		return protocol + " One saved case."
	}
	return "One saved case."
}

func conformAnswer(r *conform.Result) document.Answer {
	a := document.Answer{Tone: document.ToneOf(r.Verdict)}
	replies := fmt.Sprintf("%s replies in %s", words.Commas(r.Requests), words.Count(r.Elections, "election"))
	switch {
	case r.Verdict == properties.Violated:
		return violationAnswer(r)
	case !r.Complete:
		a.Headline = "Unknown: interrupted after " + replies + ", none wrong."
	case r.Verdict == properties.Unknown:
		a.Headline = "Unknown: " + replies + " were right, but some corners were not met."
		a.Say(document.Essential, "Use more -trials, or another -seed. Not met: "+words.List(r.Missed(), 2)+".")
	case r.Seed == nil && r.Draw == conform.DrawRefused:
		a.Headline = "Passed, with nothing to test."
	case r.Seed == nil:
		a.Headline = "Passed: the node gets this case right. Leave out -case for the whole suite."
	default:
		a.Headline = "Passed: all " + replies + " were the model's."
	}
	if len(r.Corners) > 0 {
		a.Say(document.Essential, fmt.Sprintf("They met %d of %d corners, which are cases that are easy to get wrong.",
			len(r.Corners)-len(r.Missed()), len(r.Corners)))
	}
	a.Say(document.Essential, drawSentences[r.Draw])
	if exit := r.DrawExit; exit != nil {
		a.Say(document.Essential, "At the first draw it "+exit.Did+". If it is meant to draw, that is a bug.")
		if cause := causeIn(exit.Stderr); cause != "" {
			a.Say(document.Essential, "Its log: "+strings.Join(wrapLogLine(cause), " "))
		}
	}
	a.Say(document.Essential, "This is evidence, not proof. Not tested: "+words.And(r.NotTested)+".")
	return a
}

var drawSentences = map[conform.DrawVerdict]string{
	conform.DrawPassed:  "Its generator shows no bias, at a false-alarm rate of one in a million.",
	conform.DrawRefused: "It refused draw, so its generator was not tested.",
}

func violationAnswer(r *conform.Result) document.Answer {
	const mostSeen = 6 // the earlier ones are left to the full text
	v := r.Violation
	a := document.Answer{Headline: "Violated: " + v.Summary + ".", Tone: document.Bad}
	add := func(rank document.Rank, name string, texts ...string) {
		for _, text := range texts {
			if text != "" {
				a.Lines = append(a.Lines, document.Line{Name: name, Text: text, Rank: rank})
				name = " "
			}
		}
	}
	add(document.Essential, "as", v.Agent)
	seen := v.Seen
	if skipped := len(seen) - mostSeen; skipped > 1 {
		seen = append([]string{words.Count(skipped, "earlier message") + ", and then"}, seen[skipped:]...)
	}
	add(document.Useful, "it saw", seen...)
	add(document.Essential, "it", v.Did)
	add(document.Essential, "it should", v.Should)
	add(document.Essential, "rule", v.Rule)
	add(document.Essential, "note", v.Note)
	// A node that only differs may log every line, which would say nothing new.
	if v.Should == "" {
		add(document.Essential, "its log", endOfLog(v.Stderr)...)
	}
	a.Suggest(document.Essential, runAlone(r))
	return a
}

// startOfTrace matches the line that names the cause, in languages that print it above the stack.
var startOfTrace = regexp.MustCompile(`^(panic: |fatal error: |Exception in thread |\w*Error: )`)

// logColumns is the room that the screen has for a line of a log.
const logColumns = 66

// causeIn returns the line of a log that most likely says why the node ended.
func causeIn(log []string) string {
	if len(log) == 0 {
		return ""
	}
	if i := slices.IndexFunc(log, startOfTrace.MatchString); i >= 0 {
		return log[i]
	}
	return log[len(log)-1]
}

// wrapLogLine breaks a line at spaces, and within a word that is too long, such as a path.
func wrapLogLine(line string) []string {
	var wrapped []string
	for _, part := range words.Lines(logColumns, line) {
		piece := ""
		for _, c := range part {
			if words.Columns(piece+string(c)) > logColumns {
				wrapped = append(wrapped, piece)
				piece = ""
			}
			piece += string(c)
		}
		wrapped = append(wrapped, piece)
	}
	return wrapped
}

// endOfLog returns the last few lines of a log. The last is wrapped, and the others are cut to one of the screen.
func endOfLog(log []string) []string {
	const mostLines = 4
	cut := max(0, len(log)-mostLines)
	end := slices.Clone(log[cut:])
	if cause := slices.IndexFunc(log[:cut], startOfTrace.MatchString); cause >= 0 {
		end[0], end[1] = log[cause], "..."
	}
	var shown []string
	for i, line := range end {
		if i == len(end)-1 {
			shown = append(shown, wrapLogLine(line)...)
		} else {
			shown = append(shown, document.Clip(words.Safe(line), logColumns))
		}
	}
	return shown
}

func runAlone(r *conform.Result) document.Command {
	return document.Command{Label: "run it alone", Line: r.Command}
}

func cornerSection(r *conform.Result) document.Section {
	table := document.Table{Head: []string{"elections", "corner"}, Keys: 1}
	for _, corner := range r.Corners {
		table.Add(words.Commas(corner.Elections), corner.Name)
	}
	return document.Section{
		Title:   "Corners",
		Tagline: "how many of the elections that the node got right met each",
		Tables:  []document.Table{table},
	}
}

func violationSections(v *conform.Violation) []document.Section {
	var story, exchange document.Table
	add := func(table *document.Table, name, text string) {
		if strings.TrimSpace(text) != "" {
			table.Add(name, text)
		}
	}
	add(&story, "as", v.Agent)
	for _, event := range v.Seen {
		add(&story, "it saw", event)
	}
	add(&story, "it", v.Did)
	add(&story, "it should", v.Should)
	add(&story, "rule", v.Rule)
	add(&story, "note", v.Note)
	add(&exchange, "request", v.Request)
	add(&exchange, "reply", v.Reply)
	add(&exchange, "expected", v.Expected)

	sections := []document.Section{{Title: "What happened", Tables: []document.Table{story}}}
	if len(exchange.Rows) > 0 {
		sections = append(sections, document.Section{Title: "The last lines", Tables: []document.Table{exchange}})
	}
	if len(v.Stderr) > 0 {
		sections = append(sections, document.Section{Title: "The end of its standard error", Notes: v.Stderr})
	}
	return sections
}
