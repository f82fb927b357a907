package program

import (
	"math/rand/v2"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// The order of each list in this file decides which program a seed finds.

// Steps lists every step but Forge that can do something in an instance.
func Steps(cfg model.Config) []Step {
	var steps []Step
	for verb := range numVerbs {
		if verb != Forge {
			steps = append(steps, stepsOf(verb)...)
		}
	}
	return slices.DeleteFunc(steps, func(s Step) bool { return !s.isUseful(cfg) })
}

// stepsOf lists a verb with every combination of its words.
func stepsOf(verb Verb) []Step {
	steps := []Step{New(verb)}
	for f := range numFields {
		var varied []Step
		for _, s := range steps {
			varied = append(varied, s.varied(f)...)
		}
		steps = append(steps, varied...)
	}
	return steps
}

// varied returns s with each other word in a field.
func (s Step) varied(f field) []Step {
	var steps []Step
	for _, word := range grammar[s.Verb].words[f] {
		if word != s.Words[f] {
			steps = append(steps, s.with(f, word))
		}
	}
	return steps
}

// isUseful is false of a step that does nothing, or the same as a plainer one.
func (s Step) isUseful(cfg model.Config) bool {
	w := s.Words
	tellsMembersApart := w[by] == first || w[by] == others || w[to] == first
	waits := w[when] == unasked || w[when] == always
	usesKnownVotes := w[value] == best || w[value] == worst
	switch {
	case tellsMembersApart && cfg.Coalition == 1,
		w[to] == faulty && cfg.Faulty == 0,
		w[to] == same && w[value] == same,
		w[to] == nobody && w[value] != same,
		waits && !usesKnownVotes:
		return false
	}
	return true
}

// Plain reports whether s is among the steps to try first: any Hush, and those
// that all members take, in one round or in all.
func (s Step) Plain() bool {
	if s.Verb == Hush {
		return true
	}
	return s.Words[by] == all && s.Words[rounds] != later && s.Words[when] != always
}

// Neighbors lists the programs that lack one step of p other than Forge, or differ from it in one word.
func (p Program) Neighbors(cfg model.Config) []Program {
	var neighbors []Program
	for i, s := range p {
		if s.Verb != Forge {
			neighbors = append(neighbors, p.replace(i))
		}
		for f := range numFields {
			for _, other := range s.varied(f) {
				if other.isUseful(cfg) {
					neighbors = append(neighbors, p.replace(i, other))
				}
			}
		}
	}
	return neighbors
}

// Simpler lists the empty program, and those with one part fewer than p: a
// step, an edit, or a word that is not the default.
func (p Program) Simpler() []Program {
	var simpler []Program
	if len(p) > 1 {
		simpler = append(simpler, Program{})
	}
	for i := range p {
		simpler = append(simpler, p.replace(i))
	}
	for edit := borrow; edit != 0; edit >>= 1 {
		if p.Edits().has(edit) {
			simpler = append(simpler, p.WithEdits(p.Edits()&^edit))
		}
	}
	for i, s := range p {
		defaults := New(s.Verb).Words
		for f := range numFields {
			if s.Words[f] != defaults[f] {
				simpler = append(simpler, p.replace(i, s.with(f, defaults[f])))
			}
		}
	}
	return simpler
}

// replace returns p with other steps, or none, in place of one.
func (p Program) replace(i int, steps ...Step) Program {
	return Program{}.With(slices.Concat(p[:i], steps, p[i+1:])...)
}

// Draw picks one of the steps at random. Address and Vote have so many forms
// that they would crowd out the other verbs, so they are kept one time in four.
func Draw(steps []Step, random *rand.Rand) Step {
	for {
		s := steps[random.IntN(len(steps))]
		hasManyForms := s.Verb == Address || s.Verb == Vote
		if !hasManyForms || random.IntN(4) == 0 {
			return s
		}
	}
}
