package program

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	title   = "fairgossip strategy"
	version = "1"
)

// MarshalText writes the file of p, with each step's sentence as a comment.
func (p Program) MarshalText() ([]byte, error) {
	text := fmt.Appendf(nil, "%s %s\n", title, version)
	for _, s := range p {
		text = append(text, "\n#"...)
		width := 1
		for word := range strings.FieldsSeq(s.sentence()) {
			if width += 1 + len(word); width > 78 {
				text, width = append(text, "\n#"...), 2+len(word)
			}
			text = append(append(text, ' '), word...)
		}
		text = fmt.Appendf(text, "\n%s\n", s.line())
	}
	return text, nil
}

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
	edits := s.Edits.pick(editNames)
	if len(edits) == 0 {
		edits = []string{"none"}
	}
	return fmt.Sprintf("%s edits=%s sure=%d", line, strings.Join(edits, ","), s.Sure)
}

// pick returns the texts of the edits in the set.
func (e Edits) pick(texts [len(editNames)]string) (picked []string) {
	for i, text := range texts {
		if e&(1<<i) != 0 {
			picked = append(picked, text)
		}
	}
	return picked
}

var joiners = strings.NewReplacer(" = ", "=", " =", "=", "= ", "=", " , ", ",", " ,", ",", ", ", ",")

// Parse reads the text of a file. Capitals, spacing and comments do not matter.
func Parse(text string) (Program, error) {
	p, titled := Program{}, false
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(strings.ToLower(line), "#")
		var err error
		switch line = strings.Join(strings.Fields(line), " "); {
		case line == "":
		case !titled:
			titled, err = true, parseTitle(line)
		default:
			p, err = p.parseStep(strings.Fields(joiners.Replace(line)))
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	if !titled {
		return nil, fmt.Errorf("line 1: the file is empty: begin it with %q", title+" "+version)
	}
	return p, nil
}

func parseTitle(line string) error {
	switch found, ok := strings.CutPrefix(line, title+" "); {
	case !ok:
		return fmt.Errorf("this is not a strategy file: name one that check search -save wrote, or begin it with %q", title+" "+version)
	case found != version:
		return fmt.Errorf("version %.20q is unknown: this fairgossip reads version %s, so use a newer one", found, version)
	}
	return nil
}

func (p Program) parseStep(tokens []string) (Program, error) {
	var names []string
	for _, g := range grammar {
		names = append(names, g.name)
	}
	verb := slices.Index(names, tokens[0])
	if verb < 0 {
		return nil, unknown("step", tokens[0], names)
	}
	s, given := New(Verb(verb)), map[string]bool{}
	for _, token := range tokens[1:] {
		key, text, _ := strings.Cut(token, "=")
		if given[key] {
			return nil, fmt.Errorf("%s is given twice: keep one", key)
		}
		given[key] = true
		if err := s.set(key, text); err != nil {
			return nil, err
		}
	}
	switch {
	case s.Verb == Forge && p.find(Forge) >= 0:
		return nil, errors.New("there is a second forge: list all the edits in one")
	case slices.Contains(p, s):
		return nil, errors.New("this step stands twice: keep one")
	case len(p) == maxSteps:
		return nil, fmt.Errorf("there are too many steps: use at most %d", maxSteps)
	}
	return p.With(s), nil
}

func (s *Step) set(key, text string) error {
	var keys []string
	for f, words := range grammar[s.Verb].words {
		switch {
		case len(words) == 0:
		case key != fieldNames[f]:
			keys = append(keys, fieldNames[f]+"=")
		case !slices.Contains(words, Word(text)):
			return unknown("word after "+key+"=", text, words)
		default:
			s.Words[f] = Word(text)
			return nil
		}
	}
	switch {
	case s.Verb != Forge:
	case key == "edits":
		return s.Edits.parse(text)
	case key == "sure":
		sure, err := strconv.Atoi(strings.TrimSuffix(text, "%"))
		if s.Sure = sure; err != nil || sure < 0 || sure > 99 {
			return fmt.Errorf("sure=%.20q is out of range: use a whole percentage from 0 to 99", text)
		}
		return nil
	default:
		keys = []string{"edits=", "sure="}
	}
	return unknown("setting of "+grammar[s.Verb].name, key, keys)
}

func (e *Edits) parse(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		switch i := slices.Index(editNames[:], name); {
		case i >= 0:
			*e |= 1 << i
		case name == "all":
			*e = AllEdits
		case name != "none":
			return unknown("edit", name, append([]string{"all", "none"}, editNames[:]...))
		}
	}
	return nil
}

func unknown[T ~string](what, text string, known []T) error {
	list := make([]string, len(known))
	for i, k := range known {
		list[i] = string(k)
	}
	return fmt.Errorf("%.40q is not a known %s: use %s", text, what, either(list))
}
