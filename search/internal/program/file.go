package program

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	title     = "fairgossip strategy"
	version   = "1"
	titleLine = title + " " + version

	commentWidth = 78
)

// MaxSure is the highest value of [Step.Sure].
const MaxSure = 99

// MarshalText writes the file of p, with each step's sentence as a comment.
func (p Program) MarshalText() ([]byte, error) {
	text := []byte(titleLine + "\n")
	for _, s := range p {
		text = fmt.Appendf(text, "\n%s%s\n", comment(s.sentence()), s.line())
	}
	return text, nil
}

// comment wraps a text into lines that start with #.
func comment(text string) string {
	var lines strings.Builder
	line := "#"
	for word := range strings.FieldsSeq(text) {
		if len(line)+1+len(word) > commentWidth {
			lines.WriteString(line + "\n")
			line = "#"
		}
		line += " " + word
	}
	lines.WriteString(line + "\n")
	return lines.String()
}

// line spells a step in full. A program's name is a digest of these lines, so they must never change.
func (s Step) line() string {
	line := grammar[s.Verb].name
	for f, word := range s.Words {
		if word != "" {
			line += " " + fieldNames[f] + "=" + string(word)
		}
	}
	if s.Verb != Forge {
		return line
	}
	edits := "none"
	if s.Edits != 0 {
		edits = strings.Join(s.Edits.pick(editNames), ",")
	}
	return fmt.Sprintf("%s edits=%s sure=%d", line, edits, s.Sure)
}

// Parse reads the text of a file. Capitals, spacing and comments do not matter.
func Parse(text string) (Program, error) {
	p := Program{}
	hasTitle := false
	for i, raw := range strings.Split(text, "\n") {
		line := normalize(raw)
		if line == "" {
			continue
		}
		var err error
		if hasTitle {
			p, err = p.withLine(line)
		} else {
			err = checkTitle(line)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		hasTitle = true
	}
	if !hasTitle {
		return nil, fmt.Errorf("line 1: the file is empty: begin it with %q", titleLine)
	}
	return p, nil
}

// normalize returns a line in lower case, with single spaces and without its comment.
func normalize(line string) string {
	line, _, _ = strings.Cut(strings.ToLower(line), "#")
	return strings.Join(strings.Fields(line), " ")
}

func checkTitle(line string) error {
	found, ok := strings.CutPrefix(line, title+" ")
	if !ok {
		return fmt.Errorf("this is not a strategy file: name one that check search -save wrote, or begin it with %q",
			titleLine)
	}
	if found != version {
		return fmt.Errorf("version %.20q is unknown: this fairgossip reads version %s, so use a newer one",
			found, version)
	}
	return nil
}

// withLine returns p and the step that a line spells.
func (p Program) withLine(line string) (Program, error) {
	s, err := parseStep(line)
	switch {
	case err != nil:
		return nil, err
	case s.Verb == Forge && p.has(Forge):
		return nil, errors.New("there is a second forge: list all the edits in one")
	case slices.Contains(p, s):
		return nil, errors.New("this step stands twice: keep one")
	case len(p) == maxSteps:
		return nil, fmt.Errorf("there are too many steps: use at most %d", maxSteps)
	}
	return p.With(s), nil
}

// joinSettings takes out the spaces around = and commas, so that each setting is one token.
var joinSettings = strings.NewReplacer(" = ", "=", " =", "=", "= ", "=", " , ", ",", " ,", ",", ", ", ",")

func parseStep(line string) (Step, error) {
	tokens := strings.Fields(joinSettings.Replace(line))
	verb, err := parseVerb(tokens[0])
	if err != nil {
		return Step{}, err
	}
	s := New(verb)
	given := map[string]bool{}
	for _, setting := range tokens[1:] {
		key, text, _ := strings.Cut(setting, "=")
		if given[key] {
			return Step{}, fmt.Errorf("%s is given twice: keep one", key)
		}
		given[key] = true
		if verb == Forge {
			err = s.setForge(key, text)
		} else {
			err = s.setWord(key, text)
		}
		if err != nil {
			return Step{}, err
		}
	}
	return s, nil
}

func parseVerb(name string) (Verb, error) {
	var known []string
	for verb := range numVerbs {
		if grammar[verb].name == name {
			return verb, nil
		}
		known = append(known, grammar[verb].name)
	}
	return 0, unknown("step", name, known)
}

// setWord reads a setting of any step but Forge.
func (s *Step) setWord(key, text string) error {
	var known []string
	for f, words := range grammar[s.Verb].words {
		if len(words) == 0 {
			continue
		}
		if key != fieldNames[f] {
			known = append(known, fieldNames[f]+"=")
			continue
		}
		if !slices.Contains(words, Word(text)) {
			return unknown("word after "+key+"=", text, words)
		}
		s.Words[f] = Word(text)
		return nil
	}
	return unknown("setting of "+grammar[s.Verb].name, key, known)
}

// setForge reads a setting of Forge.
func (s *Step) setForge(key, text string) error {
	var err error
	switch key {
	case "edits":
		s.Edits, err = parseEdits(text)
	case "sure":
		s.Sure, err = parseSure(text)
	default:
		err = unknown("setting of forge", key, []string{"edits=", "sure="})
	}
	return err
}

func parseEdits(list string) (Edits, error) {
	var edits Edits
	for name := range strings.SplitSeq(list, ",") {
		i := slices.Index(editNames[:], name)
		switch {
		case i >= 0:
			edits |= 1 << i
		case name == "all":
			edits = AllEdits
		case name != "none":
			return 0, unknown("edit", name, append([]string{"all", "none"}, editNames[:]...))
		}
	}
	return edits, nil
}

func parseSure(text string) (int, error) {
	percent, err := strconv.Atoi(strings.TrimSuffix(text, "%"))
	if err != nil || percent < 0 || percent > MaxSure {
		return 0, fmt.Errorf("sure=%.20q is out of range: use a whole percentage from 0 to %d", text, MaxSure)
	}
	return percent, nil
}

func unknown[T ~string](what, text string, known []T) error {
	list := make([]string, len(known))
	for i, k := range known {
		list[i] = string(k)
	}
	return fmt.Errorf("%.40q is not a known %s: use %s", text, what, either(list))
}
