package graphfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// dotToken is a keyword in lower case, a mark such as { or --, or an ID without its quotes.
type dotToken struct {
	text string
	isID bool
}

var (
	dotKeywords = []string{"strict", "graph", "digraph", "subgraph", "node", "edge"}
	dotNumeral  = regexp.MustCompile(`^-?(\.\d+|\d+\.?\d*)$`)
)

type dotScanner struct {
	rest string
	// inAttributes lets through the words that Graphviz only warns of, such as 1.5in.
	inAttributes bool
}

func isDOT(text string) bool {
	s := dotScanner{rest: text}
	var start []string
	for range 5 {
		token, _ := s.next() // an error ends the start
		if token.isID {
			token.text = "ID"
		}
		start = append(start, token.text)
		if token.text == "{" {
			break
		}
	}
	// NetworkX writes an edge from an agent called graph as: graph b {'weight': 1}
	isEdge := strings.HasPrefix(s.rest, "'") || strings.HasPrefix(s.rest, "}") && strings.TrimSpace(s.rest) != "}"
	return dotStart.MatchString(strings.Join(start, " ")) && !isEdge
}

var dotStart = regexp.MustCompile(`^(strict )?(di)?graph (ID |graph )?\{$`)

// next is the zero token at the end.
func (s *dotScanner) next() (dotToken, error) {
	if err := s.skipSpace(); err != nil || s.rest == "" {
		return dotToken{}, err
	}
	switch {
	case s.rest[0] == '"':
		return s.quoted()
	case s.rest[0] == '<':
		return s.markup()
	case s.atArrow(0):
		return dotToken{text: s.take(2)}, nil
	case strings.ContainsAny(s.rest[:1], "{}[];,=:"):
		return dotToken{text: s.take(1)}, nil
	}
	end := 1
	for end < len(s.rest) && !strings.ContainsAny(s.rest[end:end+1], " \t\n{}[];,=:\"</#") && !s.atArrow(end) {
		end++
	}
	word := s.take(end)
	if lower := strings.ToLower(word); slices.Contains(dotKeywords, lower) {
		return dotToken{text: lower}, nil
	}
	if !s.inAttributes && !isDOTName(word) && !dotNumeral.MatchString(word) {
		return dotToken{}, fmt.Errorf("%.40q is not one name in DOT: put it in double quotes", word)
	}
	return dotToken{text: word, isID: true}, nil
}

func isDOTName(word string) bool {
	isForeign := func(c rune) bool {
		return c <= unicode.MaxASCII && c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c) || unicode.IsSpace(c)
	}
	return !strings.ContainsFunc(word, isForeign) && !unicode.IsDigit(rune(word[0]))
}

func (s *dotScanner) atArrow(i int) bool {
	return strings.HasPrefix(s.rest[i:], "--") || strings.HasPrefix(s.rest[i:], "->")
}

func (s *dotScanner) take(bytes int) string {
	taken := s.rest[:bytes]
	s.rest = s.rest[bytes:]
	return taken
}

func (s *dotScanner) skipSpace() error {
	for {
		s.rest = strings.TrimLeftFunc(s.rest, unicode.IsSpace)
		switch {
		case strings.HasPrefix(s.rest, "//") || strings.HasPrefix(s.rest, "#"):
			_, s.rest, _ = strings.Cut(s.rest, "\n")
		case strings.HasPrefix(s.rest, "/*"):
			_, after, closed := strings.Cut(s.rest[2:], "*/")
			if !closed {
				return errCutShort
			}
			s.rest = after
		default:
			return nil
		}
	}
}

// quoted reads a string, and any that + joins to it.
func (s *dotScanner) quoted() (dotToken, error) {
	var text []byte
	for i := 1; i < len(s.rest); i++ {
		switch {
		case strings.HasPrefix(s.rest[i:], `\"`):
			text = append(text, '"')
			i++
		case strings.HasPrefix(s.rest[i:], `\\`):
			text = append(text, `\\`...)
			i++
		case strings.HasPrefix(s.rest[i:], "\\\n"):
			i++
		case s.rest[i] != '"':
			text = append(text, s.rest[i])
		default:
			s.take(i + 1)
			more, joined := strings.CutPrefix(strings.TrimLeftFunc(s.rest, unicode.IsSpace), "+")
			more = strings.TrimLeftFunc(more, unicode.IsSpace)
			if !joined || !strings.HasPrefix(more, `"`) {
				return dotToken{text: string(text), isID: true}, nil
			}
			s.rest = more
			i = 0
		}
	}
	return dotToken{}, errCutShort
}

// markup reads HTML in angle brackets.
func (s *dotScanner) markup() (dotToken, error) {
	depth := 0
	for i, c := range s.rest {
		switch c {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			return dotToken{text: s.take(i + 1)[1:i], isID: true}, nil
		}
	}
	return dotToken{}, errCutShort
}
