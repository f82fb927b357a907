package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fairgossip/fairgossip/internal/words"
)

// Gonum's parser recurses for each brace and for each link of a chain, and keeps all
// that it reads. So it is given a simpler text, whose size and depth are known: with
// no comments or attributes, and a number in place of each ID. Its lines are the same.
const (
	maxChain = 100_000
	maxIDs   = maxPairs + maxAgents
)

// dotSimplifier writes the text that gonum is given.
type dotSimplifier struct {
	dotScanner
	plain    []byte
	ids      *listing
	written  int // tokens that gonum will keep
	previous dotToken
	directed bool
	chains   []int // for each open brace, the links so far in its statement and in those around it
}

// simplifyDOT returns the simpler text, and the ID that each of its numbers stands for.
func simplifyDOT(text string) (plain []byte, ids []string, err error) {
	s := dotSimplifier{dotScanner: dotScanner{rest: text}, ids: newListing(), chains: []int{0}}
	for {
		before := s.rest
		token, err := s.next()
		if err == nil && token == (dotToken{}) {
			if len(s.chains) == 1 && !s.inAttributes {
				return s.plain, s.ids.names, nil
			}
			err = errCutShort
		}
		if err == nil {
			newLines := strings.Count(before[:len(before)-len(s.rest)], "\n")
			s.plain = append(s.plain, strings.Repeat("\n", newLines)...)
			err = s.write(token)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("line %d: %w", lineAt(text, s.rest), err)
		}
	}
}

func (s *dotSimplifier) write(token dotToken) error {
	if s.inAttributes {
		if !token.isID && strings.ContainsAny(token.text, "[{}-") {
			return errors.New("a list of attributes is not closed: add its ]")
		}
		if token != (dotToken{text: "]"}) {
			return nil
		}
		s.inAttributes = false
	}
	if err := s.count(token); err != nil {
		return err
	}
	s.previous = token
	if token.isID {
		s.plain = strconv.AppendInt(s.plain, int64(s.ids.add(token.text)), 10)
	} else {
		s.plain = append(s.plain, token.text...)
	}
	s.plain = append(s.plain, ' ')
	return nil
}

// count keeps the text within the limits.
func (s *dotSimplifier) count(token dotToken) error {
	depth := len(s.chains) - 1
	mark := token.text
	if token.isID {
		mark = ""
	}
	followsEnd := s.previous.isID || slices.Contains([]string{"}", "]", ";"}, s.previous.text)
	if followsEnd && (token.isID || mark == ";") && depth > 0 {
		s.chains[depth] = s.chains[depth-1] // a new statement starts
	}
	if token.isID || mark == "{" || mark == "[" {
		s.written++
	}
	switch mark {
	case "digraph":
		s.directed = true
	case "[":
		s.inAttributes = true
	case "{":
		s.chains = append(s.chains, s.chains[depth])
	case "}":
		s.chains = s.chains[:max(1, depth)]
	case "--", "->":
		s.chains[depth]++
		if mark == "->" && !s.directed {
			return errors.New("-> stands in a graph that is not directed: write --, or start the file with digraph")
		}
		if s.chains[depth] > maxChain {
			return fmt.Errorf("a chain is above the limit of %s edges: divide it with ;", words.Commas(maxChain))
		}
	}
	switch {
	case depth > maxDepth:
		return errTooDeep
	case s.written > maxIDs+maxEdges:
		return errTooManyEdges
	}
	return nil
}
