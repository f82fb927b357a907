package program

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
)

// Program is a strategy as data. Members follow the protocol wherever no step
// says otherwise. Its steps are in the order of their verbs, and never change.
type Program []Step

// Step is one part of a program. No step is a whole attack.
type Step struct {
	Verb  Verb
	Words [numFields]Word // "" in a field that the verb lacks

	// These belong to Forge.
	Edits Edits
	Sure  int // the least chance of passing Verification, in percent
}

// maxSteps is the length of the longest program.
const maxSteps = 16

// New returns a step with its defaults.
func New(verb Verb) Step {
	s := Step{Verb: verb}
	for f, words := range grammar[verb].words {
		if len(words) > 0 {
			s.Words[f] = words[0]
		}
	}
	return s
}

// with returns s with another word in a field.
func (s Step) with(f field, word Word) Step {
	s.Words[f] = word
	return s
}

// With returns p and more steps, as far as there is room. A step that p already has is not added.
func (p Program) With(steps ...Step) Program {
	p = slices.Clone(p)
	for _, s := range steps {
		if len(p) < maxSteps && !slices.Contains(p, s) {
			p = append(p, s)
		}
	}
	slices.SortStableFunc(p, func(a, b Step) int { return cmp.Compare(a.Verb, b.Verb) })
	return p
}

// Edits returns the edits that p may make.
func (p Program) Edits() Edits {
	if i := p.find(Forge); i >= 0 {
		return p[i].Edits
	}
	return 0
}

// WithEdits returns p with other edits, if it forges.
func (p Program) WithEdits(edits Edits) Program {
	if i := p.find(Forge); i >= 0 {
		p = slices.Clone(p)
		p[i].Edits = edits
	}
	return p
}

// has reports whether p has a step with a verb.
func (p Program) has(verb Verb) bool { return p.find(verb) >= 0 }

// find returns the index of the first step with a verb, or -1.
func (p Program) find(verb Verb) int {
	return slices.IndexFunc(p, func(s Step) bool { return s.Verb == verb })
}

// Name carries a digest of the steps, so that a result cannot be continued with an edited file.
func (p Program) Name() string {
	digest := sha256.New()
	for _, s := range p {
		fmt.Fprintln(digest, s.line())
	}
	return fmt.Sprintf("program-%x", digest.Sum(nil)[:4])
}
